/* How many ways there are to assemble an isostatic graph from bars of generic lengths. */
#ifndef KIKU_REALIZATION_COUNT_H
#define KIKU_REALIZATION_COUNT_H

#include "base/exact.h"
#include "rigidity/graph.h"

typedef enum { KK_IN_PLANE, KK_ON_SPHERE } kk_ambient;

/* Counts complex realisations up to direct motions, so that a triangle has 2. Fails with code
 * "not_isostatic". */
mpz_ptr kk_realization_count(kk_pool *pool, kk_graph *graph, kk_ambient ambient);

#endif
