#include "rigidity/field.h"

kk_residue kk_mod_inverse(kk_residue a) {
    int64_t r0 = (int64_t)KK_PRIME, r1 = (int64_t)a, t0 = 0, t1 = 1;
    while (r1 != 0) {
        int64_t quotient = r0 / r1, r2 = r0 % r1, t2 = t0 - quotient * t1;
        r0 = r1, r1 = r2;
        t0 = t1, t1 = t2;
    }
    return (kk_residue)(t0 < 0 ? t0 + (int64_t)KK_PRIME : t0);
}

kk_residue kk_mod_integer(mpz_srcptr value) {
    _Static_assert(sizeof(unsigned long) >= sizeof(kk_residue), "GMP must take a 61-bit divisor");
    return mpz_fdiv_ui(value, KK_PRIME);
}

kk_residue kk_mod_determinant(kk_context *ctx, kk_residue *matrix, int size) {
    kk_residue determinant = 1;
    size_t stride = (size_t)size;
    for (int c = 0; c < size; c++) {
        kk_residue *pivot = matrix + c * stride;
        for (int r = c + 1; r < size && !pivot[c]; r++) {
            if (!matrix[r * stride + c]) continue;
            for (int j = c; j < size; j++) pivot[j] = kk_mod_add(pivot[j], matrix[r * stride + j]);
        }
        if (!pivot[c]) return 0;
        determinant = kk_mod_mul(determinant, pivot[c]);
        kk_residue inverse = kk_mod_inverse(pivot[c]);
        for (int r = c + 1; r < size; r++) {
            kk_residue *row = matrix + r * stride, factor = kk_mod_mul(row[c], inverse);
            for (int j = c + 1; factor && j < size; j++)
                row[j] = kk_mod_sub(row[j], kk_mod_mul(factor, pivot[j]));
            kk_work(ctx, factor ? size - c : 1);
        }
    }
    return determinant;
}

/* The pivot, which is -1, is not stored. */
typedef struct {
    int start, count; /* in `entries`; the start is -1 where the column has no pivot */
} pivot_row;

struct kk_echelon {
    kk_pool *pool;
    int columns, words, rank;
    pivot_row *pivots;
    KK_LIST(kk_mod_entry) entries, rest;
    kk_residue *row;   /* the one being reduced; zeros between calls */
    uint64_t *touched; /* a bit for each of its columns that may not be zero */
};

kk_echelon *kk_echelon_new(kk_pool *pool, int columns, int tags) {
    kk_echelon *echelon = KK_NEW(pool, kk_echelon, 1);
    *echelon = (kk_echelon){.pool = pool, .columns = columns, .words = (columns + tags) / 64 + 1};
    echelon->pivots = KK_NEW(pool, pivot_row, columns);
    echelon->row = KK_NEW(pool, kk_residue, columns + tags);
    echelon->touched = KK_NEW(pool, uint64_t, echelon->words);
    for (int c = 0; c < columns; c++) echelon->pivots[c].start = -1;
    return echelon;
}

int kk_echelon_rank(const kk_echelon *echelon) { return echelon->rank; }

/* Returns how many columns were touched for the first time. */
static int add_multiple(kk_echelon *echelon, kk_residue factor, const kk_mod_entry *entries,
                        int count) {
    kk_residue *row = echelon->row;
    int fresh = 0;
    for (int i = 0; i < count; i++) {
        unsigned column = (unsigned)entries[i].column;
        if (!row[column]) {
            uint64_t bit = UINT64_C(1) << column % 64;
            fresh += !(echelon->touched[column / 64] & bit);
            echelon->touched[column / 64] |= bit;
        }
        row[column] = kk_mod_add(row[column], kk_mod_mul(factor, entries[i].value));
    }
    return fresh;
}

/* Cancels entries up to the first that has no pivot row, and moves what is left into `rest`. */
static bool reduces_to_zero(kk_echelon *echelon, const kk_mod_entry *entries, int count) {
    int word = echelon->words, pending = add_multiple(echelon, 1, entries, count);
    for (int i = 0; i < count; i++) {
        if (entries[i].column / 64 < word) word = entries[i].column / 64;
    }
    echelon->rest.count = 0;
    for (; pending > 0; pending--) {
        while (!echelon->touched[word]) word++;
        int column = 64 * word + __builtin_ctzll(echelon->touched[word]);
        kk_residue value = echelon->row[column];
        echelon->touched[word] &= echelon->touched[word] - 1;
        echelon->row[column] = 0;
        if (!value) continue;
        if (echelon->rest.count || column >= echelon->columns ||
            echelon->pivots[column].start < 0) {
            KK_PUSH(echelon->pool, echelon->rest, (kk_mod_entry){column, value});
            continue;
        }
        pivot_row pivot = echelon->pivots[column];
        pending += add_multiple(echelon, value, echelon->entries.at + pivot.start, pivot.count);
        kk_work(echelon->pool->ctx, pivot.count + 1);
    }
    kk_work(echelon->pool->ctx, 100 + echelon->rest.count);
    return echelon->rest.count == 0 || echelon->rest.at[0].column >= echelon->columns;
}

bool kk_echelon_add(kk_echelon *echelon, const kk_mod_entry *row, int count) {
    if (reduces_to_zero(echelon, row, count)) return false;
    const kk_mod_entry *rest = echelon->rest.at;
    int length = echelon->rest.count;
    kk_check_limit(echelon->pool->ctx, KK_LIMIT_MATRIX_ENTRIES,
                   (double)echelon->entries.count + length, "matrix entries");
    KK_RESERVE(echelon->pool, echelon->entries, length);
    echelon->pivots[rest[0].column] = (pivot_row){echelon->entries.count, length - 1};
    kk_residue scale = kk_mod_sub(0, kk_mod_inverse(rest[0].value));
    for (int i = 1; i < length; i++)
        echelon->entries.at[echelon->entries.count++] =
            (kk_mod_entry){rest[i].column, kk_mod_mul(scale, rest[i].value)};
    echelon->rank++;
    return true;
}

const kk_mod_entry *kk_echelon_remainder(const kk_echelon *echelon, int *count) {
    *count = echelon->rest.count;
    return echelon->rest.at;
}

void kk_echelon_solution(const kk_echelon *echelon, kk_random *random, kk_residue *vector) {
    for (int c = echelon->columns - 1; c >= 0; c--) {
        pivot_row pivot = echelon->pivots[c];
        vector[c] = pivot.start < 0 ? kk_mod_random(random) : 0;
        for (int i = 0; i < pivot.count; i++) {
            kk_mod_entry entry = echelon->entries.at[pivot.start + i];
            if (entry.column < echelon->columns)
                vector[c] = kk_mod_add(vector[c], kk_mod_mul(entry.value, vector[entry.column]));
        }
        kk_work(echelon->pool->ctx, pivot.count + 1);
    }
}
