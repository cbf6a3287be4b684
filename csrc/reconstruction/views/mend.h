/* The steps from strokes as drawn to views that agree. */
#ifndef KIKU_VIEWS_MEND_H
#define KIKU_VIEWS_MEND_H

#include "stroke/views.h"

/* Moves a line or a circle that the other view lacks onto one that it has within `reach`, and
 * closes gaps of that size. Returns how many places it changed. */
int kk_views_reconcile(kk_context *ctx, kk_views *views, double reach);

/* Gives coordinates of one level one value, and puts the least corner of all strokes at the origin.
 * `grain` is the step that the drawing's coordinates were rounded to. Returns where the origin was
 * put, in the old coordinates. */
kk_vec3 kk_views_snap(kk_pool *pool, kk_views *views, double grain);

/* For drawn views that are merged. `millimetre` is that length in the part's units. */
void kk_views_drop_threads(kk_pool *pool, kk_views *views, double millimetre);

#endif
