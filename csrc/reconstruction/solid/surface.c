#include "solid/surface.h"

kk_surface kk_plane(kk_vec3 point, kk_vec3 normal) {
    return (kk_surface){.kind = KK_PLANE, .origin = point, .normal = kk_unit3(normal)};
}

/* (distance from the axis, height along it), measured from the origin. */
static kk_vec2 meridian_point(const kk_surface *surface, kk_vec3 point) {
    kk_vec3 offset = kk_sub3(point, surface->origin);
    double height = offset.at[surface->axis];
    offset.at[surface->axis] = 0;
    return kk_v2(kk_length3(offset), height);
}

double kk_surface_distance(const kk_surface *surface, kk_vec3 point) {
    if (surface->kind == KK_PLANE) return kk_dot3(surface->normal, kk_sub3(point, surface->origin));
    kk_vec2 at = meridian_point(surface, point);
    if (surface->kind == KK_CYLINDER) return at.x - surface->radius;
    if (surface->kind == KK_CONE)
        return (at.x - surface->slope * at.y) / sqrt(1 + surface->slope * surface->slope);
    return kk_distance2(at, kk_v2(surface->ring, 0)) - surface->radius;
}

kk_vec3 kk_surface_normal(const kk_surface *surface, kk_vec3 point) {
    if (surface->kind == KK_PLANE) return surface->normal;
    kk_vec3 outward = kk_sub3(point, surface->origin);
    kk_vec2 at = meridian_point(surface, point);
    kk_vec2 normal = surface->kind == KK_CYLINDER ? kk_v2(1, 0)
                     : surface->kind == KK_CONE   ? kk_unit2(kk_v2(1, -surface->slope))
                                                  : kk_unit2(kk_v2(at.x - surface->ring, at.y));
    outward = kk_scale3(outward, at.x > 0 ? normal.x / at.x : 0);
    outward.at[surface->axis] = normal.y;
    return outward;
}

kk_vec3 kk_surface_nearest(const kk_surface *surface, kk_vec3 point) {
    return kk_step3(point, kk_surface_normal(surface, point), -kk_surface_distance(surface, point));
}

/* The other leg of a right triangle, or -1. */
static double leg(double hypotenuse, double side) {
    return hypotenuse > fabs(side) ? sqrt((hypotenuse - side) * (hypotenuse + side)) : -1;
}

static int pierce_along_axis(const kk_surface *surface, double distance, double depths[4]) {
    double base = surface->origin.at[surface->axis];
    if (surface->kind == KK_CYLINDER) return 0;
    if (surface->kind == KK_CONE) {
        depths[0] = base + distance / surface->slope;
        return 1;
    }
    double half = leg(surface->radius, distance - surface->ring);
    depths[0] = base - half;
    depths[1] = base + half;
    return half < 0 ? 0 : 2;
}

int kk_surface_pierce(const kk_surface *surface, kk_vec3 point, int axis, double depths[4]) {
    if (surface->kind == KK_PLANE) {
        if (surface->normal.at[axis] == 0) return 0;
        depths[0] = point.at[axis] - kk_surface_distance(surface, point) / surface->normal.at[axis];
        return 1;
    }
    double middle = point.at[axis] = surface->origin.at[axis];
    kk_vec2 at = meridian_point(surface, point);
    if (axis == surface->axis) return pierce_along_axis(surface, at.x, depths);
    double outer = surface->kind == KK_CONE ? surface->slope * at.y : surface->radius, inner = -1;
    if (surface->kind == KK_SPHERE || surface->kind == KK_TORUS) {
        double half = leg(surface->radius, at.y);
        if (half < 0) return 0;
        outer = surface->ring + half;
        inner = surface->ring - half;
    }
    outer = leg(outer, at.x);
    inner = leg(inner, at.x);
    if (outer < 0) return 0;
    int count = 0;
    depths[count++] = middle - outer;
    if (inner >= 0) {
        depths[count++] = middle - inner;
        depths[count++] = middle + inner;
    }
    depths[count++] = middle + outer;
    return count;
}

bool kk_surface_edge_on(const kk_surface *surface, int axis) {
    if (surface->kind == KK_PLANE) return surface->normal.at[axis] == 0;
    return surface->kind == KK_CYLINDER && surface->axis == axis;
}

int kk_surface_square_to(const kk_surface *surface) {
    for (int axis = 0; surface->kind == KK_PLANE && axis < 3; axis++) {
        if (surface->normal.at[(axis + 1) % 3] == 0 && surface->normal.at[(axis + 2) % 3] == 0)
            return axis;
    }
    return -1;
}

bool kk_surface_same(const kk_surface *a, const kk_surface *b, double tolerance) {
    if (a->kind != b->kind) return false;
    if (a->kind == KK_PLANE) {
        return kk_length3(kk_cross3(a->normal, b->normal)) < 1e-3 &&
               fabs(kk_surface_distance(a, b->origin)) <= tolerance &&
               fabs(kk_surface_distance(b, a->origin)) <= tolerance;
    }
    if (a->kind != KK_SPHERE && a->axis != b->axis) return false;
    kk_vec2 apart = meridian_point(a, b->origin);
    if (apart.x > tolerance) return false;
    if (a->kind == KK_CONE) /* a slender cone's apex is known far less well than its wall */
        return fabs(a->slope / b->slope - 1) < 1e-3 &&
               fabs(kk_surface_distance(a, b->origin)) <= 8 * tolerance;
    return (a->kind == KK_CYLINDER || fabs(apart.y) <= tolerance) &&
           fabs(a->radius - b->radius) <= tolerance && fabs(a->ring - b->ring) <= tolerance;
}
