/* The pure condition of a bar-joint graph: the bracket polynomial that vanishes just where the
 * graph's bars are dependent. Numbers of theorems are those of Akaho's thesis (1988). */
#ifndef KIKU_BRACKET_CONDITION_H
#define KIKU_BRACKET_CONDITION_H

#include "bracket/factor.h"
#include "rigidity/graph.h"

/* The graph must be isostatic in `dim` dimensions. */
kk_condition *kk_graph_condition(kk_pool *pool, const kk_graph *graph, int dim);

#endif
