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
