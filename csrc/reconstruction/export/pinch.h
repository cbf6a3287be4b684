/* CAD systems refuse a face whose loops touch, as where a hole grazes its rim. */
#ifndef KIKU_EXPORT_PINCH_H
#define KIKU_EXPORT_PINCH_H

#include "solid/brep.h"

/* Makes every loop simple, and cuts each face in two through the points where its loops touch. A
 * face that was cut is left with no loops. The model's lists and loops must be its own, in `pool`.
 */
void kk_unpinch_faces(kk_pool *pool, kk_brep *brep);

#endif
