/* A polynomial under construction: a hash table from monomials to coefficients. */
#ifndef KIKU_BRACKET_SUM_H
#define KIKU_BRACKET_SUM_H

#include "bracket/polynomial.h"

typedef struct {
    uint32_t hash;
    int number; /* of its term, from 1; 0 for a free slot */
} kk_sum_slot;

typedef struct {
    kk_pool *pool; /* its own */
    int rank, count;
    kk_int_list first, points;
    KK_LIST(mpz_ptr) coefficients; /* may run ahead of `count` */
    kk_sum_slot *slots;
    size_t slot_count;
    kk_int_list draft; /* the monomial that is being added */
} kk_sum;

kk_sum *kk_sum_new(kk_context *ctx, int rank);
static inline void kk_sum_free(kk_sum *sum) { kk_pool_free(sum->pool); }

/* Valid until the next term is added. */
static inline kk_monomial kk_sum_term(const kk_sum *sum, int term) {
    const int *first = sum->first.at + term;
    return (kk_monomial){sum->points.at + first[0], first[1] - first[0]};
}

/* The number of a sorted monomial's term. A new term takes the next number, and starts at zero. */
int kk_sum_find(kk_sum *sum, kk_monomial monomial);

/* Room for the points of a monomial, in any order, which kk_sum_add_draft then adds. */
int *kk_sum_draft(kk_sum *sum, int size);
/* Adds sign * coefficient times the draft; a NULL coefficient is 1. */
void kk_sum_add_draft(kk_sum *sum, mpz_srcptr coefficient, int sign);

void kk_sum_add(kk_sum *sum, const kk_polynomial *p, int sign);
/* Adds coefficient * monomial * p. */
void kk_sum_add_multiple(kk_sum *sum, mpz_srcptr coefficient, kk_monomial monomial,
                         const kk_polynomial *p);

/* Frees the sum. */
kk_polynomial kk_sum_finish(kk_pool *pool, kk_sum *sum);

#endif
