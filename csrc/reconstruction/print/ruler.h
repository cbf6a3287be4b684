/* The distinct values that one coordinate takes on a sheet, each known only within a slack, and
 * the exact distances that are laid down between them. */
#ifndef KIKU_PRINT_RULER_H
#define KIKU_PRINT_RULER_H

#include "base/pool.h"

typedef struct {
    int parent;
    double offset;    /* from the parent's value */
    double low, high; /* at a root: the values that keep all its ticks within their slack */
} kk_tick;

typedef struct {
    kk_real_list seen; /* ascending */
    kk_tick *ticks;
    double slack;
} kk_ruler;

/* Values no farther apart than the slack become one tick. It sorts them. */
kk_ruler kk_ruler_new(kk_pool *pool, kk_real_list values, double slack);
/* The tick nearest to the value; -1 if none is within reach. */
int kk_ruler_find(const kk_ruler *ruler, double value, double reach);
/* Sets tick `to` at that distance past tick `from`, unless that contradicts an earlier link or
 * takes a tick out of its slack. Either may be -1. */
bool kk_ruler_link(kk_ruler *ruler, int from, int to, double distance);
/* The settled value of the tick at `value`, or `value` if there is none. */
double kk_ruler_settled(kk_ruler *ruler, double value);

#endif
