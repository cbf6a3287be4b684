/* The level of a flat face that a view looks at, as far as the outlines of the others tell it. */
#ifndef KIKU_VIEWS_FACE_LEVELS_H
#define KIKU_VIEWS_FACE_LEVELS_H

#include "stroke/regions.h"
#include "stroke/views.h"

/* By region of the view's visible `lines`: a coordinate along its axis, or NAN where in doubt. */
double *kk_face_levels(kk_pool *pool, const kk_views *views, const kk_view *view,
                       const kk_strokes *lines, const kk_regions *regions);

#endif
