/* Sparse matrices of floats or of residues, row by row. */
#ifndef KIKU_RIGIDITY_ROWS_H
#define KIKU_RIGIDITY_ROWS_H

#include "base/linalg.h"
#include "rigidity/reducer.h"
#include "rigidity/skeleton.h"

/* With `columns` set and the rest zero, it has no rows. */
typedef struct {
    int columns;
    kk_groups pattern;         /* the distinct columns that each row uses */
    KK_LIST(kk_scalar) values; /* one for each item of the pattern */
} kk_rows;

static inline int kk_rows_count(const kk_rows *matrix) { return kk_group_count(&matrix->pattern); }

/* Adds an entry to the row being written. */
static inline void kk_rows_put(kk_pool *pool, kk_rows *matrix, int column, kk_scalar value) {
    KK_PUSH(pool, matrix->pattern.items, column);
    KK_PUSH(pool, matrix->values, value);
}
static inline void kk_rows_put_real(kk_pool *pool, kk_rows *matrix, int column, double value) {
    kk_rows_put(pool, matrix, column, (kk_scalar){.real = value});
}
static inline void kk_rows_end(kk_pool *pool, kk_rows *matrix) {
    kk_group_close(pool, &matrix->pattern);
}

/* Adds a row of another matrix. */
void kk_rows_append(kk_pool *pool, kk_rows *matrix, const kk_rows *source, int row);
kk_rows kk_rows_transpose(kk_pool *pool, const kk_rows *matrix);

/* The rest is for floats. */

kk_matrix kk_rows_dense(kk_pool *pool, const kk_rows *matrix);
/* The matrix, and below it `damping` times the identity. */
kk_rows kk_rows_damped(kk_pool *pool, const kk_rows *matrix, double damping);
/* Adds the product with a column, or that of a row with the matrix, to `sum`. */
void kk_rows_times(kk_context *ctx, const kk_rows *matrix, const double *column, double *sum);
void kk_times_rows(kk_context *ctx, const double *row, const kk_rows *matrix, double *sum);
/* The greatest singular value, from below, after that many steps of Lanczos's method. */
double kk_rows_norm(kk_context *ctx, const kk_rows *matrix, int steps);

#endif
