/* The places at which strokes end on one another, or cross. */
#ifndef KIKU_TERRACES_JUNCTIONS_H
#define KIKU_TERRACES_JUNCTIONS_H

#include "stroke/index.h"

/* By stroke, the ascending parameters of its junctions, with 0 and 1. Strokes that only graze each
 * other, by less than `snap`, have none there. */
kk_real_list *kk_junctions_of(kk_pool *pool, const kk_strokes *strokes, double snap);

typedef struct {
    const kk_stroke *stroke;
    kk_vec2 point;
} kk_junction;

typedef KK_LIST(kk_junction) kk_junction_list;

/* One point for junctions that lie together, such that long strokes and circles need not move. */
kk_vec2 kk_weld_point(const kk_junction_list *together, double snap);
/* The stroke, bent as little as it takes to run from one point to the other. */
kk_stroke kk_stroke_welded(kk_pool *pool, const kk_stroke *stroke, kk_vec2 from, kk_vec2 to,
                           double snap);

/* Closes near misses. Then adds a line between each two loose ends that are each other's nearest,
 * and `widest` apart at most. */
void kk_join_loose_ends(kk_pool *pool, kk_strokes *strokes, double snap, double widest);

#endif
