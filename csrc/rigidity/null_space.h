/* The dependencies among the rows of a sparse matrix of floats, as an orthonormal basis whose
 * vectors are made only when they are asked for. */
#ifndef KIKU_RIGIDITY_NULL_SPACE_H
#define KIKU_RIGIDITY_NULL_SPACE_H

#include "base/linalg.h"
#include "rigidity/qr.h"

typedef struct {
    kk_rows matrix;
    kk_stages stages;
    double norm;      /* the greatest singular value */
    double tolerance; /* singular values up to this share of it are zero */
} kk_null_problem;

typedef struct kk_null_space {
    int count, length;
    kk_qr qr;
    kk_int_list plain; /* the columns of Q that are in the basis */
    kk_matrix hidden;  /* the rest of the basis, as weights of the columns of Q */
    /* If set, those are in turn weights of this other basis. */
    const struct kk_null_space *within;
} kk_null_space;

enum { KK_BY_TOLERANCE = -1 };

/* The `count` left singular vectors of least value, the greatest last; or all that the tolerance
 * admits. */
kk_null_space *kk_null_space_of(kk_pool *pool, const kk_null_problem *problem, int count);
/* The `count` dimensions of a space that are nearest to being at right angles to all the rows. */
kk_null_space *kk_null_space_within(kk_pool *pool, const kk_null_space *space, const kk_rows *rows,
                                    int count);

/* The basis vectors from `first` on, as the rows of a matrix. */
kk_matrix kk_null_vectors(kk_pool *pool, const kk_null_space *space, int first, int count);
/* For each row: the sum of the basis vectors with those weights. */
kk_matrix kk_null_combine(kk_pool *pool, const kk_null_space *space, kk_matrix weights);
/* For each row: its products with the basis vectors. */
kk_matrix kk_null_weigh(kk_pool *pool, const kk_null_space *space, kk_matrix vectors);
/* The part of a vector that lies in the space. */
double *kk_null_part(kk_pool *pool, const kk_null_space *space, double *vector);

#endif
