#include "bracket/polynomial.h"

#include "bracket/sum.h"

#include <math.h>

/* Measured, so that the default limit on steps is spent in under half a second. Long terms and long
 * coefficients cost more, by their logarithms. */
enum { STEPS_FOR_A_TERM = 70, STEPS_FOR_A_POINT = 2, BITS_FOR_A_STEP = 32 };

int kk_monomial_compare(kk_monomial a, kk_monomial b) {
    if (a.size != b.size) return a.size > b.size ? -1 : 1;
    for (int i = 0; i < a.size; i++) {
        if (a.points[i] != b.points[i]) return a.points[i] < b.points[i] ? -1 : 1;
    }
    return 0;
}

static int sort_bracket(int *points, int rank) {
    int sign = 1;
    for (int i = 1; i < rank; i++) {
        int point = points[i], k = i;
        for (; k > 0 && points[k - 1] > point; k--, sign = -sign) points[k] = points[k - 1];
        points[k] = point;
        if (k > 0 && points[k - 1] == point) return 0;
    }
    return sign;
}

/* False if the two brackets were in order already. */
static bool order_brackets(int *a, int *b, int rank) {
    if (kk_monomial_compare((kk_monomial){a, rank}, (kk_monomial){b, rank}) <= 0) return false;
    for (int i = 0; i < rank; i++) {
        int point = a[i];
        a[i] = b[i];
        b[i] = point;
    }
    return true;
}

int kk_monomial_sort(int *points, int size, int rank) {
    if (size == 0) return 1;
    int sign = 1, gap = 1;
    for (int at = 0; sign && at < size; at += rank) sign *= sort_bracket(points + at, rank);
    /* Shell's sort: the items have no fixed size, and are most often few and nearly in order. */
    while (gap < size / rank / 9) gap = 3 * gap + 1;
    for (; sign && gap > 0; gap /= 3) {
        int step = gap * rank;
        for (int at = step; at < size; at += rank) {
            int k = at;
            while (k >= step && order_brackets(points + k - step, points + k, rank)) k -= step;
        }
    }
    return sign;
}

void kk_check_terms(kk_context *ctx, double terms, double points) {
    kk_check_limit(ctx, KK_LIMIT_TERMS, terms, "terms");
    kk_check_limit(ctx, KK_LIMIT_TERM_POINTS, points, "points in the terms of a polynomial");
}

int kk_polynomial_degree(const kk_polynomial *p) { return p->rank ? p->first[1] / p->rank : 0; }

int kk_polynomial_rank(kk_context *ctx, int a, int b) {
    if (a && b && a != b)
        kk_misuse(ctx, "brackets of %d points cannot be combined with brackets of %d", a, b);
    return a ? a : b;
}

kk_polynomial kk_polynomial_constant(kk_pool *pool, mpz_srcptr value) {
    kk_polynomial p = {0, mpz_sgn(value) != 0, KK_NEW(pool, int, 2), KK_NEW(pool, int, 0),
                       kk_integers(pool, 1)};
    kk_mpz_set(pool->ctx, p.coefficients, value);
    return p;
}

kk_polynomial kk_polynomial_of(kk_pool *pool, int rank, kk_monomial product) {
    kk_polynomial p = {0, 0, KK_NEW(pool, int, 2), KK_COPY(pool, int, product.points, product.size),
                       kk_integers(pool, 1)};
    kk_mpz_set_si(pool->ctx, p.coefficients, kk_monomial_sort(p.points, product.size, rank));
    p.count = mpz_sgn(p.coefficients) != 0;
    p.first[1] = product.size;
    p.rank = p.count && product.size ? rank : 0;
    return p;
}

kk_polynomial kk_polynomial_renumber(kk_pool *pool, const kk_polynomial *p, const int *numbers) {
    kk_sum *sum = kk_sum_new(pool->ctx, p->rank);
    for (int i = 0; i < p->count; i++) {
        kk_monomial term = kk_polynomial_term(p, i);
        int *draft = kk_sum_draft(sum, term.size);
        for (int k = 0; k < term.size; k++)
            draft[k] = numbers ? numbers[term.points[k]] : term.points[k];
        kk_sum_add_draft(sum, p->coefficients + i, 1);
    }
    return kk_sum_finish(pool, sum);
}

void kk_polynomial_negate(kk_context *ctx, kk_polynomial *p) {
    for (int i = 0; i < p->count; i++) kk_mpz_neg(ctx, p->coefficients + i, p->coefficients + i);
}

kk_polynomial kk_polynomial_add(kk_pool *pool, const kk_polynomial *a, const kk_polynomial *b,
                                int sign) {
    kk_sum *sum = kk_sum_new(pool->ctx, 0);
    kk_sum_add(sum, a, 1);
    kk_sum_add(sum, b, sign);
    return kk_sum_finish(pool, sum);
}

/* The bits of the greatest coefficient. */
static double height(const kk_polynomial *p) {
    size_t bits = 0;
    for (int i = 0; i < p->count; i++) {
        if (mpz_sizeinbase(p->coefficients + i, 2) > bits)
            bits = mpz_sizeinbase(p->coefficients + i, 2);
    }
    return (double)bits;
}

void kk_charge_terms(kk_budget *budget, double terms, double points, double bits) {
    double sorting = points * (1 + log2(1 + points / fmax(terms, 1)) / 4);
    if (budget)
        kk_spend(budget, (int64_t)(STEPS_FOR_A_TERM * terms + STEPS_FOR_A_POINT * sorting +
                                   terms * bits * log2(1 + bits / 64) / BITS_FOR_A_STEP));
}

kk_polynomial kk_polynomial_multiply(kk_pool *pool, const kk_polynomial *a, const kk_polynomial *b,
                                     kk_budget *budget) {
    kk_context *ctx = pool->ctx;
    int rank = kk_polynomial_rank(ctx, a->rank, b->rank);
    double terms = (double)a->count * b->count, bits = height(a) + height(b);
    /* A long coefficient takes the room of a point for each 32 bits. */
    double points = (double)a->first[a->count] * b->count + (double)b->first[b->count] * a->count;
    kk_check_terms(ctx, terms, points + terms * floor(bits / 32));
    kk_check_bits(ctx, bits);
    kk_charge_terms(budget, terms, points, bits);
    kk_sum *sum = kk_sum_new(ctx, rank);
    for (int i = 0; i < a->count; i++)
        kk_sum_add_multiple(sum, a->coefficients + i, kk_polynomial_term(a, i), b);
    return kk_sum_finish(pool, sum);
}

/* In pairs, so that a long row of brackets is not copied once for each of them. */
kk_polynomial kk_polynomial_product(kk_pool *pool, kk_polynomial *factors, int count,
                                    kk_budget *budget) {
    if (count == 0) return kk_polynomial_of(pool, 0, (kk_monomial){NULL, 0});
    for (int step = 1; step < count; step *= 2) {
        for (int i = 0; i + step < count; i += 2 * step)
            factors[i] = kk_polynomial_multiply(pool, factors + i, factors + i + step, budget);
    }
    return factors[0];
}

double kk_power_terms(double terms, int exponent) {
    double most = 1;
    for (int i = 1; i < terms && i <= exponent && most < 1e18; i++)
        most *= 1 + fmax(exponent, terms - 1) / i;
    return most;
}

/* Squaring pairs all terms. A sum of several is better multiplied up step by step, provided that
 * even the most terms that its power can have fit the limits. */
static bool suits_small_steps(kk_context *ctx, const kk_polynomial *base, int exponent) {
    double terms = base->count * kk_power_terms(base->count, exponent);
    return base->count > 2 && terms <= ctx->limits[KK_LIMIT_TERMS] &&
           terms * exponent * base->first[1] <= ctx->limits[KK_LIMIT_TERM_POINTS];
}

kk_polynomial kk_polynomial_power(kk_pool *pool, const kk_polynomial *base, int exponent,
                                  kk_budget *budget) {
    kk_context *ctx = pool->ctx;
    if (base->count > 0) {
        /* What the result must hold at the least, so that a hopeless power is refused at once. */
        double terms = base->count > 1 ? exponent + 1.0 : 1;
        kk_check_terms(ctx, terms, (double)exponent * base->first[1] * terms / 2);
        kk_check_bits(ctx, exponent * (height(base) - 1));
    }
    kk_pool *held = kk_scratch(ctx);
    kk_polynomial power = kk_polynomial_of(held, 0, (kk_monomial){NULL, 0});
    bool by_steps = suits_small_steps(ctx, base, exponent);
    for (int left = by_steps ? exponent : 31; left-- > 0;) {
        if (!by_steps && exponent >> left == 0) continue;
        kk_pool *next = kk_scratch(ctx);
        if (!by_steps) power = kk_polynomial_multiply(next, &power, &power, budget);
        if (by_steps || exponent >> left & 1)
            power = kk_polynomial_multiply(next, &power, base, budget);
        kk_pool_free(held);
        held = next;
    }
    kk_pool_move(held, pool);
    return power;
}
