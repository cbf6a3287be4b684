/* Curves in space, on which two surfaces meet. */
#ifndef KIKU_SOLID_CURVE_H
#define KIKU_SOLID_CURVE_H

#include "base/pool.h"
#include "solid/surface.h"

typedef enum {
    KK_STRAIGHT, /* origin + t major, with a unit major */
    KK_ROUND,    /* origin + major cos t + minor sin t: a circle, or an ellipse by its axes */
    KK_SPLINE,   /* origin + x major + y minor, for the point (x, y) of a profile at t */
    KK_TRACED    /* through points[t] at whole t, and on both surfaces in between */
} kk_curve_kind;

typedef struct {
    kk_curve_kind kind;
    kk_vec3 origin, major, minor;
    const kk_profile *profile;
    const kk_vec3 *points;
    int point_count;
    bool has_node[2]; /* at its start, its end: the surfaces touch, and place the last piece poorly
                       */
    bool is_loose;    /* they do so all along */
    kk_surface on[2];
} kk_curve;

typedef struct {
    kk_curve curve;
    double start, end;
} kk_span;

typedef KK_LIST(kk_span) kk_spans;

/* Such a curve is smooth and turns little between whole values of t. */
static inline bool kk_curve_is_free(const kk_curve *curve) { return curve->kind >= KK_SPLINE; }

kk_vec3 kk_curve_point(const kk_curve *curve, double t);
/* `part` runs from 0 at the span's start to 1 at its end. */
static inline kk_vec3 kk_span_point(const kk_span *span, double part) {
    return kk_curve_point(&span->curve, span->start + part * (span->end - span->start));
}
/* Of unit length, towards rising t. */
kk_vec3 kk_curve_tangent(const kk_curve *curve, double t);
/* The same, and faster, for one who has the point at t. */
kk_vec3 kk_curve_heading(const kk_curve *curve, double t, kk_vec3 point);

/* Appends parameters from start to end, both included, whose polyline strays by `chord` at most. */
void kk_curve_sample(kk_pool *pool, const kk_curve *curve, double start, double end, double chord,
                     kk_real_list *parameters);

/* The line through a point along x, y or z, between two values of that coordinate. */
static inline kk_span kk_span_along(kk_vec3 point, int axis, double from, double to) {
    point.at[axis] = 0;
    return (kk_span){{.kind = KK_STRAIGHT, .origin = point, .major = kk_axis_vector(axis)},
                     kk_min(from, to),
                     kk_max(from, to)};
}

/* The parameter at which the span passes a point that lies on it. */
double kk_span_locate(const kk_span *span, kk_vec3 point);
kk_box kk_span_box(const kk_span *span);

/* Moves a point that is close to two surfaces onto both; or onto the first alone, if that would
 * take it further than `reach`. */
kk_vec3 kk_settle(const kk_surface on[2], kk_vec3 point, double reach);

#endif
