/* Only the _work routines in column order are called: the others allocate, print on failure and
 * read the environment. To LAPACK a row-order matrix is its own transpose. */
#include "base/linalg.h"

#include "base/large_svd.h"
#include "base/vector.h"

#include <lapacke.h>
#include <limits.h>
#include <math.h>
#include <string.h>

/* LAPACK cannot be interrupted. This bounds rows x columns x the lesser of them in one call. */
static const double LONGEST_SINGLE_CALL = 1e8;

kk_matrix kk_matrix_new(kk_pool *pool, int rows, int columns) {
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)rows * columns, "matrix entries");
    return (kk_matrix){rows, columns, KK_NEW(pool, double, (size_t)rows *(size_t)columns)};
}

kk_matrix kk_product(kk_pool *pool, kk_matrix a, kk_matrix b) {
    kk_matrix product = kk_matrix_new(pool, a.rows, b.columns);
    for (int i = 0; i < a.rows; i++) {
        for (int k = 0; k < a.columns; k++)
            kk_add_scaled(kk_row(product, i), kk_row(a, i)[k], kk_row(b, k), b.columns);
        kk_work(pool->ctx, (int64_t)a.columns * b.columns);
    }
    return product;
}

void kk_transpose_square(kk_matrix a) {
    for (int i = 0; i < a.rows; i++) {
        for (int j = 0; j < i; j++) {
            double held = kk_row(a, i)[j];
            kk_row(a, i)[j] = kk_row(a, j)[i];
            kk_row(a, j)[i] = held;
        }
    }
}

static void check_entries(kk_pool *pool, const double *entries, size_t count) {
    if (count > INT_MAX / 8) kk_fail(pool->ctx, "numeric", "the matrix is too large for LAPACK");
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(entries[i]))
            kk_fail(pool->ctx, "numeric", "a number grew past the range of floating point");
    }
}

static double *checked_copy(kk_pool *pool, const double *entries, int rows, int columns) {
    size_t count = (size_t)rows * (size_t)columns;
    check_entries(pool, entries, count);
    kk_work(pool->ctx, (int64_t)count * (rows < columns ? rows : columns));
    return KK_COPY(pool, double, entries, count);
}

static void transpose_into(kk_matrix target, const double *source) {
    for (int i = 0; i < target.rows; i++) {
        for (int j = 0; j < target.columns; j++)
            kk_row(target, i)[j] = source[(size_t)j * (size_t)target.rows + (size_t)i];
    }
}

static bool small_svd(kk_pool *scratch, kk_matrix a, kk_svd_extent extent, kk_svd *svd) {
    double *entries = checked_copy(scratch, a.at, a.rows, a.columns), size = 0;
    double *left = kk_matrix_new(scratch, svd->left.rows, a.rows).at;
    lapack_int *integers = KK_NEW(scratch, lapack_int, 8 * svd->count);
    lapack_int left_stride = svd->left.rows > 0 ? svd->left.rows : 1;
    char job = "NSA"[extent];
    LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, job, a.columns, a.rows, entries, a.columns, svd->values,
                        svd->right.at, a.columns, left, left_stride, &size, -1, integers);
    lapack_int info = LAPACKE_dgesdd_work(
        LAPACK_COL_MAJOR, job, a.columns, a.rows, entries, a.columns, svd->values, svd->right.at,
        a.columns, left, left_stride, KK_NEW(scratch, double, size), (lapack_int)size, integers);
    transpose_into(svd->left, left);
    return info == 0;
}

kk_svd kk_svd_of(kk_pool *pool, kk_matrix a, kk_svd_extent extent) {
    int count = a.rows < a.columns ? a.rows : a.columns;
    int thin = extent == KK_SVD_THIN ? count : 0;
    kk_svd svd = {count, KK_NEW(pool, double, count),
                  kk_matrix_new(pool, extent == KK_SVD_FULL ? a.rows : thin, a.rows),
                  kk_matrix_new(pool, extent == KK_SVD_FULL ? a.columns : thin, a.columns)};
    if (count == 0) {
        for (int i = 0; i < svd.left.rows; i++) kk_row(svd.left, i)[i] = 1;
        for (int i = 0; i < svd.right.rows; i++) kk_row(svd.right, i)[i] = 1;
        return svd;
    }
    kk_pool *scratch = kk_scratch(pool->ctx);
    size_t entries = (size_t)a.rows * (size_t)a.columns;
    bool large = (double)entries * count > LONGEST_SINGLE_CALL;
    if (large) check_entries(scratch, a.at, entries);
    if (!(large ? kk_large_svd(scratch, a, &svd) : small_svd(scratch, a, extent, &svd)))
        kk_fail(pool->ctx, "numeric", "the singular value decomposition did not converge");
    kk_pool_free(scratch);
    return svd;
}

int kk_svd_rank(const kk_svd *svd, double tolerance) {
    int rank = 0;
    while (rank < svd->count && svd->values[rank] > tolerance) rank++;
    return rank;
}

typedef struct {
    double *entries;
    lapack_int *pivots;
    bool singular;
} lu_factors;

static lu_factors factorise(kk_pool *pool, kk_matrix a) {
    if (a.rows != a.columns) kk_fail(pool->ctx, "numeric", "the matrix is not square");
    lu_factors lu = {checked_copy(pool, a.at, a.rows, a.rows), KK_NEW(pool, lapack_int, a.rows),
                     false};
    lu.singular = a.rows > 0 && LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, a.rows, a.rows, lu.entries,
                                                    a.rows, lu.pivots) != 0;
    return lu;
}

bool kk_solve(kk_context *ctx, kk_matrix a, double *b) {
    if (a.rows == 0) return true;
    kk_pool *scratch = kk_scratch(ctx);
    lu_factors lu = factorise(scratch, a);
    double *x = checked_copy(scratch, b, a.rows, 1);
    bool solved = !lu.singular && LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'T', a.rows, 1, lu.entries,
                                                      a.rows, lu.pivots, x, a.rows) == 0;
    for (int i = 0; solved && i < a.rows; i++) solved = isfinite(x[i]);
    if (solved) memcpy(b, x, (size_t)a.rows * sizeof *x);
    kk_pool_free(scratch);
    return solved;
}

bool kk_factor_positive(kk_context *ctx, kk_matrix a) {
    for (int i = 0; i < a.rows; i++) {
        double *row = kk_row(a, i);
        for (int j = 0; j < i; j++)
            row[j] = (row[j] - kk_dot(row, kk_row(a, j), j)) / kk_row(a, j)[j];
        double square = row[i] - kk_dot(row, row, i);
        if (!(square > 0)) return false;
        row[i] = sqrt(square);
        kk_work(ctx, (int64_t)i * i);
    }
    return true;
}

/* Modified Gram and Schmidt gives a = L Q, and so a a^T = L L^T. */
void kk_solve_gram(kk_context *ctx, kk_matrix a, double *b) {
    kk_matrix lower = kk_matrix_new(ctx->scratch, a.rows, a.rows);
    for (int i = 0; i < a.rows; i++) {
        double *row = kk_row(a, i), *factors = kk_row(lower, i);
        for (int j = 0; j < i; j++) {
            factors[j] = kk_dot(row, kk_row(a, j), a.columns);
            kk_add_scaled(row, -factors[j], kk_row(a, j), a.columns);
        }
        factors[i] = kk_make_unit(row, a.columns);
        b[i] = (b[i] - kk_dot(factors, b, i)) / factors[i];
        kk_work(ctx, 2 * (int64_t)(i + 1) * a.columns);
    }
    for (int i = a.rows - 1; i >= 0; i--) {
        b[i] /= kk_row(lower, i)[i];
        kk_add_scaled(b, -b[i], kk_row(lower, i), i);
    }
    kk_free(ctx->scratch, lower.at);
}

int kk_log_determinant(kk_context *ctx, kk_matrix a, double *logarithm) {
    kk_pool *scratch = kk_scratch(ctx);
    lu_factors lu = factorise(scratch, a);
    int sign = lu.singular ? 0 : 1;
    *logarithm = lu.singular ? -INFINITY : 0;
    for (int i = 0; sign && i < a.rows; i++) {
        double pivot = lu.entries[(size_t)i * (size_t)(a.rows + 1)];
        if ((pivot < 0) != (lu.pivots[i] != i + 1)) sign = -sign;
        *logarithm += log(fabs(pivot));
    }
    kk_pool_free(scratch);
    return sign;
}
