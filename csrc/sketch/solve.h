/* Solutions of a figure: the drawing's branch, any branch, all branches. */
#ifndef KIKU_SKETCH_SOLVE_H
#define KIKU_SKETCH_SOLVE_H

#include "sketch/builder.h"
#include "sketch/matroid.h"

typedef struct {
    kk_figure figure;
    const bool *basis; /* of each condition, at a generic witness */
    int rank;
    kk_matroid *matroid; /* read it through kk_sketch_matroid */
    kk_builder *builder;
} kk_sketch_solver;

kk_sketch_solver *kk_sketch_solver_new(kk_pool *pool, kk_figure figure);

static inline kk_sketch_solver *kk_sketch_solver_of(kk_pool *pool, const kk_sketch *sketch) {
    return kk_sketch_solver_new(pool, kk_figure_of(pool, sketch));
}

/* At a generic witness. Independent distances are solved without it, so it may be made only now. */
kk_matroid *kk_sketch_matroid(const kk_sketch_solver *solver);

typedef struct {
    kk_vec2 *points; /* NULL if none was found */
    bool as_drawn;   /* on the drawing's branch */
    bool flat;       /* a step is at a double root, where the drawing shows no side */
    /* Where the drawing's branch failed: */
    int step;             /* the number of steps, for the placing of the loose parts */
    int violated;         /* a condition, or -1 */
    kk_int_list strained; /* points */
} kk_sketch_solution;

/* On the drawing's branch only. `drag` may be NULL; with one, the drawing should be a solution. */
kk_sketch_solution kk_solve_as_drawn(kk_builder *builder, const kk_drag *drag);

/* On the drawing's branch if it can, and otherwise on one that a bounded search finds. */
kk_sketch_solution kk_solve_somehow(kk_sketch_solver *solver);

/* Up to `most` distinct solutions, end to end, the drawing's first. Returns their number. */
int kk_solve_branches(kk_sketch_solver *solver, int most, kk_vec2 **points);

#endif
