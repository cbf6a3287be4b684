#include "solid/generator.h"

/* Unit vectors that differ by less are the same but for rounding. */
static const double ROUNDING = 1e-9;

/* The angle at which u cos t + v sin t is longest; zero for a circle. */
static double phase_of(kk_vec3 u, kk_vec3 v) {
    double skew = 2 * kk_dot3(u, v), excess = kk_dot3(u, u) - kk_dot3(v, v);
    return fabs(skew) + fabs(excess) < 1e-12 * kk_dot3(u, u) ? 0 : atan2(skew, excess) / 2;
}

kk_span kk_span_round(kk_vec3 centre, kk_vec3 u, kk_vec3 v) {
    double phase = phase_of(u, v), c = cos(phase), s = sin(phase);
    if (fabs(c) < 1e-15) c = 0;
    kk_curve curve = {.kind = KK_ROUND,
                      .origin = centre,
                      .major = kk_step3(kk_scale3(u, c), v, s),
                      .minor = kk_step3(kk_scale3(v, c), u, -s)};
    return (kk_span){curve, 0, 2 * KK_PI};
}

static kk_vec3 mapped(kk_vec2 vector, kk_vec3 u, kk_vec3 v) {
    return kk_step3(kk_scale3(u, vector.x), v, vector.y);
}

kk_span kk_span_profile(const kk_profile *profile, kk_vec3 origin, kk_vec3 u, kk_vec3 v) {
    const kk_stroke *ellipse = &profile->source;
    if (!kk_stroke_is_round(ellipse))
        return (kk_span){
            {.kind = KK_SPLINE, .origin = origin, .major = u, .minor = v, .profile = profile},
            0,
            kk_profile_end(profile)};
    kk_vec3 major = mapped(ellipse->major, u, v), minor = mapped(ellipse->minor, u, v);
    kk_span span = kk_span_round(kk_add3(origin, mapped(ellipse->centre, u, v)), major, minor);
    if (profile->is_closed) return span;
    span.start = kk_angle_wrap(ellipse->start - phase_of(major, minor));
    span.end = span.start + ellipse->sweep;
    return span;
}

kk_span kk_meridian(const kk_surface *s, kk_vec3 outward, kk_vec2 heights) {
    if (s->kind == KK_REVOLUTION) return kk_span_profile(s->profile, s->origin, outward, s->axis);
    if (s->kind == KK_CYLINDER)
        return kk_ruling(s, kk_step3(s->origin, outward, s->radius), heights);
    if (s->kind != KK_CONE)
        return kk_span_round(kk_step3(s->origin, outward, s->ring), kk_scale3(outward, s->radius),
                             kk_scale3(s->axis, s->radius));
    kk_curve line = {.kind = KK_STRAIGHT,
                     .origin = s->origin,
                     .major = kk_unit3(kk_step3(s->axis, outward, s->slope))};
    heights = kk_scale2(heights, hypot(1, s->slope));
    if (s->slope > 0) return (kk_span){line, kk_max(heights.x, 0), heights.y};
    return (kk_span){line, heights.x, kk_min(heights.y, 0)};
}

kk_span kk_parallel(const kk_surface *s, kk_vec3 point) {
    kk_vec2 at = kk_surface_flatten(s, point);
    kk_vec3 u = kk_scale3(s->across, at.x);
    return kk_span_round(kk_step3(s->origin, s->axis, at.y), u, kk_cross3(s->axis, u));
}

kk_span kk_ruling(const kk_surface *s, kk_vec3 point, kk_vec2 heights) {
    kk_vec3 foot = kk_step3(point, s->axis, -kk_dot3(kk_sub3(point, s->origin), s->axis));
    return (kk_span){{.kind = KK_STRAIGHT, .origin = foot, .major = s->axis}, heights.x, heights.y};
}

kk_span kk_cross_section(const kk_surface *s, const kk_surface *plane) {
    double rate = kk_dot3(plane->normal, s->axis);
    kk_vec3 origin = kk_step3(s->origin, s->axis, -kk_surface_distance(plane, s->origin) / rate);
    kk_vec3 u = s->across, v = kk_cross3(s->axis, u);
    u = kk_step3(u, s->axis, -kk_dot3(plane->normal, u) / rate);
    v = kk_step3(v, s->axis, -kk_dot3(plane->normal, v) / rate);
    if (s->profile) return kk_span_profile(s->profile, origin, u, v);
    return kk_span_round(origin, kk_scale3(u, s->radius), kk_scale3(v, s->radius));
}

typedef struct {
    kk_pool *pool;
    const kk_surface *surface;
    kk_knives knives;
    kk_real_list turns;
} cutler;

static void add_knife(cutler *c, kk_surface knife) {
    const kk_profile *profile = c->surface->profile;
    double size = profile ? kk_rect_diagonal(profile->rect) : c->surface->radius;
    for (int i = 0; i < c->knives.count && knife.kind != KK_HORIZON; i++) {
        const kk_surface *known = &c->knives.at[i];
        if (kk_length3(kk_cross3(known->axis, knife.axis)) < ROUNDING &&
            kk_surface_same(known, &knife, ROUNDING * size))
            return;
    }
    KK_PUSH(c->pool, c->knives, knife);
}

/* Across the profile at t, as squarely as a plane or a cylinder can. */
static void add_knife_at(cutler *c, double t) {
    const kk_surface *s = c->surface;
    kk_station at = kk_profile_at(s->profile, t);
    if (s->kind == KK_EXTRUSION) {
        kk_vec3 offset = kk_surface_vector(s, kk_v3(at.point.x, at.point.y, 0));
        add_knife(c, kk_plane(kk_add3(s->origin, offset),
                              kk_surface_vector(s, kk_v3(at.slope.x, at.slope.y, 0))));
    } else if (fabs(at.slope.y) > fabs(at.slope.x)) {
        add_knife(c, kk_plane(kk_step3(s->origin, s->axis, at.point.y), s->axis));
    } else if (at.point.x > ROUNDING * s->profile->rect.high.x) {
        add_knife(c, kk_cylinder(s->origin, s->axis, at.point.x));
    }
}

/* Where the generator turns back along a direction of its plane. */
static void add_knives_at_turns(cutler *c, kk_vec2 direction) {
    const kk_surface *s = c->surface;
    if (s->kind == KK_TORUS)
        add_knife(c, direction.x != 0 ? kk_plane(s->origin, s->axis)
                                      : kk_cylinder(s->origin, s->axis, s->ring));
    c->turns.count = 0;
    if (s->profile) kk_profile_turns(c->pool, s->profile, direction, &c->turns);
    for (int i = 0; i < c->turns.count; i++) add_knife_at(c, c->turns.at[i]);
}

/* A quadric's outline lies in the polar plane of the eye. */
static void add_outline_knives(cutler *c, int view) {
    const kk_surface *s = c->surface;
    kk_vec3 sight = kk_axis_vector(view), level = kk_flattened(sight, s->axis);
    double rise = s->axis.at[view];
    bool is_end_on = kk_length3(level) < ROUNDING;
    if (s->kind == KK_SPHERE) {
        add_knife(c, kk_plane(s->origin, sight));
    } else if (is_end_on) {
        if (!kk_class_of(s)->is_ruled) add_knives_at_turns(c, kk_v2(1, 0));
    } else if (s->kind == KK_EXTRUSION) {
        add_knives_at_turns(c, kk_v2(-kk_cross3(s->axis, s->across).at[view], s->across.at[view]));
    } else if (kk_class_of(s)->is_ruled || rise == 0) {
        add_knife(c, kk_plane(s->origin, kk_step3(level, s->axis, -s->slope * s->slope * rise)));
        add_knives_at_turns(c, kk_v2(0, 1));
    } else {
        kk_surface horizon = *s;
        horizon.kind = KK_HORIZON;
        horizon.base = (unsigned char)s->kind;
        horizon.view = (unsigned char)view;
        add_knife(c, horizon);
    }
}

kk_knives kk_surface_knives(kk_pool *pool, const kk_surface *s) {
    cutler c = {.pool = pool, .surface = s};
    if (s->kind == KK_PLANE) return c.knives;
    if (kk_class_of(s)->is_turned) add_knife(&c, kk_plane(s->origin, s->across));
    if (s->kind == KK_TORUS) add_knife(&c, kk_plane(s->origin, s->axis));
    if (s->kind == KK_TORUS && s->ring <= s->radius) /* its seams end at the axis */
        add_knife(&c, kk_plane(s->origin, kk_cross3(s->axis, s->across)));
    if (s->profile) {
        add_knife_at(&c, 0);
        add_knife_at(&c, s->profile->is_closed ? s->profile->halfway : kk_profile_end(s->profile));
    }
    for (int view = 0; view < 3; view++) add_outline_knives(&c, view);
    kk_free(pool, c.turns.at);
    return c.knives;
}

void kk_add_with_partitions(kk_pool *pool, const kk_patch *patch, kk_patches *patches) {
    const kk_surface *s = &patch->surface;
    kk_knives knives = kk_surface_knives(pool, s);
    kk_box box = patch->box;
    if (!kk_class_of(s)->is_ruled) box = kk_box_common(box, kk_surface_box(s, kk_v2(0, 0)));
    KK_PUSH(pool, *patches, *patch);
    for (int i = 0; i < knives.count; i++)
        if (knives.at[i].kind != KK_HORIZON && kk_surface_square_to(&knives.at[i]) < 0)
            KK_PUSH(pool, *patches, (kk_patch){knives.at[i], box});
    kk_free(pool, knives.at);
}
