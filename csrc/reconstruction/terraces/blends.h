/* Rounds and chamfers that run along an outline. A plan shows one as a band, in pieces that are
 * parted by rungs: the tangent edges where the outline goes from a line into an arc. */
#ifndef KIKU_TERRACES_BLENDS_H
#define KIKU_TERRACES_BLENDS_H

#include "solid/blocks.h"
#include "terraces/stack.h"

/* By region: a rung of the blend that it is a piece of, as an edge; or -1. */
int *kk_find_rungs(const kk_floor_plan *plan);

/* The block that rounds or chamfers the wall of a half-edge, which has a piece of a blend on its
 * left. `top` is the height of that face, and `eye` the end of the axis that it looks to. */
kk_block kk_blend_block(const kk_stack *stack, int half, double top, int eye, double width,
                        bool is_flat);

#endif
