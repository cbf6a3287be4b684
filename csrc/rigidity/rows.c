#include "rigidity/rows.h"

#include "base/vector.h"

void kk_rows_append(kk_pool *pool, kk_rows *matrix, const kk_rows *source, int row) {
    for (int i = kk_group_start(&source->pattern, row); i < source->pattern.ends.at[row]; i++)
        kk_rows_put(pool, matrix, source->pattern.items.at[i], source->values.at[i]);
    kk_rows_end(pool, matrix);
}

kk_rows kk_rows_transpose(kk_pool *pool, const kk_rows *matrix) {
    int count = matrix->values.count;
    kk_rows result = {kk_rows_count(matrix),
                      kk_groups_transpose(pool, &matrix->pattern, matrix->columns),
                      {KK_NEW(pool, kk_scalar, count), count, count}};
    int *filled = KK_NEW(pool, int, matrix->columns);
    for (int i = 0; i < count; i++) {
        int c = matrix->pattern.items.at[i];
        result.values.at[kk_group_start(&result.pattern, c) + filled[c]++] = matrix->values.at[i];
    }
    kk_free(pool, filled);
    return result;
}

kk_matrix kk_rows_dense(kk_pool *pool, const kk_rows *matrix) {
    kk_matrix dense = kk_matrix_new(pool, kk_rows_count(matrix), matrix->columns);
    for (int r = 0, i = 0; r < dense.rows; r++) {
        for (; i < matrix->pattern.ends.at[r]; i++)
            kk_row(dense, r)[matrix->pattern.items.at[i]] = matrix->values.at[i].real;
    }
    return dense;
}

kk_rows kk_rows_damped(kk_pool *pool, const kk_rows *matrix, double damping) {
    kk_rows result = {.columns = matrix->columns};
    for (int r = 0; r < kk_rows_count(matrix); r++) kk_rows_append(pool, &result, matrix, r);
    for (int c = 0; c < matrix->columns; c++) {
        kk_rows_put_real(pool, &result, c, damping);
        kk_rows_end(pool, &result);
    }
    return result;
}

void kk_rows_times(kk_context *ctx, const kk_rows *matrix, const double *column, double *sum) {
    for (int r = 0, i = 0; r < kk_rows_count(matrix); r++) {
        for (; i < matrix->pattern.ends.at[r]; i++)
            sum[r] += matrix->values.at[i].real * column[matrix->pattern.items.at[i]];
    }
    kk_work(ctx, matrix->values.count);
}

void kk_times_rows(kk_context *ctx, const double *row, const kk_rows *matrix, double *sum) {
    for (int r = 0, i = 0; r < kk_rows_count(matrix); r++) {
        for (; i < matrix->pattern.ends.at[r]; i++)
            sum[matrix->pattern.items.at[i]] += row[r] * matrix->values.at[i].real;
    }
    kk_work(ctx, matrix->values.count);
}

/* Golub and Kahan's bidiagonal form. Its vectors lose their right angles, which repeats singular
 * values but does not move the greatest. */
double kk_rows_norm(kk_context *ctx, const kk_rows *matrix, int steps) {
    int rows = kk_rows_count(matrix), columns = matrix->columns;
    if (steps > rows) steps = rows;
    if (steps > columns) steps = columns;
    kk_pool *scratch = kk_scratch(ctx);
    kk_matrix form = kk_matrix_new(scratch, steps, steps + 1);
    double *left = KK_NEW(scratch, double, rows), *right = KK_NEW(scratch, double, columns);
    kk_randomise(&(kk_random){1}, right, columns);
    kk_make_unit(right, columns);
    for (int k = 0; k < steps; k++) {
        double *pair = kk_row(form, k) + k;
        kk_rows_times(ctx, matrix, right, left);
        pair[0] = kk_make_unit(left, rows);
        kk_scale(right, -pair[0], columns);
        kk_times_rows(ctx, left, matrix, right);
        pair[1] = kk_make_unit(right, columns);
        kk_scale(left, -pair[1], rows);
    }
    double norm = steps ? kk_svd_of(scratch, form, KK_SVD_VALUES).values[0] : 0;
    kk_pool_free(scratch);
    return norm;
}
