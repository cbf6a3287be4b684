/* Lays out a route by following the linkage in steps of its own choosing. */
#ifndef KIKU_LINKAGE_SURVEY_H
#define KIKU_LINKAGE_SURVEY_H

#include "linkage/route.h"

/* A height below this part of its scale has derivatives too large to set out by. */
#define KK_NEAR_SINGULAR 3e-3

typedef struct {
    const double *origin, *direction; /* must outlast the route; no direction is above 1 in size */
    double start;                     /* the t of the pose to set out from */
    const kk_vec2 *pose;
    const double *variables; /* the branch variables of that pose */
    double low, high;        /* how far to go, unless the linkage locks or repeats itself first */
} kk_range_survey;

/* NULL if the pose is singular and no branch that the plan can follow leads away from it. */
kk_route *kk_survey_route(kk_pool *pool, kk_machine *machine, const kk_range_survey *survey);

/* Whether a triangle of the plan is flat, or nearly, at these branch variables. */
bool kk_survey_is_near_singular(const kk_linkage_plan *plan, const double *variables);

#endif
