/* Recognises the line, arc or ellipse that a row of points was taken from. */
#ifndef KIKU_STROKE_FIT_H
#define KIKU_STROKE_FIT_H

#include "stroke/stroke.h"

/* False if none passes within `tolerance` of every point. Leaves the stroke's line type alone. */
bool kk_fit_stroke(kk_context *ctx, const kk_vec2 *points, int count, double tolerance,
                   kk_stroke *stroke);

#endif
