/* Newton's method on a whole figure at once, with no plan. It needs no basis, so no redundancy can
 * mislead it, but it needs a drawing that is near a solution. */
#ifndef KIKU_SKETCH_WHOLE_H
#define KIKU_SKETCH_WHOLE_H

#include "sketch/nodes.h"

typedef struct {
    kk_sketch_system system;
    kk_newton newton; /* prepared; its nodes are the system's, with their targets in the drawing */
} kk_whole_sketch;

/* For the conditions that `chosen` marks, or all for NULL. */
kk_whole_sketch *kk_whole_of(kk_pool *pool, const kk_sketch_figure *figure, const bool *chosen);

/* Reads the points, and tells whether they solve the figure. */
bool kk_whole_accepts(kk_whole_sketch *whole, kk_vec2 *points);

/* Goes to a random solution near the present nodes: each segment turns and stretches by about
 * `amount` of its own length, however short it is. False if it finds none. */
bool kk_whole_wander(kk_whole_sketch *whole, kk_random *random, double amount);

/* A drawing is near a solution if no segment has to change by more than this part of its length. */
#define KK_NEAR_STRAIN 0.5

/* The solution nearest the drawing, or NULL unless it is within that much strain. `flat` tells of
 * a double root. */
kk_vec2 *kk_solve_nearby(kk_pool *pool, const kk_sketch_figure *figure, double strain, bool *flat);

/* The solution, however far, to which the drawing settles; or NULL. */
kk_vec2 *kk_solve_relaxed(kk_pool *pool, const kk_sketch_figure *figure);

#endif
