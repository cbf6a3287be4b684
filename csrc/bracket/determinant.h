/* The determinant of a block matrix at given vectors, by sparse elimination. Point i has its
 * vector at `vectors + i * rank`. */
#ifndef KIKU_BRACKET_DETERMINANT_H
#define KIKU_BRACKET_DETERMINANT_H

#include "bracket/laplace.h"

/* Every modulus here is a prime below 2^62. */
static inline uint64_t kk_times_mod(uint64_t a, uint64_t b, uint64_t prime) {
    return (uint64_t)(__extension__(unsigned __int128) a * b % prime);
}
uint64_t kk_inverse_mod(uint64_t a, uint64_t prime);

uint64_t kk_block_residue(kk_context *ctx, const kk_block_matrix *matrix, const uint64_t *vectors,
                          uint64_t prime);

typedef struct {
    int sign;         /* 0 where the matrix is singular */
    double logarithm; /* of the size, which cannot overflow */
    double inverse;   /* the greatest entry met in the inverse, where a gradient was asked for */
} kk_real_determinant;

/* Unless `gradient` is NULL, adds to it `weight` times the logarithm's derivatives by the vectors.
 */
kk_real_determinant kk_block_real(kk_context *ctx, const kk_block_matrix *matrix,
                                  const double *vectors, double weight, double *gradient);

#endif
