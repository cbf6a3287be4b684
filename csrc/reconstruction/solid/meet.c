/* Lines, conics and plane splines are found in closed form. All else is traced. */
#include "solid/meet.h"

#include "solid/crossing.h"
#include "solid/generator.h"
#include "solid/trace.h"

/* However small the box, directions that differ by more are not parallel. */
static const double MOST_SKEW = 1e-4;

typedef struct {
    kk_pool *pool;
    const kk_surface *a, *b; /* a's kind is not after b's */
    kk_box box;
    double tolerance;
    double angle; /* a smaller one opens no gap within the box */
    kk_spans *spans;
} pair;

/* A surface's section in a plane: a circle, or with no radius a line. */
typedef struct {
    kk_vec2 origin, normal;
    double radius;
} section;

/* The points at `half_squared` from the foot, either way; one point where the sections touch. */
static int chord_ends(kk_vec2 foot, kk_vec2 along, double half_squared, double overlap,
                      double tolerance, kk_vec2 points[2]) {
    if (overlap < -tolerance) return 0;
    double half = overlap <= tolerance ? 0 : sqrt(kk_max(half_squared, 0));
    points[0] = kk_step2(foot, along, -half);
    points[1] = kk_step2(foot, along, half);
    return half > 0 ? 2 : 1;
}

static int sections_meet(section a, section b, double tolerance, kk_vec2 points[2]) {
    if (b.radius < a.radius) return sections_meet(b, a, tolerance, points);
    kk_vec2 apart = kk_sub2(b.origin, a.origin);
    if (b.radius == 0) {
        double rate = kk_cross2(a.normal, b.normal);
        if (fabs(rate) < 1e-9) return 0;
        points[0] = kk_step2(a.origin, kk_perp2(a.normal), kk_dot2(apart, b.normal) / rate);
        return 1;
    }
    if (a.radius == 0) {
        double height = kk_dot2(apart, a.normal);
        return chord_ends(kk_step2(b.origin, a.normal, -height), kk_perp2(a.normal),
                          b.radius * b.radius - height * height, b.radius - fabs(height), tolerance,
                          points);
    }
    double distance = kk_length2(apart);
    if (distance <= tolerance) return 0;
    double overlap = kk_min(a.radius + b.radius - distance, distance - (b.radius - a.radius));
    double reach = (distance + (a.radius * a.radius - b.radius * b.radius) / distance) / 2;
    if (overlap <= tolerance) reach = copysign(a.radius, reach);
    apart = kk_unit2(apart);
    return chord_ends(kk_step2(a.origin, apart, reach), kk_perp2(apart),
                      a.radius * a.radius - reach * reach, overlap, tolerance, points);
}

static void add_line(const pair *p, kk_vec3 point, kk_vec3 direction) {
    kk_span span = {
        {.kind = KK_STRAIGHT, .origin = point, .major = kk_unit3(direction)}, -INFINITY, INFINITY};
    for (int axis = 0; axis < 3; axis++) {
        double rate = span.curve.major.at[axis];
        double low = p->box.low.at[axis] - point.at[axis];
        double high = p->box.high.at[axis] - point.at[axis];
        if (rate == 0) {
            if (low > 0 || high < 0) return;
            continue;
        }
        span.start = kk_max(span.start, (rate > 0 ? low : high) / rate);
        span.end = kk_min(span.end, (rate > 0 ? high : low) / rate);
    }
    if (span.start < span.end) KK_PUSH(p->pool, *p->spans, span);
}

static void add_span(const pair *p, kk_span span) {
    if (span.start < span.end) KK_PUSH(p->pool, *p->spans, span);
}

static void two_planes(const pair *p) {
    kk_vec3 along = kk_cross3(p->a->normal, p->b->normal);
    if (kk_length3(along) < 1e-7) return;
    kk_vec3 point = kk_surface_nearest(p->a, kk_box_centre(p->box));
    kk_vec3 across = kk_cross3(along, p->a->normal);
    double reach = -kk_surface_distance(p->b, point) / kk_dot3(across, p->b->normal);
    add_line(p, kk_step3(point, across, reach), along);
}

static bool is_parallel(const pair *p, kk_vec3 a, kk_vec3 b) {
    return kk_length3(kk_cross3(a, b)) <= p->angle;
}

typedef KK_LIST(kk_vec3) points;

static void add_if_shared(const pair *p, kk_vec3 point, points *found) {
    if (fabs(kk_surface_distance(p->a, point)) > p->tolerance ||
        fabs(kk_surface_distance(p->b, point)) > p->tolerance)
        return;
    for (int i = 0; i < found->count; i++)
        if (kk_distance3(found->at[i], point) <= 4 * p->tolerance) return;
    KK_PUSH(p->pool, *found, point);
}

/* True if the surfaces stay together on the short way from one of the first points to this one. */
static bool is_part_of_joint(const pair *p, const points *joints, int count, kk_vec3 point) {
    for (int i = 0; i < count; i++) {
        kk_vec3 middle = kk_lerp3(point, joints->at[i], 0.5), on = kk_surface_nearest(p->b, middle);
        if (fabs(kk_surface_distance(p->a, on)) <= p->tolerance &&
            kk_distance3(on, middle) < 0.01 * kk_distance3(point, joints->at[i]))
            return true;
    }
    return false;
}

/* Where b's generator meets a. The ends of profiles come first: a neighbour that is tangent there
 * would place the joint poorly. `other` is a's generator in the same plane, if that is a profile.
 */
static points generators_meet(const pair *p, const kk_span *own, const kk_span *other) {
    points found = {0};
    kk_crossings crossings = {0};
    for (int end = 0; end < 2; end++) {
        add_if_shared(p, kk_span_point(own, end), &found);
        if (other) add_if_shared(p, kk_span_point(other, end), &found);
    }
    int joints = found.count;
    kk_span_cross(p->pool, own, p->a, p->tolerance, &crossings);
    for (int i = 0; i < crossings.count; i++) {
        kk_vec3 point = kk_curve_point(&own->curve, crossings.at[i].t);
        if (!is_part_of_joint(p, &found, joints, point)) add_if_shared(p, point, &found);
    }
    return found;
}

/* In the plane through `centre` square to b's axis, in b's frame. */
static section cross_section(const pair *p, const kk_surface *s, kk_vec3 centre) {
    kk_vec3 x = p->b->across, y = kk_cross3(p->b->axis, x);
    kk_vec3 origin = s->kind == KK_PLANE ? kk_surface_nearest(s, centre)
                                         : kk_step3(s->origin, s->axis,
                                                    kk_dot3(kk_sub3(centre, s->origin), s->axis));
    origin = kk_surface_local(p->b, origin);
    return (section){
        {origin.x, origin.y}, {kk_dot3(s->normal, x), kk_dot3(s->normal, y)}, s->radius};
}

/* Surfaces that run along one axis meet in lines. */
static bool meet_extruded(const pair *p) {
    const kk_surface *a = p->a, *b = p->b;
    if (!kk_class_of(b)->is_drawn ||
        (a->kind == KK_PLANE ? fabs(kk_dot3(a->normal, b->axis)) > p->angle
                             : !kk_class_of(a)->is_drawn || !is_parallel(p, a->axis, b->axis)))
        return false;
    kk_vec3 centre = kk_box_centre(p->box);
    if (b->profile) {
        kk_surface level = kk_plane(centre, b->axis);
        kk_span own = kk_cross_section(b, &level), other = own;
        if (a->profile) other = kk_cross_section(a, &level);
        points found = generators_meet(p, &own, a->profile ? &other : NULL);
        for (int i = 0; i < found.count; i++) add_line(p, found.at[i], b->axis);
        return true;
    }
    kk_vec2 at[2];
    int count =
        sections_meet(cross_section(p, a, centre), cross_section(p, b, centre), p->tolerance, at);
    for (int i = 0; i < count; i++)
        add_line(p, kk_add3(b->origin, kk_surface_vector(b, kk_v3(at[i].x, at[i].y, 0))), b->axis);
    return true;
}

static bool turns_about(const pair *p, const kk_surface *s, const kk_surface *frame) {
    if (s->kind != KK_SPHERE && !is_parallel(p, s->axis, frame->axis)) return false;
    return s->kind == KK_PLANE ||
           (kk_class_of(s)->is_turned && kk_surface_flatten(frame, s->origin).x <= p->tolerance);
}

/* In coordinates (distance from the frame's axis, height). */
static section meridian_section(const kk_surface *s, const kk_surface *frame) {
    double height = kk_surface_flatten(frame, s->origin).y, sense = kk_dot3(s->axis, frame->axis);
    if (s->kind == KK_PLANE)
        return (section){{0, -kk_surface_distance(s, frame->origin) / sense}, {0, 1}, 0};
    if (s->kind == KK_CYLINDER) return (section){{s->radius, 0}, {1, 0}, 0};
    if (s->kind == KK_CONE) return (section){{0, height}, kk_unit2(kk_v2(1, -sense * s->slope)), 0};
    return (section){{s->ring, height}, {0, 0}, s->radius};
}

static void add_parallel(const pair *p, const kk_surface *frame, kk_vec3 point) {
    if (kk_surface_flatten(frame, point).x > 4 * p->tolerance)
        add_span(p, kk_parallel(frame, point));
}

/* Surfaces that turn about one axis meet in circles. */
static bool meet_coaxial(const pair *p) {
    const kk_surface *a = p->a, *b = p->b;
    kk_surface frame = *b;
    if (b->kind == KK_SPHERE) {
        kk_vec3 axis = a->kind == KK_SPHERE ? kk_sub3(a->origin, b->origin) : a->axis;
        if (kk_length3(axis) == 0) return true;
        frame = kk_cylinder(b->origin, axis, b->radius);
    }
    if (!kk_class_of(b)->is_turned || !turns_about(p, a, &frame)) return false;
    if (b->profile) {
        kk_span own = kk_meridian(b, b->across, kk_v2(0, 0)), other = own;
        if (a->profile) other = kk_meridian(a, b->across, kk_v2(0, 0));
        points found = generators_meet(p, &own, a->profile ? &other : NULL);
        for (int i = 0; i < found.count; i++) add_parallel(p, b, found.at[i]);
        return true;
    }
    kk_vec2 at[2];
    int count =
        sections_meet(meridian_section(a, &frame), meridian_section(b, &frame), p->tolerance, at);
    for (int i = 0; i < count; i++) {
        kk_vec3 offset = kk_surface_vector(&frame, kk_v3(at[i].x, 0, at[i].y));
        if (at[i].x > 0) add_parallel(p, &frame, kk_add3(frame.origin, offset));
    }
    return true;
}

/* Equal cylinders whose axes cross meet on the two planes that bisect them. */
static bool mitred_cylinders(const pair *p) {
    const kk_surface *a = p->a, *b = p->b;
    kk_vec3 square = kk_unit3(kk_cross3(a->axis, b->axis)), apart = kk_sub3(a->origin, b->origin);
    if (fabs(a->radius - b->radius) > p->tolerance || fabs(kk_dot3(apart, square)) > p->tolerance)
        return false;
    kk_vec3 beside = kk_cross3(a->axis, square);
    kk_vec3 centre =
        kk_step3(b->origin, b->axis, kk_dot3(apart, beside) / kk_dot3(b->axis, beside));
    for (int sign = -1; sign <= 1; sign += 2) {
        kk_surface plane = kk_plane(centre, kk_step3(a->axis, b->axis, sign));
        kk_span mitre = kk_cross_section(b, &plane); /* cut where the other one crosses it */
        for (int half = 1; half < 4; half += 2)
            add_span(p, (kk_span){mitre.curve, half * KK_PI / 2, (half + 2) * KK_PI / 2});
    }
    return true;
}

static void rulings_in_plane(const pair *p, kk_vec3 facing, double sideways) {
    const kk_surface *cone = p->b;
    kk_vec2 heights = kk_surface_heights(cone, p->box);
    double cosine = -kk_dot3(p->a->normal, cone->axis) / (cone->slope * sideways);
    double overlap = /* at the far end */
        (1 - fabs(cosine)) * fabs(cone->slope) * kk_max(-heights.x, heights.y) * sideways;
    if (overlap < -p->tolerance) return;
    double sine = overlap <= p->tolerance ? 0 : sqrt(1 - cosine * cosine);
    kk_vec3 level = kk_cross3(cone->axis, facing);
    for (int sign = sine > 0 ? -1 : 1; sign <= 1; sign += 2) {
        kk_vec3 outward = kk_unit3(kk_step3(kk_scale3(facing, cosine), level, sign * sine));
        add_span(p, kk_meridian(cone, outward, heights));
    }
}

/* False for a parabola or a hyperbola. */
static bool plane_and_cone(const pair *p) {
    const kk_surface *cone = p->b;
    kk_vec3 up = cone->axis, normal = p->a->normal;
    kk_vec3 facing = kk_unit3(kk_flattened(normal, up)), ends[2];
    double sideways = kk_dot3(normal, facing), height = kk_surface_distance(p->a, cone->origin);
    if (fabs(height) <= p->tolerance) {
        rulings_in_plane(p, facing, sideways);
        return true;
    }
    if (fabs(kk_dot3(normal, up)) < 1.05 * fabs(cone->slope) * sideways) return false;
    for (int i = 0; i < 2; i++) {
        kk_vec3 ruling = kk_step3(up, facing, i ? cone->slope : -cone->slope);
        ends[i] = kk_scale3(ruling, -height / kk_dot3(normal, ruling));
    }
    kk_vec3 centre = kk_lerp3(ends[0], ends[1], 0.5);
    double radius = cone->slope * kk_dot3(centre, up), offset = kk_dot3(centre, facing);
    if (radius > 0)
        add_span(p, kk_span_round(
                        kk_add3(cone->origin, centre), kk_sub3(ends[0], centre),
                        kk_scale3(kk_cross3(up, facing), sqrt(radius * radius - offset * offset))));
    return true;
}

static bool lies_on(const kk_span *span, const kk_surface *surface, double tolerance) {
    for (int i = 0; i < 5; i++)
        if (fabs(kk_surface_distance(surface, kk_span_point(span, (i + 0.5) / 5))) > tolerance)
            return false;
    return true;
}

/* A chamfer or a fillet that runs round a corner meets the next along one of its generators, where
 * the two are tangent and nothing could be traced. So does a plane through the axis of a torus. */
static bool meet_on_meridians(const pair *p, const kk_surface *turned, const kk_surface *other) {
    if (!kk_class_of(turned)->is_turned || turned->kind == KK_SPHERE) return false;
    int before = p->spans->count;
    kk_vec3 sides[] = {kk_cross3(other->axis, turned->axis),
                       kk_flattened(kk_sub3(other->origin, turned->origin), turned->axis)};
    for (int i = 0; i < KK_COUNT(sides) && p->spans->count == before; i++) {
        for (int sign = -1; sign <= 1 && kk_length3(sides[i]) > 0; sign += 2) {
            kk_span meridian = kk_meridian(turned, kk_scale3(kk_unit3(sides[i]), sign),
                                           kk_surface_heights(turned, p->box));
            if (lies_on(&meridian, other, p->tolerance)) add_span(p, meridian);
        }
    }
    return p->spans->count > before;
}

static bool meet_in_closed_form(const pair *p) {
    kk_surface_kind a = p->a->kind, b = p->b->kind;
    if (b == KK_PLANE) {
        two_planes(p);
    } else if (meet_extruded(p) || meet_coaxial(p)) {
        return true;
    } else if (a == KK_PLANE && kk_class_of(p->b)->is_drawn) {
        add_span(p, kk_cross_section(p->b, p->a));
    } else if (a == KK_PLANE && b == KK_CONE) {
        return plane_and_cone(p);
    } else if (b == KK_CYLINDER) {
        return mitred_cylinders(p);
    } else {
        bool is_shared = meet_on_meridians(p, p->b, p->a) || meet_on_meridians(p, p->a, p->b);
        return is_shared && a == KK_PLANE; /* others may cross elsewhere */
    }
    return true;
}

/* Cuts the shared generators, which are the spans from `first` to `end`, where traced curves join.
 */
static void cut_at_nodes(const pair *p, int first, int end) {
    for (int i = 2 * end, count = 2 * p->spans->count; i < count; i++) {
        if (!p->spans->at[i / 2].curve.has_node[i % 2]) continue;
        kk_vec3 node = kk_span_point(&p->spans->at[i / 2], i % 2);
        for (int k = first; k < p->spans->count; k++) {
            kk_span shared = p->spans->at[k];
            if (shared.curve.kind == KK_TRACED) continue;
            double t = kk_span_locate(&shared, node);
            if (t <= shared.start || t >= shared.end ||
                kk_distance3(node, kk_curve_point(&shared.curve, t)) >
                    sqrt(p->tolerance * kk_box_diagonal(p->box)))
                continue;
            p->spans->at[k].end = t;
            add_span(p, (kk_span){shared.curve, t, shared.end});
            break;
        }
    }
}

void kk_surfaces_meet(kk_pool *pool, const kk_surface *a, const kk_surface *b, kk_box box,
                      double tolerance, kk_spans *spans) {
    bool in_order = a->kind <= b->kind;
    pair p = {pool, in_order ? a : b, in_order ? b : a,
              box,  tolerance,        kk_min(tolerance / kk_box_diagonal(box), MOST_SKEW),
              spans};
    kk_work(pool->ctx, 50);
    int first = spans->count;
    if (p.b->kind == KK_HORIZON) {
        kk_trace_meeting(pool, p.a, p.b, box, tolerance, spans, first);
    } else if (!meet_in_closed_form(&p)) {
        int shared = spans->count;
        kk_trace_meeting(pool, p.b, p.a, box, tolerance, spans, first);
        if (shared > first) cut_at_nodes(&p, first, shared);
    }
}
