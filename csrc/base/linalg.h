/* The door to LAPACKE. It checks what would make LAPACK hang or end the process (entries that are
 * not finite, empty shapes) and fails with code "numeric" instead. Inputs are left unchanged. */
#ifndef KIKU_BASE_LINALG_H
#define KIKU_BASE_LINALG_H

#include "base/pool.h"

typedef struct {
    int rows, columns;
    double *at; /* row by row */
} kk_matrix;

/* Zeros. Obeys the matrix_entries limit. */
kk_matrix kk_matrix_new(kk_pool *pool, int rows, int columns);

static inline double *kk_row(kk_matrix matrix, int row) {
    return matrix.at + (size_t)row * (size_t)matrix.columns;
}

kk_matrix kk_product(kk_pool *pool, kk_matrix a, kk_matrix b);
void kk_transpose_square(kk_matrix a);

typedef enum {
    KK_SVD_VALUES, /* no vectors */
    KK_SVD_THIN,   /* `count` vectors on each side */
    KK_SVD_FULL    /* whole bases: the rows past the rank span the two null spaces */
} kk_svd_extent;

/* a = sum of values[i] * left[i]^T * right[i], where the vectors are rows. */
typedef struct {
    int count;      /* the lesser of rows and columns */
    double *values; /* descending */
    kk_matrix left, right;
} kk_svd;

kk_svd kk_svd_of(kk_pool *pool, kk_matrix a, kk_svd_extent extent);
/* The number of singular values above `tolerance`. */
int kk_svd_rank(const kk_svd *svd, double tolerance);

/* Solves the square system a x = b in place of b. False, with b unchanged, if a is singular. */
bool kk_solve(kk_context *ctx, kk_matrix a, double *b);

/* The next two are done without LAPACK, can be cancelled, and overwrite the matrix. */

/* Cholesky's L of a = L L^T, in the lower triangle. False if a is not positive definite. */
bool kk_factor_positive(kk_context *ctx, kk_matrix a);
/* Solves a a^T x = b in place of b, without forming that product. The rows are independent. */
void kk_solve_gram(kk_context *ctx, kk_matrix a, double *b);

/* The sign of the determinant (-1, 0, 1), and the logarithm of its size, which cannot overflow. */
int kk_log_determinant(kk_context *ctx, kk_matrix a, double *logarithm);

#endif
