/* The rank and the two null spaces of a rigidity matrix of floats. Each answer is kept for the next
 * question, and a failure leaves what is kept as it was. */
#ifndef KIKU_RIGIDITY_NUMERIC_H
#define KIKU_RIGIDITY_NUMERIC_H

#include "rigidity/null_space.h"

typedef struct {
    kk_pool *pool;           /* its own, which holds all of it */
    kk_null_problem rows;    /* whose dependencies are the stresses */
    kk_null_problem columns; /* the transpose, whose dependencies are the motions */
    kk_rows gauge;           /* rules out the trivial motions */
    const kk_null_space *dependencies, *kernel, *solutions;
} kk_numeric;

/* Takes over the pool, in which both matrices lie. */
kk_numeric *kk_numeric_new(kk_pool *pool, kk_rows matrix, kk_rows gauge, double tolerance);

int kk_numeric_rank(kk_numeric *numeric);

/* These take the rank from the caller, who may know it better. */

const kk_null_space *kk_numeric_dependencies(kk_numeric *numeric, int rank);
/* The `count` solutions that the gauge allows. */
const kk_null_space *kk_numeric_solutions(kk_numeric *numeric, int rank, int count);
/* Singular value number `rank`, from 1, as a share of the greatest. Unless that is 0, `weakest`
 * becomes the unit vector that the matrix shrinks by so much. */
double kk_numeric_margin(kk_pool *pool, const kk_numeric *numeric, int rank, double **weakest);

#endif
