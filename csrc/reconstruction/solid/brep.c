#include "solid/brep.h"

/* Charts keep lengths as far as the surface allows. Cylinders and cones are unrolled, a sphere is
 * projected stereographically, and a torus is laid out by its two angles. */

/* Turned so that the face's sector lies towards +x, and for a torus towards +z as well. Both are
 * half turns, so the frame stays right-handed. */
static kk_vec3 sector_signs(const kk_face *face) {
    double x = face->sector & 1 ? 1 : -1, z = 1;
    if (face->surface.kind == KK_TORUS && !(face->sector & 2)) z = -1;
    if (face->surface.kind == KK_CONE && face->surface.slope < 0) z = -1;
    return kk_v3(x, x * z, z);
}

int kk_surface_sector(const kk_surface *surface, kk_vec3 point) {
    if (surface->kind == KK_PLANE) return 0;
    kk_vec3 offset = kk_sub3(point, surface->origin);
    return (offset.at[kk_seam_axis(surface)] > 0) +
           2 * (surface->kind == KK_TORUS && offset.at[surface->axis] > 0);
}

static kk_vec3 to_sector(const kk_face *face, kk_vec3 point) {
    kk_vec3 local = sector_signs(face), offset = kk_sub3(point, face->surface.origin);
    for (int i = 0; i < 3; i++) local.at[i] *= offset.at[(kk_seam_axis(&face->surface) + i) % 3];
    return local;
}

static kk_vec3 from_sector(const kk_face *face, kk_vec3 local) {
    kk_vec3 signs = sector_signs(face), point = face->surface.origin;
    for (int i = 0; i < 3; i++)
        point.at[(kk_seam_axis(&face->surface) + i) % 3] += signs.at[i] * local.at[i];
    return point;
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

static kk_vec2 revolution_chart(const kk_surface *surface, kk_vec3 local) {
    double radius = surface->radius;
    if (surface->kind == KK_SPHERE)
        return kk_scale2(kk_v2(local.y, local.z), 2 * radius / (kk_length3(local) + fabs(local.x)));
    double turn = atan2(local.y, fabs(local.x));
    if (surface->kind == KK_CYLINDER) return kk_v2(radius * turn, local.z);
    if (surface->kind == KK_CONE) return fan_chart(kk_length3(local), turn * cone_sine(surface));
    double distance = kk_length2(kk_v2(local.x, local.y));
    double latitude = atan2(fabs(local.z), distance - surface->ring);
    if (!meets_axis(surface)) return kk_v2(surface->ring * turn, radius * latitude);
    return fan_chart(radius * (latitude - apex_latitude(surface)), -turn);
}

static kk_vec3 revolution_point(const kk_surface *surface, kk_vec2 chart) {
    double radius = surface->radius, reach = kk_length2(chart);
    if (surface->kind == KK_CYLINDER) return revolved(radius, chart.x / radius, chart.y);
    if (surface->kind == KK_SPHERE) {
        double scale = 1 / (1 + reach * reach / (4 * radius * radius));
        return kk_v3(radius * (2 * scale - 1), scale * chart.x, scale * chart.y);
    }
    if (surface->kind == KK_CONE) {
        double sine = cone_sine(surface), distance = reach * sine;
        return revolved(distance, atan2(chart.x, chart.y) / sine, distance / fabs(surface->slope));
    }
    bool fan = meets_axis(surface);
    double turn = fan ? atan2(chart.x, -chart.y) : chart.x / surface->ring;
    double latitude = fan ? apex_latitude(surface) - reach / radius : chart.y / radius;
    return revolved(surface->ring + radius * cos(latitude), turn, radius * sin(latitude));
}

static kk_vec2 seen_from_outside(const kk_face *face, kk_vec2 chart) {
    return kk_v2(face->reversed ? -chart.x : chart.x, chart.y);
}

kk_vec2 kk_face_chart(const kk_face *face, kk_vec3 point) {
    const kk_surface *surface = &face->surface;
    if (surface->kind != KK_PLANE)
        return seen_from_outside(face, revolution_chart(surface, to_sector(face, point)));
    kk_vec3 right = kk_perp3(surface->normal), up = kk_cross3(surface->normal, right);
    kk_vec3 offset = kk_sub3(point, surface->origin);
    return seen_from_outside(face, kk_v2(kk_dot3(offset, right), kk_dot3(offset, up)));
}

kk_vec3 kk_face_point(const kk_face *face, kk_vec2 chart) {
    const kk_surface *surface = &face->surface;
    chart = seen_from_outside(face, chart);
    if (surface->kind != KK_PLANE) return from_sector(face, revolution_point(surface, chart));
    kk_vec3 right = kk_perp3(surface->normal), up = kk_cross3(surface->normal, right);
    return kk_step3(kk_step3(surface->origin, right, chart.x), up, chart.y);
}

kk_vec3 kk_face_normal(const kk_face *face, kk_vec3 point) {
    return kk_scale3(kk_surface_normal(&face->surface, point), face->reversed ? -1 : 1);
}
