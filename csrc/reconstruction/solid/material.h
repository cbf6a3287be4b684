/* Which cells of a space are filled: all that is needed to build a solid. */
#ifndef KIKU_SOLID_MATERIAL_H
#define KIKU_SOLID_MATERIAL_H

#include "solid/space.h"

typedef enum { KK_AIR, KK_FILLED, KK_UNKNOWN } kk_filling;

typedef struct {
    const kk_space *space;
    kk_filling (*at)(const void *data, const kk_place *place);
    const void *data;
    const kk_box *extents; /* per surface, a box around its faces; empty where it has none */
} kk_material;

#endif
