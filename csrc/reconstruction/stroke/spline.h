/* Splines as fine polylines, which stray by KK_FINENESS of the curve's size at most. */
#ifndef KIKU_STROKE_SPLINE_H
#define KIKU_STROKE_SPLINE_H

#include "stroke/stroke.h"

#define KK_FINENESS 5e-5

enum { KK_SPLINE_DEGREE = 25 }; /* at most */

typedef struct {
    int degree, count;
    const kk_vec2 *controls;
    const double *weights; /* above zero; NULL for equal ones */
    const double *knots;   /* count + degree + 1 of them, never falling */
} kk_nurbs;

/* Appends visible strokes: a line for each straight piece, and a free curve between corners. */
void kk_nurbs_strokes(kk_pool *pool, const kk_nurbs *nurbs, kk_strokes *strokes);

/* The cubic spline through two or more points, of which no neighbours coincide. It is periodic if
 * the last is the first. A unit tangent may be given for each end; zero leaves that end unbent. */
kk_stroke kk_spline_through(kk_pool *pool, const kk_vec2 *points, int count, kk_vec2 start_tangent,
                            kk_vec2 end_tangent);
/* That spline's derivatives by chord length, at its points. */
const kk_vec2 *kk_spline_slopes(kk_pool *pool, const kk_vec2 *points, int count,
                                const kk_vec2 tangents[2]);

#endif
