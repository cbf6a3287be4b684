/* Gaussian elimination, one row after another. Unlike LAPACK it tells which rows depend on earlier
 * ones, skips zeros, can be cancelled, and allocates nothing once it is set up. */
#ifndef KIKU_LINKAGE_ELIMINATION_H
#define KIKU_LINKAGE_ELIMINATION_H

#include "base/linalg.h"
#include "base/random.h"

typedef struct {
    kk_matrix system; /* one column for each unknown, then the right-hand side */
    int unknowns;
    int *pivot; /* the column of each row's pivot, or -1 for a dependent row */
} kk_elimination;

kk_elimination kk_elimination_new(kk_pool *pool, int rows, int unknowns);
void kk_elimination_clear(kk_elimination *echelon);

/* Returns the rank. A row with nothing left above `tolerance` is dependent. */
int kk_elimination_reduce(kk_context *ctx, kk_elimination *echelon, double tolerance);

/* The rest need a reduced system. Unknowns with no pivot keep the values that x holds. */
void kk_elimination_solve(const kk_elimination *echelon, double *x);
/* A random solution for a right-hand side of zeros, with 1 as its largest entry, or all zeros. */
void kk_elimination_null_vector(const kk_elimination *echelon, kk_random *random, double *x);
/* Of the independent rows, which must be as many as the unknowns: the determinant's sign, and the
 * determinant with each row multiplied by `gain`. */
int kk_elimination_sign(const kk_elimination *echelon);
double kk_elimination_determinant(const kk_elimination *echelon, double gain);

#endif
