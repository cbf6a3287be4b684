/* The curves on which two surfaces meet. */
#ifndef KIKU_SOLID_MEET_H
#define KIKU_SOLID_MEET_H

#include "solid/curve.h"

/* Appends every such curve that enters the box; it may reach beyond. Surfaces that come within
 * `tolerance` along a line or a circle meet there once, as tangent ones do. */
void kk_surfaces_meet(kk_pool *pool, const kk_surface *a, const kk_surface *b, kk_box box,
                      double tolerance, kk_spans *spans);

#endif
