/* The number of complex realisations of a Laman graph in the plane. */
#ifndef KIKU_REALIZATION_PLANE_H
#define KIKU_REALIZATION_PLANE_H

#include "realization/tally.h"
#include "rigidity/skeleton.h"

/* The graph has from 2 to KK_MOST_JOINTS vertices. */
uint64_t kk_count_in_plane(kk_tally *tally, kk_bar_skeleton graph);

#endif
