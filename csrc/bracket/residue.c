#include "bracket/residue.h"

kk_residue *kk_random_vectors(kk_pool *pool, int count, int rank, kk_random *random) {
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)count * rank, "coordinates");
    kk_residue *vectors = KK_NEW(pool, kk_residue, count * rank);
    for (int i = 0; i < count * rank; i++) vectors[i] = kk_mod_random(random);
    return vectors;
}

kk_residue kk_bracket_residue(kk_context *ctx, int rank, const int *points,
                              const kk_residue *vectors) {
    kk_residue *matrix = KK_NEW(ctx->scratch, kk_residue, rank * rank);
    for (int i = 0; i < rank * rank; i++) matrix[i] = vectors[points[i / rank] * rank + i % rank];
    kk_residue value = kk_mod_determinant(ctx, matrix, rank);
    kk_free(ctx->scratch, matrix);
    kk_work(ctx, 200 * (int64_t)rank);
    return value;
}

kk_residue kk_polynomial_residue(kk_context *ctx, const kk_polynomial *p,
                                 const kk_residue *vectors) {
    kk_residue total = 0;
    for (int term = 0; term < p->count; term++) {
        kk_residue product = kk_mod_integer(p->coefficients + term);
        for (int at = p->first[term]; at < p->first[term + 1]; at += p->rank)
            product =
                kk_mod_mul(product, kk_bracket_residue(ctx, p->rank, p->points + at, vectors));
        total = kk_mod_add(total, product);
    }
    return total;
}

void kk_fail_by_chance(kk_context *ctx) {
    kk_fail(ctx, "internal", "the random points are in special position");
}
