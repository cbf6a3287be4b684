/* Counts of edges such as Maxwell's, which every independent graph meets. */
#ifndef KIKU_RIGIDITY_SPARSITY_H
#define KIKU_RIGIDITY_SPARSITY_H

#include "rigidity/skeleton.h"

/* The greatest l that goes with k. */
int kk_greatest_deficit(int k);

/* Vertices, ascending, that span more than kn - l edges; none if the graph is (k,l)-sparse. The
 * count applies to sets that have an edge. From l = 2k on the graph must be simple, and the count
 * applies to k vertices or more where l <= k(k + 1)/2, and otherwise to three or more. */
kk_int_list kk_dense_set(kk_pool *pool, kk_bar_skeleton graph, int k, int l);

#endif
