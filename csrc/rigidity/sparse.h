/* Sparse matrices of rationals, and exact elimination. */
#ifndef KIKU_RIGIDITY_SPARSE_H
#define KIKU_RIGIDITY_SPARSE_H

#include "rigidity/points.h"
#include "rigidity/rows.h"

typedef struct {
    kk_pool *pool;
    int columns;
    kk_groups rows;          /* the distinct columns that each row uses */
    KK_LIST(mpq_ptr) values; /* one for each item of `rows` */
    kk_points spare;         /* numbers not yet handed out */
} kk_sparse;

static inline kk_sparse kk_sparse_new(kk_pool *pool, int columns) {
    return (kk_sparse){.pool = pool, .columns = columns};
}
static inline int kk_sparse_rows(const kk_sparse *matrix) { return kk_group_count(&matrix->rows); }

/* A new entry of the row being written, at zero. */
mpq_ptr kk_sparse_entry(kk_sparse *matrix, int column);
static inline void kk_sparse_end_row(kk_sparse *matrix) {
    kk_group_close(matrix->pool, &matrix->rows);
}

/* These two share their numbers with the matrices given. */
kk_sparse kk_sparse_transpose(kk_pool *pool, const kk_sparse *matrix);
kk_sparse kk_sparse_stack(kk_pool *pool, const kk_sparse *top, const kk_sparse *bottom);

/* Fails with code "numeric" on an entry past the range of floats. */
kk_rows kk_sparse_to_reals(kk_pool *pool, const kk_sparse *matrix);

/* The rank, where it is known not to pass `most`. `width` is as for kk_modular_rank. */
int kk_sparse_rank(kk_context *ctx, const kk_sparse *matrix, int width, int most);
/* A basis of the vectors that the matrix takes to zero. */
kk_points kk_sparse_kernel(kk_pool *pool, const kk_sparse *matrix);
/* For each row, whether it is independent of those before it. */
bool *kk_sparse_basis(kk_pool *pool, const kk_sparse *matrix);
/* Of a square matrix. */
void kk_sparse_determinant(kk_context *ctx, const kk_sparse *matrix, mpq_ptr result);

#endif
