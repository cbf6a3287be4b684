/* A short cut past the search, for the many parts that are extrusions and revolutions along one
 * axis: plates with holes, pockets and bosses, gears, shafts. It costs time in step with the
 * strokes. */
#ifndef KIKU_SEARCH_DIRECT_H
#define KIKU_SEARCH_DIRECT_H

#include "solid/solid.h"
#include "stroke/views.h"

/* The solid that the loops of one view suggest, or NULL. It is a guess, to be checked
 * against the views. `curved` holds the surfaces of the accepted primitives. */
kk_solid *kk_read_directly(kk_pool *pool, const kk_views *views, const kk_patches *curved,
                           double tolerance);

#endif
