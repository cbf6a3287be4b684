/* The outlines of the areas of equal tone in a grid of pixels. */
#ifndef KIKU_EXPORT_CONTOUR_H
#define KIKU_EXPORT_CONTOUR_H

#include "stroke/stroke.h"

typedef KK_LIST(kk_path) kk_paths;

/* Adds closed paths, true to within a pixel, to outlines[tone]. Tone 0 gets none, and the grid's
 * border must have it. Pixel (x, y) covers the square up to (x + 1, y + 1). */
void kk_contours(kk_pool *pool, const unsigned char *tones, int width, int height,
                 kk_paths *outlines);

#endif
