/* The singular value decomposition in stages, between which the host can cancel. For linalg.c. */
#ifndef KIKU_BASE_LARGE_SVD_H
#define KIKU_BASE_LARGE_SVD_H

#include "base/linalg.h"

/* Fills `svd`, whose vectors are zero and tell by their number how many are wanted. The entries of
 * `a` are finite. False if the iteration does not converge. */
bool kk_large_svd(kk_pool *scratch, kk_matrix a, kk_svd *svd);

#endif
