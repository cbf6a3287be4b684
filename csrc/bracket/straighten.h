/* The relations between brackets: the normal form, and exact division. */
#ifndef KIKU_BRACKET_STRAIGHTEN_H
#define KIKU_BRACKET_STRAIGHTEN_H

#include "bracket/polynomial.h"

/* The one equal polynomial whose monomials are all standard: with the brackets written as the rows
 * of a table, no column descends. */
kk_polynomial kk_polynomial_straighten(kk_pool *pool, const kk_polynomial *p);

/* False where b is zero, or where a is no multiple of b over the integers. */
bool kk_polynomial_divide(kk_pool *pool, const kk_polynomial *a, const kk_polynomial *b,
                          kk_polynomial *quotient);

/* Steps to the next way of choosing `count` of `total` places. False after the last. */
bool kk_next_choice(int *chosen, int count, int total);

#endif
