/* Undoes the rounding of a print's coordinates. */
#ifndef KIKU_PRINT_SETTLE_H
#define KIKU_PRINT_SETTLE_H

#include "sheet/drawing.h"
#include "stroke/index.h"

#define KK_WIDE_SWEEP (KK_PI * 5 / 9) /* 100°: such an arc shows its centre, given its radius */

/* Moves strokes and dimensions, each by a grain or two at most, so that sizes are as printed,
 * what is level is level, and what is tangent is tangent. Sets the printed unit if it shows. */
void kk_settle_print(kk_drawing *drawing, double grain);

/* The strokes that may be edges or axes, while they are settled. */
typedef struct {
    kk_pool *pool;
    kk_strokes strokes;
    kk_index index; /* of where they were at first */
    bool *is_fixed; /* by stroke: an arc whose centre is known as well as a line's place */
    double slack;   /* how far rounding may have moved a line */
    kk_int_list found;
} kk_settling;

/* How far the fitted radius and centre of an arc may be off: the shorter, the farther. */
static inline double kk_arc_doubt(const kk_settling *s, const kk_stroke *arc) {
    return s->slack * kk_clamp(1 / (1 - cos(arc->sweep / 2)), 0.7, 30);
}

/* The arc about a new centre, with its ends as near as may be to the old. */
kk_stroke kk_arc_moved(const kk_stroke *arc, kk_vec2 centre, double radius);

/* Places each arc that is not fixed by what it runs on into, keeping the radius in `radii`. */
void kk_seat_arcs(kk_settling *s, const double *radii);
/* Turns slanted lines to touch the arcs that they run into, and ends both where they touch. */
void kk_join_tangents(kk_settling *s);

#endif
