/* How a solution moves when one dimension changes and the other conditions hold. */
#ifndef KIKU_SKETCH_SENSITIVITY_H
#define KIKU_SKETCH_SENSITIVITY_H

#include "sketch/matroid.h"

typedef struct {
    kk_matroid matroid; /* at the solution */
    int motion_count;
    kk_scalar *motions; /* orthonormal, end to end: what the conditions leave free */
} kk_sensitivity;

kk_sensitivity kk_sensitivity_of(kk_pool *pool, const kk_matroid *at_solution);

/* The least velocities (x and y of each point) that raise the value of a basis condition's
 * constraint at unit rate. */
void kk_sensitivity_rates(const kk_sensitivity *sensitivity, kk_context *ctx, int condition,
                          kk_scalar *rates);

#endif
