/* Halving a graph across few edges. */
#ifndef KIKU_RIGIDITY_BISECTION_H
#define KIKU_RIGIDITY_BISECTION_H

#include "rigidity/skeleton.h"

/* The side, 0 or 1, of each vertex, given its neighbours. With two vertices or more, neither side
 * is empty. */
int *kk_bisect(kk_pool *pool, const kk_groups *neighbours);

#endif
