/* The order in which the searches of this folder decide the edges. */
#ifndef KIKU_REALIZATION_ORDER_H
#define KIKU_REALIZATION_ORDER_H

#include "rigidity/skeleton.h"

/* The edges of a simple graph, in an order that closes cycles early. */
int *kk_closing_order(kk_pool *pool, kk_bar_skeleton graph);

#endif
