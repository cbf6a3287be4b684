#include "sketch/solve.h"

#include "base/sort.h"
#include "rigidity/pebble.h"

/* What a search for some other branch may spend, on top of a few passes through the plan. It covers
 * every branch of about fifteen triangles. */
static const int64_t SEARCH_EFFORT = 400000;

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

kk_sketch_solution kk_solve_as_drawn(kk_sketch_solver *solver, const kk_drag *drag) {
    kk_builder *b = solver->builder;
    kk_sketch_solution solution = {0};
    int steps = b->plan.steps.count;
    b->searching = false;
    b->strained = (kk_int_list){0};
    for (; solution.step < steps; solution.step++) {
        kk_progress(b->pool->ctx, "solving", (double)solution.step / steps);
        if (kk_builder_step(b, solution.step, 0) != KK_ROOT_TAKEN) break;
        solution.flat |= b->margins[solution.step] < 1e-6;
    }
    kk_vec2 *points = KK_NEW(b->pool, kk_vec2, solver->figure.point_count);
    solution.as_drawn = solution.step == steps && kk_builder_place(b, drag, points);
    solution.points = solution.as_drawn ? points : NULL;
    solution.violated = b->violated;
    solution.strained = b->strained;
    b->strained = (kk_int_list){0};
    return solution;
}

/* A depth-first walk through the roots of the steps. */
typedef struct {
    kk_builder *builder;
    int step, *roots;
} walk;

static walk walk_new(kk_builder *b, int64_t budget) {
    b->searching = true;
    b->effort = 0;
    b->budget = budget;
    kk_progress(b->pool->ctx, "searching the branches", -1);
    return (walk){b, 0, KK_NEW(b->pool, int, b->plan.steps.count + 1)};
}

/* False when no branch is left, or the effort is spent. */
static bool next_solution(walk *w, kk_vec2 *points) {
    kk_builder *b = w->builder;
    while (w->step >= 0 && b->effort <= b->budget) {
        if (w->step == b->plan.steps.count) {
            w->step--;
            if (kk_builder_place(b, NULL, points)) return true;
            continue;
        }
        kk_outcome outcome = kk_builder_step(b, w->step, w->roots[w->step]++);
        if (outcome == KK_ROOT_TAKEN) w->roots[++w->step] = 0;
        if (outcome == KK_NO_ROOT) w->step--;
    }
    return false;
}

/* Runs the plan on the branch of a solution, to bring that as near the drawing as it can be. */
static void redraw(kk_sketch_solver *solver, kk_vec2 *points) {
    kk_builder *b = solver->builder;
    b->guide = kk_system_nodes(b->pool, &b->system, points);
    const kk_vec2 *nearer = kk_solve_as_drawn(solver, NULL).points;
    for (int p = 0; nearer && p < solver->figure.point_count; p++) points[p] = nearer[p];
}

/* A rough drawing can show a thin triangle on the wrong side. All the conditions at once, the
 * surplus ones too, then lead from the drawing to the branch that was meant. */
static bool relax_whole(kk_sketch_solver *solver, kk_vec2 *points) {
    kk_context *ctx = solver->builder->pool->ctx;
    const kk_figure *figure = &solver->figure;
    kk_pool *scratch = kk_scratch(ctx);
    kk_system system = kk_system_of(scratch, figure, NULL);
    kk_newton newton =
        kk_newton_of(scratch, &system, kk_system_guide(scratch, &system, figure->points));
    kk_newton_settle(&newton, figure->tolerance);
    for (int p = 0; p < figure->point_count; p++) points[p] = newton.nodes.at[p].value;
    bool found = kk_builder_accepts(solver->builder, points) &&
                 !kk_system_is_collapsed(ctx, &system, points);
    kk_pool_free(scratch);
    if (found) redraw(solver, points);
    return found;
}

/* Takes the given roots from a step on, and returns the step that fails or the number of steps. */
static int follow(kk_builder *b, const int *roots, int step) {
    while (step < b->plan.steps.count && kk_builder_step(b, step, roots[step]) == KK_ROOT_TAKEN)
        step++;
    return step;
}

/* Turns over the thinnest step whose other root gets past the failure. Returns how far it got. */
static int turn_one_over(kk_builder *b, int *roots, int failure, int64_t effort) {
    kk_keyed *order = KK_NEW(b->pool, kk_keyed, failure + 1);
    int count = 0, reached = failure;
    for (int k = 0; k <= failure; k++) {
        if (b->plan.steps.at[k].kind == KK_STEP_POINT && !roots[k])
            order[count++] = (kk_keyed){b->margins[k], k};
    }
    kk_sort_keyed(order, count);
    for (int i = 0, stale = failure; i < count && reached <= failure && b->effort < effort; i++) {
        int step = order[i].item;
        roots[step] = 1;
        reached = follow(b, roots, step < stale ? step : stale);
        roots[step] = reached > failure;
        stale = step;
    }
    kk_free(b->pool, order);
    return reached;
}

/* In a large plan the step to blame may lie too far back for the walk to reach. */
static bool turn_thin_steps_over(kk_builder *b, int64_t effort, kk_vec2 *points) {
    int *roots = KK_NEW(b->pool, int, b->plan.steps.count), reached = follow(b, roots, 0);
    for (int failure = -1; reached > failure && reached < b->plan.steps.count;) {
        failure = reached;
        reached = turn_one_over(b, roots, failure, effort);
    }
    return reached == b->plan.steps.count && kk_builder_place(b, NULL, points);
}

kk_sketch_solution kk_solve_somehow(kk_sketch_solver *solver) {
    kk_sketch_solution solution = kk_solve_as_drawn(solver, NULL);
    if (solution.points) return solution;
    kk_builder *b = solver->builder;
    kk_vec2 *points = KK_NEW(b->pool, kk_vec2, solver->figure.point_count);
    int64_t effort = SEARCH_EFFORT + 8 * (int64_t)b->plan.seats.count;
    b->effort = 0;
    /* Relaxing keeps nearer to the drawing, but a large figure can make it slow. */
    bool small = solver->figure.point_count <= 200;
    bool found = (small && relax_whole(solver, points)) ||
                 turn_thin_steps_over(b, effort, points) || (!small && relax_whole(solver, points));
    if (!found) {
        walk w = walk_new(b, effort);
        found = next_solution(&w, points);
    }
    solution.points = found ? points : NULL;
    solution.flat = false;
    return solution;
}

static bool is_among(kk_context *ctx, const kk_vec2 *solutions, int count, const kk_vec2 *points,
                     int size) {
    double extent = 0;
    for (int p = 0; p < size; p++) extent = kk_max(extent, kk_distance2(points[p], points[0]));
    for (const kk_vec2 *other = solutions; count > 0; count--, other += size) {
        int p = size;
        while (p > 0 && kk_distance2(other[p - 1], points[p - 1]) <= 1e-6 * extent) p--;
        if (p == 0) return true;
        kk_work(ctx, 5 * (int64_t)(size - p + 1));
    }
    return false;
}

int kk_solve_branches(kk_sketch_solver *solver, int most, kk_vec2 **points) {
    kk_builder *b = solver->builder;
    kk_context *ctx = b->pool->ctx;
    int size = solver->figure.point_count, count = 0;
    KK_LIST(kk_vec2) found = {0};
    walk w = walk_new(b, (int64_t)ctx->limits[KK_LIMIT_STEPS]);
    while (count < most) {
        KK_RESERVE(b->pool, found, size + 1);
        if (!next_solution(&w, found.at + found.count)) break;
        if (is_among(ctx, found.at, count, found.at + found.count, size)) continue;
        found.count += size;
        count++;
        kk_check_limit(ctx, KK_LIMIT_VERTICES, found.count, "points in all branches");
    }
    if (count < most) kk_check_limit(ctx, KK_LIMIT_STEPS, (double)b->effort, "steps of search");
    *points = found.at;
    return count;
}
