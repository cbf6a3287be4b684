/* The hierarchy of a sketch's constraints. */
#ifndef KIKU_SKETCH_CLOSURES_H
#define KIKU_SKETCH_CLOSURES_H

#include "sketch/solve.h"

/* For each constraint x of an independent figure, the constraints that every rigid part of three
 * places or more must hold if it holds x: the thesis's K(x), taken over to angles and curves. */
kk_groups kk_constraint_closures(kk_pool *pool, const kk_sketch_solver *solver);

#endif
