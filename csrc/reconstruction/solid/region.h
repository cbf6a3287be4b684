/* A face laid flat, to tell which points of its surface it holds. */
#ifndef KIKU_SOLID_REGION_H
#define KIKU_SOLID_REGION_H

#include "solid/brep.h"

typedef struct kk_region kk_region;

/* The model and the face must outlast it. */
kk_region *kk_region_new(kk_pool *pool, const kk_brep *brep, const kk_face *face);
/* For a point on the face's surface. */
bool kk_region_holds(kk_region *region, kk_vec3 point);

#endif
