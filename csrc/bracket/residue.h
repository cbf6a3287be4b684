/* Values of brackets modulo the prime. Point i has its vector at `vectors + i * rank`. */
#ifndef KIKU_BRACKET_RESIDUE_H
#define KIKU_BRACKET_RESIDUE_H

#include "bracket/polynomial.h"
#include "rigidity/field.h"

kk_residue *kk_random_vectors(kk_pool *pool, int count, int rank, kk_random *random);

/* For what happens at random points with a chance of the order of 2^-61. */
_Noreturn void kk_fail_by_chance(kk_context *ctx);

kk_residue kk_bracket_residue(kk_context *ctx, int rank, const int *points,
                              const kk_residue *vectors);
kk_residue kk_polynomial_residue(kk_context *ctx, const kk_polynomial *p,
                                 const kk_residue *vectors);

#endif
