/* The special-position condition of an isostatic figure (section 4.2.4 of Akaho's thesis). */
#ifndef KIKU_SKETCH_SPECIAL_H
#define KIKU_SKETCH_SPECIAL_H

#include "sketch/solve.h"

typedef enum {
    KK_SPECIAL_CROSS, /* of two segments: zero where they are parallel */
    KK_SPECIAL_DOT,   /* zero where they are square */
    KK_SPECIAL_BLOCK  /* the determinant of a step that is solved together */
} kk_special_kind;

typedef struct {
    kk_special_kind kind;
    int step;
    kk_skeleton_edge segments[2]; /* between points; the x axis has -1 for both */
} kk_special_factor;

typedef KK_LIST(kk_special_factor) kk_special_factors;

/* Factors that vanish only where two points fall together are left out. */
kk_special_factors kk_special_factors_of(kk_pool *pool, const kk_sketch_solver *solver);

/* For each factor, how far it is from vanishing in another drawing of the same figure: about 1 at
 * best. Uses up the solver's builder. */
double *kk_special_margins(kk_pool *pool, kk_sketch_solver *solver, kk_special_factors factors,
                           const kk_vec2 *points);

#endif
