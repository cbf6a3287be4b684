/* Polynomials in one unknown, modulo the prime. They are small, and stay in their pool. */
#ifndef KIKU_BRACKET_UNIVARIATE_H
#define KIKU_BRACKET_UNIVARIATE_H

#include "rigidity/field.h"

typedef struct {
    int degree;     /* -1 for zero */
    kk_residue *at; /* the coefficients, from the constant up */
} kk_univariate;

/* The one of least degree that has these values at 0, 1, ... The values are overwritten. */
kk_univariate kk_univariate_through(kk_pool *pool, kk_residue *values, int count);

/* These two are right up to a constant factor. */
kk_univariate kk_univariate_gcd(kk_pool *pool, kk_univariate a, kk_univariate b);
kk_univariate kk_univariate_quotient(kk_pool *pool, kk_univariate a, kk_univariate b);

/* For each number up to its degree, whether it has a divisor of that degree. */
bool *kk_divisor_degrees(kk_pool *pool, kk_univariate p);

#endif
