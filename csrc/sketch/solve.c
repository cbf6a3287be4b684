#include "sketch/solve.h"

#include "rigidity/pebble.h"

/* Of a segment's length: far enough from a special position to tell, and still on its branch. */
static const double TRIAL_MOTION = 0.05;
/* Between what rounding leaves of a dependent row and what such a motion gives an independent one.
 */
static const double MOVED_TOLERANCE = 1e-7;
/* A margin below this is that of a double root. */
static const double FLAT = 1e-6;

/* For distances alone the pebble game decides, and much sooner than elimination. */
static bool are_independent_bars(kk_context *ctx, const kk_sketch_figure *figure,
                                 bool *independent) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_skeleton_edge *edges = KK_NEW(scratch, kk_skeleton_edge, figure->count);
    int bars = 0;
    for (; bars < figure->count && figure->conditions[bars].kind == KK_CONDITION_LENGTH; bars++)
        edges[bars] = (kk_skeleton_edge){figure->conditions[bars].points[0],
                                         figure->conditions[bars].points[1]};
    kk_bar_skeleton graph = {figure->point_count, bars, edges, false};
    bool all = bars == figure->count && figure->first_radius == figure->end_radius &&
               kk_game_play(scratch, graph, 2, 3, independent).rank == bars;
    kk_pool_free(scratch);
    return all;
}

static void adopt(kk_sketch_solver *solver, kk_matroid matroid) {
    *solver->matroid = matroid;
    solver->basis = matroid.basis;
    solver->rank = matroid.rank;
}

kk_sketch_solver *kk_sketch_solver_new(kk_pool *pool, kk_sketch_figure figure) {
    kk_sketch_solver *solver = KK_NEW(pool, kk_sketch_solver, 1);
    bool *independent = KK_NEW(pool, bool, figure.count);
    *solver = (kk_sketch_solver){.pool = pool,
                                 .figure = figure,
                                 .builder = KK_NEW(pool, kk_builder *, 1),
                                 .basis = independent,
                                 .rank = figure.count,
                                 .matroid = KK_NEW(pool, kk_matroid, 1)};
    if (!are_independent_bars(pool->ctx, &figure, independent))
        adopt(solver, kk_matroid_generic(pool, &solver->figure));
    return solver;
}

/* The conditions that are independent at the solution define a smooth set of figures around it. If
 * another holds all over that set, it stays dependent at a random figure there, and the freedom
 * that it leaves is real. If it holds only at the solution, it is independent there. */
bool kk_sketch_matroid_nearby(kk_pool *pool, const kk_sketch_solver *solver, kk_matroid *nearby) {
    const kk_sketch_figure *figure = &solver->figure;
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_whole_sketch *whole = kk_whole_of(scratch, figure, solver->here.basis);
    kk_random random = {2};
    bool found = kk_whole_wander(whole, &random, TRIAL_MOTION);
    if (found) {
        kk_vec2 *points = KK_NEW(scratch, kk_vec2, figure->point_count);
        kk_system_points(&whole->system, whole->newton.nodes.at, points);
        *nearby = kk_matroid_at(pool, figure, kk_witness_at(pool, figure, points, MOVED_TOLERANCE));
    }
    kk_pool_free(scratch);
    return found;
}

/* A witness in floats may be singular itself, so a freedom that it shares with the solution is
 * tried too. */
kk_sketch_solver *kk_sketch_solver_at(kk_pool *pool, kk_sketch_figure figure) {
    kk_sketch_solver *solver = kk_sketch_solver_new(pool, figure);
    solver->here = kk_matroid_at(pool, &solver->figure,
                                 kk_witness_at(pool, &figure, figure.points, KK_SPECIAL_TOLERANCE));
    bool is_doubtful = solver->here.rank != solver->rank ||
                       (solver->rank < figure.count && solver->matroid->witness.tolerance > 0 &&
                        kk_shape_freedom(solver->matroid) > 0);
    kk_matroid nearby;
    if (is_doubtful && kk_sketch_matroid_nearby(pool, solver, &nearby) &&
        (solver->here.rank < solver->rank ? nearby.rank < solver->rank
                                          : nearby.rank > solver->rank))
        adopt(solver, nearby);
    return solver;
}

kk_matroid *kk_sketch_matroid(const kk_sketch_solver *solver) {
    if (!solver->matroid->figure)
        *solver->matroid = kk_matroid_generic(solver->pool, &solver->figure);
    return solver->matroid;
}

kk_builder *kk_sketch_builder(const kk_sketch_solver *solver) {
    if (!*solver->builder)
        *solver->builder = kk_builder_new(solver->pool, &solver->figure, solver->basis);
    return *solver->builder;
}

int kk_sketch_freedom(const kk_sketch_solver *solver) {
    if (solver->matroid->figure) return kk_shape_freedom(solver->matroid);
    return solver->figure.point_count < 2 ? 0 : 2 * solver->figure.point_count - 3 - solver->rank;
}

static bool is_closed_form(const kk_builder *b) {
    for (int k = 0; k < b->plan.steps.count; k++) {
        if (!kk_step_is_constructible(&b->plan, b->plan.steps.at + k)) return false;
    }
    return !kk_builder_is_jointed(b);
}

static kk_sketch_solution follow_plan(kk_builder *b, const kk_drag *drag, bool checked) {
    kk_sketch_solution solution = {.closed_form = is_closed_form(b)};
    int steps = b->plan.steps.count;
    b->searching = false;
    b->strained = (kk_int_list){0};
    for (; solution.step < steps; solution.step++) {
        int k = solution.step;
        kk_progress(b->pool->ctx, "solving", (double)k / steps);
        kk_work(b->pool->ctx, 50);
        if (checked || !solution.closed_form || b->plan.steps.at[k].kind == KK_STEP_TOGETHER
                ? kk_builder_step(b, k, 0) != KK_ROOT_TAKEN
                : !kk_construct(b, k, 0))
            break;
        solution.flat |= b->margins[k] < FLAT;
    }
    kk_vec2 *points = KK_NEW(b->pool, kk_vec2, b->figure->point_count);
    solution.as_drawn = solution.step == steps && kk_builder_place(b, drag, points);
    solution.points = solution.as_drawn ? points : NULL;
    solution.violated = b->violated;
    solution.strained = b->strained;
    b->strained = (kk_int_list){0};
    return solution;
}

/* The end checks every condition, so steps in closed form are checked only to find which failed. */
kk_sketch_solution kk_solve_as_drawn(kk_builder *b, const kk_drag *drag) {
    kk_sketch_solution solution = follow_plan(b, drag, drag != NULL);
    return solution.points || !solution.closed_form || drag ? solution : follow_plan(b, NULL, true);
}

/* A plan is built on a generic basis, and a real sketch seldom is generic: it repeats values and
 * puts points on axes. So only a plain figure goes by its plan first, and even that is doubted
 * where a step is flat or a surplus condition fails. */
kk_sketch_solution kk_solve_directly(kk_pool *pool, kk_sketch_figure figure, double strain) {
    kk_sketch_solution planned = {0}, nearby = {.as_drawn = true};
    if (kk_figure_is_plain(&figure)) {
        kk_sketch_solver *solver = kk_sketch_solver_new(pool, figure);
        planned = kk_solve_as_drawn(kk_sketch_builder(solver), NULL);
        planned.solver = solver;
        planned.closed_form &= planned.points || solver->rank == figure.count;
        if (!planned.flat && (planned.points || planned.closed_form)) return planned;
        if (planned.points && kk_segments_strain(kk_figure_segments(pool, &figure), figure.points,
                                                 planned.points) <= KK_NEAR_STRAIN)
            return planned;
    }
    nearby.points = kk_solve_nearby(pool, &figure, strain, &nearby.flat);
    return nearby.points ? nearby : planned;
}
