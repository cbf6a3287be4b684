/* T = Q B P^T with B bidiagonal, one reflection at a time; then B = U S V^T; then Q U and P V, a
 * few vectors at a time. T is the matrix or its transpose, whichever is tall, in column order. */
#include "base/large_svd.h"

#include <lapacke.h>

enum { VECTORS_AT_A_TIME = 256, WORK_PER_VECTOR = 128 };

typedef struct {
    kk_pool *pool;
    int rows, columns;
    double *at; /* T, and later the reflections in the layout of dgebrd */
    double *diagonal, *above, *q_scales, *p_scales;
} reduction;

static double *entry(const reduction *t, int row, int column) {
    return t->at + (size_t)column * (size_t)t->rows + (size_t)row;
}

static reduction tall_copy(kk_pool *pool, kk_matrix a, double *diagonal) {
    bool wide = a.columns >= a.rows;
    int rows = wide ? a.columns : a.rows, columns = wide ? a.rows : a.columns;
    reduction t = {pool,
                   rows,
                   columns,
                   kk_matrix_new(pool, columns, rows).at,
                   .above = KK_NEW(pool, double, columns),
                   .q_scales = KK_NEW(pool, double, columns),
                   .p_scales = KK_NEW(pool, double, columns)};
    t.diagonal = diagonal;
    for (int i = 0; i < a.rows; i++) {
        for (int j = 0; j < a.columns; j++)
            *(wide ? entry(&t, j, i) : entry(&t, i, j)) = kk_row(a, i)[j];
        kk_work(pool->ctx, a.columns);
    }
    return t;
}

/* Finds the reflection that clears all of x but its head, stores it there, and copies it to
 * `normal`. Returns its scale. */
static double clear_tail(double *x, int length, int stride, double *normal) {
    double scale = 0;
    LAPACKE_dlarfg_work(length, x, length > 1 ? x + stride : x, stride, &scale);
    normal[0] = 1;
    for (int i = 1; i < length; i++) normal[i] = x[(size_t)i * (size_t)stride];
    return scale;
}

static void bidiagonalise(reduction *t) {
    double *normal = KK_NEW(t->pool, double, t->rows), *work = KK_NEW(t->pool, double, t->rows);
    for (int k = 0; k < t->columns; k++) {
        int height = t->rows - k, width = t->columns - k - 1;
        t->q_scales[k] = clear_tail(entry(t, k, k), height, 1, normal);
        t->diagonal[k] = *entry(t, k, k);
        if (width == 0) break;
        LAPACKE_dlarfx_work(LAPACK_COL_MAJOR, 'L', height, width, normal, t->q_scales[k],
                            entry(t, k, k + 1), t->rows, work);
        t->p_scales[k] = clear_tail(entry(t, k, k + 1), width, t->rows, normal);
        t->above[k] = *entry(t, k, k + 1);
        LAPACKE_dlarfx_work(LAPACK_COL_MAJOR, 'R', height - 1, width, normal, t->p_scales[k],
                            entry(t, k + 1, k + 1), t->rows, work);
        kk_progress(t->pool->ctx, "finding singular values", (double)k / t->columns);
        kk_work(t->pool->ctx, (int64_t)height * width);
    }
}

/* Applies Q or P to each row of `vectors`. */
static void reflect_back(const reduction *t, char which, kk_matrix vectors) {
    int size = VECTORS_AT_A_TIME * WORK_PER_VECTOR;
    double *work = KK_NEW(t->pool, double, size);
    for (int first = 0; first < vectors.rows; first += VECTORS_AT_A_TIME) {
        int left = vectors.rows - first;
        kk_progress(t->pool->ctx, "finding singular vectors", -1);
        kk_poll(t->pool->ctx);
        LAPACKE_dormbr_work(LAPACK_COL_MAJOR, which, 'L', 'N', vectors.columns,
                            left < VECTORS_AT_A_TIME ? left : VECTORS_AT_A_TIME,
                            which == 'Q' ? t->columns : t->rows, t->at, t->rows,
                            which == 'Q' ? t->q_scales : t->p_scales, kk_row(vectors, first),
                            vectors.columns, work, size);
    }
}

bool kk_large_svd(kk_pool *scratch, kk_matrix a, kk_svd *svd) {
    reduction t = tall_copy(scratch, a, svd->values);
    bidiagonalise(&t);
    kk_matrix u = a.columns >= a.rows ? svd->right : svd->left;
    kk_matrix v = a.columns >= a.rows ? svd->left : svd->right;
    size_t n = (size_t)t.columns;
    double *work = KK_NEW(scratch, double, (u.rows > 0 ? 3 * n * n : 0) + 8 * n);
    if (LAPACKE_dbdsdc_work(LAPACK_COL_MAJOR, 'U', u.rows > 0 ? 'I' : 'N', t.columns, t.diagonal,
                            t.above, u.at, t.rows, v.at, t.columns, NULL, NULL, work,
                            KK_NEW(scratch, lapack_int, 8 * n)) != 0)
        return false;
    for (int i = t.columns; i < u.rows; i++) kk_row(u, i)[i] = 1;
    kk_transpose_square(v);
    reflect_back(&t, 'Q', u);
    reflect_back(&t, 'P', v);
    return true;
}
