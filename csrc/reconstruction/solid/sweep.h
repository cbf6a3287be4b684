/* The body that closed loops of strokes sweep, when they are extruded or revolved. */
#ifndef KIKU_SOLID_SWEEP_H
#define KIKU_SOLID_SWEEP_H

#include "solid/circuit.h"
#include "solid/space.h"

typedef struct kk_sweep kk_sweep;

/* The surface that one stroke sweeps in the frame of an extrusion or a revolution: the simplest
 * kind that it can be. */
kk_surface kk_swept_surface(const kk_surface *frame, const kk_profile *profile, double tolerance);

/* Appends its walls to `patches`. An extrusion's reach between the two heights, and have no ends.
 */
kk_sweep *kk_sweep_new(kk_pool *pool, const kk_surface *frame, const kk_circuits *circuits,
                       kk_vec2 heights, double tolerance, kk_patches *patches);

/* True if an odd number of the loops enclose the place. `numbers` gives each patch's surface. */
bool kk_sweep_holds(kk_sweep *sweep, const kk_space *space, const int *numbers,
                    const kk_place *place);

#endif
