/* Determinants whose Laplace expansion is a bracket polynomial.
 *
 * The columns come in blocks of `rank`. In each block a row holds zeros, or plus or minus the
 * vector of one point. A deal gives every row to a block in which it has an entry, `rank` rows to
 * each; the determinant is the signed sum, over all deals, of one bracket for each block. In a
 * rigidity matrix the deals are orientations of the bars, and in a body-bar matrix they are fans.
 */
#ifndef KIKU_BRACKET_LAPLACE_H
#define KIKU_BRACKET_LAPLACE_H

#include "bracket/polynomial.h"

typedef struct {
    int row, block, point, sign;
} kk_block_entry;
typedef KK_LIST(kk_block_entry) kk_block_entries;

typedef struct {
    int rank, blocks, rows;
    int *first; /* where each row starts in `entries`, and where the last one ends */
    kk_block_entry *entries;
} kk_block_matrix;

/* The entries may come in any order. There are rank * blocks rows. */
kk_block_matrix kk_block_matrix_new(kk_pool *pool, int rank, int blocks,
                                    const kk_block_entry *entries, int count);
/* The matrix of one bracket. */
kk_block_matrix kk_block_matrix_of(kk_pool *pool, int rank, const int *points);

/* Sorts the permutation on the way. */
int kk_permutation_sign(int *places, int count);

/* `chosen` holds the number of each row's entry. Returns whether to go on. */
typedef bool kk_deal_visitor(void *data, const int *chosen, int sign);
void kk_laplace_visit(kk_context *ctx, const kk_block_matrix *matrix, kk_deal_visitor *visit,
                      void *data);

/* The number of deals, or something above `most` as soon as it is clear that there are more. */
double kk_laplace_count(kk_context *ctx, const kk_block_matrix *matrix, double most);
/* Refuses a matrix with more deals than the limits on terms allow. */
void kk_laplace_check(kk_context *ctx, const kk_block_matrix *matrix);
kk_polynomial kk_laplace_expand(kk_pool *pool, const kk_block_matrix *matrix);

#endif
