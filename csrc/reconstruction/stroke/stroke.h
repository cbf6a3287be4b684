/* One drawn curve in the plane. */
#ifndef KIKU_STROKE_STROKE_H
#define KIKU_STROKE_STROKE_H

#include "base/pool.h"
#include "base/vec.h"

typedef enum { KK_LINE, KK_ARC, KK_ELLIPSE, KK_CURVE } kk_shape;
typedef enum { KK_VISIBLE, KK_HIDDEN, KK_CENTRE } kk_linetype;

/* An arc or an ellipse is centre + major cos t + minor sin t, for t from start to start + sweep.
 * The minor axis is a quarter turn counter-clockwise from the major; an arc's major is
 * (radius, 0). A whole circle or ellipse has a sweep of exactly 2 pi. */
typedef struct {
    kk_shape shape;
    kk_linetype linetype;
    kk_vec2 from, to; /* the ends, for every shape */
    kk_vec2 centre, major, minor;
    double radius; /* the length of the major axis */
    double start, sweep;
    kk_vec2 *points; /* a free curve, as a fine polyline from `from` to `to` */
    int point_count;
    float weight; /* of the pen, while the stroke is on a sheet; 0 where unknown */
} kk_stroke;

typedef KK_LIST(kk_stroke) kk_strokes;
typedef KK_LIST(kk_vec2) kk_path;

static inline bool kk_stroke_is_round(const kk_stroke *stroke) {
    return stroke->shape == KK_ARC || stroke->shape == KK_ELLIPSE;
}

static inline bool kk_stroke_is_whole(const kk_stroke *stroke) {
    return kk_stroke_is_round(stroke) && stroke->sweep >= 2 * KK_PI;
}

static inline void kk_strokes_append(kk_pool *pool, kk_strokes *to, const kk_strokes *from) {
    for (int i = 0; i < from->count; i++) KK_PUSH(pool, *to, from->at[i]);
}

/* The same angle, in [0, 2 pi). */
double kk_angle_wrap(double angle);

kk_stroke kk_stroke_line(kk_vec2 from, kk_vec2 to, kk_linetype linetype);
kk_stroke kk_stroke_arc(kk_vec2 centre, double radius, double start, double sweep,
                        kk_linetype linetype);
/* centre + u cos t + v sin t, for any two vectors. Gives an arc or a line where it is one. */
kk_stroke kk_stroke_ellipse(kk_vec2 centre, kk_vec2 u, kk_vec2 v, double start, double sweep,
                            kk_linetype linetype);
/* Copies the points. */
kk_stroke kk_stroke_curve(kk_pool *pool, const kk_vec2 *points, int count, kk_linetype linetype);

/* `t` runs from 0 at `from` to 1 at `to`. */
kk_vec2 kk_stroke_point(const kk_stroke *stroke, double t);
kk_stroke kk_stroke_part(kk_pool *pool, const kk_stroke *stroke, double t0, double t1);
double kk_stroke_length(const kk_stroke *stroke);
void kk_stroke_bounds(const kk_stroke *stroke, kk_vec2 *low, kk_vec2 *high);
/* The `t` of the stroke's point nearest to `point`; for an ellipse, exact only close to it. */
double kk_stroke_nearest(const kk_stroke *stroke, kk_vec2 point);
double kk_stroke_distance(const kk_stroke *stroke, kk_vec2 point);
/* Appends a polyline that strays from the stroke by `chord` at most, with both ends. */
void kk_stroke_flatten(kk_pool *pool, const kk_stroke *stroke, double chord, kk_path *path);

/* p goes to origin + p.x * x + p.y * y. */
typedef struct {
    kk_vec2 origin, x, y;
} kk_affine;

kk_vec2 kk_affine_apply(kk_affine map, kk_vec2 point);
/* First `inner`, then `outer`. */
kk_affine kk_affine_compose(kk_affine outer, kk_affine inner);
kk_affine kk_affine_inverse(kk_affine map);
/* Arcs and ellipses always run counter-clockwise, so a mirroring map swaps their ends. */
kk_stroke kk_stroke_map(kk_pool *pool, const kk_stroke *stroke, kk_affine map);

#endif
