/* The steps from strokes as drawn to views that agree. */
#ifndef KIKU_VIEWS_MEND_H
#define KIKU_VIEWS_MEND_H

#include "stroke/views.h"

/* The strokes from `first` on are of another view along the same axis than those before. Gives them
 * the coordinates of their twins among those, where these are within `reach`. */
void kk_move_to_twins(kk_context *ctx, kk_strokes *strokes, int first, double reach);

/* Moves a line or a circle that the other view lacks onto one that it has within `reach`, and
 * closes gaps of that size. Returns how many places it changed. */
int kk_views_reconcile(kk_context *ctx, kk_views *views, double reach);

/* Gives coordinates of one level one value, and puts the least corner of all strokes at the origin.
 * `grain` is the step that the drawing's coordinates were rounded to. Returns where the origin was
 * put, in the old coordinates. */
kk_vec3 kk_views_snap(kk_pool *pool, kk_views *views, double grain);

/* The arc about that centre from one point to the other, the same way round as the old one. */
kk_stroke kk_arc_between(const kk_stroke *old, kk_vec2 centre, double radius, kk_vec2 from,
                         kk_vec2 to);

/* For drawn views that are snapped and merged: puts ends on the strokes that they meet, and makes
 * smooth joints tangent, by moves of about the tolerance. */
void kk_views_make_exact(kk_pool *pool, kk_views *views);

/* For drawn views that are merged. `millimetre` is that length in the part's units. */
void kk_views_drop_threads(kk_pool *pool, kk_views *views, double millimetre);

#endif
