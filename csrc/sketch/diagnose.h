/* Special positions, motions and failures, in terms of the user's own constraints and points. */
#ifndef KIKU_SKETCH_DIAGNOSE_H
#define KIKU_SKETCH_DIAGNOSE_H

#include "sketch/solve.h"

/* The circuits that exist only at the solution of kk_sketch_solver_at, as constraints. */
kk_groups kk_special_circuits(kk_pool *pool, const kk_sketch_solver *solver);

/* The points and radii that move against the sheet or, where it is not fixed, against the largest
 * rigid part. Uses up the solver's matroid. */
kk_int_list kk_moving_points(kk_pool *pool, kk_sketch_solver *solver);

/* The constraints of the step at which the drawing's branch failed, and those that fix its data. */
kk_int_list kk_failure_constraints(kk_pool *pool, const kk_sketch_solution *failure);

#endif
