/* DXF entities lie in space. They are carried there through all blocks, and flattened last. */
#ifndef KIKU_DXF_SPACE_H
#define KIKU_DXF_SPACE_H

#include "stroke/stroke.h"

/* p goes to origin + p.x * x + p.y * y + p.z * z. */
typedef struct {
    kk_vec3 origin, x, y, z;
} kk_dxf_axes;

#define KK_DXF_WORLD ((kk_dxf_axes){{{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}})

static inline kk_vec3 kk_dxf_turn(const kk_dxf_axes *axes, kk_vec3 v) {
    return kk_step3(kk_step3(kk_scale3(axes->x, v.x), axes->y, v.y), axes->z, v.z);
}

static inline kk_vec3 kk_dxf_apply(const kk_dxf_axes *axes, kk_vec3 point) {
    return kk_add3(axes->origin, kk_dxf_turn(axes, point));
}

/* The vector's coordinates along square axes of unit length. */
static inline kk_vec3 kk_dxf_resolve(const kk_dxf_axes *axes, kk_vec3 v) {
    return kk_v3(kk_dot3(v, axes->x), kk_dot3(v, axes->y), kk_dot3(v, axes->z));
}

static inline kk_vec2 kk_dxf_flat(kk_vec3 point) { return kk_v2(point.x, point.y); }

/* First `inner`, then `outer`. */
kk_dxf_axes kk_dxf_compose(const kk_dxf_axes *outer, const kk_dxf_axes *inner);
/* What the map does to the plane z = 0, as seen from above. */
kk_affine kk_dxf_from_above(const kk_dxf_axes *axes);

/* The axes that DXF gives to the plane at a height along a unit normal. */
kk_dxf_axes kk_dxf_plane(kk_vec3 normal, double height);
/* The plane of the points, facing up, or else to the front, or else to the right. False if they
 * lie on one line, or in no plane. */
bool kk_dxf_plane_through(const kk_vec3 *points, int count, kk_dxf_axes *plane);

#endif
