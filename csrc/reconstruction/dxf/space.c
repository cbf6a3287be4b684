#include "dxf/space.h"

/* Files round to about six digits, so a plane may be this thick, as a part of its width. */
#define FLATNESS 1e-5

kk_dxf_axes kk_dxf_compose(const kk_dxf_axes *outer, const kk_dxf_axes *inner) {
    return (kk_dxf_axes){kk_dxf_apply(outer, inner->origin), kk_dxf_turn(outer, inner->x),
                         kk_dxf_turn(outer, inner->y), kk_dxf_turn(outer, inner->z)};
}

kk_affine kk_dxf_from_above(const kk_dxf_axes *axes) {
    return (kk_affine){kk_dxf_flat(axes->origin), kk_dxf_flat(axes->x), kk_dxf_flat(axes->y)};
}

/* The format's "arbitrary axis" rule, with its own bound of 1/64. */
kk_dxf_axes kk_dxf_plane(kk_vec3 normal, double height) {
    bool upright = fabs(normal.x) < 1.0 / 64 && fabs(normal.y) < 1.0 / 64;
    kk_vec3 x = kk_unit3(kk_cross3(upright ? kk_v3(0, 1, 0) : kk_v3(0, 0, 1), normal));
    return (kk_dxf_axes){kk_scale3(normal, height), x, kk_cross3(normal, x), normal};
}

/* The longest offset from the first point, once its part along a unit vector is taken off. */
static kk_vec3 widest_offset(const kk_vec3 *points, int count, kk_vec3 along) {
    kk_vec3 widest = kk_v3(0, 0, 0);
    for (int i = 1; i < count; i++) {
        kk_vec3 offset = kk_sub3(points[i], points[0]);
        offset = kk_step3(offset, along, -kk_dot3(offset, along));
        if (kk_dot3(offset, offset) > kk_dot3(widest, widest)) widest = offset;
    }
    return widest;
}

bool kk_dxf_plane_through(const kk_vec3 *points, int count, kk_dxf_axes *plane) {
    kk_vec3 length = widest_offset(points, count, kk_v3(0, 0, 0));
    kk_vec3 width = widest_offset(points, count, kk_unit3(length));
    double thickness = FLATNESS * kk_length3(length);
    if (!(kk_length3(width) > thickness)) return false;
    kk_vec3 normal = kk_cross3(kk_unit3(length), kk_unit3(width));
    for (int i = 1; i < count; i++) {
        if (fabs(kk_dot3(kk_sub3(points[i], points[0]), normal)) > thickness) return false;
    }
    for (int k = 0; k < 3; k++) {
        if (fabs(normal.at[k]) < FLATNESS) normal.at[k] = 0;
    }
    double facing = normal.z != 0 ? normal.z : normal.y != 0 ? -normal.y : normal.x;
    normal = kk_unit3(kk_scale3(normal, copysign(1, facing)));
    *plane = kk_dxf_plane(normal, kk_dot3(points[0], normal));
    return true;
}
