/* Bars to add to a figure, and the hierarchy of what it has. */
#ifndef KIKU_SKETCH_ADVICE_H
#define KIKU_SKETCH_ADVICE_H

#include "sketch/matroid.h"

typedef KK_LIST(kk_edge) kk_bar_list;

/* Bars that make the figure rigid, and that as far as possible are sound at `points`. */
kk_bar_list kk_completing_bars(kk_pool *pool, const kk_figure *figure, const kk_vec2 *points);

/* Bars that do the work of the figure's angles, parallels and right angles. False if no bars do. */
bool kk_bars_for_angles(kk_pool *pool, const kk_figure *figure, const kk_vec2 *points,
                        kk_bar_list *bars);

/* For each constraint x of an independent figure, the constraints that every rigid part of three
 * points or more must hold if it holds x: the thesis's K(x), taken over to angles. */
kk_groups kk_constraint_closures(kk_pool *pool, const kk_matroid *matroid, int constraint_count);

#endif
