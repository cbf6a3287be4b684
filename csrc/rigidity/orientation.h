/* The board of a pebble game: a directed graph in which each node has a fixed number of slots. A
 * slot holds either a pebble, which stands for a freedom, or an edge that leaves the node. */
#ifndef KIKU_RIGIDITY_ORIENTATION_H
#define KIKU_RIGIDITY_ORIENTATION_H

#include "base/pool.h"

enum { KK_PEBBLE = -1, KK_NO_SLOT = -2 };

typedef struct {
    int head; /* a node, KK_PEBBLE or KK_NO_SLOT */
    int edge; /* the caller's name for the edge, which follows it when it is turned */
} kk_slot;

typedef struct {
    uint32_t search; /* the last one that came here */
    int from;        /* the node that it came from, or -1 */
} kk_visit;

typedef struct {
    int node_count, capacity, width;
    kk_slot *slots;
    kk_visit *visits;
    uint32_t search;
    int *reached, reached_count; /* by the last search, its sources first */
} kk_orientation;

static inline kk_slot *kk_slots(const kk_orientation *board, int node) {
    return board->slots + (size_t)node * (size_t)board->width;
}

/* Every slot starts with a pebble. */
kk_orientation kk_orientation_new(kk_pool *pool, int node_count, int width);
kk_orientation kk_orientation_copy(kk_pool *pool, const kk_orientation *board);
/* Adds nodes up to `node_count`. On failure the board is unchanged. */
void kk_orientation_grow(kk_pool *pool, kk_orientation *board, int node_count);

int kk_pebbles_at(const kk_orientation *board, int node);
/* Spends a pebble of `tail` on an edge. False if it has none. */
bool kk_orientation_link(kk_orientation *board, int tail, int head, int edge);

/* Searches neither enter a walled node nor take its pebbles. */
static inline void kk_orientation_wall(kk_orientation *board, int node, bool walled) {
    board->visits[node].search = walled ? UINT32_MAX : 0;
}
static inline bool kk_is_walled(const kk_orientation *board, int node) {
    return board->visits[node].search == UINT32_MAX;
}

/* Brings the nearest pebble from elsewhere to one of the sources, by turning the edges of a path.
 * If there is none, returns false with all that the sources reach in `reached`. Never fails: the
 * caller reports `reached_count` as work. */
bool kk_orientation_fetch(kk_orientation *board, const int *sources, int count);

#endif
