/* From the chains of a view to the profiles of extrusions and revolutions. */
#ifndef KIKU_PRIMITIVES_PROFILES_H
#define KIKU_PRIMITIVES_PROFILES_H

#include "primitives/chains.h"

/* The ellipse, or a curve through many points of the spline. */
kk_stroke kk_as_drawn(kk_pool *pool, const kk_profile *profile);
/* Those that are no edges of the known surfaces. */
kk_strokes kk_unexplained_chains(kk_seeker *f, int view);
/* The ascending coordinates along the axis at which the view along `view` has a level line. */
kk_real_list kk_levels_in(kk_seeker *f, int view, int axis);
/* The part of the chain round its furthest point, as far as the axis, in (radius, height).
 * `meridian` leads from those to the view. */
kk_stroke kk_generator_of(kk_seeker *f, const kk_stroke *chain, kk_affine meridian);

#endif
