/* Where a plane square to an axis cuts the faces of a solid. */
#ifndef KIKU_SOLID_SECTION_H
#define KIKU_SOLID_SECTION_H

#include "solid/locator.h"
#include "solid/solid.h"

/* The rim of the material that lies just behind the plane, whose normal points to the viewer. */
kk_spans kk_section_rim(kk_pool *pool, const kk_solid *solid, kk_locator *locator,
                        const kk_surface *plane);

#endif
