/* Solutions of a figure: the drawing's branch, any branch, all branches. */
#ifndef KIKU_SKETCH_SOLVE_H
#define KIKU_SKETCH_SOLVE_H

#include "sketch/builder.h"
#include "sketch/matroid.h"
#include "sketch/whole.h"

/* A figure with a basis of its conditions, and the plan for that. */
typedef struct {
    kk_pool *pool;
    kk_sketch_figure figure;
    const bool *basis; /* of each condition */
    int rank;
    kk_matroid *matroid;  /* read it through kk_sketch_matroid */
    kk_matroid here;      /* at the drawing, where that is a solution */
    kk_builder **builder; /* read it through kk_sketch_builder */
} kk_sketch_solver;

/* The basis is that at a generic witness. */
kk_sketch_solver *kk_sketch_solver_new(kk_pool *pool, kk_sketch_figure figure);

/* For a figure whose drawing is a solution. The basis is the one that holds around that solution,
 * where the values of the dimensions may free the figure more than its structure does. */
kk_sketch_solver *kk_sketch_solver_at(kk_pool *pool, kk_sketch_figure figure);

/* Independent distances are solved without it, so it may be made only now. */
kk_matroid *kk_sketch_matroid(const kk_sketch_solver *solver);

/* Many questions need no plan, so it too is made only now. */
kk_builder *kk_sketch_builder(const kk_sketch_solver *solver);

/* The matroid at a random solution near that of kk_sketch_solver_at. False if none is found. */
bool kk_sketch_matroid_nearby(kk_pool *pool, const kk_sketch_solver *solver, kk_matroid *nearby);

int kk_sketch_freedom(const kk_sketch_solver *solver);

typedef struct {
    kk_vec2 *points;  /* NULL if none was found */
    bool as_drawn;    /* on the drawing's branch */
    bool flat;        /* a step is at a double root, where the drawing shows no side */
    bool closed_form; /* the branch is a choice of sides, and leaves no other freedom */
    /* Where the drawing's branch failed: */
    kk_sketch_solver *solver;
    int step;             /* the number of steps, for the placing of the loose parts */
    int violated;         /* a condition, or -1 */
    kk_int_list strained; /* places */
} kk_sketch_solution;

/* By the plan, on the drawing's branch only. `drag` may be NULL; with one, the drawing should be a
 * solution. */
kk_sketch_solution kk_solve_as_drawn(kk_builder *builder, const kk_drag *drag);

/* On the drawing's branch by the quickest sure way, if there is one. Newton's method is
 * trusted up to that much strain. A failure says no more. */
kk_sketch_solution kk_solve_directly(kk_pool *pool, kk_sketch_figure figure, double strain);

/* On the drawing's branch if it can, and otherwise on one that a bounded search finds. */
kk_sketch_solution kk_solve_somehow(kk_pool *pool, kk_sketch_figure figure);

/* Carries a solved sketch over to other values of its constraints, as many small edits would. */
kk_sketch_solution kk_solve_edited(kk_pool *pool, const kk_sketch *sketch,
                                   kk_sketch_constraint *edited);

/* Up to `most` distinct solutions, end to end, after the drawing, which must be one. Returns their
 * number. */
int kk_solve_branches(kk_sketch_solver *solver, int most, kk_vec2 **points);

#endif
