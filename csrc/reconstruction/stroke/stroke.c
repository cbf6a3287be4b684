#include "stroke/stroke.h"

#define TURN (2 * KK_PI)
#define ROUNDING 1e-12 /* relative */

double kk_angle_wrap(double angle) {
    if (angle >= 0 && angle < TURN) return angle;
    angle -= TURN * floor(angle / TURN);
    return angle >= 0 && angle < TURN ? angle : 0;
}

/* Exact at the quarter turns, where an arc's end must share a coordinate with its centre. */
static kk_vec2 direction(double angle) {
    kk_vec2 unit = kk_v2(cos(angle), sin(angle));
    if (fabs(unit.x) < ROUNDING) unit.x = 0;
    if (fabs(unit.y) < ROUNDING) unit.y = 0;
    return unit;
}

static kk_vec2 at_angle(const kk_stroke *stroke, double angle) {
    kk_vec2 unit = direction(angle);
    return kk_step2(kk_step2(stroke->centre, stroke->major, unit.x), stroke->minor, unit.y);
}

static kk_stroke with_span(kk_stroke stroke, double start, double sweep) {
    if (sweep < 0) {
        start += sweep;
        sweep = -sweep;
    }
    stroke.start = kk_angle_wrap(start);
    stroke.sweep = sweep > TURN * (1 - ROUNDING) ? TURN : sweep;
    stroke.from = at_angle(&stroke, stroke.start);
    stroke.to = stroke.sweep == TURN ? stroke.from : at_angle(&stroke, stroke.start + sweep);
    return stroke;
}

static bool spans(double start, double sweep, double angle) {
    return kk_angle_wrap(angle - start) <= sweep;
}

kk_stroke kk_stroke_line(kk_vec2 from, kk_vec2 to, kk_linetype linetype) {
    return (kk_stroke){.shape = KK_LINE, .linetype = linetype, .from = from, .to = to};
}

kk_stroke kk_stroke_arc(kk_vec2 centre, double radius, double start, double sweep,
                        kk_linetype linetype) {
    kk_stroke arc = {.shape = KK_ARC, .linetype = linetype, .centre = centre, .radius = radius};
    arc.major = kk_v2(radius, 0);
    arc.minor = kk_v2(0, radius);
    return with_span(arc, start, sweep);
}

/* An ellipse seen edge on. */
static kk_stroke flat_ellipse(kk_vec2 centre, kk_vec2 major, double start, double sweep,
                              kk_linetype linetype) {
    double a = cos(start);
    double b = cos(start + sweep);
    double low = spans(start, sweep, KK_PI) ? -1 : kk_min(a, b);
    double high = spans(start, sweep, 0) ? 1 : kk_max(a, b);
    return kk_stroke_line(kk_step2(centre, major, low), kk_step2(centre, major, high), linetype);
}

kk_stroke kk_stroke_ellipse(kk_vec2 centre, kk_vec2 u, kk_vec2 v, double start, double sweep,
                            kk_linetype linetype) {
    if (kk_cross2(u, v) < 0) {
        v = kk_scale2(v, -1);
        start = -start;
        sweep = -sweep;
    }
    if (sweep < 0) {
        start += sweep;
        sweep = -sweep;
    }
    /* The distance from the centre is greatest at t = phase. */
    double phase = atan2(2 * kk_dot2(u, v), kk_dot2(u, u) - kk_dot2(v, v)) / 2;
    kk_vec2 unit = direction(phase);
    kk_vec2 major = kk_step2(kk_scale2(u, unit.x), v, unit.y);
    double radius = kk_length2(major);
    double ratio = radius > 0 ? kk_cross2(u, v) / radius / radius : 0;
    if (ratio > 1 - 1e-9)
        return kk_stroke_arc(centre, kk_length2(u), start + atan2(u.y, u.x), sweep, linetype);
    if (ratio < 1e-9) return flat_ellipse(centre, major, start - phase, sweep, linetype);
    kk_stroke ellipse = {.shape = KK_ELLIPSE, .linetype = linetype, .centre = centre};
    ellipse.major = major;
    ellipse.minor = kk_scale2(kk_perp2(major), ratio);
    ellipse.radius = radius;
    return with_span(ellipse, start - phase, sweep);
}

kk_stroke kk_stroke_curve(kk_pool *pool, const kk_vec2 *points, int count, kk_linetype linetype) {
    kk_stroke curve = kk_stroke_line(points[0], points[count - 1], linetype);
    curve.shape = KK_CURVE;
    curve.points = KK_COPY(pool, kk_vec2, points, count);
    curve.point_count = count;
    return curve;
}

kk_vec2 kk_stroke_point(const kk_stroke *stroke, double t) {
    if (t == 0) return stroke->from;
    if (t == 1) return stroke->to;
    if (stroke->shape == KK_LINE) return kk_lerp2(stroke->from, stroke->to, t);
    if (stroke->shape != KK_CURVE) return at_angle(stroke, stroke->start + t * stroke->sweep);
    double place = t * (stroke->point_count - 1);
    int i = (int)kk_clamp(place, 0, stroke->point_count - 2);
    return kk_lerp2(stroke->points[i], stroke->points[i + 1], place - i);
}

static kk_stroke curve_part(kk_pool *pool, const kk_stroke *curve, double t0, double t1) {
    int steps = curve->point_count - 1;
    int first = (int)kk_clamp(floor(t0 * steps + 1e-9), 0, steps - 1);
    int last = (int)kk_clamp(ceil(t1 * steps - 1e-9), first + 1, steps);
    int count = last - first + 1;
    kk_stroke part = kk_stroke_curve(pool, curve->points + first, count, curve->linetype);
    part.from = part.points[0] = kk_stroke_point(curve, t0);
    part.to = part.points[count - 1] = kk_stroke_point(curve, t1);
    return part;
}

kk_stroke kk_stroke_part(kk_pool *pool, const kk_stroke *stroke, double t0, double t1) {
    if (stroke->shape == KK_LINE)
        return kk_stroke_line(kk_stroke_point(stroke, t0), kk_stroke_point(stroke, t1),
                              stroke->linetype);
    if (stroke->shape == KK_CURVE) return curve_part(pool, stroke, kk_min(t0, t1), kk_max(t0, t1));
    kk_stroke part =
        with_span(*stroke, stroke->start + t0 * stroke->sweep, (t1 - t0) * stroke->sweep);
    if (kk_min(t0, t1) == 0) part.from = stroke->from;
    if (kk_max(t0, t1) == 1) part.to = stroke->to;
    return part;
}

/* By Simpson's rule. */
static double ellipse_length(const kk_stroke *ellipse) {
    enum { STEPS = 64 };
    double minor = kk_length2(ellipse->minor);
    double sum = 0;
    for (int i = 0; i <= STEPS; i++) {
        double angle = ellipse->start + ellipse->sweep * i / STEPS;
        double speed = kk_length2(kk_v2(ellipse->radius * sin(angle), minor * cos(angle)));
        sum += speed * (i == 0 || i == STEPS ? 1 : 2 + 2 * (i % 2));
    }
    return sum * ellipse->sweep / STEPS / 3;
}

double kk_stroke_length(const kk_stroke *stroke) {
    if (stroke->shape == KK_LINE) return kk_distance2(stroke->from, stroke->to);
    if (stroke->shape == KK_ARC) return stroke->radius * stroke->sweep;
    if (stroke->shape == KK_ELLIPSE) return ellipse_length(stroke);
    double length = 0;
    for (int i = 1; i < stroke->point_count; i++)
        length += kk_distance2(stroke->points[i - 1], stroke->points[i]);
    return length;
}

static void enclose(kk_vec2 point, kk_vec2 *low, kk_vec2 *high) {
    *low = kk_v2(kk_min(low->x, point.x), kk_min(low->y, point.y));
    *high = kk_v2(kk_max(high->x, point.x), kk_max(high->y, point.y));
}

void kk_stroke_bounds(const kk_stroke *stroke, kk_vec2 *low, kk_vec2 *high) {
    *low = *high = stroke->from;
    enclose(stroke->to, low, high);
    for (int i = 0; i < stroke->point_count; i++) enclose(stroke->points[i], low, high);
    if (!kk_stroke_is_round(stroke)) return;
    kk_vec2 reach = kk_v2(stroke->radius, stroke->radius);
    kk_vec2 peak = kk_v2(0, KK_PI / 2); /* the angles at which x and y are greatest */
    if (stroke->shape == KK_ELLIPSE) {
        reach =
            kk_v2(hypot(stroke->major.x, stroke->minor.x), hypot(stroke->major.y, stroke->minor.y));
        peak =
            kk_v2(atan2(stroke->minor.x, stroke->major.x), atan2(stroke->minor.y, stroke->major.y));
    }
    if (spans(stroke->start, stroke->sweep, peak.x)) high->x = stroke->centre.x + reach.x;
    if (spans(stroke->start, stroke->sweep, peak.y)) high->y = stroke->centre.y + reach.y;
    if (spans(stroke->start, stroke->sweep, peak.x + KK_PI)) low->x = stroke->centre.x - reach.x;
    if (spans(stroke->start, stroke->sweep, peak.y + KK_PI)) low->y = stroke->centre.y - reach.y;
}

static double nearest_on_segment(kk_vec2 from, kk_vec2 to, kk_vec2 point) {
    kk_vec2 along = kk_sub2(to, from);
    double square = kk_dot2(along, along);
    return square > 0 ? kk_clamp(kk_dot2(kk_sub2(point, from), along) / square, 0, 1) : 0;
}

static double nearest_on_curve(const kk_stroke *curve, kk_vec2 point) {
    double least = INFINITY;
    double place = 0;
    for (int i = 0; i + 1 < curve->point_count; i++) {
        double t = nearest_on_segment(curve->points[i], curve->points[i + 1], point);
        kk_vec2 gap = kk_sub2(kk_lerp2(curve->points[i], curve->points[i + 1], t), point);
        if (kk_dot2(gap, gap) >= least) continue;
        least = kk_dot2(gap, gap);
        place = i + t;
    }
    return place / (curve->point_count - 1);
}

/* Steps along the tangent from the angle that is right for a point on the ellipse itself. */
static double nearest_angle(const kk_stroke *stroke, kk_vec2 point) {
    kk_vec2 offset = kk_sub2(point, stroke->centre);
    if (stroke->shape == KK_ARC) return atan2(offset.y, offset.x);
    double angle = atan2(kk_dot2(offset, stroke->minor) / kk_dot2(stroke->minor, stroke->minor),
                         kk_dot2(offset, stroke->major) / kk_dot2(stroke->major, stroke->major));
    for (int step = 0; step < 4; step++) {
        kk_vec2 tangent =
            kk_step2(kk_scale2(stroke->minor, cos(angle)), stroke->major, -sin(angle));
        kk_vec2 gap = kk_sub2(point, at_angle(stroke, angle));
        angle += kk_dot2(gap, tangent) / (kk_dot2(tangent, tangent) + kk_dot2(gap, gap));
    }
    return angle;
}

double kk_stroke_nearest(const kk_stroke *stroke, kk_vec2 point) {
    if (stroke->shape == KK_LINE) return nearest_on_segment(stroke->from, stroke->to, point);
    if (stroke->shape == KK_CURVE) return nearest_on_curve(stroke, point);
    double turned = kk_angle_wrap(nearest_angle(stroke, point) - stroke->start);
    if (turned < stroke->sweep) return turned / stroke->sweep;
    return kk_distance2(point, stroke->to) < kk_distance2(point, stroke->from) ? 1 : 0;
}

double kk_stroke_distance(const kk_stroke *stroke, kk_vec2 point) {
    return kk_distance2(point, kk_stroke_point(stroke, kk_stroke_nearest(stroke, point)));
}

void kk_stroke_flatten(kk_pool *pool, const kk_stroke *stroke, double chord, kk_path *path) {
    int steps = stroke->shape == KK_CURVE ? stroke->point_count - 1 : 1;
    if (kk_stroke_is_round(stroke)) {
        /* A step of angle a strays by radius a^2 / 8 at most. */
        double step = kk_min(sqrt(8 * chord / stroke->radius), KK_PI / 4);
        steps = (int)kk_clamp(ceil(stroke->sweep / step), 1, 1e5);
    }
    kk_work(pool->ctx, steps);
    KK_RESERVE(pool, *path, steps + 1);
    for (int i = 0; i <= steps; i++)
        path->at[path->count++] = stroke->shape == KK_CURVE
                                      ? stroke->points[i]
                                      : kk_stroke_point(stroke, (double)i / steps);
}

static kk_vec2 map_vector(kk_affine map, kk_vec2 vector) {
    return kk_step2(kk_scale2(map.x, vector.x), map.y, vector.y);
}

kk_vec2 kk_affine_apply(kk_affine map, kk_vec2 point) {
    return kk_add2(map.origin, map_vector(map, point));
}

kk_affine kk_affine_compose(kk_affine outer, kk_affine inner) {
    return (kk_affine){kk_affine_apply(outer, inner.origin), map_vector(outer, inner.x),
                       map_vector(outer, inner.y)};
}

kk_affine kk_affine_inverse(kk_affine map) {
    double area = kk_cross2(map.x, map.y);
    kk_affine inverse = {.x = {map.y.y / area, -map.x.y / area},
                         .y = {-map.y.x / area, map.x.x / area}};
    inverse.origin = kk_scale2(map_vector(inverse, map.origin), -1);
    return inverse;
}

kk_stroke kk_stroke_map(kk_pool *pool, const kk_stroke *stroke, kk_affine map) {
    kk_vec2 from = kk_affine_apply(map, stroke->from);
    kk_vec2 to = kk_affine_apply(map, stroke->to);
    if (stroke->shape == KK_LINE) return kk_stroke_line(from, to, stroke->linetype);
    kk_stroke image;
    if (stroke->shape == KK_CURVE) {
        image = kk_stroke_curve(pool, stroke->points, stroke->point_count, stroke->linetype);
        for (int i = 0; i < image.point_count; i++)
            image.points[i] = kk_affine_apply(map, image.points[i]);
    } else {
        image = kk_stroke_ellipse(kk_affine_apply(map, stroke->centre),
                                  map_vector(map, stroke->major), map_vector(map, stroke->minor),
                                  stroke->start, stroke->sweep, stroke->linetype);
        if (image.shape == KK_LINE) return image;
    }
    bool swapped = image.shape != KK_CURVE && kk_cross2(map.x, map.y) < 0;
    image.from = swapped ? to : from;
    image.to = swapped ? from : to;
    return image;
}
