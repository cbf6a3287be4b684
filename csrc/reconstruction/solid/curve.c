#include "solid/curve.h"

/* Each gains a digit or more, since a piece of a free curve is nearly straight. */
enum { REFINEMENTS = 4 };
/* A step of this share of a chord leaves an error of its square. */
static const double SETTLED = 1e-6;

kk_vec3 kk_settle(const kk_surface on[2], kk_vec3 point, double reach) {
    kk_vec3 at = point;
    for (int round = 0; round < 2 * REFINEMENTS; round++) {
        kk_vec3 first, second;
        double a = kk_surface_measure(&on[0], at, &first);
        double b = kk_surface_measure(&on[1], at, &second);
        kk_vec3 aside = kk_flattened(second, first);
        kk_vec3 step = kk_step3(kk_scale3(first, a), aside,
                                (b - kk_dot3(first, second) * a) / kk_dot3(aside, aside));
        at = kk_sub3(at, step);
        if (!(kk_distance3(at, point) <= reach)) return kk_surface_nearest(&on[0], point);
        if (kk_length3(step) < SETTLED * reach) break;
    }
    return at;
}

static bool is_beside_node(const kk_curve *curve, int piece) {
    return curve->is_loose || (piece == 0 && curve->has_node[0]) ||
           (piece == curve->point_count - 2 && curve->has_node[1]);
}

static int traced_piece(const kk_curve *curve, double t) {
    return (int)kk_clamp(floor(t), 0, curve->point_count - 2);
}

kk_vec3 kk_curve_point(const kk_curve *curve, double t) {
    if (curve->kind == KK_STRAIGHT) return kk_step3(curve->origin, curve->major, t);
    if (curve->kind == KK_ROUND)
        return kk_step3(kk_step3(curve->origin, curve->major, cos(t)), curve->minor, sin(t));
    if (curve->kind == KK_SPLINE) {
        kk_vec2 at = kk_profile_at(curve->profile, t).point;
        return kk_step3(kk_step3(curve->origin, curve->major, at.x), curve->minor, at.y);
    }
    int i = traced_piece(curve, t);
    if (t == i || t == i + 1) return curve->points[(int)t];
    kk_vec3 point = kk_lerp3(curve->points[i], curve->points[i + 1], t - i);
    if (is_beside_node(curve, i)) return kk_surface_nearest(&curve->on[0], point);
    return kk_settle(curve->on, point, kk_distance3(curve->points[i], curve->points[i + 1]));
}

kk_vec3 kk_curve_tangent(const kk_curve *curve, double t) {
    return kk_curve_heading(curve, t,
                            curve->kind == KK_TRACED ? kk_curve_point(curve, t) : curve->origin);
}

kk_vec3 kk_curve_heading(const kk_curve *curve, double t, kk_vec3 point) {
    if (curve->kind == KK_STRAIGHT) return curve->major;
    if (curve->kind == KK_ROUND)
        return kk_unit3(kk_step3(kk_scale3(curve->major, -sin(t)), curve->minor, cos(t)));
    if (curve->kind == KK_SPLINE) {
        kk_vec2 slope = kk_profile_at(curve->profile, t).slope;
        return kk_unit3(kk_step3(kk_scale3(curve->major, slope.x), curve->minor, slope.y));
    }
    int i = traced_piece(curve, t);
    kk_vec3 normal = kk_surface_normal(&curve->on[0], point);
    if (is_beside_node(curve, i))
        return kk_unit3(kk_flattened(kk_sub3(curve->points[i + 1], curve->points[i]), normal));
    return kk_unit3(kk_cross3(normal, kk_surface_normal(&curve->on[1], point)));
}

/* Appends the ends of `pieces` equal steps, less the start. */
static void divide(kk_pool *pool, double start, double end, double pieces,
                   kk_real_list *parameters) {
    kk_check_limit(pool->ctx, KK_LIMIT_TRIANGLES, parameters->count + pieces, "points on a curve");
    int count = (int)kk_max(1, ceil(pieces - 1e-6));
    for (int i = 1; i < count; i++) KK_PUSH(pool, *parameters, start + (end - start) * i / count);
    KK_PUSH(pool, *parameters, end);
    kk_work(pool->ctx, count);
}

static void sample_free(kk_pool *pool, const kk_curve *curve, double start, double end,
                        double chord, kk_real_list *parameters) {
    while (start < end) {
        double next = floor(start + 0.25) + 1; /* no step is much shorter than its neighbour */
        if (next > end - 0.25) next = end;
        kk_vec3 from = kk_curve_point(curve, start), to = kk_curve_point(curve, next);
        kk_vec3 middle = kk_sub3(kk_curve_point(curve, (start + next) / 2), from);
        double sag = kk_length3(kk_cross3(middle, kk_unit3(kk_sub3(to, from))));
        divide(pool, start, next, sqrt(1.2 * sag / chord), parameters);
        start = next;
    }
}

void kk_curve_sample(kk_pool *pool, const kk_curve *curve, double start, double end, double chord,
                     kk_real_list *parameters) {
    KK_PUSH(pool, *parameters, start);
    if (curve->kind == KK_STRAIGHT) {
        KK_PUSH(pool, *parameters, end);
    } else if (curve->kind == KK_ROUND) {
        double radius = kk_max(kk_length3(curve->major), kk_length3(curve->minor));
        double step = kk_min(sqrt(8 * chord / radius), KK_PI / 4);
        divide(pool, start, end, (end - start) / step, parameters);
    } else {
        sample_free(pool, curve, start, end, chord, parameters);
    }
}

double kk_span_locate(const kk_span *span, kk_vec3 point) {
    const kk_curve *curve = &span->curve;
    kk_vec3 offset = kk_sub3(point, curve->origin);
    if (curve->kind == KK_STRAIGHT) return kk_dot3(offset, curve->major);
    if (curve->kind == KK_ROUND) {
        double angle = atan2(kk_dot3(offset, curve->minor) / kk_dot3(curve->minor, curve->minor),
                             kk_dot3(offset, curve->major) / kk_dot3(curve->major, curve->major));
        return angle - 2 * KK_PI * floor((angle - span->start) / (2 * KK_PI));
    }
    double best = span->start, least = INFINITY;
    for (int i = (int)span->start; i < span->end; i++) {
        kk_vec3 from = kk_curve_point(curve, i),
                chord = kk_sub3(kk_curve_point(curve, i + 1), from);
        double part = kk_dot3(kk_sub3(point, from), chord) / kk_dot3(chord, chord);
        part = part > 0 ? kk_min(part, 1) : 0;
        double distance = kk_distance3(point, kk_step3(from, chord, part));
        if (distance >= least) continue;
        least = distance;
        best = i + part;
    }
    for (int round = 0; round < REFINEMENTS; round++) {
        double piece = kk_clamp(floor(best), floor(span->start), ceil(span->end) - 1);
        double length =
            kk_distance3(kk_curve_point(curve, piece), kk_curve_point(curve, piece + 1));
        double ahead =
            kk_dot3(kk_sub3(point, kk_curve_point(curve, best)), kk_curve_tangent(curve, best));
        if (length > 0) best = kk_clamp(best + ahead / length, span->start, span->end);
    }
    return best;
}

static void add_round_extremes(const kk_span *span, kk_box *box) {
    const kk_curve *curve = &span->curve;
    for (int axis = 0; axis < 3; axis++) {
        if (curve->major.at[axis] == 0 && curve->minor.at[axis] == 0) continue;
        double extreme = atan2(curve->minor.at[axis], curve->major.at[axis]);
        int first = (int)ceil((span->start - extreme) / KK_PI);
        for (int turn = first; extreme + turn * KK_PI < span->end; turn++)
            kk_box_add(box, kk_curve_point(curve, extreme + turn * KK_PI));
    }
}

/* Follows the curve from the sample at t to where it turns back along the axis, if that is before
 * the next sample. */
static void add_free_extreme(const kk_span *span, double t, int axis, double sign, kk_box *box) {
    double rate = kk_curve_tangent(&span->curve, t).at[axis];
    double next = kk_clamp(rate * sign > 0 ? floor(t) + 1 : ceil(t) - 1, span->start, span->end);
    if (fabs(rate) < 1e-9 || next == t) return;
    double next_rate = kk_curve_tangent(&span->curve, next).at[axis];
    for (int round = 0; round < REFINEMENTS && rate * next_rate < 0; round++) {
        double between = t + (next - t) * rate / (rate - next_rate);
        double there = kk_curve_tangent(&span->curve, between).at[axis];
        kk_box_add(box, kk_curve_point(&span->curve, between));
        *(there * rate > 0 ? &t : &next) = between;
        *(there * rate > 0 ? &rate : &next_rate) = there;
    }
}

static kk_box free_box(const kk_span *span) {
    kk_box box = kk_box_empty();
    double lowest[3] = {0}, highest[3] = {0};
    for (int i = (int)span->start; i < span->end + 1; i++) {
        double t = kk_clamp(i, span->start, span->end);
        kk_vec3 point = kk_curve_point(&span->curve, t);
        for (int axis = 0; axis < 3; axis++) {
            if (point.at[axis] < box.low.at[axis]) lowest[axis] = t;
            if (point.at[axis] > box.high.at[axis]) highest[axis] = t;
        }
        kk_box_add(&box, point);
    }
    for (int axis = 0; axis < 3; axis++) {
        add_free_extreme(span, lowest[axis], axis, -1, &box);
        add_free_extreme(span, highest[axis], axis, 1, &box);
    }
    return box;
}

kk_box kk_span_box(const kk_span *span) {
    const kk_curve *curve = &span->curve;
    if (kk_curve_is_free(curve)) return free_box(span);
    kk_box box = kk_box_empty();
    kk_box_add(&box, kk_curve_point(curve, span->start));
    kk_box_add(&box, kk_curve_point(curve, span->end));
    if (curve->kind == KK_ROUND) add_round_extremes(span, &box);
    return box;
}
