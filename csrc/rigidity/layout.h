/* Places for the vertices of a graph that has none. */
#ifndef KIKU_RIGIDITY_LAYOUT_H
#define KIKU_RIGIDITY_LAYOUT_H

#include "base/vec.h"
#include "rigidity/skeleton.h"

/* Distances in the plane come near those in the graph. The same in every run. */
kk_vec2 *kk_graph_layout(kk_pool *pool, kk_bar_skeleton graph);

#endif
