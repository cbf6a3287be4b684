/* The least isostatic subgraph that holds given vertices of an isostatic graph. */
#ifndef KIKU_BRACKET_CLOSURE_H
#define KIKU_BRACKET_CLOSURE_H

#include "rigidity/skeleton.h"

/* For a (k,l)-tight graph: bars and joints on the line or in the plane, or bodies and bars. Takes
 * two or more vertices, and returns the subgraph's, ascending. */
kk_int_list kk_tight_closure(kk_pool *pool, kk_bar_skeleton graph, int k, int l,
                             const int *vertices, int count);

/* For bars and joints in any dimension, by the rigidity matrix modulo a prime. */
typedef struct kk_closures kk_closures;
kk_closures *kk_closures_new(kk_pool *pool, kk_bar_skeleton graph, int dim);
kk_int_list kk_closure_of(kk_pool *pool, kk_closures *closures, const int *vertices, int count);

#endif
