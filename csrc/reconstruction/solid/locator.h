/* Rays through a boundary model, and the points that it holds. */
#ifndef KIKU_SOLID_LOCATOR_H
#define KIKU_SOLID_LOCATOR_H

#include "solid/region.h"

typedef struct kk_locator kk_locator;

/* Make one for many questions. The model must outlast it. */
kk_locator *kk_locator_new(kk_pool *pool, const kk_brep *brep);

/* For a point on the surface of that face. */
bool kk_locator_on_face(kk_locator *locator, int face, kk_vec3 point);

/* True if there is material on the line from `point` along the axis, in the direction `sign`,
 * within `reach` (which may be infinite). */
bool kk_locator_is_blocked(kk_locator *locator, kk_vec3 point, int axis, int sign, double reach);

/* True for a point in the material. Within the tolerance of a face, either answer may come. */
bool kk_locator_holds(kk_locator *locator, kk_vec3 point);

#endif
