/* Makes exact what rounded coordinates only nearly say. */
#ifndef KIKU_LINKAGE_SNAP_H
#define KIKU_LINKAGE_SNAP_H

#include "linkage/model.h"

/* The pose nearest to the assembled one in which all that holds to within `tolerance` times the
 * linkage's size holds exactly: lengths and vectors on links are equal, a link is straight, a
 * slider is on its line, and the lines of two sliders are parallel or square. Fails with
 * "inconsistent" if they cannot all hold. */
kk_vec2 *kk_linkage_snap(kk_pool *pool, const kk_linkage *linkage, double tolerance);

#endif
