/* Finds the design of one kind that does a task best. */
#ifndef KIKU_SYNTHESIS_SEARCH_H
#define KIKU_SYNTHESIS_SEARCH_H

#include "synthesis/task.h"

typedef struct {
    kk_design design;    /* its error is infinite if no design meets the demands */
    double transmission; /* the worst angle */
} kk_fit;

/* `effort` scales the number of designs tried. The result depends on nothing but the arguments. */
kk_fit kk_fit_search(kk_pool *pool, kk_fit_kind *kind, const kk_fit_task *task, double effort,
                     int seed);

#endif
