/* Bodies joined by hinges. A hinge is a flat of dim - 1 points, and leaves its two bodies one
 * freedom. By the theorem of Tay and Whiteley a generic one acts as so many generic bars. */
#ifndef KIKU_RIGIDITY_HINGE_H
#define KIKU_RIGIDITY_HINGE_H

#include "rigidity/graph.h"
#include "rigidity/points.h"

static inline int kk_hinge_bars(int dim) { return kk_body_freedoms(dim) - 1; }

/* The body-bar graph in which each edge has become that many bars, one after another. */
kk_graph *kk_hinges_as_bars(kk_pool *pool, const kk_graph *hinges, int dim);

/* From dim - 1 points for each hinge, the two ends of each of those bars. A hinge whose points lie
 * in a smaller flat is misuse. */
kk_points kk_hinge_bar_ends(kk_pool *pool, kk_points hinges);

#endif
