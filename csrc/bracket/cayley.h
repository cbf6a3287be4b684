/* Cayley factorisation: a multilinear bracket polynomial as joins and meets of its points. */
#ifndef KIKU_BRACKET_CAYLEY_H
#define KIKU_BRACKET_CAYLEY_H

#include "bracket/construction.h"
#include "bracket/expression.h"

/* The polynomial is the coefficient times the product of some flats, each of which fills a bracket.
 */
typedef struct {
    kk_construction construction; /* on the polynomial's labels, each used once */
    kk_int_list factors;
    mpz_ptr coefficient;
} kk_cayley_form;

/* Fails with code "not_multilinear" or "not_factorable". Obeys the limit `steps`. */
kk_cayley_form kk_cayley_factor(kk_pool *pool, const kk_expression *expression);

#endif
