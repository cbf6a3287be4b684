/* Dimensions to add to a figure. */
#ifndef KIKU_SKETCH_ADVICE_H
#define KIKU_SKETCH_ADVICE_H

#include "sketch/solve.h"

typedef KK_LIST(kk_sketch_constraint) kk_constraint_list;

/* Radii and distances that make a solved figure rigid, and that as far as possible are sound at the
 * solution. Uses up the solver's matroid. */
kk_constraint_list kk_completing_dimensions(kk_pool *pool, kk_sketch_solver *solver);

bool kk_constraint_is_angle(const kk_sketch_constraint *constraint);

/* Those that do the work of the figure's angles, parallels and right angles. False if none do. */
bool kk_dimensions_for_angles(kk_pool *pool, const kk_sketch_solver *solver,
                              kk_constraint_list *dimensions);

#endif
