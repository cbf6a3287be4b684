/* What the constraints ask of one follower, given where its inputs now are. */
#ifndef KIKU_SCENE_DEMANDS_H
#define KIKU_SCENE_DEMANDS_H

#include "scene/scene.h"

/* What a follower must keep away from if its shape is not to collapse: the shape's earlier point,
 * or the line through its two earlier points. */
typedef struct {
    int first, second; /* the second is -1 for a point */
} kk_hinge;

/* Start it as all zeros with a pool, and use it for one point after another. */
typedef struct {
    kk_pool *pool;
    bool only_firm; /* leave out the loci that a point is only asked to prefer */

    kk_loci loci;
    KK_LIST(kk_hinge) hinges;
    bool one_driver; /* all that is asked comes from one shape or constraint */
    double margin;   /* the least by which a given point is too far away to count as an origin */
    int trouble;
    kk_loci normals; /* working space */
} kk_demands;

void kk_scene_demands(const kk_scene *scene, int point, kk_demands *demands);

/* The unit direction of a segment, ray or line, or the normal of a plane. False if its points
 * coincide or, for a plane, lie on one line. */
bool kk_scene_axis(const kk_scene *scene, const kk_scene_item *shape, kk_vec3 *axis);

#endif
