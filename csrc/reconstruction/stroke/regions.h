/* The regions into which a view's lines divide the plane. */
#ifndef KIKU_STROKE_REGIONS_H
#define KIKU_STROKE_REGIONS_H

#include "stroke/rect.h"

enum { KK_OUTER_REGION = 0 };

typedef struct {
    kk_rect box;
    kk_vec2 middle;   /* a point well inside */
    double clearance; /* from there to the nearest line */
    kk_path samples;  /* points all over it, none of them close to a line */
} kk_view_region;

typedef struct {
    kk_view_region *at;
    int count;
    double tolerance;
    struct kk_slabs *slabs;
} kk_regions;

/* The strokes may meet, but not cross. Gaps within the tolerance are closed. */
kk_regions kk_regions_of(kk_pool *pool, const kk_strokes *strokes, double tolerance);

int kk_region_at(const kk_regions *regions, kk_vec2 point);
/* The points just left and right of a stroke at `t`. */
void kk_points_beside(const kk_stroke *stroke, double t, double tolerance, kk_vec2 sides[2]);
void kk_regions_beside(const kk_regions *regions, const kk_stroke *stroke, double t, int sides[2]);
/* By region: its only neighbour is one that lies round it, and is not the outer one. */
bool *kk_regions_islands(kk_pool *pool, const kk_regions *regions, const kk_strokes *strokes);

#endif
