/* A search for parts whose walls all run along one axis: milled plates, gears on their hubs. Its
 * cells are the regions of one view, storey by storey, so their number follows the strokes. */
#ifndef KIKU_TERRACES_TERRACES_H
#define KIKU_TERRACES_TERRACES_H

#include "search/search.h"

typedef struct {
    kk_solid *solid; /* NULL if there is none */
    bool *is_met;    /* by expectation */
    double habit_cost;
    bool has_rival;    /* other terraces suit the lines and the habits as well */
    bool shows_depths; /* a view across the axis draws hidden lines */
} kk_terraces;

/* The solid is a guess, to be checked against the views. Of the options, it takes the tolerance,
 * the bound, the plain costs, the floors, the expectations and the effort. `is_met` lasts as the
 * call does. */
kk_terraces kk_read_terraces(kk_pool *pool, const kk_views *views, const kk_patches *curved,
                             kk_search_options *options);

#endif
