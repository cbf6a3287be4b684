/* What a lazy polynomial multiplies and divides: a determinant, or a short sum of terms. */
#ifndef KIKU_BRACKET_PART_H
#define KIKU_BRACKET_PART_H

#include "bracket/determinant.h"

/* The coefficients of a sum stay below 2 to this power. */
enum { KK_COEFFICIENT_BITS = 20 };

typedef struct {
    kk_block_matrix matrix;
    int exponent; /* 1 above the line, -1 below */
    /* Where there are terms, the blocks of the matrix are their brackets, one term after another.
     * So points are renumbered, and apexes added, alike in both kinds. */
    int terms;
    const int *coefficients;
} kk_lazy_part;

static inline kk_lazy_part kk_determinant_part(kk_block_matrix matrix, int exponent) {
    return (kk_lazy_part){matrix, exponent, 0, NULL};
}
/* All terms of `p` have one degree. */
kk_lazy_part kk_sum_part(kk_pool *pool, const kk_polynomial *p, int exponent);

static inline int kk_part_degree(const kk_lazy_part *part) {
    return part->terms ? part->matrix.blocks / part->terms : part->matrix.blocks;
}
/* Adds the exponent to `weights`, as often as each point stands in a term. */
void kk_part_weigh(kk_context *ctx, const kk_lazy_part *part, int *weights);

/* These three leave the exponent out, and are otherwise as for a block matrix. The gradient of a
 * sum is right only where no term is zero. */
kk_polynomial kk_part_expand(kk_pool *pool, const kk_lazy_part *part);
uint64_t kk_part_residue(kk_context *ctx, const kk_lazy_part *part, const uint64_t *vectors,
                         uint64_t prime);
kk_real_determinant kk_part_real(kk_context *ctx, const kk_lazy_part *part, const double *vectors,
                                 double weight, double *gradient);

#endif
