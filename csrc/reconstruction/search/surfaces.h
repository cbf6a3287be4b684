/* The surfaces that a solid may be made of, and the space that they cut. */
#ifndef KIKU_SEARCH_SURFACES_H
#define KIKU_SEARCH_SURFACES_H

#include "search/evidence.h"
#include "solid/space.h"

/* How much of the drawing may be missing. Each level offers more faces than the one before. */
typedef enum {
    KK_TURNED,  /* as the next, but planes are square to the axis of the absent view */
    KK_TRUST,   /* a face square to an axis shows in both views that see it edge-on */
    KK_BRIDGE,  /* or as a gap between loose ends */
    KK_DOUBT,   /* in one of them, by a line that nothing round or slanted explains */
    KK_SUSPECT, /* by any line; and slanted faces may run between any loose ends */
    KK_IMAGINE  /* in neither */
} kk_caution;

/* `curved` holds the surfaces of the accepted primitives. NULL if the views have no extent. */
kk_space *kk_space_of_views(kk_pool *pool, kk_evidence *evidence, const kk_patches *curved,
                            kk_caution caution);

/* Roughly, from the levels at which the strokes end or turn. */
typedef struct {
    double voxels, thinnest;
} kk_grid_size;

kk_grid_size kk_size_of_grid(kk_pool *pool, const kk_views *views);

/* Appends the planes that are edge-on in no view. */
void kk_find_oblique(kk_pool *pool, kk_evidence *evidence, kk_caution caution, kk_patches *patches);
/* Appends the slanted planes whose line may have been left out. */
void kk_guess_slants(kk_pool *pool, kk_evidence *evidence, kk_caution caution, kk_patches *patches);

/* The plane through a line of a view, over the whole depth. */
kk_patch kk_slant_through(const kk_evidence *evidence, int view, kk_vec2 from, kk_vec2 to);

#endif
