/* Arithmetic and elimination modulo the prime 2^61 - 1. */
#ifndef KIKU_RIGIDITY_FIELD_H
#define KIKU_RIGIDITY_FIELD_H

#include "base/exact.h"
#include "base/random.h"

#define KK_PRIME ((UINT64_C(1) << 61) - 1)

typedef uint64_t kk_residue; /* always below KK_PRIME */

static inline kk_residue kk_mod_add(kk_residue a, kk_residue b) {
    return a + b >= KK_PRIME ? a + b - KK_PRIME : a + b;
}
static inline kk_residue kk_mod_sub(kk_residue a, kk_residue b) {
    return a >= b ? a - b : a + KK_PRIME - b;
}
static inline kk_residue kk_mod_mul(kk_residue a, kk_residue b) {
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return kk_mod_add((uint64_t)product & KK_PRIME, (uint64_t)(product >> 61));
}
static inline kk_residue kk_mod_random(kk_random *random) {
    return kk_random_bits(random) % KK_PRIME;
}
/* Zero gives zero. */
kk_residue kk_mod_inverse(kk_residue a);
kk_residue kk_mod_integer(mpz_srcptr value);

/* The determinant of a square matrix, given row by row, which is overwritten. */
kk_residue kk_mod_determinant(kk_context *ctx, kk_residue *matrix, int size);

typedef struct {
    int column;
    kk_residue value;
} kk_mod_entry;

/* A sparse echelon form that grows row by row. A row's pivot is its lowest column, so it stays
 * sparse if the columns that few rows use come first. */
typedef struct kk_echelon kk_echelon;

/* Only the first `columns` can be pivots. The `tags` after them are carried along: give row i a 1
 * in column `columns + i`, and the remainder of a dependent row is its dependency. */
kk_echelon *kk_echelon_new(kk_pool *pool, int columns, int tags);
int kk_echelon_rank(const kk_echelon *echelon);
/* Adds the row if it is independent. Entries come in any order; those of one column add up. */
bool kk_echelon_add(kk_echelon *echelon, const kk_mod_entry *row, int count);
/* The non-zero tags, ascending, left of the dependent row of the last call. */
const kk_mod_entry *kk_echelon_remainder(const kk_echelon *echelon, int *count);
/* Fills `vector` (one value for each column) with a random solution of all the rows. */
void kk_echelon_solution(const kk_echelon *echelon, kk_random *random, kk_residue *vector);

#endif
