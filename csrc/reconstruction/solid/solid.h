/* A finished solid: its boundary, and the curves that a view of it can show. */
#ifndef KIKU_SOLID_SOLID_H
#define KIKU_SOLID_SOLID_H

#include "solid/wire.h"

/* By axis and end: the uncut projection, or NULL. */
struct kk_sights {
    kk_pool *pool;
    const struct kk_projection *from[3][2];
};

typedef struct {
    kk_brep brep;
    kk_wires wires;
    kk_patches surfaces;      /* by the numbers that the wires use */
    int eyes[3];              /* by axis, the end that its drawing was seen from */
    double tolerance;         /* of the space that it was built in */
    struct kk_sights *sights; /* the projections that were asked for so far */
} kk_solid;

/* Everything is copied to `pool`. NULL if the faces do not close; empty material gives none. */
kk_solid *kk_solid_build(kk_pool *pool, const kk_material *material, const int eyes[3]);

/* A face that lies on the patch, or NULL. */
const kk_face *kk_solid_face_on(const kk_solid *solid, const kk_patch *patch);

#endif
