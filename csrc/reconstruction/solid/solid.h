/* A finished solid: its boundary and its three projections. */
#ifndef KIKU_SOLID_SOLID_H
#define KIKU_SOLID_SOLID_H

#include "solid/project.h"

typedef struct {
    kk_brep brep;
    kk_projection projection[3];
    double tolerance; /* of the space that it was built in */
} kk_solid;

/* Everything is copied to `pool`. NULL if the material is empty, or if its faces do not close,
 * as where surfaces miss each other by about the tolerance. */
kk_solid *kk_solid_build(kk_pool *pool, const kk_material *material, const int eyes[3]);

/* The lines that a drawing of the solid must have, merged as in a view. */
kk_strokes kk_solid_lines(kk_pool *pool, const kk_solid *solid, int view);
/* A face that lies on the patch, or NULL. */
const kk_face *kk_solid_face_on(const kk_solid *solid, const kk_patch *patch);

#endif
