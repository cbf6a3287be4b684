#include "solid/meet.h"

#include "solid/trace.h"

typedef struct {
    kk_pool *pool;
    const kk_surface *a, *b; /* a's kind is not after b's */
    kk_box box;
    double tolerance;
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

static void add_round(const pair *p, kk_vec3 centre, kk_vec3 u, kk_vec3 v) {
    bool in_order = kk_dot3(u, u) >= kk_dot3(v, v) * (1 - 1e-12);
    kk_curve curve = {
        .kind = KK_ROUND, .origin = centre, .major = in_order ? u : v, .minor = in_order ? v : u};
    KK_PUSH(p->pool, *p->spans, (kk_span){curve, 0, 2 * KK_PI});
}

static void add_span(const pair *p, kk_span span) {
    if (span.start < span.end) KK_PUSH(p->pool, *p->spans, span);
}

static void two_planes(const pair *p) {
    kk_vec3 along = kk_cross3(p->a->normal, p->b->normal);
    if (kk_length3(along) < 1e-7) return;
    kk_vec3 point = kk_surface_nearest(p->a, kk_lerp3(p->box.low, p->box.high, 0.5));
    kk_vec3 across = kk_cross3(along, p->a->normal);
    double reach = -kk_surface_distance(p->b, point) / kk_dot3(across, p->b->normal);
    add_line(p, kk_step3(point, across, reach), along);
}

static kk_vec2 across_axis(kk_vec3 vector, int axis) {
    return kk_v2(vector.at[(axis + 1) % 3], vector.at[(axis + 2) % 3]);
}

static section cross_section(const kk_surface *s, int axis) {
    return (section){across_axis(s->origin, axis), across_axis(s->normal, axis), s->radius};
}

/* Planes and cylinders that run along one axis meet in lines. */
static bool meet_extruded(const pair *p) {
    int axis = p->b->axis;
    if (!kk_surface_edge_on(p->a, axis) || !kk_surface_edge_on(p->b, axis)) return false;
    kk_vec2 points[2];
    int count =
        sections_meet(cross_section(p->a, axis), cross_section(p->b, axis), p->tolerance, points);
    for (int i = 0; i < count; i++) {
        kk_vec3 point = kk_v3(0, 0, 0);
        point.at[(axis + 1) % 3] = points[i].x;
        point.at[(axis + 2) % 3] = points[i].y;
        add_line(p, point, kk_axis_vector(axis));
    }
    return true;
}

static bool turns_about(const kk_surface *s, kk_vec3 point, int axis, double tolerance) {
    if (s->kind == KK_PLANE) return kk_surface_square_to(s) == axis;
    return (s->kind == KK_SPHERE || s->axis == axis) &&
           kk_length2(across_axis(kk_sub3(s->origin, point), axis)) <= tolerance;
}

/* In coordinates (distance from the axis, height). */
static section meridian_section(const kk_surface *s, int axis) {
    double height = s->origin.at[axis];
    if (s->kind == KK_PLANE) return (section){{0, height}, {0, 1}, 0};
    if (s->kind == KK_CYLINDER) return (section){{s->radius, 0}, {1, 0}, 0};
    if (s->kind == KK_CONE) return (section){{0, height}, kk_unit2(kk_v2(1, -s->slope)), 0};
    return (section){{s->ring, height}, {0, 0}, s->radius};
}

/* Surfaces that turn about one axis meet in circles. */
static bool meet_coaxial(const pair *p) {
    for (int axis = 0; axis < 3; axis++) {
        kk_vec3 centre = p->b->origin;
        if (!turns_about(p->a, centre, axis, p->tolerance) ||
            !turns_about(p->b, centre, axis, p->tolerance))
            continue;
        kk_vec2 points[2];
        int count = sections_meet(meridian_section(p->a, axis), meridian_section(p->b, axis),
                                  p->tolerance, points);
        for (int i = 0; i < count; i++) {
            centre.at[axis] = points[i].y;
            if (points[i].x > 4 * p->tolerance)
                add_span(p, kk_span_circle(centre, axis, points[i].x));
        }
        return true;
    }
    return false;
}

static void plane_and_sphere(const pair *p, const kk_surface *plane) {
    double height = kk_surface_distance(plane, p->b->origin);
    if (fabs(height) >= p->b->radius - p->tolerance) return;
    kk_vec3 u =
        kk_scale3(kk_perp3(plane->normal), sqrt(p->b->radius * p->b->radius - height * height));
    add_round(p, kk_surface_nearest(plane, p->b->origin), u, kk_cross3(plane->normal, u));
}

static void two_spheres(const pair *p) {
    kk_vec3 apart = kk_sub3(p->b->origin, p->a->origin);
    double distance = kk_length3(apart);
    double excess = p->a->radius * p->a->radius - p->b->radius * p->b->radius;
    kk_surface plane =
        kk_plane(kk_step3(p->a->origin, apart, (1 + excess / (distance * distance)) / 2), apart);
    plane_and_sphere(p, &plane);
}

/* The unit vector square to the axis that is nearest to `vector`. */
static kk_vec3 flattened(kk_vec3 vector, int axis) {
    vector.at[axis] = 0;
    return kk_unit3(vector);
}

static void plane_and_cylinder(const pair *p, const kk_surface *plane) {
    int axis = p->b->axis;
    kk_vec3 up = kk_axis_vector(axis), centre = p->b->origin;
    kk_vec3 steepest = kk_scale3(flattened(plane->normal, axis), p->b->radius);
    kk_vec3 level = kk_cross3(up, steepest);
    centre.at[axis] -= kk_surface_distance(plane, centre) / plane->normal.at[axis];
    steepest.at[axis] = -kk_dot3(plane->normal, steepest) / plane->normal.at[axis];
    add_round(p, centre, steepest, level);
}

/* Equal cylinders whose axes cross meet on the two planes that bisect them. */
static bool mitred_cylinders(const pair *p) {
    int first = p->a->axis, second = p->b->axis, third = 3 - first - second;
    if (fabs(p->a->radius - p->b->radius) > p->tolerance ||
        fabs(p->a->origin.at[third] - p->b->origin.at[third]) > p->tolerance)
        return false;
    kk_vec3 centre = p->b->origin;
    centre.at[second] = p->a->origin.at[second];
    for (int sign = -1; sign <= 1; sign += 2) {
        kk_surface plane =
            kk_plane(centre, kk_step3(kk_axis_vector(first), kk_axis_vector(second), sign));
        plane_and_cylinder(p, &plane);
    }
    return true;
}

static void rulings_in_plane(const pair *p, kk_vec3 facing, double sideways) {
    const kk_surface *cone = p->b;
    double cosine = -p->a->normal.at[cone->axis] / (cone->slope * sideways);
    double apex = cone->origin.at[cone->axis];
    double height = kk_max(apex - p->box.low.at[cone->axis], p->box.high.at[cone->axis] - apex);
    double overlap =
        (1 - fabs(cosine)) * fabs(cone->slope) * height * sideways; /* at the far end */
    if (overlap < -p->tolerance) return;
    double sine = overlap <= p->tolerance ? 0 : sqrt(1 - cosine * cosine);
    kk_vec3 level = kk_cross3(kk_axis_vector(cone->axis), facing);
    for (int sign = sine > 0 ? -1 : 1; sign <= 1; sign += 2) {
        kk_vec3 outward = kk_unit3(kk_step3(kk_scale3(facing, cosine), level, sign * sine));
        add_span(p, kk_meridian(cone, outward, p->box));
    }
}

/* False for a parabola or a hyperbola. */
static bool plane_and_cone(const pair *p) {
    const kk_surface *cone = p->b;
    kk_vec3 up = kk_axis_vector(cone->axis), normal = p->a->normal;
    kk_vec3 facing = flattened(normal, cone->axis), ends[2];
    double sideways = kk_dot3(normal, facing), height = kk_surface_distance(p->a, cone->origin);
    if (fabs(height) <= p->tolerance) {
        rulings_in_plane(p, facing, sideways);
        return true;
    }
    if (fabs(normal.at[cone->axis]) < 1.05 * fabs(cone->slope) * sideways) return false;
    for (int i = 0; i < 2; i++) {
        kk_vec3 ruling = kk_step3(up, facing, i ? cone->slope : -cone->slope);
        ends[i] = kk_scale3(ruling, -height / kk_dot3(normal, ruling));
    }
    kk_vec3 centre = kk_lerp3(ends[0], ends[1], 0.5);
    double radius = cone->slope * centre.at[cone->axis], offset = kk_dot3(centre, facing);
    if (radius > 0)
        add_round(p, kk_add3(cone->origin, centre), kk_sub3(ends[0], centre),
                  kk_scale3(kk_cross3(up, facing), sqrt(radius * radius - offset * offset)));
    return true;
}

static bool lies_on(const kk_span *span, const kk_surface *surface, double tolerance) {
    for (int i = 0; i < 5; i++) {
        double t = span->start + (span->end - span->start) * (i + 0.5) / 5;
        if (fabs(kk_surface_distance(surface, kk_curve_point(&span->curve, t))) > tolerance)
            return false;
    }
    return true;
}

/* A chamfer or a fillet that runs round a corner meets the next along one of its generators, where
 * the two are tangent and nothing could be traced. So does a plane through the axis of a torus. */
static bool meet_on_meridians(const pair *p) {
    int axis = p->b->axis, before = p->spans->count;
    kk_vec3 sides[] = {kk_axis_vector((axis + 1) % 3), kk_axis_vector((axis + 2) % 3),
                       flattened(p->a->kind == KK_PLANE
                                     ? kk_cross3(p->a->normal, kk_axis_vector(axis))
                                     : kk_sub3(p->a->origin, p->b->origin),
                                 axis)};
    for (int i = 0; i < KK_COUNT(sides) && p->spans->count == before; i++) {
        for (int sign = -1; sign <= 1 && kk_length3(sides[i]) > 0; sign += 2) {
            kk_span meridian = kk_meridian(p->b, kk_scale3(sides[i], sign), p->box);
            if (lies_on(&meridian, p->a, p->tolerance)) add_span(p, meridian);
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
    } else if (a == KK_PLANE && b == KK_CYLINDER) {
        plane_and_cylinder(p, p->a);
    } else if (a == KK_PLANE && b == KK_SPHERE) {
        plane_and_sphere(p, p->a);
    } else if (a == KK_SPHERE && b == KK_SPHERE) {
        two_spheres(p);
    } else if (a == KK_PLANE && b == KK_CONE) {
        return plane_and_cone(p);
    } else if (b == KK_CYLINDER) {
        return mitred_cylinders(p);
    } else {
        return b != KK_SPHERE && meet_on_meridians(p);
    }
    return true;
}

void kk_surfaces_meet(kk_pool *pool, const kk_surface *a, const kk_surface *b, kk_box box,
                      double tolerance, kk_spans *spans) {
    bool in_order = a->kind <= b->kind;
    pair p = {pool, in_order ? a : b, in_order ? b : a, box, tolerance, spans};
    kk_work(pool->ctx, 50);
    if (!meet_in_closed_form(&p)) kk_trace_meeting(pool, p.b, p.a, box, tolerance, spans);
}
