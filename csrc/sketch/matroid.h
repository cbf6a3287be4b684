/* Which of a figure's conditions depend on which, at a witness. */
#ifndef KIKU_SKETCH_MATROID_H
#define KIKU_SKETCH_MATROID_H

#include "sketch/witness.h"

/* Below this, a solution's rows count as dependent. A double root is found to about 1e-7. */
#define KK_SPECIAL_TOLERANCE 1e-5

typedef struct {
    const kk_sketch_figure *figure;
    kk_witness witness;
    kk_reducer *reducer;
    bool *basis; /* of each condition; one outside the basis is "surplus" */
    int rank;
} kk_matroid;

kk_matroid kk_matroid_at(kk_pool *pool, const kk_sketch_figure *figure, kk_witness witness);
kk_matroid kk_matroid_generic(kk_pool *pool, const kk_sketch_figure *figure);

bool kk_matroid_implies(const kk_matroid *matroid, const kk_sketch_condition *condition);

/* If the basis implies the condition, appends the least part of it that does. */
bool kk_matroid_explain(const kk_matroid *matroid, const kk_sketch_condition *condition,
                        kk_pool *pool, kk_int_list *conditions);

/* A surplus condition, and those of the basis on which it depends. */
kk_int_list kk_matroid_circuit(const kk_matroid *matroid, kk_pool *pool, int surplus);

/* Adds an independent condition that is not the figure's own; false if it is implied. */
bool kk_matroid_extend(kk_matroid *matroid, const kk_sketch_condition *condition);

bool kk_witness_apart(const kk_witness *witness, int a, int b);

/* The rigid motions of the whole that the figure's conditions allow: 0 to 3. */
int kk_trivial_motions(const kk_sketch_figure *figure, const kk_witness *witness);

/* The freedom of shape, which leaves those out. */
int kk_shape_freedom(const kk_matroid *matroid);

#endif
