/* CAD systems lay edges on a sphere or a cone by the angle about its axis, which magnifies errors.
 */
#ifndef KIKU_EXPORT_POLES_H
#define KIKU_EXPORT_POLES_H

#include "solid/brep.h"

/* Divides the edges that pass close to that axis. The model is as for kk_unpinch_faces. */
void kk_ease_poles(kk_pool *pool, kk_brep *brep);

#endif
