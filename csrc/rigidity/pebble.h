/* The (k,l) pebble game of Lee and Streinu, for 0 <= l < 2k. It keeps a set of edges of which no
 * n vertices span more than kn - l. (2,3) is the bar-joint count of the plane, and (D,D), with
 * D = d(d+1)/2, the body-bar count of dimension d. */
#ifndef KIKU_RIGIDITY_PEBBLE_H
#define KIKU_RIGIDITY_PEBBLE_H

#include "rigidity/orientation.h"
#include "rigidity/skeleton.h"

typedef struct {
    kk_context *ctx;
    int k, l;
    int rank;       /* the edges accepted */
    bool condensed; /* see kk_game_condense */
    kk_orientation board;
} kk_game;

kk_game kk_game_new(kk_pool *pool, int vertex_count, int k, int l);
kk_game kk_game_copy(kk_pool *pool, const kk_game *game);

/* kk_orientation_fetch, with its work reported. */
bool kk_game_fetch(kk_game *game, const int *sources, int count);

/* Whether an edge ab would be independent. If not, board.reached holds the least tight set of
 * vertices with both. A cancellation leaves the game valid. */
bool kk_game_admits(kk_game *game, int a, int b);
/* Adds the edge under the name `edge` if it is independent. */
bool kk_game_add(kk_game *game, int a, int b, int edge);
/* Takes an accepted edge out. Cannot fail. */
void kk_game_remove(kk_game *game, int a, int b, int edge);

/* The accepted edges among board.reached, ascending. Right after a refusal, these and the refused
 * edge are its circuit. */
kk_int_list kk_game_reached_edges(kk_pool *pool, const kk_game *game);

/* Right after a refusal, may replace the tight set by a shallow one on the same vertices, which
 * makes later refusals cheap. Ranks and components stay right; but once `condensed` is set the
 * game no longer knows its edges, so it gives no circuits and allows no removal. */
void kk_game_condense(kk_game *game);

/* Offers the edges in order, and sets independent[e] for each. The game may be condensed. */
kk_game kk_game_play(kk_pool *pool, kk_bar_skeleton graph, int k, int l, bool *independent);
/* A game that is not condensed, of the edges that kk_game_play found independent. */
kk_game kk_game_of_basis(kk_pool *pool, kk_bar_skeleton graph, int k, int l,
                         const bool *independent);

/* Whether each edge lies in some circuit. */
bool *kk_game_stressed(kk_pool *pool, kk_bar_skeleton graph, int k, int l);

/* The vertices, ascending, of each maximal connected tight set that has an edge, in the order of
 * their first edges. `game` has been offered all of `graph`. Sets component_of[e], or -1. */
kk_groups kk_game_components(kk_pool *pool, kk_game *game, kk_bar_skeleton graph,
                             int *component_of);

#endif
