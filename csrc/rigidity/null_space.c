/* The columns of Q that belong to no row of R are dependencies. They may not be all: R can have a
 * tiny singular value and no tiny pivot. So R is tested, and if it fails, subspace iteration finds
 * the hidden dependencies and their singular values (after Foster and Davis). */
#include "rigidity/null_space.h"

#include "base/vec.h"
#include "base/vector.h"

/* Dropped columns add up in the matrix's error, so each stays this far below the tolerance. */
static const double DROPPED_SHARE = 0.125;
/* Against the norm. With less damping, rounding would blur the vectors of large singular values. */
static const double LEAST_DAMPING = 1e-9;
/* Two rounds of the filter raise a hidden vector 10^8 times above one of this many dampings. */
static const double FAR_ABOVE = 100;
/* All of KK_OCTET random vectors have less than this of a given unit vector once in 10^11 times. */
static const double LEAST_PART = 0.03;
/* A singular value has settled once a round changes it by this share, or by rounding. */
static const double SETTLED = 1e-12, ROUNDING = 1e-15;
/* Enough for a value that only has to be told from the tolerance. */
static const double ROUGHLY_SETTLED = 1e-3;
/* Nor will it settle in time if it has this share of the greatest in the block. */
static const double CROWDED = 0.6;
enum {
    GUARDS = 3,    /* vectors beyond those that are wanted, which speed the iteration */
    PATIENCE = 12, /* rounds, after which twice as many vectors are taken */
};

/* Whether R may have a singular value up to `zero`, by one step of inverse iteration. */
static bool may_hide(const kk_qr *qr, double zero) {
    kk_pool *scratch = kk_scratch(qr->ctx);
    kk_octet *by_row = KK_NEW(scratch, kk_octet, qr->height);
    kk_octet *by_column = KK_NEW(scratch, kk_octet, qr->width);
    double *vector = KK_NEW(scratch, double, qr->width);
    kk_random random = {1};
    for (int lane = 0; lane < KK_OCTET; lane++) {
        kk_randomise(&random, vector, qr->width);
        kk_set_lane(by_column, lane, vector, qr->width);
    }
    kk_qr_solve_transposed(qr, by_column, by_row);
    kk_qr_solve(qr, by_row, by_column);
    bool safe = true;
    for (int lane = 0; lane < KK_OCTET; lane++) {
        kk_get_lane(by_column, lane, vector, qr->width);
        safe = safe && kk_length(vector, qr->width) * zero * zero < LEAST_PART; /* not if NaN */
    }
    kk_pool_free(scratch);
    return !safe;
}

typedef struct {
    kk_pool *pool;
    const kk_null_problem *problem;
    kk_rows r;
    double damping;
    kk_qr damped;    /* of R above `damping` times the identity; made when first needed */
    kk_matrix block; /* orthonormal weights of the rows of R */
    double *values;  /* the length of each weighted sum, ascending */
    kk_random random;
} iteration;

/* What damped least squares leaves of a vector: its part along a singular vector of value s is
 * scaled by 1 / (1 + (s / damping)^2). */
static void filter(iteration *it) {
    const kk_qr *damped = &it->damped;
    if (!damped->ctx) {
        kk_rows tall = kk_rows_damped(it->pool, &it->r, it->damping);
        it->damped = kk_qr_of(it->pool, &tall, it->problem->stages, 0);
    }
    for (int first = 0, length = it->block.columns; first < it->block.rows; first += KK_OCTET) {
        kk_octet *x = KK_NEW(it->pool, kk_octet, damped->height);
        int lanes = kk_lanes_from(first, it->block.rows);
        for (int l = 0; l < lanes; l++) kk_set_lane(x, l, kk_row(it->block, first + l), length);
        kk_qr_apply_transposed(damped, x);
        for (int i = 0; i < damped->height; i++) {
            if (damped->holds_r[i]) x[i] = (kk_octet){0};
        }
        kk_qr_apply(damped, x);
        for (int l = 0; l < lanes; l++) kk_get_lane(x, l, kk_row(it->block, first + l), length);
        kk_free(it->pool, x);
    }
}

/* A vector that has fallen into the span of the others gives way to a random one. */
static void orthonormalise(iteration *it) {
    for (int k = 0, length = it->block.columns; k < it->block.rows;) {
        double *x = kk_row(it->block, k);
        kk_make_unit(x, length);
        kk_reject(x, it->block.at, k, length);
        kk_work(it->pool->ctx, 4 * (int64_t)k * length);
        if (kk_make_unit(x, length) > ROUNDING) {
            k++;
        } else {
            kk_randomise(&it->random, x, length);
        }
    }
}

static void widen(iteration *it, int count) {
    kk_matrix block = kk_matrix_new(it->pool, count, kk_rows_count(&it->r));
    for (int64_t i = 0; i < (int64_t)it->block.rows * block.columns; i++)
        block.at[i] = it->block.at[i];
    kk_free(it->pool, it->block.at);
    it->block = block;
    it->values = KK_NEW(it->pool, double, block.rows);
    orthonormalise(it);
}

/* Turns the block into the singular vectors of the matrix within its span. Their values are never
 * below the matrix's own, so a small one is certain. */
static void rayleigh_ritz(iteration *it) {
    kk_pool *scratch = kk_scratch(it->pool->ctx);
    kk_matrix images = kk_matrix_new(scratch, it->block.rows, it->r.columns);
    for (int k = 0; k < images.rows; k++)
        kk_times_rows(it->pool->ctx, kk_row(it->block, k), &it->r, kk_row(images, k));
    kk_svd svd = kk_svd_of(scratch, images, KK_SVD_THIN);
    kk_matrix turned = kk_product(scratch, svd.left, it->block);
    for (int k = 0; k < svd.count; k++) {
        it->values[k] = svd.values[svd.count - 1 - k];
        for (int i = 0; i < turned.columns; i++)
            kk_row(it->block, k)[i] = kk_row(turned, svd.count - 1 - k)[i];
    }
    kk_pool_free(scratch);
}

static bool has_settled(const iteration *it, const double *before, int k, double share) {
    return before[k] - it->values[k] <= share * it->values[k] + ROUNDING * it->problem->norm;
}

/* Returns how many of the block's first vectors are the answer, or -1 if it needs more vectors. */
static int iterate(iteration *it, int wanted) {
    double zero = it->problem->tolerance * it->problem->norm;
    bool whole = it->block.rows == it->block.columns;
    for (int round = 0; round < PATIENCE; round++) {
        kk_progress(it->pool->ctx, "finding singular values", -1);
        const double *before = KK_COPY(it->pool, double, it->values, it->block.rows);
        if (!whole) filter(it), orthonormalise(it);
        rayleigh_ritz(it);
        int found = wanted < 0 ? 0 : wanted;
        while (wanted < 0 && found < it->block.rows && it->values[found] <= zero) found++;
        if (whole) return found;
        if (found + GUARDS > it->block.rows) return -1;
        if (round == 0) continue;
        if (found > 0 && !has_settled(it, before, found - 1, SETTLED)) {
            if (it->values[found - 1] > CROWDED * it->values[it->block.rows - 1]) return -1;
            continue;
        }
        if (wanted >= 0 || it->values[found] > FAR_ABOVE * it->damping ||
            has_settled(it, before, found, ROUGHLY_SETTLED))
            return found;
    }
    return -1;
}

static kk_matrix find_hidden(kk_pool *pool, const kk_null_problem *problem, const kk_qr *qr,
                             int wanted) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_int_list places = {0};
    iteration it = {scratch, problem, kk_qr_triangle(scratch, qr, &places),
                    .damping = kk_max(problem->tolerance, LEAST_DAMPING) * problem->norm};
    int found = -1, size = KK_OCTET * kk_panel_count((wanted > 0 ? wanted : 0) + GUARDS);
    for (; found < 0; size *= 2) {
        widen(&it, 2 * size < qr->rank ? size : qr->rank);
        found = iterate(&it, wanted);
    }
    kk_matrix hidden = kk_matrix_new(pool, found, qr->height);
    for (int k = 0; k < found; k++) {
        for (int i = 0; i < qr->rank; i++) kk_row(hidden, k)[places.at[i]] = kk_row(it.block, k)[i];
    }
    kk_pool_free(scratch);
    return hidden;
}

kk_null_space *kk_null_space_of(kk_pool *pool, const kk_null_problem *problem, int count) {
    double zero = problem->tolerance * problem->norm;
    kk_null_space *space = KK_NEW(pool, kk_null_space, 1);
    space->qr = kk_qr_of(pool, &problem->matrix, problem->stages, DROPPED_SHARE * zero);
    space->length = space->qr.height;
    for (int i = 0; i < space->length && space->plain.count != count; i++) {
        if (!space->qr.holds_r[i]) KK_PUSH(pool, space->plain, i);
    }
    if (count < 0 ? may_hide(&space->qr, zero) : count > space->plain.count)
        space->hidden =
            find_hidden(pool, problem, &space->qr, count < 0 ? count : count - space->plain.count);
    space->count = space->plain.count + space->hidden.rows;
    return space;
}

kk_null_space *kk_null_space_within(kk_pool *pool, const kk_null_space *space, const kk_rows *rows,
                                    int count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_matrix seen = kk_null_weigh(scratch, space, kk_rows_dense(scratch, rows));
    kk_null_problem problem = {
        {.columns = seen.rows}, {1, KK_NEW(scratch, int, seen.rows)}, .tolerance = ROUNDING};
    for (int k = 0; k < space->count; k++) {
        for (int r = 0; r < seen.rows; r++)
            kk_rows_put_real(scratch, &problem.matrix, r, kk_row(seen, r)[k]);
        kk_rows_end(scratch, &problem.matrix);
    }
    problem.norm = kk_length(seen.at, seen.rows * seen.columns);
    kk_null_space *inner = kk_null_space_of(pool, &problem, count);
    inner->within = space;
    inner->length = space->length;
    kk_pool_free(scratch);
    return inner;
}

/* Vectors, KK_OCTET at a time */

static kk_octet *combine(kk_pool *pool, const kk_null_space *space, const kk_octet *weights) {
    for (; space; space = space->within) {
        kk_octet *x = KK_NEW(pool, kk_octet, space->qr.height);
        for (int k = 0; k < space->plain.count; k++) x[space->plain.at[k]] = weights[k];
        for (int k = 0; k < space->hidden.rows; k++) {
            for (int i = 0; i < space->qr.height; i++)
                kk_octet_add(x + i, kk_row(space->hidden, k)[i], weights + space->plain.count + k);
            kk_work(pool->ctx, space->qr.height);
        }
        kk_qr_apply(&space->qr, x);
        weights = x;
    }
    return (kk_octet *)weights;
}

/* Overwrites the vectors. */
static kk_octet *weigh(kk_pool *pool, const kk_null_space *space, kk_octet *x) {
    if (space->within) x = weigh(pool, space->within, x);
    kk_octet *weights = KK_NEW(pool, kk_octet, space->count);
    kk_qr_apply_transposed(&space->qr, x);
    for (int k = 0; k < space->plain.count; k++) weights[k] = x[space->plain.at[k]];
    for (int k = 0; k < space->hidden.rows; k++) {
        for (int i = 0; i < space->qr.height; i++)
            kk_octet_add(weights + space->plain.count + k, kk_row(space->hidden, k)[i], x + i);
        kk_work(pool->ctx, space->qr.height);
    }
    return weights;
}

static kk_matrix map_rows(kk_pool *pool, const kk_null_space *space, kk_matrix given, int length,
                          bool combining) {
    kk_matrix result = kk_matrix_new(pool, given.rows, length);
    for (int first = 0; first < given.rows; first += KK_OCTET) {
        kk_pool *scratch = kk_scratch(pool->ctx);
        kk_octet *x = KK_NEW(scratch, kk_octet, given.columns);
        int lanes = kk_lanes_from(first, given.rows);
        for (int l = 0; l < lanes; l++) kk_set_lane(x, l, kk_row(given, first + l), given.columns);
        x = combining ? combine(scratch, space, x) : weigh(scratch, space, x);
        for (int l = 0; l < lanes; l++) kk_get_lane(x, l, kk_row(result, first + l), length);
        kk_pool_free(scratch);
    }
    return result;
}

kk_matrix kk_null_combine(kk_pool *pool, const kk_null_space *space, kk_matrix weights) {
    return map_rows(pool, space, weights, space->length, true);
}

kk_matrix kk_null_weigh(kk_pool *pool, const kk_null_space *space, kk_matrix vectors) {
    return map_rows(pool, space, vectors, space->count, false);
}

kk_matrix kk_null_vectors(kk_pool *pool, const kk_null_space *space, int first, int count) {
    kk_matrix weights = kk_matrix_new(pool, count, space->count);
    for (int k = 0; k < count; k++) kk_row(weights, k)[first + k] = 1;
    kk_matrix vectors = kk_null_combine(pool, space, weights);
    kk_free(pool, weights.at);
    return vectors;
}

double *kk_null_part(kk_pool *pool, const kk_null_space *space, double *vector) {
    kk_matrix weights = kk_null_weigh(pool, space, (kk_matrix){1, space->length, vector});
    return kk_null_combine(pool, space, weights).at;
}
