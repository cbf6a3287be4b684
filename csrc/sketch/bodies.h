/* Finished clusters as rigid bodies in a Newton problem. */
#ifndef KIKU_SKETCH_BODIES_H
#define KIKU_SKETCH_BODIES_H

#include "sketch/builder.h"

/* Pairs of points, from which the rigid motion that best maps one side onto the other follows. */
typedef struct {
    int count;
    kk_vec2 from, to, spread; /* the two means, and the sum that gives the turn */
} kk_pairing;

void kk_pairing_add(kk_pairing *pairing, kk_vec2 from, kk_vec2 to);
kk_frame_change kk_pairing_fit(const kk_pairing *pairing);

/* Adds one of the system's equations. Its nodes must have their local numbers. */
void kk_add_system_equation(const kk_builder *builder, kk_newton *newton, int equation);

/* Adds equations that hold together those of the cluster's nodes that have local numbers. They are
 * linear in the points, so the cluster can neither flip nor turn singular. */
void kk_add_body(const kk_builder *builder, kk_newton *newton, int cluster);

/* Starts again from `start`: as it is at attempt 0, then shaken harder and harder. */
bool kk_newton_attempt(kk_builder *builder, kk_newton *newton, const kk_unknown *start,
                       int attempt);

/* The attempts up to this many keep close to the drawing. */
enum { KK_NEAR_ATTEMPTS = 3 };

#endif
