/* From the choices in a stack to a solid. */
#ifndef KIKU_TERRACES_BODIES_H
#define KIKU_TERRACES_BODIES_H

#include "solid/solid.h"
#include "terraces/stack.h"

/* The solid of the solver's last model. NULL if its faces do not close. A blend is a chamfer if
 * `curved` has a cone of its width, and else a round. */
kk_solid *kk_stack_solid(kk_pool *pool, const kk_stack *stack, const kk_patches *curved,
                         double tolerance);

#endif
