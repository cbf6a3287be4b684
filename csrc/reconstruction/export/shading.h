/* A solid made ready to be looked at. */
#ifndef KIKU_EXPORT_SHADING_H
#define KIKU_EXPORT_SHADING_H

#include "export/mesh.h"

typedef struct {
    int point;      /* of the mesh */
    kk_vec3 normal; /* of the true surface */
} kk_corner;

typedef struct {
    kk_mesh mesh;
    KK_LIST(kk_corner) corners; /* shared within a face */
    kk_int_list triangles;      /* three corners for each triangle of the mesh */
    kk_int_list creases;        /* pairs of points, in order along the sharp edges */
} kk_shading;

/* Fine enough for a picture of a thousand pixels. */
kk_shading kk_shading_new(kk_pool *pool, const kk_brep *brep);

#endif
