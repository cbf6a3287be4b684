/* Walks down the graph of followers. Each costs time in proportion to the points that it reaches.
 */
#ifndef KIKU_SCENE_FLOW_H
#define KIKU_SCENE_FLOW_H

#include "scene/scene.h"

typedef enum {
    KK_FLOW_DRAG,   /* the first points were just put where they are wanted */
    KK_FLOW_SETTLE, /* their constraints have changed */
    KK_FLOW_LOAD    /* they come from a file: find their troubles, but move nothing */
} kk_flow_cause;

typedef struct {
    int solved, moved;
    kk_int_list troubled; /* the solved points that have some trouble */
    int newly_troubled;   /* the first of them that had none, or -1 */
    double stride;        /* of a drag: the longest for any follower; see stride.h */
    double effort;        /* in units of one point that is put on one locus */
    bool cyclic;          /* only a file can hold a cycle */
} kk_flow;

/* Solves the points, and in topological order each follower that has an input that moved. */
kk_flow kk_scene_flow(kk_pool *pool, kk_scene *scene, kk_int_list points, kk_flow_cause cause);

/* Lists the point and all that follow it, in `scene->queue`. Until the next walk each has the
 * returned `visit`, and in `waiting` the link by which it was reached. */
uint32_t kk_scene_reach(kk_scene *scene, int point);

/* Appends the constraints that place the point, as nodes. */
void kk_scene_constraints_at(kk_pool *pool, const kk_scene *scene, int point, kk_int_list *found);
/* Appends the constraint, or the constraints of the shape. */
void kk_scene_constraints_of(kk_pool *pool, const kk_scene *scene, int driver, kk_int_list *found);
/* Whether the constraint's source is degenerate, or else its followers' loci are apart; or 0. */
int kk_scene_trouble_of(const kk_scene *scene, int constraint);

#endif
