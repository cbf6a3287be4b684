#include "rigidity/points.h"

#include "base/vector.h"

#include <float.h>

enum { FLOATS_IN_A_RATIONAL = 8 };

bool kk_points_fit(const kk_context *ctx, double count, int dim) {
    return FLOATS_IN_A_RATIONAL * count * dim <= ctx->limits[KK_LIMIT_MATRIX_ENTRIES];
}

void kk_points_check(kk_context *ctx, double count, int dim) {
    kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, FLOATS_IN_A_RATIONAL * count * dim,
                   "matrix entries");
}

kk_points kk_points_new(kk_pool *pool, int count, int dim, bool exact) {
    kk_points_check(pool->ctx, count, dim);
    kk_work(pool->ctx, 10 * (int64_t)count * dim);
    return (kk_points){count, dim, exact, kk_rationals(pool, (size_t)count * (size_t)dim)};
}

kk_points kk_points_copy(kk_pool *pool, kk_points points) {
    kk_points copy = kk_points_new(pool, points.count, points.dim, points.exact);
    for (int i = 0; i < points.count * points.dim; i++)
        kk_mpq_set(pool->ctx, copy.at + i, points.at + i);
    return copy;
}

static long bits_of(mpz_srcptr value) { return (long)mpz_sizeinbase(value, 2); }

void kk_rational_work(kk_context *ctx, mpq_srcptr value) {
    int64_t limbs = (int64_t)(mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value)));
    if (limbs > 2) kk_check_bits(ctx, (double)limbs * GMP_NUMB_BITS);
    kk_work(ctx, 50 * limbs);
}

void kk_add_product(kk_context *ctx, mpq_ptr target, int sign, mpq_srcptr a, mpq_srcptr b,
                    mpq_ptr spare) {
    if (mpq_sgn(a) == 0 || mpq_sgn(b) == 0) return;
    kk_mpq_mul(ctx, spare, a, b);
    (sign < 0 ? kk_mpq_sub : kk_mpq_add)(ctx, target, target, spare);
    kk_rational_work(ctx, target);
}

void kk_largest(kk_context *ctx, mpq_ptr result, mpq_srcptr values, size_t count) {
    kk_mpq_set_si(ctx, result, 0, 1);
    for (size_t i = 0; i < count; i++) {
        int sign = mpq_sgn(values + i);
        if (sign < 0) kk_mpq_neg(ctx, result, result);
        if (sign * kk_mpq_cmp(ctx, values + i, result) > 0) kk_mpq_set(ctx, result, values + i);
        kk_mpq_abs(ctx, result, result);
    }
}

/* Replaces a size by a power of two that is from one to four times as large; zero by one. */
static void round_up_to_power(kk_context *ctx, mpq_ptr size) {
    long power = mpq_sgn(size) ? bits_of(mpq_numref(size)) - bits_of(mpq_denref(size)) + 1 : 0;
    kk_mpq_set_si(ctx, size, 1, 1);
    if (power >= 0) {
        kk_mpq_mul_2exp(ctx, size, size, (mp_bitcnt_t)power);
    } else {
        kk_mpq_div_2exp(ctx, size, size, (mp_bitcnt_t)-power);
    }
}

kk_affine_frame kk_frame_of(kk_pool *pool, kk_points points) {
    kk_points local = kk_points_new(pool, points.count, points.dim, points.exact);
    mpq_ptr scale = kk_rationals(pool, 2), reach = scale + 1;
    size_t total = (size_t)points.count * (size_t)points.dim;
    for (size_t i = 0; i < total; i++) {
        kk_mpq_sub(pool->ctx, local.at + i, points.at + i, points.at + i % (size_t)points.dim);
        kk_rational_work(pool->ctx, local.at + i);
    }
    kk_largest(pool->ctx, scale, local.at, total);
    kk_largest(pool->ctx, reach, points.at, mpq_sgn(scale) && !points.exact ? total : 0);
    round_up_to_power(pool->ctx, scale);
    for (size_t i = 0; i < total; i++) kk_mpq_div(pool->ctx, local.at + i, local.at + i, scale);
    kk_mpq_div(pool->ctx, reach, reach, scale);
    double noise = kk_mpq_cmp_ui(pool->ctx, reach, 1000000000000000, 1) > 0
                       ? 1
                       : DBL_EPSILON * kk_mpq_get_d(pool->ctx, reach);
    return (kk_affine_frame){local, points.at, scale, noise};
}

static void whole_divisor(kk_context *ctx, mpq_ptr divisor, mpq_srcptr vector, int length) {
    for (int i = 0; i < length; i++) {
        kk_mpz_gcd(ctx, mpq_numref(divisor), mpq_numref(divisor), mpq_numref(vector + i));
        kk_mpz_lcm(ctx, mpq_denref(divisor), mpq_denref(divisor), mpq_denref(vector + i));
        kk_rational_work(ctx, divisor);
    }
    int first = 0;
    while (first < length - 1 && mpq_sgn(vector + first) == 0) first++;
    if (mpq_sgn(vector + first) < 0) kk_mpq_neg(ctx, divisor, divisor);
}

/* Of a unit vector: an entry that is only rounding, and one that is clearly not zero. */
static const double ROUNDING = 1e-14, CLEAR = 1e-6;

static double without_rounding(double x) { return fabs(x) < ROUNDING ? 0 : x; }

kk_points kk_points_of_reals(kk_pool *pool, kk_matrix vectors) {
    kk_points points = kk_points_new(pool, vectors.rows, vectors.columns, false);
    for (int i = 0; i < vectors.rows * vectors.columns; i++)
        kk_mpq_set_d(pool->ctx, points.at + i, without_rounding(vectors.at[i]));
    return points;
}

static void orient(double *vector, int length) {
    kk_make_unit(vector, length);
    int first = 0;
    while (first < length && fabs(vector[first]) <= CLEAR) first++;
    if (first < length && vector[first] < 0) kk_scale(vector, -1, length);
}

void kk_normalise_reals(double *vector, int length) {
    orient(vector, length);
    for (int i = 0; i < length; i++) vector[i] = without_rounding(vector[i]);
}

static void make_unit(kk_pool *pool, mpq_ptr vector, int length) {
    double *reals = KK_NEW(pool, double, length);
    for (int i = 0; i < length; i++) reals[i] = kk_mpq_get_d(pool->ctx, vector + i);
    orient(reals, length);
    for (int i = 0; i < length; i++) kk_mpq_set_d(pool->ctx, vector + i, reals[i]);
}

void kk_normalise(kk_context *ctx, mpq_ptr vector, int length, bool exact) {
    if (length == 0) return;
    kk_pool *scratch = kk_scratch(ctx);
    mpq_ptr divisor = kk_rationals(scratch, 1);
    if (exact) {
        whole_divisor(ctx, divisor, vector, length);
    } else {
        kk_largest(ctx, divisor, vector, (size_t)length);
    }
    for (int i = 0; mpq_sgn(divisor) && i < length; i++) {
        kk_mpq_div(ctx, vector + i, vector + i, divisor);
        kk_rational_work(ctx, vector + i);
    }
    if (!exact && mpq_sgn(divisor)) make_unit(scratch, vector, length);
    kk_pool_free(scratch);
}
