/* Pure conditions beyond the plane: one factor for each isostatic subgraph that is more than the
 * sum of smaller ones (theorem 2.10). Such a factor may split further. */
#ifndef KIKU_BRACKET_SPACE_H
#define KIKU_BRACKET_SPACE_H

#include "bracket/factor.h"

/* The graph is isostatic, with more than `dim` vertices. Vertex v is the point points[v]. */
void kk_add_space_factors(kk_condition *condition, kk_bar_skeleton graph, int dim,
                          const int *points);

#endif
