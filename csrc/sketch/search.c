/* Solutions away from the drawing's branch. */
#include "sketch/solve.h"

#include "base/sort.h"
#include "sketch/distinct.h"

/* What a search for some other branch may spend, on top of a few passes through the plan. It covers
 * every branch of about fifteen triangles. */
static const int64_t SEARCH_EFFORT = 400000;

/* A double root is found to few digits, though a surplus condition may fix the point well. So a
 * search checks to this tolerance, and what it finds is polished with all the conditions. */
static const double LENIENT = 1e-5;

enum { SMALL_FIGURE = 200, MOST_REDRAWINGS = 48 };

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

typedef struct {
    kk_builder *builder;
    kk_sketch_figure *figure; /* the builder's, lenient while the search lasts */
    const bool *basis;
    double tolerance;
    int64_t effort;
    kk_vec2 *points;
} search;

static bool is_accepted(search *s) {
    kk_sketch_figure strict = *s->figure;
    strict.precision.tolerance = s->tolerance;
    s->builder->effort += strict.count / 4;
    return kk_figure_accepts(s->builder->pool->ctx, &strict, s->points, &s->builder->violated);
}

static bool relax(search *s, const kk_vec2 *start) {
    kk_pool *scratch = kk_scratch(s->builder->pool->ctx);
    kk_sketch_figure figure = *s->figure;
    figure.points = start;
    figure.precision.tolerance = s->tolerance;
    const kk_vec2 *points = kk_solve_relaxed(scratch, &figure);
    for (int p = 0; points && p < figure.point_count; p++) s->points[p] = points[p];
    kk_pool_free(scratch);
    return points != NULL;
}

static bool polish(search *s) { return is_accepted(s) || relax(s, s->points); }

static bool try_as_drawn(search *s, kk_builder *b) {
    const kk_vec2 *points = kk_solve_as_drawn(b, NULL).points;
    for (int p = 0; points && p < s->figure->point_count; p++) s->points[p] = points[p];
    return points && polish(s);
}

/* Takes the branch from another drawing, but still ends as near the user's own as it can. */
static bool try_drawing(search *s, const kk_vec2 *drawing) {
    kk_pool *scratch = kk_scratch(s->builder->pool->ctx);
    kk_sketch_figure figure = *s->figure;
    figure.points = figure.earlier = drawing;
    kk_builder *b = kk_builder_new(scratch, &figure, s->basis);
    b->figure = s->figure;
    bool found = try_as_drawn(s, b);
    s->builder->effort += b->effort;
    kk_pool_free(scratch);
    return found;
}

/* A rough drawing can show a thin triangle on the wrong side; relaxing it finds what was meant. */
static bool try_relaxing(search *s) {
    if (!relax(s, s->figure->points)) return false;
    kk_vec2 *relaxed = KK_COPY(s->builder->pool, kk_vec2, s->points, s->figure->point_count);
    if (!try_drawing(s, relaxed)) s->points = relaxed;
    return true;
}

static bool try_turning_over(search *s) {
    s->builder->effort = 0;
    return turn_thin_steps_over(s->builder, s->effort, s->points) && polish(s);
}

static bool try_walking(search *s) {
    walk w = walk_new(s->builder, s->effort);
    while (next_solution(&w, s->points)) {
        if (polish(s)) return true;
        s->builder->effort += 100 * (int64_t)s->figure->count;
    }
    return false;
}

/* The drawing also says which way each parallel runs, and no root of a step undoes that. */
static bool try_other_drawings(search *s) {
    int count = s->figure->point_count;
    const kk_vec2 *own = s->figure->points;
    kk_vec2 *drawing = KK_NEW(s->builder->pool, kk_vec2, count);
    kk_random random = {5};
    double extent = 0;
    for (int p = 0; p < count; p++) {
        if (!kk_is_radius(s->figure, p)) extent = kk_max(extent, kk_distance2(own[p], own[0]));
    }
    s->builder->effort = 0;
    for (int i = 1; i <= MOST_REDRAWINGS && s->builder->effort < s->effort / 4; i++) {
        for (int p = 0; p < count; p++) {
            double x = kk_random_real(&random) - 0.5, y = kk_random_real(&random) - 0.5;
            double reach = kk_is_radius(s->figure, p) ? 0 : (extent > 0 ? extent : 1) * i / 8;
            drawing[p] = kk_step2(own[p], kk_v2(x, y), reach);
        }
        if (try_drawing(s, drawing)) return true;
    }
    return false;
}

/* Relaxing keeps nearest to the drawing, but in a large figure it can be slow. */
static bool try_other_branches(search *s) {
    if (s->figure->point_count > SMALL_FIGURE)
        return try_turning_over(s) || try_relaxing(s) || try_walking(s);
    return try_relaxing(s) || try_turning_over(s) || try_walking(s) || try_other_drawings(s);
}

kk_sketch_solution kk_solve_somehow(kk_pool *pool, kk_sketch_figure figure) {
    kk_sketch_solution solution = kk_solve_directly(pool, figure, KK_NEAR_STRAIN);
    if (solution.points) return solution;
    kk_sketch_solver *solver = solution.solver;
    if (!solver) {
        solver = kk_sketch_solver_new(pool, figure);
        solution = kk_solve_as_drawn(kk_sketch_builder(solver), NULL);
        solution.solver = solver;
        if (solution.points) return solution;
    }
    kk_builder *b = kk_sketch_builder(solver);
    search s = {.builder = b,
                .figure = &solver->figure,
                .basis = solver->basis,
                .tolerance = solver->figure.precision.tolerance,
                .effort = SEARCH_EFFORT + 8 * (int64_t)b->plan.seats.count,
                .points = KK_NEW(b->pool, kk_vec2, solver->figure.point_count)};
    solver->figure.precision.tolerance = kk_max(s.tolerance, LENIENT);
    solution.as_drawn = solution.violated >= 0 && try_as_drawn(&s, b);
    solution.flat &= solution.as_drawn;
    if (solution.as_drawn || try_other_branches(&s)) solution.points = s.points;
    solver->figure.precision.tolerance = s.tolerance;
    return solution;
}

int kk_solve_branches(kk_sketch_solver *solver, int most, kk_vec2 **points) {
    kk_builder *b = kk_sketch_builder(solver);
    kk_context *ctx = b->pool->ctx;
    kk_distinct found = {.pool = b->pool, .size = solver->figure.point_count};
    kk_vec2 *solution = KK_NEW(b->pool, kk_vec2, found.size + 1);
    kk_distinct_add(&found, solver->figure.points);
    walk w = walk_new(b, (int64_t)ctx->limits[KK_LIMIT_STEPS]);
    while (found.count < most && next_solution(&w, solution)) {
        kk_distinct_add(&found, solution);
        kk_check_limit(ctx, KK_LIMIT_VERTICES, found.points.count, "points in all branches");
    }
    if (found.count < most)
        kk_check_limit(ctx, KK_LIMIT_STEPS, (double)b->effort, "steps of search");
    *points = found.points.at;
    return found.count;
}
