#include "bracket/determinant.h"

#include "base/linalg.h"
#include "base/vec.h"

/* Residues and floats share the elimination, whose work is mostly bookkeeping. */
typedef union {
    uint64_t residue;
    double real;
} number;

typedef struct {
    int index;
    number value;
} cell;
typedef KK_LIST(cell) cell_list;

typedef struct {
    int row, column;
    number value;
    cell_list multipliers; /* of the rows that it cleared */
} pivot;

typedef struct {
    kk_pool *pool;
    int size;
    uint64_t prime;     /* 0 for floats */
    cell_list *rows;    /* zeros that arise stay, since derivatives flow through them */
    kk_int_list *users; /* the rows with a cell in each column, pivot rows included */
    int *open_users;    /* the number of the others; -1 once the column is done */
    bool *row_done;
    int *place;   /* of each column in the pivot's row, or -1 */
    int *matched; /* for each cell of the pivot's row, the last row that had its column */
    pivot *pivots;
} elimination;

uint64_t kk_inverse_mod(uint64_t a, uint64_t prime) {
    int64_t factor = 1, other_factor = 0;
    for (uint64_t other = prime; a > 1;) {
        int64_t next_factor = other_factor - (int64_t)(other / a) * factor;
        uint64_t next = other % a;
        other = a;
        other_factor = factor;
        a = next;
        factor = next_factor;
    }
    return factor < 0 ? (uint64_t)(factor + (int64_t)prime) : (uint64_t)factor;
}

static void add_cell(elimination *work, int row, int column, number value) {
    KK_PUSH(work->pool, work->rows[row], (cell){column, value});
    KK_PUSH(work->pool, work->users[column], row);
    work->open_users[column]++;
}

static elimination set_out(kk_context *ctx, const kk_block_matrix *matrix, uint64_t prime,
                           const uint64_t *residues, const double *reals) {
    kk_pool *pool = kk_scratch(ctx);
    int size = matrix->rows, rank = matrix->rank;
    elimination work = {.pool = pool,
                        .size = size,
                        .prime = prime,
                        .rows = KK_NEW(pool, cell_list, size),
                        .users = KK_NEW(pool, kk_int_list, size),
                        .open_users = KK_NEW(pool, int, size),
                        .row_done = KK_NEW(pool, bool, size),
                        .place = kk_ints(pool, size, -1),
                        .matched = KK_NEW(pool, int, size),
                        .pivots = KK_NEW(pool, pivot, size)};
    for (int i = 0; i < matrix->first[size]; i++) {
        kk_block_entry entry = matrix->entries[i];
        for (int k = 0, at = entry.point * rank; k < rank; k++, at++) {
            number value = {0};
            if (reals) value.real = entry.sign * reals[at];
            if (residues)
                value.residue = entry.sign > 0 ? residues[at] : (prime - residues[at]) % prime;
            add_cell(&work, entry.row, entry.block * rank + k, value);
        }
    }
    return work;
}

static int sparsest_column(const elimination *work) {
    int best = -1;
    for (int column = 0; column < work->size; column++) {
        int users = work->open_users[column];
        if (users >= 0 && (best < 0 || users < work->open_users[best])) best = column;
    }
    kk_work(work->pool->ctx, work->size);
    return best;
}

/* Takes a column's cells out of the open rows. */
static cell_list extract_column(elimination *work, int column) {
    int count = work->open_users[column];
    cell_list cells = {KK_NEW(work->pool, cell, count), 0, count};
    for (int i = 0; i < work->users[column].count; i++) {
        int row = work->users[column].at[i];
        if (work->row_done[row]) continue;
        cell *found = work->rows[row].at;
        while (found->index != column) found++;
        cells.at[cells.count++] = (cell){row, found->value};
        *found = work->rows[row].at[--work->rows[row].count];
    }
    work->open_users[column] = -1;
    return cells;
}

static double magnitude(const elimination *work, number value) {
    return work->prime ? value.residue != 0 : fabs(value.real);
}

/* The cell with the shortest row among those that are large enough to be stable, or -1. */
static int choose_pivot(const elimination *work, cell_list cells) {
    double largest = 0;
    for (int i = 0; i < cells.count; i++)
        largest = kk_max(largest, magnitude(work, cells.at[i].value));
    int best = -1;
    for (int i = 0; largest > 0 && i < cells.count; i++) {
        if (4 * magnitude(work, cells.at[i].value) < largest) continue;
        if (best < 0 ||
            work->rows[cells.at[i].index].count < work->rows[cells.at[best].index].count)
            best = i;
    }
    return best;
}

/* A multiplier, with Shoup's quotient, which spares a division in each product. */
typedef struct {
    number value;
    uint64_t prime, quotient;
} multiplier;

static number less_multiple(number from, multiplier by, number value) {
    if (!by.prime) return (number){.real = from.real - by.value.real * value.real};
    uint64_t guess = (uint64_t)(__extension__(unsigned __int128) by.quotient * value.residue >> 64);
    uint64_t product = by.value.residue * value.residue - guess * by.prime;
    product -= product >= by.prime ? by.prime : 0;
    return (number){from.residue - product + (from.residue < product ? by.prime : 0)};
}

static void subtract_row(elimination *work, int row, number times, cell_list source) {
    multiplier by = {times, work->prime, 0};
    if (by.prime)
        by.quotient = (uint64_t)((__extension__(unsigned __int128) times.residue << 64) / by.prime);
    cell_list target = work->rows[row];
    int found = 0;
    for (int i = 0; i < target.count; i++) {
        int place = work->place[target.at[i].index];
        if (place < 0) continue;
        target.at[i].value = less_multiple(target.at[i].value, by, source.at[place].value);
        work->matched[place] = row;
        found++;
    }
    for (int i = 0; found < source.count && i < source.count; i++) {
        if (work->matched[i] == row) continue;
        add_cell(work, row, source.at[i].index, less_multiple((number){0}, by, source.at[i].value));
    }
    kk_work(work->pool->ctx, 2 * (int64_t)(target.count + source.count));
}

static void clear_column(elimination *work, const pivot *step) {
    cell_list source = work->rows[step->row];
    for (int i = 0; i < source.count; i++) {
        work->place[source.at[i].index] = i;
        work->matched[i] = -1;
        work->open_users[source.at[i].index]--;
    }
    uint64_t inverse = work->prime ? kk_inverse_mod(step->value.residue, work->prime) : 0;
    for (int i = 0; i < step->multipliers.count; i++) {
        number *times = &step->multipliers.at[i].value;
        if (work->prime) {
            times->residue = kk_times_mod(times->residue, inverse, work->prime);
        } else {
            times->real /= step->value.real;
        }
        subtract_row(work, step->multipliers.at[i].index, *times, source);
    }
    for (int i = 0; i < source.count; i++) work->place[source.at[i].index] = -1;
}

static int sign_of_pivots(const elimination *work) {
    int *column_of = work->matched;
    for (int i = 0; i < work->size; i++) column_of[work->pivots[i].row] = work->pivots[i].column;
    return kk_permutation_sign(column_of, work->size);
}

/* The determinant is the product of the pivots and the result, which is 0 if there is no pivot. */
static int eliminate(elimination *work) {
    double cells_kept = 0;
    for (int i = 0; i < work->size; i++) {
        int column = sparsest_column(work);
        cell_list cells = extract_column(work, column);
        int best = choose_pivot(work, cells);
        if (best < 0) return 0;
        cell chosen = cells.at[best];
        cells.at[best] = cells.at[--cells.count];
        work->pivots[i] = (pivot){chosen.index, column, chosen.value, cells};
        work->row_done[chosen.index] = true;
        cells_kept += cells.count + work->rows[chosen.index].count;
        kk_check_limit(work->pool->ctx, KK_LIMIT_MATRIX_ENTRIES, cells_kept, "matrix entries");
        clear_column(work, work->pivots + i);
    }
    return sign_of_pivots(work);
}

uint64_t kk_block_residue(kk_context *ctx, const kk_block_matrix *matrix, const uint64_t *vectors,
                          uint64_t prime) {
    elimination work = set_out(ctx, matrix, prime, vectors, NULL);
    int sign = eliminate(&work);
    uint64_t product = sign < 0 ? prime - 1 : (uint64_t)sign;
    for (int i = 0; sign && i < work.size; i++)
        product = kk_times_mod(product, work.pivots[i].value.residue, prime);
    kk_pool_free(work.pool);
    return product;
}

/* The derivatives of log |det| by the entries are the transposed inverse. Running the elimination
 * backwards finds them at every cell that it touched, at twice its cost. */
static kk_matrix differentiate(const elimination *work) {
    kk_matrix by = kk_matrix_new(work->pool, work->size, work->size);
    for (int i = work->size - 1; i >= 0; i--) {
        pivot step = work->pivots[i];
        cell_list source = work->rows[step.row];
        double *by_source = kk_row(by, step.row);
        by_source[step.column] = 1 / step.value.real;
        for (int j = 0; j < step.multipliers.count; j++) {
            double *by_target = kk_row(by, step.multipliers.at[j].index), along = 0;
            double times = step.multipliers.at[j].value.real;
            for (int k = 0; k < source.count; k++) {
                along += by_target[source.at[k].index] * source.at[k].value.real;
                by_source[source.at[k].index] -= times * by_target[source.at[k].index];
            }
            by_target[step.column] = -along / step.value.real;
            by_source[step.column] -= times * by_target[step.column];
            kk_work(work->pool->ctx, 2 * (int64_t)source.count);
        }
    }
    return by;
}

/* Returns the greatest derivative by an entry. */
static double add_gradient(const kk_block_matrix *matrix, kk_matrix by, double weight,
                           double *gradient) {
    double greatest = 0;
    for (int i = 0; i < matrix->first[matrix->rows]; i++) {
        kk_block_entry entry = matrix->entries[i];
        for (int k = 0; k < matrix->rank; k++) {
            double slope = kk_row(by, entry.row)[entry.block * matrix->rank + k];
            gradient[entry.point * matrix->rank + k] += weight * entry.sign * slope;
            greatest = isfinite(slope) ? kk_max(greatest, fabs(slope)) : INFINITY;
        }
    }
    return greatest;
}

kk_real_determinant kk_block_real(kk_context *ctx, const kk_block_matrix *matrix,
                                  const double *vectors, double weight, double *gradient) {
    if (gradient)
        kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, (double)matrix->rows * matrix->rows,
                       "matrix entries");
    elimination work = set_out(ctx, matrix, 0, NULL, vectors);
    kk_real_determinant result = {eliminate(&work), 0, 0};
    for (int i = 0; result.sign && i < work.size; i++) {
        if (work.pivots[i].value.real < 0) result.sign = -result.sign;
        result.logarithm += log(fabs(work.pivots[i].value.real));
    }
    if (result.sign && gradient)
        result.inverse = add_gradient(matrix, differentiate(&work), weight, gradient);
    kk_pool_free(work.pool);
    return result;
}
