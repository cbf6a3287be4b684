/* The cells along a line of sight. */
#ifndef KIKU_SEARCH_RAYS_H
#define KIKU_SEARCH_RAYS_H

#include "solid/crossing.h"
#include "solid/space.h"

/* The part of a ray that lies in one cell. */
typedef struct {
    double entry, middle; /* coordinates along the ray */
    int cell;             /* -1 for one that was never added */
} kk_stretch;

typedef struct {
    kk_pool *pool;
    const kk_space *space;
    int axis, eye; /* rays come from the end `eye` of the axis, +1 or -1 */
    int count;     /* of the rays so far */
    struct kk_flank *flanks;
    kk_crossings hits;
    KK_LIST(kk_stretch) stretches; /* of the last ray */
} kk_rays;

kk_rays kk_rays_new(kk_pool *pool, const kk_space *space, int axis, int eye);

/* Lists the stretches of the ray through a point. Those too thin to have a sure cell are left out.
 */
void kk_rays_cast(kk_rays *rays, kk_vec3 point);

#endif
