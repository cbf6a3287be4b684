/* Where a graph has more bars than it needs. */
#ifndef KIKU_RIGIDITY_CIRCUITS_H
#define KIKU_RIGIDITY_CIRCUITS_H

#include "rigidity/generic.h"

/* For each edge that depends on earlier ones, its circuit among the independent edges: ascending,
 * and so with the edge itself last. */
kk_groups kk_edge_circuits(kk_pool *pool, kk_graph *graph, kk_generic_space space);

/* Whether each edge lies in some circuit. */
const bool *kk_stressed_edges(kk_pool *pool, const kk_graph *graph, kk_generic_space space);

/* Rigid, and still so without any one edge. */
bool kk_is_redundantly_rigid(kk_context *ctx, kk_graph *graph, kk_generic_space space);

#endif
