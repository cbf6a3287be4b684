/* Positions at which dependence is judged, and the gradients of conditions there. */
#ifndef KIKU_SKETCH_WITNESS_H
#define KIKU_SKETCH_WITNESS_H

#include "rigidity/reducer.h"
#include "sketch/figure.h"

typedef struct {
    int count;
    kk_term at[8];
} kk_short_row;

typedef struct {
    double tolerance; /* as for a reducer: 0 where the coordinates are residues */
    double unit;      /* the length that 1 stands for in float coordinates */
    kk_scalar *at;    /* x and y of each point */
} kk_witness;

/* A position where the structural conditions hold, and nothing else is special. If they cannot all
 * hold, as many as can. */
kk_witness kk_witness_generic(kk_pool *pool, const kk_sketch_figure *figure);

kk_witness kk_witness_at(kk_pool *pool, const kk_sketch_figure *figure, const kk_vec2 *points,
                         double tolerance);

/* A multiple of the condition's gradient, chosen to need no root or division. */
kk_short_row kk_witness_row(const kk_witness *witness, const kk_sketch_condition *condition);

/* Whether two segments are parallel there, or else square. One from -1 is the x axis. */
bool kk_witness_aligns(const kk_witness *witness, const kk_skeleton_edge segments[2], bool square);

/* The multiple in a condition's row, at a float witness, for displacements in the user's units. */
double kk_witness_row_scale(const kk_witness *witness, const kk_sketch_condition *condition);

#endif
