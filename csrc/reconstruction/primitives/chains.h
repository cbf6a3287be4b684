/* The smooth free curves of a view, each whole, though it be drawn in pieces. */
#ifndef KIKU_PRIMITIVES_CHAINS_H
#define KIKU_PRIMITIVES_CHAINS_H

#include "primitives/finding.h"

/* Ellipses, and curves whose points are those of a spline as in kk_profile_new. Longest first.
 * Sets `taken` for each stroke of the view that is part of one. */
kk_strokes kk_smooth_chains(kk_seeker *seeker, int view, bool *taken);

/* All strokes of a view, each whole, though part of it be hidden or it be drawn in pieces. */
kk_strokes kk_whole_strokes(kk_pool *pool, const kk_views *views, int view);

/* The views without the arcs that are parts of chains, or lie on the known patches. */
kk_views kk_without_false_arcs(kk_seeker *seeker);

/* Bends a spline a little, so that wherever x or y turns back near one of the ascending `levels`
 * for that coordinate, it does so exactly there. Its ends stay. */
void kk_snap_turns(kk_seeker *seeker, kk_stroke *curve, const kk_real_list levels[2]);

/* The extrusion of a stroke along its view; with no stroke, only the frame. */
kk_surface kk_extrusion_of_view(kk_pool *pool, int view, const kk_stroke *stroke);

#endif
