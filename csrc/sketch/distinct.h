/* A growing list of solutions of one figure, of which no two are alike. */
#ifndef KIKU_SKETCH_DISTINCT_H
#define KIKU_SKETCH_DISTINCT_H

#include "base/map.h"
#include "base/vec.h"

/* Start with `pool` and `size` set, and the rest zero. */
typedef struct {
    kk_pool *pool;
    int size, count; /* the points of a solution; the solutions */
    KK_LIST(kk_vec2) points;
    double tolerance;   /* taken from the first solution */
    kk_map last_in;     /* each cell of a projection onto a line */
    kk_int_list before; /* each solution in its cell, or -1 */
} kk_distinct;

/* Copies the solution to the end of `points`, unless one like it is there. */
void kk_distinct_add(kk_distinct *set, const kk_vec2 *solution);

#endif
