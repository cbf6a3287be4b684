/* A point stands in few entries of a matrix, so its move is a change of low rank. With the inverse
 * at hand, the determinant changes by a small determinant (the matrix determinant lemma). */
#include "bracket/probe.h"

#include "bracket/residue.h"
#include "rigidity/reducer.h"
#include "rigidity/skeleton.h"

typedef struct {
    kk_groups entries_of; /* each point */
    kk_scalar *inverse;   /* column by column */
} inverted;

struct kk_probe {
    kk_pool *pool;
    const kk_lazy *lazy;
    kk_random random;
    kk_residue *vectors, *directions;
    KK_LIST(inverted) parts;
};

static kk_term_list row_of(kk_pool *pool, const kk_probe *probe, const kk_block_matrix *matrix,
                           int row) {
    kk_term_list terms = {0};
    for (int i = matrix->first[row]; i < matrix->first[row + 1]; i++) {
        kk_block_entry entry = matrix->entries[i];
        for (int k = 0; k < matrix->rank; k++) {
            kk_residue value = probe->vectors[entry.point * matrix->rank + k];
            KK_PUSH(pool, terms,
                    (kk_term){entry.block * matrix->rank + k,
                              {entry.sign > 0 ? value : kk_mod_sub(0, value)}});
        }
    }
    return terms;
}

static kk_scalar *invert(kk_probe *probe, const kk_block_matrix *matrix) {
    kk_context *ctx = probe->pool->ctx;
    size_t size = (size_t)matrix->rows;
    kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, (double)(size * size), "matrix entries");
    kk_pool *scratch = kk_scratch(ctx);
    kk_reducer *reducer = kk_reducer_new(scratch, matrix->rows, 0);
    kk_term_list *rows = KK_NEW(scratch, kk_term_list, size);
    for (int row = 0; row < matrix->rows; row++) {
        rows[row] = row_of(scratch, probe, matrix, row);
        kk_reducer_expect(reducer, rows[row].at, rows[row].count, 1);
    }
    for (int row = 0; row < matrix->rows; row++) {
        kk_reducer_expect(reducer, rows[row].at, rows[row].count, -1);
        if (!kk_reducer_add(reducer, rows[row].at, rows[row].count, row)) kk_fail_by_chance(ctx);
    }
    kk_scalar *inverse = KK_NEW(probe->pool, kk_scalar, size * size);
    for (int row = 0; row < matrix->rows; row++)
        kk_reducer_complete(reducer, row, inverse + row * size);
    kk_pool_free(scratch);
    return inverse;
}

static kk_groups entries_by_point(kk_probe *probe, const kk_block_matrix *matrix) {
    int count = matrix->first[matrix->rows], *points = KK_NEW(probe->pool, int, count);
    for (int i = 0; i < count; i++) points[i] = matrix->entries[i].point;
    return kk_groups_by_key(probe->pool, points, count, probe->lazy->point_count);
}

void kk_probe_turn(kk_probe *probe, int point) {
    for (int k = 0, rank = probe->lazy->rank; k < rank; k++)
        probe->directions[point * rank + k] = kk_mod_random(&probe->random);
}

kk_probe *kk_probe_new(kk_pool *pool, const kk_lazy *lazy, uint64_t seed) {
    kk_probe *probe = KK_NEW(pool, kk_probe, 1);
    *probe = (kk_probe){pool, lazy, .random = {seed}};
    probe->vectors = kk_random_vectors(pool, lazy->point_count, lazy->rank, &probe->random);
    probe->directions = kk_random_vectors(pool, lazy->point_count, lazy->rank, &probe->random);
    return probe;
}

static void move_point(const kk_probe *probe, kk_residue *vectors, int point) {
    for (int i = point * probe->lazy->rank; point >= 0 && i < (point + 1) * probe->lazy->rank; i++)
        vectors[i] = kk_mod_add(vectors[i], probe->directions[i]);
}

kk_residue *kk_probe_vectors(kk_pool *pool, const kk_probe *probe, int moved) {
    kk_residue *vectors =
        KK_COPY(pool, kk_residue, probe->vectors, probe->lazy->point_count * probe->lazy->rank);
    move_point(probe, vectors, moved);
    return vectors;
}

/* Row i and column j: the direction in entry i, against the inverse's column for entry j. */
static kk_residue *influences(kk_pool *pool, const kk_probe *probe, int part, kk_int_list entries) {
    const kk_block_matrix *matrix = &probe->lazy->parts.at[part].matrix;
    kk_residue *table = KK_NEW(pool, kk_residue, entries.count * entries.count), *next = table;
    for (int i = 0, rank = matrix->rank; i < entries.count; i++) {
        kk_block_entry own = matrix->entries[entries.at[i]];
        for (int j = 0; j < entries.count; j++, next++) {
            size_t column = (size_t)matrix->entries[entries.at[j]].row;
            const kk_scalar *slice =
                probe->parts.at[part].inverse + column * (size_t)matrix->rows + own.block * rank;
            for (int k = 0; k < rank; k++)
                *next = kk_mod_add(
                    *next, kk_mod_mul(probe->directions[own.point * rank + k], slice[k].residue));
            if (own.sign < 0) *next = kk_mod_sub(0, *next);
        }
    }
    return table;
}

/* The value of a determinant at t = 0, 1, ... count - 1, over its value before any move. */
static kk_residue *ratios_of(kk_pool *pool, const kk_probe *probe, int part, const int points[2],
                             int count) {
    const kk_groups *entries_of = &probe->parts.at[part].entries_of;
    kk_int_list entries = {0};
    for (int p = 0; p < 2 && points[p] >= 0; p++) {
        for (int i = 0; i < kk_group_size(entries_of, points[p]); i++)
            KK_PUSH(pool, entries, kk_group(entries_of, points[p])[i]);
    }
    int size = entries.count, running = kk_group_size(entries_of, points[0]);
    const kk_residue *table = influences(pool, probe, part, entries);
    kk_residue *matrix = KK_NEW(pool, kk_residue, size * size),
               *ratios = KK_NEW(pool, kk_residue, count);
    for (int t = 0; t < count; t++) {
        for (int i = 0; i < size * size; i++)
            matrix[i] = i < running * size ? kk_mod_mul((kk_residue)t, table[i]) : table[i];
        for (int i = 0; i < size * size; i += size + 1) matrix[i] = kk_mod_add(matrix[i], 1);
        ratios[t] = kk_mod_determinant(pool->ctx, matrix, size);
    }
    return ratios;
}

/* A sum is small, and is simply evaluated. */
static kk_residue *values_of(kk_pool *pool, const kk_probe *probe, int part, const int points[2],
                             int count) {
    kk_residue *vectors = kk_probe_vectors(pool, probe, points[1]),
               *values = KK_NEW(pool, kk_residue, count);
    for (int t = 0; t < count; t++, move_point(probe, vectors, points[0]))
        values[t] = kk_part_residue(pool->ctx, probe->lazy->parts.at + part, vectors, KK_PRIME);
    return values;
}

kk_univariate kk_probe_line(kk_pool *pool, kk_probe *probe, int running, int moved) {
    int count = probe->lazy->weights[running] + 1;
    kk_residue *values = KK_NEW(pool, kk_residue, count);
    for (int t = 0; t < count; t++) values[t] = 1;
    kk_pool *scratch = kk_scratch(pool->ctx);
    for (int i = 0; i < probe->lazy->parts.count; i++) {
        const kk_lazy_part *part = probe->lazy->parts.at + i;
        if (i == probe->parts.count) {
            inverted fresh = {entries_by_point(probe, &part->matrix),
                              part->terms ? NULL : invert(probe, &part->matrix)};
            KK_PUSH(probe->pool, probe->parts, fresh);
        }
        if (kk_group_size(&probe->parts.at[i].entries_of, running) == 0) continue;
        const kk_residue *own = (part->terms ? values_of : ratios_of)(
            scratch, probe, i, (int[]){running, moved}, count);
        for (int t = 0; t < count; t++) {
            if (!own[t]) kk_fail_by_chance(pool->ctx);
            values[t] = kk_mod_mul(values[t], part->exponent > 0 ? own[t] : kk_mod_inverse(own[t]));
        }
    }
    kk_pool_free(scratch);
    kk_univariate line = kk_univariate_through(pool, values, count);
    if (line.degree != count - 1) kk_fail_by_chance(pool->ctx);
    return line;
}
