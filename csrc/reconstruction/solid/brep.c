#include "solid/brep.h"

#include "base/sets.h"

/* Charts keep lengths as far as the surface allows. Ruled surfaces are unrolled, a sphere is
 * projected stereographically, a torus is laid out by its two angles, and a revolved profile as in
 * the sinusoidal projection of maps. */

int kk_surface_sector(const kk_surface *surface, kk_vec3 point) {
    if (surface->kind == KK_PLANE) return 0;
    const kk_profile *profile = surface->profile;
    kk_vec3 local = kk_surface_local(surface, point);
    bool is_first = surface->kind == KK_TORUS && local.z > 0;
    if (profile && profile->is_closed)
        is_first =
            kk_profile_foot(profile, kk_surface_flatten(surface, point)).t < profile->halfway;
    return (kk_class_of(surface)->is_turned && local.x > 0) + 2 * is_first;
}

/* Turns the frame so that the face's sector lies towards +x, and for a torus or a cone towards +z
 * as well. Both are half turns, so it stays right-handed, and a second call turns it back. */
static kk_vec3 to_sector(const kk_face *face, kk_vec3 local) {
    const kk_surface *surface = &face->surface;
    double x = face->sector & 1 || !kk_class_of(surface)->is_turned ? 1 : -1, z = 1;
    if ((surface->kind == KK_TORUS && !(face->sector & 2)) || surface->slope < 0) z = -1;
    return kk_v3(local.x * x, local.y * x * z, local.z * z);
}

static kk_vec3 revolved(double distance, double turn, double height) {
    return kk_v3(distance * cos(turn), distance * sin(turn), height);
}

/* For a surface that runs into its axis: the apex is the origin. */
static kk_vec2 fan_chart(double reach, double angle) {
    return kk_v2(reach * sin(angle), reach * cos(angle));
}

static double cone_sine(const kk_surface *cone) {
    return fabs(cone->slope) / sqrt(1 + cone->slope * cone->slope);
}

static bool meets_axis(const kk_surface *torus) { return torus->ring <= torus->radius; }
static double apex_latitude(const kk_surface *torus) { return acos(-torus->ring / torus->radius); }

static double turn_of(kk_vec3 local) { return atan2(local.y, fabs(local.x)); }
static double reach_of(kk_vec3 local) { return kk_length2(kk_v2(local.x, local.y)); }

static kk_vec2 cylinder_chart(const kk_face *face, kk_vec3 local) {
    return kk_v2(face->surface.radius * turn_of(local), local.z);
}

static kk_vec3 cylinder_point(const kk_face *face, kk_vec2 chart) {
    return revolved(face->surface.radius, chart.x / face->surface.radius, chart.y);
}

static kk_vec2 cone_chart(const kk_face *face, kk_vec3 local) {
    return fan_chart(kk_length3(local), turn_of(local) * cone_sine(&face->surface));
}

static kk_vec3 cone_point(const kk_face *face, kk_vec2 chart) {
    double sine = cone_sine(&face->surface), distance = kk_length2(chart) * sine;
    return revolved(distance, atan2(chart.x, chart.y) / sine, distance / fabs(face->surface.slope));
}

static kk_vec2 sphere_chart(const kk_face *face, kk_vec3 local) {
    return kk_scale2(kk_v2(local.y, local.z),
                     2 * face->surface.radius / (kk_length3(local) + fabs(local.x)));
}

static kk_vec3 sphere_point(const kk_face *face, kk_vec2 chart) {
    double radius = face->surface.radius;
    double scale = 1 / (1 + kk_dot2(chart, chart) / (4 * radius * radius));
    return kk_v3(radius * (2 * scale - 1), scale * chart.x, scale * chart.y);
}

static kk_vec2 torus_chart(const kk_face *face, kk_vec3 local) {
    const kk_surface *s = &face->surface;
    double latitude = atan2(fabs(local.z), reach_of(local) - s->ring);
    if (!meets_axis(s)) return kk_v2(s->ring * turn_of(local), s->radius * latitude);
    return fan_chart(s->radius * (latitude - apex_latitude(s)), -turn_of(local));
}

static kk_vec3 torus_point(const kk_face *face, kk_vec2 chart) {
    const kk_surface *s = &face->surface;
    bool fan = meets_axis(s);
    double turn = fan ? atan2(chart.x, -chart.y) : chart.x / s->ring;
    double latitude = fan ? apex_latitude(s) - kk_length2(chart) / s->radius : chart.y / s->radius;
    return revolved(s->ring + s->radius * cos(latitude), turn, s->radius * sin(latitude));
}

kk_vec2 kk_face_stations(const kk_face *face) {
    const kk_profile *profile = face->surface.profile;
    if (!profile->is_closed) return kk_v2(0, kk_profile_end(profile));
    return face->sector & 2 ? kk_v2(0, profile->halfway)
                            : kk_v2(profile->halfway, kk_profile_end(profile));
}

/* A point just past a seam counts as on it. */
static double along_profile(const kk_face *face, kk_vec2 point) {
    const kk_profile *profile = face->surface.profile;
    kk_vec2 range = kk_face_stations(face);
    double t = kk_profile_foot(profile, point).t, end = kk_profile_end(profile);
    if (profile->is_closed) t -= end * round((t - (range.x + range.y) / 2) / end);
    return kk_profile_at(profile, kk_clamp(t, range.x, range.y)).u;
}

static kk_vec2 profile_point(const kk_face *face, double u) {
    const kk_profile *profile = face->surface.profile;
    return kk_profile_at(profile, kk_profile_parameter(profile, u)).point;
}

static kk_vec2 extrusion_chart(const kk_face *face, kk_vec3 local) {
    return kk_v2(along_profile(face, kk_v2(local.x, local.y)), local.z);
}

static kk_vec3 extrusion_point(const kk_face *face, kk_vec2 chart) {
    kk_vec2 at = profile_point(face, chart.x);
    return kk_v3(at.x, at.y, chart.y);
}

static kk_vec2 revolution_chart(const kk_face *face, kk_vec3 local) {
    return kk_v2(reach_of(local) * turn_of(local),
                 along_profile(face, kk_v2(reach_of(local), local.z)));
}

static kk_vec3 revolution_point(const kk_face *face, kk_vec2 chart) {
    kk_vec2 at = profile_point(face, chart.y);
    return revolved(at.x, at.x > 0 ? chart.x / at.x : 0, at.y);
}

/* By kind of curved surface, in the frame of the face's sector. */
static const struct {
    kk_vec2 (*chart)(const kk_face *face, kk_vec3 local);
    kk_vec3 (*point)(const kk_face *face, kk_vec2 chart);
} charts[] = {
    [KK_CYLINDER] = {cylinder_chart, cylinder_point},
    [KK_CONE] = {cone_chart, cone_point},
    [KK_SPHERE] = {sphere_chart, sphere_point},
    [KK_TORUS] = {torus_chart, torus_point},
    [KK_EXTRUSION] = {extrusion_chart, extrusion_point},
    [KK_REVOLUTION] = {revolution_chart, revolution_point},
};

static kk_vec2 seen_from_outside(const kk_face *face, kk_vec2 chart) {
    return kk_v2(face->reversed ? -chart.x : chart.x, chart.y);
}

kk_vec2 kk_face_chart(const kk_face *face, kk_vec3 point) {
    const kk_surface *surface = &face->surface;
    if (surface->kind != KK_PLANE) {
        kk_vec3 local = to_sector(face, kk_surface_local(surface, point));
        return seen_from_outside(face, charts[surface->kind].chart(face, local));
    }
    kk_vec3 right = kk_perp3(surface->normal), up = kk_cross3(surface->normal, right);
    kk_vec3 offset = kk_sub3(point, surface->origin);
    return seen_from_outside(face, kk_v2(kk_dot3(offset, right), kk_dot3(offset, up)));
}

kk_vec3 kk_face_point(const kk_face *face, kk_vec2 chart) {
    const kk_surface *surface = &face->surface;
    chart = seen_from_outside(face, chart);
    if (surface->kind != KK_PLANE) {
        kk_vec3 local = to_sector(face, charts[surface->kind].point(face, chart));
        return kk_add3(surface->origin, kk_surface_vector(surface, local));
    }
    kk_vec3 right = kk_perp3(surface->normal), up = kk_cross3(surface->normal, right);
    return kk_step3(kk_step3(surface->origin, right, chart.x), up, chart.y);
}

kk_vec3 kk_face_normal(const kk_face *face, kk_vec3 point) {
    return kk_scale3(kk_surface_normal(&face->surface, point), face->reversed ? -1 : 1);
}

kk_loop kk_face_coedges(kk_pool *pool, const kk_face *face) {
    kk_loop uses = {0};
    for (int i = 0; i < face->loops.count; i++)
        for (int k = 0; k < face->loops.at[i].count; k++)
            KK_PUSH(pool, uses, face->loops.at[i].at[k]);
    return uses;
}

static void insert_use(kk_pool *pool, kk_loop *loop, int place, kk_coedge use) {
    KK_PUSH(pool, *loop, use);
    for (int i = loop->count - 1; i > place; i--) loop->at[i] = loop->at[i - 1];
    loop->at[place] = use;
}

void kk_split_edge(kk_pool *pool, kk_brep *brep, int edge, double t, int vertex) {
    kk_edge rest = brep->edges.at[edge];
    rest.start = brep->edges.at[edge].end = t;
    rest.from = brep->edges.at[edge].to = vertex;
    KK_PUSH(pool, brep->edges, rest);
    for (int i = 0; i < brep->faces.count; i++) {
        for (int k = 0; k < brep->faces.at[i].loops.count; k++) {
            kk_loop *loop = &brep->faces.at[i].loops.at[k];
            for (int n = loop->count - 1; n >= 0; n--)
                if (loop->at[n].edge == edge)
                    insert_use(pool, loop, n + !loop->at[n].reversed,
                               (kk_coedge){brep->edges.count - 1, loop->at[n].reversed});
        }
    }
    kk_work(pool->ctx, 10 * (int64_t)brep->edges.count);
}

int *kk_connected_faces(kk_pool *pool, const kk_brep *brep) {
    int *joined = kk_sets_new(pool, brep->faces.count),
        *user = kk_ints(pool, brep->edges.count, -1);
    for (int i = 0; i < brep->faces.count; i++) {
        for (int k = 0; k < brep->faces.at[i].loops.count; k++) {
            const kk_loop *loop = &brep->faces.at[i].loops.at[k];
            for (int n = 0; n < loop->count; n++) {
                int *other = &user[loop->at[n].edge];
                if (*other >= 0) kk_sets_join(joined, *other, i);
                *other = i;
            }
        }
    }
    return joined;
}
