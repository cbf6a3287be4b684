/* The curves that a curved surface is made of. */
#ifndef KIKU_SOLID_GENERATOR_H
#define KIKU_SOLID_GENERATOR_H

#include "solid/curve.h"

/* The whole of centre + u cos t + v sin t, for any two vectors. */
kk_span kk_span_round(kk_vec3 centre, kk_vec3 u, kk_vec3 v);
/* The whole of origin + x u + y v, for the points (x, y) of a profile. */
kk_span kk_span_profile(const kk_profile *profile, kk_vec3 origin, kk_vec3 u, kk_vec3 v);

/* The generator of a turned surface on the side `outward`. A line runs between the two heights. */
kk_span kk_meridian(const kk_surface *surface, kk_vec3 outward, kk_vec2 heights);
/* The circle on which a point turns about the surface's axis. */
kk_span kk_parallel(const kk_surface *surface, kk_vec3 point);
/* The line through a point along the surface's axis, between the two heights. */
kk_span kk_ruling(const kk_surface *surface, kk_vec3 point, kk_vec2 heights);
/* The cross section of a cylinder or an extrusion in a plane that is not along its axis. */
kk_span kk_cross_section(const kk_surface *surface, const kk_surface *plane);

/* Surfaces that cut this one along its seams, along its outlines in the three views, and at the
 * ends of its profile. They may cut it elsewhere too. */
typedef KK_LIST(kk_surface) kk_knives;
kk_knives kk_surface_knives(kk_pool *pool, const kk_surface *surface);

/* Appends the patch, and those of its knives that a grid lacks. Without them, two pieces of space
 * on opposite sides of it could lie on the same side of every surface, and so be one cell. */
void kk_add_with_partitions(kk_pool *pool, const kk_patch *patch, kk_patches *patches);

#endif
