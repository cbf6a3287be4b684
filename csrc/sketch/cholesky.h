/* Sparse symmetric positive definite systems, for the normal equations of Newton's method. */
#ifndef KIKU_SKETCH_CHOLESKY_H
#define KIKU_SKETCH_CHOLESKY_H

#include "base/pool.h"

enum { KK_GRADIENT_WIDTH = 8 };

/* One row of a Jacobian. A column may appear twice; its values then add up. */
typedef struct {
    int count;
    int columns[KK_GRADIENT_WIDTH];
    double values[KK_GRADIENT_WIDTH];
} kk_gradient;

typedef struct kk_cholesky kk_cholesky;

/* Orders the columns by minimum degree, from the rows' pattern alone. */
kk_cholesky *kk_cholesky_new(kk_pool *pool, int columns, const kk_gradient *rows, int count);

/* Factors JᵀJ + damping · diag(weights), where J has the pattern given at the start. */
void kk_cholesky_factor(kk_cholesky *factors, const kk_gradient *rows, int count, double damping,
                        const double *weights);

/* The multiplications that one factoring takes. */
double kk_cholesky_cost(const kk_cholesky *factors);

void kk_cholesky_solve(const kk_cholesky *factors, double *vector);

#endif
