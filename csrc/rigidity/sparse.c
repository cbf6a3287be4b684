#include "rigidity/sparse.h"

#include "rigidity/modular.h"

mpq_ptr kk_sparse_entry(kk_sparse *matrix, int column) {
    if (matrix->spare.count == 0) {
        int held = matrix->values.count;
        kk_points_check(matrix->pool->ctx, held, 1);
        matrix->spare = kk_points_new(matrix->pool, held < 4096 ? held + 32 : 4096, 1, true);
    }
    mpq_ptr value = kk_point(matrix->spare, --matrix->spare.count);
    KK_PUSH(matrix->pool, matrix->rows.items, column);
    KK_PUSH(matrix->pool, matrix->values, value);
    return value;
}

kk_sparse kk_sparse_transpose(kk_pool *pool, const kk_sparse *matrix) {
    kk_sparse result = kk_sparse_new(pool, kk_sparse_rows(matrix));
    const kk_int_list *columns = &matrix->rows.items;
    kk_groups entries = kk_groups_by_key(pool, columns->at, columns->count, matrix->columns);
    result.rows = kk_groups_transpose(pool, &matrix->rows, matrix->columns);
    for (int i = 0; i < columns->count; i++)
        KK_PUSH(pool, result.values, matrix->values.at[entries.items.at[i]]);
    return result;
}

static void append_rows(kk_sparse *matrix, const kk_sparse *more) {
    for (int r = 0; r < kk_sparse_rows(more); r++)
        kk_group_add(matrix->pool, &matrix->rows, kk_group(&more->rows, r),
                     kk_group_size(&more->rows, r));
    for (int i = 0; i < more->values.count; i++)
        KK_PUSH(matrix->pool, matrix->values, more->values.at[i]);
}

kk_sparse kk_sparse_stack(kk_pool *pool, const kk_sparse *top, const kk_sparse *bottom) {
    kk_sparse result = kk_sparse_new(pool, top->columns);
    append_rows(&result, top);
    append_rows(&result, bottom);
    return result;
}

kk_rows kk_sparse_to_reals(kk_pool *pool, const kk_sparse *matrix) {
    kk_rows reals = {.columns = matrix->columns};
    for (int r = 0, i = 0; r < kk_sparse_rows(matrix); r++) {
        for (; i < matrix->rows.ends.at[r]; i++)
            kk_rows_put_real(pool, &reals, matrix->rows.items.at[i],
                             kk_rational_to_real(pool->ctx, matrix->values.at[i]));
        kk_rows_end(pool, &reals);
    }
    return reals;
}

/* An echelon form whose columns are renumbered to keep it sparse. Row r has the pivot -1 in its
 * first column, where the value that was divided out is kept instead. */
typedef struct {
    kk_context *ctx;
    kk_peeling columns;
    kk_sparse rows;
    int *row_of;   /* for each column, or -1 */
    mpq_ptr work;  /* the row being reduced, then one spare number */
    bool *touched; /* its columns that may not be zero */
    int pending;   /* their number */
    bool *independent;
} echelon;

static mpq_ptr touch(echelon *self, int column) {
    self->pending += !self->touched[column];
    self->touched[column] = true;
    return self->work + column;
}

static void cancel(echelon *self, int column) {
    int row = self->row_of[column];
    for (int i = kk_group_start(&self->rows.rows, row) + 1; i < self->rows.rows.ends.at[row]; i++)
        kk_add_product(self->ctx, touch(self, self->rows.rows.items.at[i]), 1, self->work + column,
                       self->rows.values.at[i], self->work + self->rows.columns);
}

static mpq_ptr keep(echelon *self, int column, mpq_srcptr pivot) {
    mpq_ptr entry = kk_sparse_entry(&self->rows, column);
    kk_mpq_set(self->ctx, entry, self->work + column);
    if (pivot) {
        kk_mpq_div(self->ctx, entry, entry, pivot);
        kk_mpq_neg(self->ctx, entry, entry);
    }
    kk_rational_work(self->ctx, entry);
    return entry;
}

static bool add_row(echelon *self, const kk_sparse *matrix, int row) {
    int column = matrix->columns;
    for (int i = kk_group_start(&matrix->rows, row); i < matrix->rows.ends.at[row]; i++) {
        int place = self->columns.position[matrix->rows.items.at[i]];
        kk_mpq_set(self->ctx, touch(self, place), matrix->values.at[i]);
        if (place < column) column = place;
    }
    kk_work(self->ctx, matrix->columns - column);
    mpq_srcptr pivot = NULL;
    for (; self->pending > 0; column++) {
        if (!self->touched[column]) continue;
        self->touched[column] = false;
        self->pending--;
        if (mpq_sgn(self->work + column) == 0) continue;
        if (pivot) {
            keep(self, column, pivot);
        } else if (self->row_of[column] >= 0) {
            cancel(self, column);
        } else {
            self->row_of[column] = kk_sparse_rows(&self->rows);
            pivot = keep(self, column, NULL);
        }
        kk_mpq_set_si(self->ctx, self->work + column, 0, 1);
    }
    if (pivot) kk_sparse_end_row(&self->rows);
    return pivot != NULL;
}

static echelon eliminate(kk_pool *pool, const kk_sparse *matrix) {
    int columns = matrix->columns, rows = kk_sparse_rows(matrix);
    echelon self = {pool->ctx,
                    kk_peel_groups(pool, &matrix->rows, columns),
                    kk_sparse_new(pool, columns),
                    .row_of = kk_ints(pool, columns, -1),
                    .work = kk_rationals(pool, (size_t)columns + 1),
                    .touched = KK_NEW(pool, bool, columns),
                    .independent = KK_NEW(pool, bool, rows)};
    self.rows.rows = (kk_groups){kk_int_list_new(pool, rows), kk_int_list_new(pool, rows)};
    self.rows.values.at = KK_NEW(pool, mpq_ptr, rows);
    self.rows.values.capacity = rows;
    for (int r = 0; r < rows; r++) {
        kk_progress(pool->ctx, "eliminating exactly", (double)r / rows);
        self.independent[r] = add_row(&self, matrix, r);
    }
    return self;
}

/* Its rank is a bound from below. A row with a denominator that the prime divides becomes zero. */
static kk_rows to_residues(kk_pool *pool, const kk_sparse *matrix) {
    int count = matrix->values.count;
    kk_rows residues = {
        matrix->columns, matrix->rows, {KK_NEW(pool, kk_scalar, count), count, count}};
    for (int r = 0, i = 0; r < kk_sparse_rows(matrix); r++) {
        bool defined = true;
        for (; i < matrix->rows.ends.at[r]; i++) {
            kk_residue inverse = kk_mod_inverse(kk_mod_integer(mpq_denref(matrix->values.at[i])));
            defined = defined && inverse != 0;
            residues.values.at[i].residue =
                kk_mod_mul(kk_mod_integer(mpq_numref(matrix->values.at[i])), inverse);
        }
        for (int k = kk_group_start(&matrix->rows, r); !defined && k < i; k++)
            residues.values.at[k].residue = 0;
        kk_work(pool->ctx, 50 * (int64_t)kk_group_size(&matrix->rows, r));
    }
    return residues;
}

int kk_sparse_rank(kk_context *ctx, const kk_sparse *matrix, int width, int most) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_rows residues = to_residues(scratch, matrix);
    int rank = kk_modular_rank(ctx, &residues, width, most);
    if (rank < most && rank < kk_sparse_rows(matrix)) {
        echelon form = eliminate(scratch, matrix);
        rank = kk_sparse_rows(&form.rows);
    }
    kk_pool_free(scratch);
    return rank;
}

bool *kk_sparse_basis(kk_pool *pool, const kk_sparse *matrix) {
    return eliminate(pool, matrix).independent;
}

/* The solution with 1 in one column that has no pivot, and 0 in the others. */
static void substitute_back(const echelon *form, int free_column, mpq_ptr vector) {
    const int *order = form->columns.order;
    const kk_groups *rows = &form->rows.rows;
    kk_mpq_set_si(form->ctx, vector + order[free_column], 1, 1);
    for (int column = free_column - 1; column >= 0; column--) {
        int row = form->row_of[column];
        if (row < 0) continue;
        for (int i = kk_group_start(rows, row) + 1; i < rows->ends.at[row]; i++)
            kk_add_product(form->ctx, vector + order[column], 1, form->rows.values.at[i],
                           vector + order[rows->items.at[i]], form->work);
        kk_work(form->ctx, kk_group_size(rows, row));
    }
}

kk_points kk_sparse_kernel(kk_pool *pool, const kk_sparse *matrix) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    echelon form = eliminate(scratch, matrix);
    int columns = matrix->columns;
    kk_points kernel = kk_points_new(pool, columns - kk_sparse_rows(&form.rows), columns, true);
    for (int column = 0, found = 0; column < columns; column++) {
        if (form.row_of[column] < 0) substitute_back(&form, column, kk_point(kernel, found++));
    }
    kk_pool_free(scratch);
    return kernel;
}

/* Sorts a permutation by swaps, and returns whether their number was odd. */
static bool sort_is_odd(int *permutation, int count) {
    bool odd = false;
    for (int i = 0; i < count; i++) {
        for (int j; (j = permutation[i]) != i; odd = !odd) {
            permutation[i] = permutation[j];
            permutation[j] = j;
        }
    }
    return odd;
}

void kk_sparse_determinant(kk_context *ctx, const kk_sparse *matrix, mpq_ptr result) {
    kk_pool *scratch = kk_scratch(ctx);
    echelon form = eliminate(scratch, matrix);
    int size = matrix->columns;
    bool regular = kk_sparse_rows(&form.rows) == size;
    kk_mpq_set_si(ctx, result, regular, 1);
    for (int row = 0; regular && row < size; row++) {
        kk_mpq_mul(ctx, result, result, form.rows.values.at[kk_group_start(&form.rows.rows, row)]);
        kk_rational_work(ctx, result);
    }
    if (regular && sort_is_odd(form.row_of, size) != sort_is_odd(form.columns.order, size))
        kk_mpq_neg(ctx, result, result);
    kk_pool_free(scratch);
}
