/* The hierarchy of an isostatic graph in the plane. K(x) is what all rigid sets of three or more
 * edges that hold the edge x have in common, and x is below y where K(x) lies within K(y). */
#ifndef KIKU_HIERARCHY_ORDER_H
#define KIKU_HIERARCHY_ORDER_H

#include "hierarchy/classes.h"
#include "rigidity/generic.h"

typedef struct {
    kk_graph *graph; /* its own */
    kk_game game;
} kk_hierarchy;

/* Fails with code "not_isostatic". */
kk_hierarchy kk_hierarchy_of(kk_pool *pool, kk_graph *graph);

/* K(edge), ascending, in linear time. */
kk_int_list kk_closure(kk_pool *pool, const kk_hierarchy *hierarchy, int edge);

/* The edges, ascending, of the least rigid subgraph that holds the one or more given. */
kk_int_list kk_least_rigid(kk_pool *pool, const kk_hierarchy *hierarchy, const int *edges,
                           int count);

/* Takes quadratic time. */
kk_order kk_order_of(kk_pool *pool, const kk_hierarchy *hierarchy);

#endif
