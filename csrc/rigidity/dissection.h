/* An order of elimination that keeps the factors of a rigidity matrix sparse. */
#ifndef KIKU_RIGIDITY_DISSECTION_H
#define KIKU_RIGIDITY_DISSECTION_H

#include "rigidity/skeleton.h"

/* The stage at which each column is eliminated. Any stages give right answers. */
typedef struct {
    int count;
    const int *of;
} kk_stages;

typedef struct {
    kk_stages columns; /* for the matrix */
    kk_stages rows;    /* for its transpose */
} kk_dissection;

/* For a matrix in which each row touches the columns of one or two joints or bodies. Gives up, with
 * no stages, if one cut has more than `widest` rows. */
kk_dissection kk_dissect(kk_pool *pool, const kk_groups *rows, int columns, int widest);

#endif
