/* The boundary of a solid as triangles. Each edge is sampled once for all its faces, so the mesh
 * is closed by its indices, whatever rounding does to the coordinates. */
#ifndef KIKU_EXPORT_MESH_H
#define KIKU_EXPORT_MESH_H

#include "solid/brep.h"

typedef struct {
    int corners[3]; /* counter-clockwise from outside */
    int face;
} kk_triangle;

typedef struct {
    KK_LIST(kk_vec3) points;        /* the solid's vertices come first */
    KK_LIST(kk_triangle) triangles; /* those of one face are together */
    kk_int_list *edges;             /* the points along each edge of the solid */
} kk_mesh;

/* No triangle strays from its face by more than `chord`. A chord of 0 is chosen to keep the volume
 * within 0.3%. Obeys the triangles limit. */
kk_mesh kk_mesh_new(kk_pool *pool, const kk_brep *brep, double chord);

/* Twice as long as the triangle's area. */
static inline kk_vec3 kk_triangle_normal(const kk_mesh *mesh, const kk_triangle *triangle) {
    kk_vec3 a = mesh->points.at[triangle->corners[0]];
    return kk_cross3(kk_sub3(mesh->points.at[triangle->corners[1]], a),
                     kk_sub3(mesh->points.at[triangle->corners[2]], a));
}

#endif
