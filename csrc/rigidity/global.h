/* Whether the lengths of the bars fix a generic framework up to congruence. */
#ifndef KIKU_RIGIDITY_GLOBAL_H
#define KIKU_RIGIDITY_GLOBAL_H

#include "rigidity/generic.h"

/* For a bar-joint graph. Certain on the line and in the plane; randomised beyond. */
bool kk_is_globally_rigid(kk_context *ctx, kk_graph *graph, kk_generic_space space);

#endif
