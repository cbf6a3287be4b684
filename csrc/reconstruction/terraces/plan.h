/* The plan of a part: the nodes, edges and regions into which a view's strokes divide the plane. */
#ifndef KIKU_TERRACES_PLAN_H
#define KIKU_TERRACES_PLAN_H

#include "solid/box.h"

enum { KK_AROUND_PLAN = 0 }; /* the region outside all strokes */

#define KK_PLAN_SMOOTH 0.1 /* radians: a corner that turns less need not be drawn */

typedef struct {
    kk_stroke stroke;
    kk_path path; /* follows it closely, from node to node */
    int node[2];
} kk_plan_edge;

/* Half-edge 2e runs along edge e, and 2e + 1 against it. */
typedef struct {
    kk_pool *pool;
    double snap; /* points this close are one */
    kk_path nodes;
    KK_LIST(kk_plan_edge) edges;
    int *next;   /* by half-edge: the one that follows it round its region */
    int *region; /* by half-edge: the one on its left */
    int region_count;
    kk_rect rect;
    kk_box_tree tree; /* of the edges */
    kk_int_list near;
} kk_floor_plan;

/* Strokes may cross and overlap. Loose ends that face each other across a short gap are joined. */
kk_floor_plan kk_floor_plan_of(kk_pool *pool, const kk_strokes *strokes, double snap);

static inline int kk_plan_tail(const kk_floor_plan *plan, int half) {
    return plan->edges.at[half / 2].node[half % 2];
}

/* The next half-edge clockwise among those that leave the same node. */
static inline int kk_plan_beside(const kk_floor_plan *plan, int half) {
    return plan->next[half ^ 1];
}

/* The unit vector in which a half-edge leaves its node. */
kk_vec2 kk_plan_departure(const kk_floor_plan *plan, int half);

/* Moves the point along a coordinate, up (+1) or down (-1), onto the next edge. Returns the
 * half-edge that it comes to from the left, or -1 if there is none. */
int kk_plan_advance(kk_floor_plan *plan, kk_vec2 *point, int coordinate, int sign);
int kk_plan_region_at(kk_floor_plan *plan, kk_vec2 point);

#endif
