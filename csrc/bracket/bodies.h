/* Pure conditions of body-bar frameworks. Their brackets hold bars, labelled by their numbers. */
#ifndef KIKU_BRACKET_BODIES_H
#define KIKU_BRACKET_BODIES_H

#include "bracket/factor.h"
#include "rigidity/graph.h"

/* The matrix with the body `ground` tied down. Row and point i are bar i, and the blocks are the
 * other bodies in order. Its deals are the fans of theorem 2.17, with their signs. */
kk_block_matrix kk_fan_matrix(kk_pool *pool, kk_bar_skeleton graph, int freedoms, int ground);

/* The cycles that lead from `a` to `b` along each edge and meet no vertex twice, as lists of edges.
 */
kk_groups kk_directed_cycles(kk_pool *pool, kk_bar_skeleton graph);

/* The framework must be isostatic. */
kk_condition *kk_body_bar_condition(kk_pool *pool, const kk_body_bar *framework);

#endif
