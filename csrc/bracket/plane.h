/* Pure conditions in the plane: one factor for each minimal merge of rigid clusters. */
#ifndef KIKU_BRACKET_PLANE_H
#define KIKU_BRACKET_PLANE_H

#include "bracket/factor.h"

/* The edges must form an isostatic graph on the vertices that they touch. */
void kk_add_plane_factors(kk_condition *condition, kk_bar_skeleton graph);

#endif
