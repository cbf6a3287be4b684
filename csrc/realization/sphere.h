/* The number of complex realisations of a Laman graph on the sphere. */
#ifndef KIKU_REALIZATION_SPHERE_H
#define KIKU_REALIZATION_SPHERE_H

#include "realization/tally.h"
#include "rigidity/skeleton.h"

/* The graph has from 2 to KK_MOST_JOINTS vertices. */
uint64_t kk_count_on_sphere(kk_tally *tally, kk_bar_skeleton graph);

#endif
