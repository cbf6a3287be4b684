/* From views to the solids that fit them best. */
#ifndef KIKU_SEARCH_SEARCH_H
#define KIKU_SEARCH_SEARCH_H

#include "search/ranking.h"
#include "solid/solid.h"

typedef struct {
    kk_caution caution;
    double tolerance;
    kk_costs costs;
    kk_strokes disowned[3]; /* by view, on the sheet: what is drawn there costs as a stray */
    double bound;           /* dearer solids are of no interest */
    kk_allowance allowance;
    kk_effort effort;
} kk_search_options;

typedef struct {
    kk_problem problem;
    kk_choices choices; /* all of the same cost, best first */
    double cost;
    bool proved; /* the effort sufficed */
} kk_search;

/* Keeps pointers to the views, and spends options->effort. */
kk_search *kk_search_run(kk_pool *pool, const kk_views *views, const kk_patches *curved,
                         kk_search_options *options);

/* NULL if the faces of that choice do not close. */
kk_solid *kk_search_solid(kk_pool *pool, const kk_search *search, int choice, const int eyes[3]);

#endif
