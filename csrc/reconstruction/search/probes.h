/* Demands on single points of the solid: by the hatching of sections, and by a script's habits. */
#ifndef KIKU_SEARCH_PROBES_H
#define KIKU_SEARCH_PROBES_H

#include "search/problem.h"

typedef KK_LIST(kk_vec3) kk_points3;

/* It costs so much unless all of it holds. */
typedef struct {
    kk_points3 air, material;
    kk_points3 alike, unlike; /* in pairs: both are air or both material; or one is each */
    bool is_avoided;          /* it costs if all of it does hold */
    double cost;
} kk_expectation;

typedef KK_LIST(kk_expectation) kk_expectations;

/* The literal that says that a point is in material; -1 where that is in doubt. */
typedef int kk_sounding(void *data, kk_vec3 point);

/* The literal that says that an expectation is not met: by any probe, or by the problem's cells. */
int kk_is_unmet(kk_gates *gates, const kk_expectation *expectation, kk_sounding *probe, void *data);
int kk_disappoints(kk_problem *problem, const kk_expectation *expectation);

/* Charges for each region of a section whose hatching is wrong. */
void kk_charge_hatching(kk_problem *problem, const kk_view *view, double cost);

#endif
