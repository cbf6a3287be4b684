/* Finds the terms of a small bracket polynomial from its values modulo the prime. */
#ifndef KIKU_BRACKET_FIT_H
#define KIKU_BRACKET_FIT_H

#include "bracket/lazy.h"
#include "bracket/residue.h"

/* Above this degree nearly every polynomial has too many standard monomials to be fitted. */
enum { KK_GREATEST_FITTED_DEGREE = 8 };

typedef struct kk_fitting kk_fitting;

/* For a polynomial in whose terms point i stands weights[i] times. NULL where its degree is too
 * high, or where it could have more than `most` terms. */
kk_fitting *kk_fitting_new(kk_pool *pool, int rank, const int *weights, int count, int most);

/* The vectors of all points, and the value there. */
typedef struct {
    const kk_residue *vectors;
    kk_residue value;
} kk_known_value;

/* Tells the ratio of two values. Returns whether that was news. */
bool kk_fitting_observe(kk_fitting *fit, kk_known_value first, kk_known_value second);

/* The polynomial, up to sign, with a coefficient of 1. False unless the ratios fix one whose
 * coefficients are small integers. */
bool kk_fitting_finish(kk_pool *pool, kk_fitting *fit, kk_polynomial *result);

/* The same for the terms of a lazy polynomial, with their sign. */
bool kk_fit_lazy(kk_pool *pool, const kk_lazy *lazy, int most, kk_polynomial *result);

#endif
