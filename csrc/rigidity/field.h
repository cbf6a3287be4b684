/* Arithmetic modulo the prime 2^61 - 1. */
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

#endif
