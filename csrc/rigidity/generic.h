/* Generic rigidity. A graph that allows parallel edges is taken as bodies and bars. Those, and
 * bar-joint graphs on the line and in the plane, use the pebble game. The rest use the rigidity
 * matrix at random points modulo a prime, whose rank r is never too high, and too low with a
 * probability of at most r / 2^61. */
#ifndef KIKU_RIGIDITY_GENERIC_H
#define KIKU_RIGIDITY_GENERIC_H

#include "rigidity/graph.h"
#include "rigidity/pebble.h"
#include "rigidity/reducer.h"

typedef struct {
    int dim;
    uint64_t seed;
} kk_generic_space;

typedef struct {
    int rank;
    const bool *independent; /* whether each edge is independent of those before it */
} kk_basis;

/* Valid while both the pool and the unedited graph last. */
kk_basis kk_generic_basis(kk_pool *pool, kk_graph *graph, kk_generic_space space);

/* The rank alone, which is far quicker to find in a large graph. */
int kk_generic_rank(kk_context *ctx, kk_graph *graph, kk_generic_space space);
/* The same of a graph with no labels. */
int kk_skeleton_rank(kk_context *ctx, kk_bar_skeleton graph, bool bodies, kk_generic_space space);
/* The same by the matrix, with a bar to the ground at each of some vertices, which may repeat. */
int kk_tied_generic_rank(kk_context *ctx, kk_bar_skeleton graph, kk_generic_space space,
                         const int *tied, int tie_count);

/* The rank that the graph would have if it were rigid. */
int64_t kk_full_rank(const kk_graph *graph, int dim);

/* Sets the count that decides rigidity; false where none does. */
bool kk_deciding_count(const kk_graph *graph, int dim, int *k, int *l);
/* Where there is such a count: the caller's own game, offered all the edges. */
kk_game kk_generic_game(kk_pool *pool, kk_graph *graph, int dim);

/* Fails with code "not_isostatic", and a message that says why, unless the graph is. */
void kk_require_isostatic(kk_context *ctx, kk_graph *graph, kk_generic_space space);

/* The rigidity matrix modulo the prime. */
typedef struct {
    int dim;
    kk_residue *points;  /* vertex v is at points + v * dim */
    const int *position; /* its columns start at position[v] * dim */
    kk_reducer *reducer;
    kk_term *row;
    int columns;
} kk_generic_placement;

/* Random points, and no rows yet. */
kk_generic_placement kk_placement_new(kk_pool *pool, kk_bar_skeleton graph, kk_generic_space space);
/* Adds the row of a bar under a name, if it is independent. */
bool kk_placement_add(kk_generic_placement *placement, kk_skeleton_edge bar, int name);

/* The same with the rows of all the edges. */
kk_generic_placement kk_placement_of(kk_pool *pool, kk_bar_skeleton graph, kk_generic_space space);

/* A random infinitesimal motion of the rows added, with its velocities laid out like the points. */
kk_residue *kk_placement_motion(kk_pool *pool, const kk_generic_placement *placement,
                                kk_random *random);
bool kk_motion_keeps(const kk_generic_placement *placement, const kk_residue *motion, int a, int b);

#endif
