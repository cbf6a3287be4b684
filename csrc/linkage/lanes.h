/* Runs a plan for many evenly spaced poses at once, with vector instructions across the poses. */
#ifndef KIKU_LINKAGE_LANES_H
#define KIKU_LINKAGE_LANES_H

#include "linkage/plan.h"
#include "linkage/rows.h"

typedef struct kk_lanes kk_lanes;

/* Keeps only what the given points need. From one pose to the next each input grows by its
 * `spacing`. NULL if a point depends on a group. */
kk_lanes *kk_lanes_new(kk_pool *pool, const kk_linkage_plan *plan, const int *points, int count,
                       const double *spacing, kk_vector_level most);

/* Solves KK_LANES poses, the first at `inputs`, on the branch given by the signs of `variables`. */
void kk_lanes_run(kk_lanes *lanes, const kk_jet *inputs, const double *variables);

/* The x (column 2 i) or y (column 2 i + 1) of the i-th point in each pose, in the user's units. */
const double *kk_lanes_column(const kk_lanes *lanes, int column);

#endif
