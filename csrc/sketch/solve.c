#include "sketch/solve.h"

#include "rigidity/pebble.h"

/* For distances alone the pebble game decides, and much sooner than elimination. */
static bool are_independent_bars(kk_context *ctx, const kk_figure *figure, bool *independent) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_edge *edges = KK_NEW(scratch, kk_edge, figure->count);
    int bars = 0;
    for (; bars < figure->count && figure->conditions[bars].kind == KK_CONDITION_LENGTH; bars++)
        edges[bars] =
            (kk_edge){figure->conditions[bars].points[0], figure->conditions[bars].points[1]};
    kk_skeleton graph = {figure->point_count, bars, edges, false};
    bool all =
        bars == figure->count && kk_game_play(scratch, graph, 2, 3, independent).rank == bars;
    kk_pool_free(scratch);
    return all;
}

kk_sketch_solver *kk_sketch_solver_new(kk_pool *pool, kk_figure figure) {
    kk_sketch_solver *solver = KK_NEW(pool, kk_sketch_solver, 1);
    bool *independent = KK_NEW(pool, bool, figure.count);
    *solver =
        (kk_sketch_solver){figure, independent, figure.count, KK_NEW(pool, kk_matroid, 1), NULL};
    if (!are_independent_bars(pool->ctx, &figure, independent)) {
        *solver->matroid = kk_matroid_generic(pool, &solver->figure);
        solver->basis = solver->matroid->basis;
        solver->rank = solver->matroid->rank;
    }
    solver->builder = kk_builder_new(pool, &solver->figure, solver->basis);
    return solver;
}

kk_matroid *kk_sketch_matroid(const kk_sketch_solver *solver) {
    if (!solver->matroid->figure)
        *solver->matroid = kk_matroid_generic(solver->builder->pool, &solver->figure);
    return solver->matroid;
}

kk_sketch_solution kk_solve_as_drawn(kk_builder *b, const kk_drag *drag) {
    kk_sketch_solution solution = {0};
    int steps = b->plan.steps.count;
    b->searching = false;
    b->strained = (kk_int_list){0};
    for (; solution.step < steps; solution.step++) {
        kk_progress(b->pool->ctx, "solving", (double)solution.step / steps);
        if (kk_builder_step(b, solution.step, 0) != KK_ROOT_TAKEN) break;
        solution.flat |= b->margins[solution.step] < 1e-6;
    }
    kk_vec2 *points = KK_NEW(b->pool, kk_vec2, b->figure->point_count);
    solution.as_drawn = solution.step == steps && kk_builder_place(b, drag, points);
    solution.points = solution.as_drawn ? points : NULL;
    solution.violated = b->violated;
    solution.strained = b->strained;
    b->strained = (kk_int_list){0};
    return solution;
}
