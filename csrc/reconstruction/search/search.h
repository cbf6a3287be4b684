/* From views to the solids that fit them best. */
#ifndef KIKU_SEARCH_SEARCH_H
#define KIKU_SEARCH_SEARCH_H

#include "search/probes.h"
#include "search/ranking.h"
#include "solid/solid.h"

typedef struct {
    kk_caution caution;
    double tolerance;
    kk_costs costs;
    kk_strokes disowned[3]; /* by view, on the sheet: what is drawn there costs as a stray */
    double bound;           /* dearer solids are of no interest */
    int spindle;            /* as in kk_evidence */
    kk_patches floors;
    /* Habits, which choose among the solids that fit the lines equally well. */
    kk_expectations expectations;
    double per_unseen, per_piece;
    kk_allowance allowance;
    kk_effort effort;
} kk_search_options;

typedef struct {
    kk_problem problem;
    kk_choices choices; /* all of the same cost, best first */
    double cost, habit_cost;
    int *disappointments; /* by expectation, the literal that says it is not met */
    bool proved;          /* the effort sufficed */
} kk_search;

/* Keeps pointers to the views, and spends options->effort. */
kk_search *kk_search_run(kk_pool *pool, const kk_views *views, const kk_patches *curved,
                         kk_search_options *options);

/* True if the best choice meets an expectation that the lines alone may not have met. */
bool kk_search_rests_on(const kk_search *search, int expectation);

/* NULL if the faces of that choice do not close. */
kk_solid *kk_search_solid(kk_pool *pool, const kk_search *search, int choice, const int eyes[3]);

#endif
