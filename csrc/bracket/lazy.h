/* A bracket polynomial held as a quotient of determinants. Its degree and its values cost
 * polynomial time, while its terms may be exponentially many. */
#ifndef KIKU_BRACKET_LAZY_H
#define KIKU_BRACKET_LAZY_H

#include "bracket/part.h"

/* Up to this degree an exact value costs little. */
enum { KK_MODEST_DEGREE = 50 };

typedef struct {
    int rank, sign;
    KK_LIST(kk_lazy_part) parts;
    /* The quotient depends on the first `named` points. The others cancel out of it. */
    int named, point_count;
    int *weights; /* how often each point stands in a term */
} kk_lazy;

static inline int kk_lazy_degree(const kk_lazy *lazy) {
    int degree = 0;
    for (int i = 0; i < lazy->parts.count; i++)
        degree += lazy->parts.at[i].exponent * kk_part_degree(lazy->parts.at + i);
    return degree;
}

/* The first part is above the line, and there are others only if some are below it. */
static inline bool kk_lazy_divides(const kk_lazy *lazy) { return lazy->parts.count > 1; }
static inline bool kk_lazy_is_determinant(const kk_lazy *lazy) {
    return !kk_lazy_divides(lazy) && !lazy->parts.at[0].terms;
}

kk_polynomial kk_lazy_expand(kk_pool *pool, const kk_lazy *lazy);

/* `vectors` holds `rank` integers for each named point. */
void kk_lazy_value(kk_context *ctx, const kk_lazy *lazy, mpz_srcptr vectors, mpz_ptr value);
/* The same modulo a prime below 2^62, from residues. */
uint64_t kk_lazy_residue(kk_context *ctx, const kk_lazy *lazy, const uint64_t *vectors,
                         uint64_t prime);
/* "No" is certain, and so is "yes" up to a modest degree. Above it, "yes" means that four random
 * primes divide the value, which one that is not zero does with a chance below 2^-100. */
bool kk_lazy_is_zero(kk_context *ctx, const kk_lazy *lazy, mpz_srcptr vectors);

#endif
