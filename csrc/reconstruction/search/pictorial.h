/* How well a solid agrees with an isometric picture of the part. */
#ifndef KIKU_SEARCH_PICTORIAL_H
#define KIKU_SEARCH_PICTORIAL_H

#include "solid/brep.h"
#include "stroke/stroke.h"

/* The share of the picture's line that lies on no edge of the solid, from the corner at which that
 * is least. It is 1 if the picture has the solid's proportions from no corner. */
double kk_pictorial_misfit(kk_context *ctx, const kk_strokes *picture, const kk_brep *brep);

#endif
