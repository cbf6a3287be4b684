#include "scene/locus.h"

/* The direction from the axis to a point at `offset`; any one, for a point on the axis. */
static kk_vec3 outward(kk_vec3 offset, kk_vec3 axis) {
    kk_vec3 across = kk_cross3(axis, kk_cross3(offset, axis));
    if (kk_magnitude3(across) <= kk_rounding3(offset)) return kk_perp3(axis);
    return kk_unit3(across);
}

kk_vec3 kk_locus_nearest(const kk_locus *locus, kk_vec3 point, kk_vec3 *normal) {
    kk_vec3 offset = kk_sub3(point, locus->origin), axis = locus->axis;
    double along = kk_dot3(offset, axis);
    *normal = axis;
    switch (locus->kind) {
    case KK_LOCUS_LINE:
        return kk_step3(locus->origin, axis, kk_clamp(along, locus->low, locus->high));
    case KK_LOCUS_PLANE:
        return kk_step3(point, axis, locus->size - along);
    case KK_LOCUS_SPHERE:
        *normal = kk_magnitude3(offset) > KK_SCENE_SMALLEST ? kk_unit3(offset) : kk_v3(1, 0, 0);
        return kk_step3(locus->origin, *normal, locus->size);
    case KK_LOCUS_CYLINDER:
        *normal = outward(offset, axis);
        return kk_step3(kk_step3(locus->origin, axis, along), *normal, locus->size);
    case KK_LOCUS_CONE:
        break;
    }
    kk_vec3 out = outward(offset, axis);
    kk_vec3 ruling = kk_step3(kk_scale3(axis, locus->size), out, locus->sine);
    *normal = kk_step3(kk_scale3(out, locus->size), axis, -locus->sine);
    return kk_step3(locus->origin, ruling, kk_max(kk_dot3(offset, ruling), 0));
}

/* The roots of a t^2 + 2 b t + c. A near miss gives the vertex, for the caller to judge. */
static int quadratic_roots(double a, double b, double c, double t[2]) {
    double discriminant = b * b - a * c;
    int count = 0;
    if (discriminant <= 0) {
        if (a != 0) t[count++] = -b / a;
        return count;
    }
    double q = -(b + copysign(sqrt(discriminant), b));
    t[count++] = c / q;
    if (fabs(a) > KK_SCENE_TOLERANCE * KK_SCENE_TOLERANCE) t[count++] = q / a;
    return count;
}

int kk_locus_crossings(const kk_locus *locus, kk_vec3 origin, kk_vec3 axis, double t[2]) {
    kk_vec3 offset = kk_sub3(origin, locus->origin);
    double rate = kk_dot3(axis, locus->axis), height = kk_dot3(offset, locus->axis);
    double square = locus->size * locus->size;
    int count = 0;
    switch (locus->kind) {
    case KK_LOCUS_LINE:
        if (fabs(rate) < 0.5) return 0;
        if (isfinite(locus->low)) t[count++] = (locus->low - height) / rate;
        if (isfinite(locus->high)) t[count++] = (locus->high - height) / rate;
        return count;
    case KK_LOCUS_PLANE:
        return 0;
    case KK_LOCUS_SPHERE:
        return quadratic_roots(1, kk_dot3(offset, axis), kk_dot3(offset, offset) - square, t);
    case KK_LOCUS_CYLINDER:
    case KK_LOCUS_CONE:
        break;
    }
    kk_vec3 drift = kk_cross3(axis, locus->axis), start = kk_cross3(offset, locus->axis);
    double a = kk_dot3(drift, drift), b = kk_dot3(drift, start), c = kk_dot3(start, start);
    if (locus->kind == KK_LOCUS_CYLINDER) return quadratic_roots(a, b, c - square, t);
    double opening = locus->sine * locus->sine; /* on a cone, radius cos = height sin */
    return quadratic_roots(square * a - opening * rate * rate, square * b - opening * rate * height,
                           square * c - opening * height * height, t);
}
