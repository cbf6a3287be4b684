/* A finished solid: its boundary and its three projections. */
#ifndef KIKU_SOLID_SOLID_H
#define KIKU_SOLID_SOLID_H

#include "solid/project.h"

typedef struct {
    kk_brep brep;
    kk_projection projection[3];
} kk_solid;

/* Everything is copied to `pool`. NULL if the material is empty, or if its faces do not close,
 * as where surfaces miss each other by about the tolerance. */
kk_solid *kk_solid_build(kk_pool *pool, const kk_material *material, const int eyes[3]);

#endif
