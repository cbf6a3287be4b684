/* Following the curves of intersection that have no simple form, and the curves that seed them. */
#ifndef KIKU_SOLID_TRACE_H
#define KIKU_SOLID_TRACE_H

#include "solid/curve.h"

/* The whole circle about an axis parallel to x, y or z. */
kk_span kk_span_circle(kk_vec3 centre, int axis, double radius);

/* The unit vector square to the axis, at an angle from the next axis. */
kk_vec3 kk_radial(int axis, double angle);

/* The generator of a surface of revolution on the side `outward`; a line spans the box's height. */
kk_span kk_meridian(const kk_surface *surface, kk_vec3 outward, kk_box box);

/* As kk_surfaces_meet, for a `curved` surface that the other one crosses. */
void kk_trace_meeting(kk_pool *pool, const kk_surface *curved, const kk_surface *other, kk_box box,
                      double tolerance, kk_spans *spans);

#endif
