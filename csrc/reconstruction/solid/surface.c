/* Distances, normals and curvatures, each worked out in the plane of the generator. */
#include "solid/surface.h"

/* A smaller part of a unit vector is the rounding of a sine or a cosine. */
static const double ROUNDING = 1e-12;
/* Directions that differ by less are taken for one, if the surfaces also agree in place. */
static const double SAME_ANGLE = 1e-3;

static kk_foot on_cylinder(const kk_surface *s, kk_vec2 at) {
    return (kk_foot){.distance = at.x - s->radius, .normal = {1, 0}};
}

static kk_foot on_cone(const kk_surface *s, kk_vec2 at) {
    kk_vec2 normal = kk_unit2(kk_v2(1, -s->slope));
    return (kk_foot){.distance = kk_dot2(normal, at), .normal = normal};
}

static kk_foot on_tube(const kk_surface *s, kk_vec2 at) {
    at.x -= s->ring;
    return (kk_foot){
        .distance = kk_length2(at) - s->radius, .normal = kk_unit2(at), .curvature = 1 / s->radius};
}

static kk_foot on_profile(const kk_surface *s, kk_vec2 at) {
    return kk_profile_foot(s->profile, at);
}

const kk_surface_class kk_surface_classes[] = {
    [KK_PLANE] = {"plane", .is_ruled = true},
    [KK_CYLINDER] = {"cylinder", .is_turned = true, .is_drawn = true, .is_ruled = true,
                     .foot = on_cylinder},
    [KK_CONE] = {"cone", .is_turned = true, .is_ruled = true, .foot = on_cone},
    [KK_SPHERE] = {"sphere", .is_turned = true, .foot = on_tube},
    [KK_TORUS] = {"torus", .is_turned = true, .foot = on_tube},
    [KK_EXTRUSION] = {"extrusion", .is_drawn = true, .is_ruled = true, .foot = on_profile},
    [KK_REVOLUTION] = {"revolution", .is_turned = true, .foot = on_profile},
    [KK_HORIZON] = {.name = "horizon"},
};

static kk_vec3 clean_unit(kk_vec3 vector) {
    vector = kk_unit3(vector);
    for (int i = 0; i < 3; i++)
        if (fabs(vector.at[i]) < ROUNDING) vector.at[i] = 0;
    int axis = kk_axis_of(vector);
    if (axis >= 0 && vector.at[axis] != 0) vector.at[axis] = copysign(1, vector.at[axis]);
    return vector;
}

kk_surface kk_plane(kk_vec3 point, kk_vec3 normal) {
    return (kk_surface){.kind = KK_PLANE, .origin = point, .normal = clean_unit(normal)};
}

kk_surface kk_cylinder(kk_vec3 point, kk_vec3 axis, double radius) {
    return kk_surface_framed(
        (kk_surface){.kind = KK_CYLINDER, .origin = point, .axis = axis, .radius = radius});
}

/* Without a profile, an axis has no sense of its own, and gets the one that most agrees with x, y
 * or z. The frame's x follows the most level of those, so that the seam is an outline too. */
kk_surface kk_surface_framed(kk_surface s) {
    s.axis = clean_unit(s.axis);
    int steepest = 0;
    for (int i = 1; i < 3; i++)
        if (fabs(s.axis.at[i]) > fabs(s.axis.at[steepest]) + ROUNDING) steepest = i;
    if (s.axis.at[steepest] < 0 && s.kind < KK_EXTRUSION) {
        s.axis = kk_sub3(kk_v3(0, 0, 0), s.axis);
        s.slope = -s.slope;
    }
    int next = (steepest + 1) % 3, last = (steepest + 2) % 3;
    if (kk_length3(s.across) == 0)
        s.across = kk_axis_vector(fabs(s.axis.at[last]) < fabs(s.axis.at[next]) ? last : next);
    s.across = clean_unit(kk_flattened(s.across, s.axis));
    return s;
}

kk_vec3 kk_surface_local(const kk_surface *s, kk_vec3 point) {
    kk_vec3 offset = kk_sub3(point, s->origin);
    return kk_v3(kk_dot3(offset, s->across), kk_dot3(offset, kk_cross3(s->axis, s->across)),
                 kk_dot3(offset, s->axis));
}

kk_vec3 kk_surface_vector(const kk_surface *s, kk_vec3 local) {
    kk_vec3 level = kk_step3(kk_scale3(s->across, local.x), kk_cross3(s->axis, s->across), local.y);
    return kk_step3(level, s->axis, local.z);
}

/* The generator's plane through a point. On the axis of a turned surface its x is zero. */
typedef struct {
    kk_vec2 at;
    kk_vec3 x, y;
} leaf;

static inline leaf leaf_through(const kk_surface *s, kk_vec3 point) {
    kk_vec3 offset = kk_sub3(point, s->origin);
    if (s->kind == KK_EXTRUSION) {
        kk_vec3 y = kk_cross3(s->axis, s->across);
        return (leaf){{kk_dot3(offset, s->across), kk_dot3(offset, y)}, s->across, y};
    }
    double height = kk_dot3(offset, s->axis);
    offset = kk_step3(offset, s->axis, -height);
    double reach = kk_length3(offset);
    return (leaf){{reach, height}, kk_scale3(offset, reach > 0 ? 1 / reach : 0), s->axis};
}

static kk_vec3 lifted(const leaf *l, kk_vec2 vector) {
    return kk_step3(kk_scale3(l->x, vector.x), l->y, vector.y);
}

kk_vec2 kk_surface_flatten(const kk_surface *s, kk_vec3 point) { return leaf_through(s, point).at; }

kk_vec3 kk_surface_bending(const kk_surface *s, kk_vec3 point, kk_vec3 step) {
    if (s->kind == KK_PLANE) return kk_v3(0, 0, 0);
    leaf l = leaf_through(s, point);
    kk_foot foot = kk_class_of(s)->foot(s, l.at);
    kk_vec3 along = lifted(&l, kk_perp2(foot.normal)), round = kk_cross3(l.x, l.y);
    /* Past the centre of curvature the normal has no meaning; any finite answer serves. */
    double rate = foot.curvature / kk_max(1 + foot.curvature * foot.distance, SAME_ANGLE);
    kk_vec3 change = kk_scale3(along, rate * kk_dot3(step, along));
    if (!kk_class_of(s)->is_turned) return change;
    if (l.at.x == 0) return kk_scale3(step, rate);
    return kk_step3(change, round, foot.normal.x / l.at.x * kk_dot3(step, round));
}

/* The part of the other surface's normal along the view, over its gradient. */
static double measure_horizon(const kk_surface *horizon, kk_vec3 point, kk_vec3 *normal) {
    kk_surface s = *horizon;
    s.kind = horizon->base;
    kk_vec3 gradient = kk_surface_bending(&s, point, kk_axis_vector(horizon->view));
    *normal = kk_unit3(gradient);
    return kk_surface_normal(&s, point).at[horizon->view] / kk_max(kk_length3(gradient), 1e-100);
}

double kk_surface_measure(const kk_surface *s, kk_vec3 point, kk_vec3 *normal) {
    if (s->kind == KK_HORIZON) return measure_horizon(s, point, normal);
    if (s->kind == KK_PLANE) {
        *normal = s->normal;
        return kk_dot3(s->normal, kk_sub3(point, s->origin));
    }
    leaf l = leaf_through(s, point);
    if (s->kind == KK_CYLINDER) { /* the commonest by far */
        *normal = l.x;
        return l.at.x - s->radius;
    }
    kk_foot foot = kk_class_of(s)->foot(s, l.at);
    *normal = lifted(&l, foot.normal);
    return foot.distance;
}

double kk_surface_distance(const kk_surface *s, kk_vec3 point) {
    kk_vec3 normal;
    if (s->kind == KK_PLANE) return kk_dot3(s->normal, kk_sub3(point, s->origin));
    if (s->kind == KK_HORIZON) return measure_horizon(s, point, &normal);
    if (s->kind == KK_CYLINDER) return leaf_through(s, point).at.x - s->radius;
    return kk_class_of(s)->foot(s, leaf_through(s, point).at).distance;
}

kk_vec3 kk_surface_normal(const kk_surface *s, kk_vec3 point) {
    kk_vec3 normal;
    kk_surface_measure(s, point, &normal);
    return normal;
}

kk_vec3 kk_surface_nearest(const kk_surface *s, kk_vec3 point) {
    kk_vec3 normal;
    double distance = kk_surface_measure(s, point, &normal);
    return kk_step3(point, normal, -distance);
}

bool kk_surface_edge_on(const kk_surface *s, int axis) {
    if (s->kind == KK_PLANE) return s->normal.at[axis] == 0;
    return kk_class_of(s)->is_drawn && kk_axis_of(s->axis) == axis;
}

int kk_surface_square_to(const kk_surface *s) {
    return s->kind == KK_PLANE ? kk_axis_of(s->normal) : -1;
}

static bool profile_lies_on(const kk_surface *a, const kk_surface *b, double tolerance) {
    for (int i = 0; i < a->profile->stations.count; i++) {
        kk_vec2 at = a->profile->stations.at[i].point;
        kk_vec3 local = a->kind == KK_EXTRUSION ? kk_v3(at.x, at.y, 0) : kk_v3(at.x, 0, at.y);
        kk_vec3 point = kk_add3(a->origin, kk_surface_vector(a, local));
        kk_foot foot = on_profile(b, kk_surface_flatten(b, point));
        if (fabs(foot.distance) > tolerance || foot.beyond > tolerance) return false;
    }
    return true;
}

bool kk_surface_same(const kk_surface *a, const kk_surface *b, double tolerance) {
    if (a->kind != b->kind) return false;
    if (a->kind != KK_SPHERE && kk_length3(kk_cross3(a->axis, b->axis)) >= SAME_ANGLE) return false;
    if (a->kind == KK_PLANE)
        return fabs(kk_surface_distance(a, b->origin)) <= tolerance &&
               fabs(kk_surface_distance(b, a->origin)) <= tolerance;
    kk_vec2 apart = kk_surface_flatten(a, b->origin);
    if (kk_class_of(a)->is_turned && apart.x > tolerance) return false;
    if (a->profile) return profile_lies_on(a, b, tolerance) && profile_lies_on(b, a, tolerance);
    if (a->kind == KK_CONE) /* a slender cone's apex is known far less well than its wall */
        return fabs(kk_dot3(a->axis, b->axis) * a->slope / b->slope - 1) < SAME_ANGLE &&
               fabs(kk_surface_distance(a, b->origin)) <= 8 * tolerance;
    return (a->kind == KK_CYLINDER || fabs(apart.y) <= tolerance) &&
           fabs(a->radius - b->radius) <= tolerance && fabs(a->ring - b->ring) <= tolerance;
}

kk_box_tree kk_patches_tree(kk_pool *pool, const kk_patches *patches) {
    kk_box *boxes = KK_NEW(pool, kk_box, patches->count);
    for (int i = 0; i < patches->count; i++) boxes[i] = patches->at[i].box;
    kk_box_tree tree = kk_box_tree_new(pool, boxes, patches->count);
    kk_free(pool, boxes);
    return tree;
}

kk_vec2 kk_surface_heights(const kk_surface *s, kk_box box) {
    kk_vec2 range = {0, 0};
    for (int i = 0; i < 3; i++) {
        double low = s->axis.at[i] * (box.low.at[i] - s->origin.at[i]);
        double high = s->axis.at[i] * (box.high.at[i] - s->origin.at[i]);
        range = kk_add2(range, kk_v2(kk_min(low, high), kk_max(low, high)));
    }
    return range;
}

static kk_box box_of_parallel(const kk_surface *s, double radius, double height) {
    kk_vec3 centre = kk_step3(s->origin, s->axis, height), reach;
    for (int i = 0; i < 3; i++)
        reach.at[i] = radius * sqrt(kk_max(0, 1 - s->axis.at[i] * s->axis.at[i]));
    return (kk_box){kk_sub3(centre, reach), kk_add3(centre, reach)};
}

kk_box kk_surface_box(const kk_surface *s, kk_vec2 heights) {
    if (s->kind == KK_SPHERE || s->kind == KK_TORUS)
        return kk_box_grown(box_of_parallel(s, s->ring, 0), s->radius);
    if (s->kind == KK_REVOLUTION) heights = kk_v2(s->profile->rect.low.y, s->profile->rect.high.y);
    kk_box box = kk_box_empty();
    for (int corner = 0; corner < 8; corner++) {
        double height = corner & 4 ? heights.y : heights.x;
        kk_rect rect = s->profile ? s->profile->rect : kk_rect_none();
        kk_vec3 local = kk_v3((corner & 1 ? rect.high : rect.low).x,
                              (corner & 2 ? rect.high : rect.low).y, height);
        if (s->kind == KK_EXTRUSION) {
            kk_box_add(&box, kk_add3(s->origin, kk_surface_vector(s, local)));
        } else {
            double radius = s->profile ? rect.high.x : kk_max(0, s->radius + s->slope * height);
            box = kk_box_union(box, box_of_parallel(s, radius, height));
        }
    }
    return box;
}
