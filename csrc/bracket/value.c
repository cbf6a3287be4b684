#include "bracket/value.h"

#include "base/vec.h"
#include "bracket/determinant.h"
#include "bracket/sum.h"

/* Scales each vector to integers, by the factor that goes to `scales`. */
static mpz_ptr clear_denominators(kk_pool *pool, mpq_srcptr vectors, int count, int rank,
                                  mpz_ptr *scales) {
    mpz_ptr integers = kk_integers(pool, (size_t)count * (size_t)rank);
    *scales = kk_integers(pool, (size_t)count);
    for (int point = 0; point < count; point++) {
        mpz_ptr scale = *scales + point;
        kk_mpz_set_ui(pool->ctx, scale, 1);
        for (int i = point * rank; i < (point + 1) * rank; i++)
            kk_mpz_lcm(pool->ctx, scale, scale, mpq_denref(vectors + i));
        for (int i = point * rank; i < (point + 1) * rank; i++) {
            kk_mpz_divexact(pool->ctx, integers + i, scale, mpq_denref(vectors + i));
            kk_mpz_mul(pool->ctx, integers + i, integers + i, mpq_numref(vectors + i));
            kk_work(pool->ctx, 50 * (int64_t)mpz_size(integers + i));
        }
    }
    return integers;
}

/* Bareiss's elimination, which overwrites the matrix. Its divisions are all exact. */
static void integer_determinant(kk_context *ctx, mpz_ptr matrix, int size, mpz_ptr result) {
    int sign = 1;
    kk_mpz_set_ui(ctx, result, 1);
    for (int k = 0; k < size; k++) {
        mpz_ptr top = matrix + k * size, other = top, end = matrix + size * size;
        while (other < end && mpz_sgn(other + k) == 0) other += size;
        if (other == end) {
            kk_mpz_set_ui(ctx, result, 0);
            return;
        }
        for (int j = k; other != top && j < size; j++) mpz_swap(top + j, other + j);
        if (other != top) sign = -sign;
        for (mpz_ptr row = top + size; row < end; row += size) {
            for (int j = k + 1; j < size; j++) {
                kk_mpz_mul(ctx, row + j, row + j, top + k);
                kk_mpz_submul(ctx, row + j, row + k, top + j);
                kk_mpz_divexact(ctx, row + j, row + j, result);
                kk_work(ctx, 50 * (int64_t)(1 + mpz_size(row + j)));
            }
        }
        kk_mpz_set(ctx, result, top + k);
    }
    if (sign < 0) kk_mpz_neg(ctx, result, result);
}

typedef struct {
    kk_sum *known; /* each bracket met, with its value as its coefficient */
    mpz_ptr vectors, scales, matrix;
} bracket_values;

static mpz_srcptr bracket_value(const bracket_values *values, const int *points) {
    int rank = values->known->rank, count = values->known->count;
    int found = kk_sum_find(values->known, (kk_monomial){points, rank});
    mpz_ptr value = values->known->coefficients.at[found];
    if (found < count) return value;
    for (int i = 0; i < rank * rank; i++)
        kk_mpz_set(values->known->pool->ctx, values->matrix + i,
                   values->vectors + points[i / rank] * rank + i % rank);
    integer_determinant(values->known->pool->ctx, values->matrix, rank, value);
    return value;
}

static void term_value(kk_context *ctx, const bracket_values *values, kk_monomial term,
                       mpq_ptr product) {
    int rank = values->known->rank;
    double bits = 0;
    for (int i = 0; i < term.size; i++) {
        size_t longest = mpz_sizeinbase(values->scales + term.points[i], 2);
        for (int k = 0; k < rank; k++) {
            size_t length = mpz_sizeinbase(values->vectors + term.points[i] * rank + k, 2);
            if (length > longest) longest = length;
        }
        bits += (double)longest;
    }
    kk_check_bits(ctx, bits);
    for (int i = 0; i < term.size; i++) {
        if (i % rank == 0)
            kk_mpz_mul(ctx, mpq_numref(product), mpq_numref(product),
                       bracket_value(values, term.points + i));
        kk_mpz_mul(ctx, mpq_denref(product), mpq_denref(product), values->scales + term.points[i]);
        kk_work(ctx, 20 + (int64_t)mpz_size(mpq_numref(product)));
    }
    kk_mpq_canonicalize(ctx, product);
}

static void sum_terms(kk_pool *scratch, const kk_polynomial *p, bracket_values values,
                      mpq_ptr value) {
    values.known = kk_sum_new(scratch->ctx, p->rank);
    values.matrix = kk_integers(scratch, (size_t)p->rank * (size_t)p->rank);
    mpq_ptr product = kk_rationals(scratch, 1);
    kk_mpq_set_si(scratch->ctx, value, 0, 1);
    for (int i = 0; i < p->count; i++) {
        kk_mpq_set_z(scratch->ctx, product, p->coefficients + i);
        term_value(scratch->ctx, &values, kk_polynomial_term(p, i), product);
        kk_mpq_add(scratch->ctx, value, value, product);
        kk_check_bits(scratch->ctx, (double)mpz_sizeinbase(mpq_denref(value), 2));
    }
    kk_sum_free(values.known);
}

static void lazy_value(kk_pool *scratch, const kk_lazy *lazy, bracket_values values,
                       mpq_ptr value) {
    double bits = 0;
    for (int point = 0; point < lazy->named; point++)
        bits += lazy->weights[point] * (double)mpz_sizeinbase(values.scales + point, 2);
    kk_check_bits(scratch->ctx, bits);
    kk_lazy_value(scratch->ctx, lazy, values.vectors, mpq_numref(value));
    kk_mpz_set_ui(scratch->ctx, mpq_denref(value), 1);
    for (int point = 0; point < lazy->named; point++) {
        kk_mpz_pow_ui(scratch->ctx, values.scales + point, values.scales + point,
                      (unsigned)lazy->weights[point]);
        kk_mpz_mul(scratch->ctx, mpq_denref(value), mpq_denref(value), values.scales + point);
        kk_work(scratch->ctx, (int64_t)mpz_size(mpq_denref(value)));
    }
    kk_mpq_canonicalize(scratch->ctx, value);
}

/* A few terms are quicker to add up than a determinant is to find. */
static bool goes_by_terms(const kk_expression *expression) {
    return !expression->lazy || expression->is_short;
}

void kk_expression_value(const kk_expression *expression, mpq_srcptr vectors, mpq_ptr value) {
    kk_pool *scratch = kk_scratch(expression->pool->ctx);
    bracket_values values = {0};
    values.vectors = clear_denominators(scratch, vectors, expression->labels.count,
                                        kk_expression_rank(expression), &values.scales);
    if (goes_by_terms(expression)) {
        sum_terms(scratch, expression->terms, values, value);
    } else {
        lazy_value(scratch, expression->lazy, values, value);
    }
    kk_pool_free(scratch);
}

bool kk_expression_is_zero(const kk_expression *expression, mpq_srcptr vectors) {
    kk_pool *scratch = kk_scratch(expression->pool->ctx);
    bool zero = false;
    if (goes_by_terms(expression)) {
        mpq_ptr value = kk_rationals(scratch, 1);
        kk_expression_value(expression, vectors, value);
        zero = mpq_sgn(value) == 0;
    } else {
        const kk_lazy *lazy = expression->lazy;
        mpz_ptr scales = NULL;
        zero =
            kk_lazy_is_zero(scratch->ctx, lazy,
                            clear_denominators(scratch, vectors, lazy->named, lazy->rank, &scales));
    }
    kk_pool_free(scratch);
    return zero;
}

void kk_expression_rough_value(const kk_expression *expression, mpq_srcptr vectors, mpq_ptr value) {
    kk_context *ctx = expression->pool->ctx;
    const kk_lazy *lazy = expression->lazy;
    /* Where it is cheap, exact work is safe from cancellation; a quotient needs it for 0 / 0. */
    if (!lazy || !kk_lazy_is_determinant(lazy) || kk_lazy_degree(lazy) <= KK_MODEST_DEGREE) {
        kk_expression_value(expression, vectors, value);
        return;
    }
    double *reals = KK_NEW(ctx->scratch, double, lazy->named * lazy->rank);
    for (int i = 0; i < lazy->named * lazy->rank; i++)
        reals[i] = kk_rational_to_real(ctx, vectors + i);
    kk_real_determinant found = kk_block_real(ctx, &lazy->parts.at[0].matrix, reals, 0, NULL);
    double doublings = floor(found.logarithm / log(2));
    double fraction = lazy->sign * found.sign * exp(found.logarithm - doublings * log(2));
    if (!kk_mpq_set_d(ctx, value, fraction))
        kk_fail(ctx, "numeric", "a number grew past the range of floating point");
    kk_check_bits(ctx, fabs(doublings));
    (doublings < 0 ? kk_mpq_div_2exp : kk_mpq_mul_2exp)(ctx, value, value,
                                                        (mp_bitcnt_t)fabs(doublings));
    kk_free(ctx->scratch, reals);
}

kk_residue kk_expression_residue(const kk_expression *expression, const kk_residue *vectors) {
    kk_context *ctx = expression->pool->ctx;
    return goes_by_terms(expression) ? kk_polynomial_residue(ctx, expression->terms, vectors)
                                     : kk_lazy_residue(ctx, expression->lazy, vectors, KK_PRIME);
}

/* The value modulo a prime, at vectors that depend on the labels alone. */
static uint64_t fingerprint(const kk_expression *expression) {
    kk_pool *scratch = kk_scratch(expression->pool->ctx);
    int rank = kk_expression_rank(expression), count = expression->labels.count;
    kk_residue *vectors = KK_NEW(scratch, kk_residue, (size_t)count * (size_t)rank);
    for (int point = 0; point < count; point++) {
        kk_label label = expression->labels.at[point];
        kk_random random = {kk_mix((uint64_t)label.number)};
        for (int64_t i = 0; label.text && i < label.number; i++)
            random.state = kk_mix(random.state + 1 + (unsigned char)label.text[i]);
        for (int k = 0; k < rank; k++) vectors[point * rank + k] = kk_mod_random(&random);
    }
    uint64_t total = kk_expression_residue(expression, vectors);
    kk_pool_free(scratch);
    return total;
}

bool kk_expressions_may_agree(const kk_expression *a, const kk_expression *b) {
    return fingerprint(a) == fingerprint(b);
}
