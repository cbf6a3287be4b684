/* Dragging a point of a solved figure. */
#ifndef KIKU_SKETCH_DRAG_H
#define KIKU_SKETCH_DRAG_H

#include "sketch/newton.h"

typedef struct {
    int point;
    kk_vec2 goal;
} kk_drag;

/* From a solution, takes a node as near to its goal as it can get. The other nodes keep as near
 * their targets as that allows. */
void kk_newton_pull(kk_newton *newton, int node, kk_vec2 goal, double tolerance);

/* The points after the drag. The figure's drawing must be a solution; `flat` is as for one. */
kk_vec2 *kk_solve_dragged(kk_pool *pool, const kk_sketch_figure *figure, kk_drag drag, bool *flat);

#endif
