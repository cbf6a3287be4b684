/* Pictures of polyhedra: points in the plane, and faces that are to be flat when they are lifted.
 */
#ifndef KIKU_RIGIDITY_PICTURE_H
#define KIKU_RIGIDITY_PICTURE_H

#include "rigidity/framework.h"

typedef struct {
    kk_labels vertices;
    kk_points points;
    kk_groups faces;  /* the distinct vertices of each, in order around it */
    double tolerance; /* as in kk_system */
} kk_line_picture;

/* Faces, ascending, that break Sugihara's count: two or more with over V + 3F - 4 incidences on
 * their V vertices. None if there are no such faces, and so generic points can be lifted. */
kk_int_list kk_picture_dense_faces(kk_pool *pool, const kk_line_picture *picture);

/* As kk_framework_heed_tolerance. */
void kk_picture_heed_tolerance(kk_context *ctx, kk_line_picture *picture);

/* The dimension of the space of liftings, the flat ones included. */
int kk_picture_freedoms(kk_context *ctx, const kk_line_picture *picture);

typedef struct {
    kk_points heights;         /* one number for each vertex */
    kk_points planes;          /* for each face, a, b and c of z = ax + by + c */
    kk_skeleton_edge coplanar; /* where there is no lifting: two faces that always share a plane */
} kk_lifting;

/* Finds a lifting in which no two faces share a plane, and the first lies in z = 0. */
bool kk_picture_lift(kk_pool *pool, const kk_line_picture *picture, kk_lifting *lifting);

/* A bar for each side of a face. */
kk_framework kk_picture_framework(kk_pool *pool, const kk_line_picture *picture);
/* A body for each face, and at each vertex a bar from its first face to each other one. */
kk_framework kk_picture_body_bar(kk_pool *pool, const kk_line_picture *picture);

#endif
