/* Orthographic projection, with hidden lines. */
#ifndef KIKU_SOLID_PROJECT_H
#define KIKU_SOLID_PROJECT_H

#include "solid/wire.h"
#include "stroke/views.h"

typedef struct {
    int eye;
    kk_strokes lines;    /* sharp edges and outlines, in pieces that may overlap */
    kk_strokes optional; /* tangent edges and seams, which some drawings show */
} kk_projection;

/* False if the span shows as a point. Where it shows as a line it must not double back. */
bool kk_span_project(kk_pool *pool, const kk_span *span, int view, double tolerance,
                     kk_stroke *stroke);

kk_projection kk_project(kk_pool *pool, const kk_material *material, const kk_wires *wires,
                         int view, int eye);

#endif
