/* The normal form of a sketch, on which the engine works. */
#ifndef KIKU_SKETCH_FIGURE_H
#define KIKU_SKETCH_FIGURE_H

#include "sketch/condition.h"

typedef KK_LIST(kk_skeleton_edge) kk_segment_list;

/* The points are the sketch's pose, radii included, and then the points of contact of its tangents.
 * The conditions are sorted by content, so nothing computed from a figure can depend on the order
 * in which the user wrote them. */
typedef struct {
    const kk_sketch *sketch; /* NULL for a part */
    int point_count, count;
    int first_radius, end_radius;
    const kk_vec2 *points, *earlier;
    kk_sketch_condition *conditions;
    kk_precision precision;
} kk_sketch_figure;

/* It borrows the sketch. */
kk_sketch_figure kk_figure_of(kk_pool *pool, const kk_sketch *sketch);

/* Gives the figure a sorted copy of its conditions. Structure comes first, so that the member of a
 * circuit that is left over is a dimension. The halves of a coincidence stay side by side. */
void kk_sort_conditions(kk_pool *pool, kk_sketch_figure *figure);

/* The listed conditions, in that order, with only the points that they name. */
kk_sketch_figure kk_figure_part(kk_pool *pool, const kk_sketch_figure *figure,
                                const int *conditions, int count);

static inline bool kk_is_radius(const kk_sketch_figure *figure, int point) {
    return point >= figure->first_radius && point < figure->end_radius;
}

/* Whether it has only fixed points, distances, angles and offsets. The witness of such a figure is
 * usually exact, so its plan can be trusted. */
bool kk_figure_is_plain(const kk_sketch_figure *figure);

/* Replaces numbers of conditions by those of their constraints, ascending and without repeats. */
void kk_figure_name_constraints(const kk_sketch_figure *figure, kk_int_list *list);

/* The conditions at each point. */
kk_groups kk_figure_touching(kk_pool *pool, const kk_sketch_figure *figure);

/* All that must keep a length: lines, chords of arcs, and the segments of conditions. */
kk_segment_list kk_figure_segments(kk_pool *pool, const kk_sketch_figure *figure);

/* The greatest change in a segment from one pose to another, against its length. */
double kk_segments_strain(kk_segment_list segments, const kk_vec2 *before, const kk_vec2 *after);

void kk_figure_gather(const kk_sketch_condition *condition, const kk_vec2 *points, kk_vec2 at[4]);

/* Whether every condition holds and no line or arc has collapsed. If not, `violated` is the first
 * condition that fails, or -1. */
bool kk_figure_accepts(kk_context *ctx, const kk_sketch_figure *figure, const kk_vec2 *points,
                       int *violated);

#endif
