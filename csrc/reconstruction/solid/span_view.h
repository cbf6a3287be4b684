/* How a piece of a curve shows in a view. */
#ifndef KIKU_SOLID_SPAN_VIEW_H
#define KIKU_SOLID_SPAN_VIEW_H

#include "solid/curve.h"
#include "stroke/views.h"

/* False if the span shows as a point. Where it shows as a line it must not double back. */
bool kk_span_project(kk_pool *pool, const kk_span *span, int view, double tolerance,
                     kk_stroke *stroke);

#endif
