/* Orthographic projection of a solid, whole or cut, with hidden lines. */
#ifndef KIKU_SOLID_PROJECT_H
#define KIKU_SOLID_PROJECT_H

#include "solid/solid.h"
#include "stroke/views.h"

typedef struct {
    int axis, eye; /* the viewer is at the end `eye` (+1 or -1) of the axis */
    bool is_cut;   /* all that lies between the viewer and `depth` is removed */
    double depth;
} kk_sight;

/* In the coordinates of kk_view_project, whichever side it is seen from. */
typedef struct kk_projection {
    kk_strokes lines;    /* sharp edges, outlines and the cut's rim, in pieces that may overlap */
    kk_strokes optional; /* tangent edges and seams, which some drawings show */
    kk_strokes rim;      /* of the cut faces alone */
    double tolerance;
} kk_projection;

/* An uncut one is kept with the solid: do not change its strokes. */
kk_projection kk_solid_project(kk_pool *pool, const kk_solid *solid, kk_sight sight);

/* The lines that a drawing must have, merged as in a view. */
kk_strokes kk_projection_lines(kk_pool *pool, const kk_projection *projection);

#endif
