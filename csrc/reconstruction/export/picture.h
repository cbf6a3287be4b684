/* A shaded picture of a solid, as flat areas and lines that need no order of painting. Hiding is
 * decided on a grid of pixels, so the picture's size does not grow with what is out of sight. */
#ifndef KIKU_EXPORT_PICTURE_H
#define KIKU_EXPORT_PICTURE_H

#include "export/contour.h"
#include "solid/brep.h"

enum { KK_TONES = 48 };

typedef struct {
    int width, height;            /* y runs down */
    kk_paths areas[KK_TONES + 1]; /* from the darkest at 1 */
    kk_paths lines;               /* what shows of the sharp edges and the silhouettes */
} kk_picture;

/* In parallel projection from the direction `eye`, with z up and `size` pixels on the longer side.
 */
kk_picture kk_picture_new(kk_pool *pool, const kk_brep *brep, kk_vec3 eye, int size);

#endif
