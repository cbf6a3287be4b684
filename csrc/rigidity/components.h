/* The rigid parts of a graph, and the bars that would join them into one. */
#ifndef KIKU_RIGIDITY_COMPONENTS_H
#define KIKU_RIGIDITY_COMPONENTS_H

#include "rigidity/generic.h"

/* The maximal sets of two or more vertices, each ascending, that can only move as one body. */
kk_groups kk_rigid_components(kk_pool *pool, kk_graph *graph, kk_generic_space space);

/* Whether the distance of two vertices of a bar-joint graph is fixed: an edge would add no rank. */
bool kk_is_linked(kk_pool *pool, kk_graph *graph, kk_generic_space space, kk_skeleton_edge pair);
/* All such pairs that are not edges, ascending. */
kk_groups kk_linked_pairs(kk_pool *pool, kk_graph *graph, kk_generic_space space);

/* As few new edges as make the graph rigid, each as a list of its two ends. */
kk_groups kk_bracing(kk_pool *pool, kk_graph *graph, kk_generic_space space);

#endif
