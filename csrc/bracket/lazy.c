#include "bracket/lazy.h"

#include "base/random.h"
#include "base/vec.h"
#include "bracket/determinant.h"
#include "bracket/straighten.h"

enum { PRIME_BITS = 61, TRIAL_PRIMES = 4 };

kk_polynomial kk_lazy_expand(kk_pool *pool, const kk_lazy *lazy) {
    kk_context *ctx = pool->ctx;
    kk_progress(ctx, "expanding", -1);
    for (int i = 0; i < lazy->parts.count; i++) kk_laplace_check(ctx, &lazy->parts.at[i].matrix);
    kk_pool *held = kk_scratch(ctx);
    kk_polynomial result = kk_part_expand(held, lazy->parts.at);
    for (int exponent = 1; exponent >= -1; exponent -= 2) {
        for (int i = 1; i < lazy->parts.count; i++) {
            if (lazy->parts.at[i].exponent != exponent) continue;
            kk_pool *next = kk_scratch(ctx);
            kk_polynomial before = result;
            kk_polynomial part = kk_part_expand(held, lazy->parts.at + i);
            if (exponent > 0) {
                result = kk_polynomial_multiply(next, &before, &part, NULL);
            } else if (!kk_polynomial_divide(next, &before, &part, &result)) {
                kk_fail(ctx, "internal", "a part's pure condition does not divide the whole");
            }
            kk_pool_free(held);
            held = next;
        }
    }
    if (lazy->sign < 0) kk_polynomial_negate(pool->ctx, &result);
    kk_pool_move(held, pool);
    return result;
}

/* False where a divisor is zero. */
static bool quotient_residue(kk_context *ctx, const kk_lazy *lazy, const uint64_t *vectors,
                             uint64_t prime, uint64_t *residue) {
    *residue = lazy->sign > 0 ? 1 : prime - 1;
    for (int i = lazy->parts.count - 1; i >= 0; i--) {
        uint64_t part = kk_part_residue(ctx, lazy->parts.at + i, vectors, prime);
        if (lazy->parts.at[i].exponent < 0) {
            if (part == 0) return false;
            part = kk_inverse_mod(part, prime);
        }
        *residue = kk_times_mod(*residue, part, prime);
    }
    return true;
}

/* A random step for the points of the divisors. Returns the quotient's degree along it. */
static int choose_step(const kk_lazy *lazy, kk_random *random, uint64_t prime, uint64_t *step) {
    for (int i = 0; i < lazy->parts.count; i++) {
        const kk_block_matrix *matrix = &lazy->parts.at[i].matrix;
        for (int j = 0; lazy->parts.at[i].exponent < 0 && j < matrix->first[matrix->rows]; j++) {
            for (int k = 0; k < lazy->rank; k++)
                step[matrix->entries[j].point * lazy->rank + k] =
                    1 + kk_random_bits(random) % (prime - 1);
        }
    }
    int degree = 0;
    for (int point = 0; point < lazy->named; point++)
        degree += step[point * lazy->rank] ? lazy->weights[point] : 0;
    return degree;
}

/* Where a divisor is zero the quotient still has a value, since it is a polynomial f. Along a line,
 * with n above its degree, f(0) = C(n,1) f(1) - C(n,2) f(2) + ... False if the line is unlucky. */
static bool extrapolate(kk_context *ctx, const kk_lazy *lazy, const uint64_t *vectors,
                        uint64_t prime, kk_random *random, uint64_t *residue) {
    kk_pool *scratch = kk_scratch(ctx);
    int size = lazy->point_count * lazy->rank;
    uint64_t *step = KK_NEW(scratch, uint64_t, size),
             *at = KK_COPY(scratch, uint64_t, vectors, size);
    uint64_t nodes = 1 + (uint64_t)choose_step(lazy, random, prime, step), weight = prime - 1;
    bool defined = true;
    *residue = 0;
    for (uint64_t t = 1, value = 0; defined && t <= nodes; t++) {
        for (int i = 0; i < size; i++) at[i] = (at[i] + step[i]) % prime;
        weight = kk_times_mod(weight, prime - (nodes + 1 - t), prime);
        weight = kk_times_mod(weight, kk_inverse_mod(t, prime), prime);
        defined = quotient_residue(ctx, lazy, at, prime, &value);
        *residue = (*residue + kk_times_mod(weight, value, prime)) % prime;
    }
    kk_pool_free(scratch);
    return defined;
}

uint64_t kk_lazy_residue(kk_context *ctx, const kk_lazy *lazy, const uint64_t *vectors,
                         uint64_t prime) {
    kk_random random = {prime};
    uint64_t *at = KK_NEW(ctx->scratch, uint64_t, lazy->point_count * lazy->rank), residue = 0;
    for (int i = 0; i < lazy->point_count * lazy->rank; i++)
        at[i] = i < lazy->named * lazy->rank ? vectors[i] : kk_random_bits(&random) % prime;
    bool found = quotient_residue(ctx, lazy, at, prime, &residue);
    while (!found) found = extrapolate(ctx, lazy, at, prime, &random, &residue);
    kk_free(ctx->scratch, at);
    return residue;
}

static uint64_t residue_at_integers(kk_context *ctx, const kk_lazy *lazy, mpz_srcptr vectors,
                                    uint64_t prime) {
    uint64_t *at = KK_NEW(ctx->scratch, uint64_t, lazy->named * lazy->rank);
    for (int i = 0; i < lazy->named * lazy->rank; i++) {
        at[i] = mpz_fdiv_ui(vectors + i, prime);
        kk_work(ctx, (int64_t)mpz_size(vectors + i));
    }
    uint64_t residue = kk_lazy_residue(ctx, lazy, at, prime);
    kk_free(ctx->scratch, at);
    return residue;
}

/* Hadamard's bound holds the determinants at vectors of one bit, and the size of each point counts
 * by its weight. Mahler's bound on a factor of a polynomial adds a bit for each degree in each
 * unknown. */
static double bits_of_value(const kk_lazy *lazy, mpz_srcptr vectors) {
    double bits = 2 + (lazy->parts.at[0].terms ? KK_COEFFICIENT_BITS : 0);
    for (int i = 0; i < lazy->parts.count; i++) {
        const kk_block_matrix *matrix = &lazy->parts.at[i].matrix;
        for (int row = 0; lazy->parts.at[i].exponent > 0 && row < matrix->rows; row++)
            bits += log2((matrix->first[row + 1] - matrix->first[row]) * lazy->rank) / 2;
    }
    for (int point = 0; point < lazy->named; point++) {
        double size = 0;
        for (int k = 0; k < lazy->rank; k++)
            size = kk_max(size, (double)mpz_sizeinbase(vectors + point * lazy->rank + k, 2));
        bits += lazy->weights[point] * (size + (kk_lazy_divides(lazy) ? lazy->rank : 0));
    }
    return bits;
}

/* By the Chinese remainder theorem. */
void kk_lazy_value(kk_context *ctx, const kk_lazy *lazy, mpz_srcptr vectors, mpz_ptr value) {
    double bits = bits_of_value(lazy, vectors);
    kk_check_bits(ctx, bits);
    kk_pool *scratch = kk_scratch(ctx);
    mpz_ptr modulus = kk_integers(scratch, 2), last_prime = modulus + 1;
    kk_mpz_set_ui(ctx, value, 0);
    kk_mpz_set_ui(ctx, modulus, 1);
    kk_mpz_setbit(ctx, last_prime, PRIME_BITS);
    for (int known = 0; known < bits; known += PRIME_BITS) {
        kk_progress(ctx, "evaluating", known / bits);
        kk_mpz_nextprime(ctx, last_prime, last_prime);
        uint64_t prime = mpz_get_ui(last_prime);
        uint64_t gap =
            residue_at_integers(ctx, lazy, vectors, prime) + prime - mpz_fdiv_ui(value, prime);
        uint64_t inverse = kk_inverse_mod(mpz_fdiv_ui(modulus, prime), prime);
        kk_mpz_addmul_ui(ctx, value, modulus, kk_times_mod(gap, inverse, prime));
        kk_mpz_mul_ui(ctx, modulus, modulus, prime);
        kk_work(ctx, 10000 + 4 * (int64_t)mpz_size(modulus));
    }
    kk_mpz_sub(ctx, modulus, value, modulus);
    if (mpz_cmpabs(modulus, value) < 0) mpz_swap(modulus, value);
    kk_pool_free(scratch);
}

/* The primes are drawn by a hash of the vectors, so that no kind of input is unlucky. */
bool kk_lazy_is_zero(kk_context *ctx, const kk_lazy *lazy, mpz_srcptr vectors) {
    kk_random random = {0};
    for (int i = 0; i < lazy->named * lazy->rank; i++) {
        for (size_t limb = 0; limb < mpz_size(vectors + i); limb++)
            random.state = kk_mix(random.state + 1 + mpz_getlimbn(vectors + i, (mp_size_t)limb));
    }
    mpz_ptr number = kk_integers(ctx->scratch, 1);
    for (int trial = 0; trial < TRIAL_PRIMES; trial++) {
        kk_mpz_set_ui(ctx, number, kk_random_bits(&random) >> 4);
        kk_mpz_setbit(ctx, number, PRIME_BITS);
        kk_mpz_nextprime(ctx, number, number);
        if (residue_at_integers(ctx, lazy, vectors, mpz_get_ui(number)) != 0) return false;
    }
    if (kk_lazy_degree(lazy) > KK_MODEST_DEGREE) return true;
    kk_lazy_value(ctx, lazy, vectors, number);
    return mpz_sgn(number) == 0;
}
