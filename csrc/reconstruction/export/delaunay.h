/* A constrained Delaunay triangulation in the plane. Points are rounded to a fine grid, on which
 * every decision about left and right is exact. */
#ifndef KIKU_EXPORT_DELAUNAY_H
#define KIKU_EXPORT_DELAUNAY_H

#include "base/pool.h"
#include "base/vec.h"

/* The first nodes are the corners of a frame round all the others. */
enum { KK_FRAME_NODES = 4 };

typedef struct {
    int x, y;
    int side; /* one that starts here */
} kk_net_node;

/* Sides 3t, 3t + 1 and 3t + 2 run counter-clockwise round triangle t. */
typedef struct {
    int node;    /* where it starts */
    int twin;    /* -1 on the frame */
    int fence;   /* the label of the last segment that was laid along it, or -1 */
    int rise;    /* the winding number on its left, less that on its right */
    int winding; /* of its triangle, after kk_delaunay_wind */
    bool marked; /* for the caller; a new side starts unmarked */
} kk_side;

typedef struct {
    kk_pool *pool;
    kk_vec2 centre, scale;
    double aspect; /* what a step of the grid in y counts for, against one in x */
    KK_LIST(kk_net_node) nodes;
    KK_LIST(kk_side) sides;
    kk_int_list suspects, crossed;
} kk_delaunay;

static inline int kk_next_side(int side) { return side % 3 == 2 ? side - 2 : side + 1; }
static inline int kk_side_end(const kk_delaunay *net, int side) {
    return net->sides.at[kk_next_side(side)].node;
}

/* For points from `low` to `high`. Triangles are well shaped once y is multiplied by `stretch`. */
kk_delaunay kk_delaunay_new(kk_pool *pool, kk_vec2 low, kk_vec2 high, double stretch);
kk_vec2 kk_delaunay_point(const kk_delaunay *net, int node);
/* The side from a to b, or -1. */
int kk_delaunay_side(const kk_delaunay *net, int a, int b);

/* The node at the point, new or not. All points come before the first fence. */
int kk_delaunay_add(kk_delaunay *net, kk_vec2 point);

/* Lays a segment along sides, with the region on its left, and appends the nodes after `from` to
 * `path`. It bends round the ends of fences that it would cross, and appends their labels to
 * `obstacles`. */
void kk_delaunay_fence(kk_delaunay *net, int from, int to, int label, kk_int_list *path,
                       kk_int_list *obstacles);

/* After the last fence: finds how often the fences wind round each triangle. */
void kk_delaunay_wind(kk_delaunay *net);

/* True if the side's triangle has no more height than rounding to the grid can give. */
bool kk_delaunay_is_flat(const kk_delaunay *net, int side);

/* Adds a node in the middle of a side that is no fence. False if the grid has no room for one. */
bool kk_delaunay_split(kk_delaunay *net, int side);

#endif
