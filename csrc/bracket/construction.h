/* Expressions in the join and the meet of the Grassmann-Cayley algebra. The step of a flat is the
 * number of points that span it. */
#ifndef KIKU_BRACKET_CONSTRUCTION_H
#define KIKU_BRACKET_CONSTRUCTION_H

#include "bracket/polynomial.h"
#include "rigidity/skeleton.h"

/* Flat i is point i where i < point_count, and otherwise the result of operation i - point_count.
 * Operands come before their operation. */
typedef struct {
    int point_count;
    kk_groups operands;
    KK_LIST(bool) is_meet;
} kk_construction;

/* Returns the number of the new flat. */
int kk_construction_add(kk_pool *pool, kk_construction *construction, bool is_meet,
                        const int *operands, int count);

/* The last flat, in brackets. Its step must be 0 or `rank`, and every other between those. */
kk_polynomial kk_construction_expand(kk_pool *pool, const kk_construction *construction, int rank);

#endif
