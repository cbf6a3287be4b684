/* Subspaces of R^6. Ranks come from a one-sided Jacobi SVD, which at this size needs no memory
 * and is much faster than a call to LAPACK. A tolerance is the sine of an angle. */
#ifndef KIKU_ASSEMBLY_SUBSPACE_H
#define KIKU_ASSEMBLY_SUBSPACE_H

#include "assembly/twist.h"

typedef struct {
    int count;
    kk_twist basis[6]; /* orthonormal */
} kk_subspace;

/* Adds a vector that is known to lie outside. */
void kk_subspace_add(kk_subspace *space, kk_twist vector);
kk_subspace kk_subspace_complement(const kk_subspace *space);
kk_subspace kk_subspace_sum(const kk_subspace *a, const kk_subspace *b, double tolerance);
kk_subspace kk_subspace_meet(const kk_subspace *a, const kk_subspace *b, double tolerance);

/* Changes the basis so that its turns are orthogonal, and those above the tolerance come first.
 * Returns their number. */
int kk_subspace_split(kk_subspace *space, double tolerance);

#endif
