#include "sketch/whole.h"

#include <string.h>

/* A simple root takes Newton's method about five iterations, and a double one about twenty. */
enum { SIMPLE_ROOT_ITERATIONS = 12 };
/* Of the way back to the last pose that was not flat: enough to show the side. */
static const double NUDGE = 0.05;
/* Of a typical length: a figure that moves less has only been polished. */
static const double POLISHED = 1e-3;
/* Of the greatest weight. Lighter nodes would be lost in the rounding of the normal equations. */
static const double LIGHTEST = 1e-6;

kk_whole_sketch *kk_whole_of(kk_pool *pool, const kk_sketch_figure *figure, const bool *chosen) {
    kk_whole_sketch *whole = KK_NEW(pool, kk_whole_sketch, 1);
    const kk_sketch_system *system = &whole->system;
    kk_newton *newton = &whole->newton;
    whole->system = kk_system_of(pool, figure, chosen);
    const kk_vec2 *nodes = kk_system_nodes(pool, system, figure->points);
    *newton = kk_newton_new(pool, system->node_count);
    for (int i = 0; i < system->node_count; i++) {
        kk_newton_add(newton, nodes[i], kk_is_direction(system, i),
                      i == system->origin || i == system->axis);
        if (i < system->origin) newton->nodes.at[i].weight = system->multiple[i];
    }
    KK_RESERVE(pool, newton->equations, system->equations.count + 1);
    for (int e = 0; e < system->equations.count; e++)
        KK_PUSH(pool, newton->equations, system->equations.at[e]);
    newton->segments = kk_system_segments(pool, system);
    kk_newton_prepare(newton);
    return whole;
}

bool kk_whole_accepts(kk_whole_sketch *whole, kk_vec2 *points) {
    int violated = -1;
    kk_system_tidy(whole->newton.pool, &whole->system, whole->newton.nodes.at);
    kk_system_points(&whole->system, whole->newton.nodes.at, points);
    return kk_figure_accepts(whole->newton.pool->ctx, whole->system.figure, points, &violated);
}

/* Newton's method can flatten a figure to escape a conflict. False if the points show that. */
static bool is_sound(const kk_whole_sketch *whole, const kk_vec2 *points) {
    const kk_sketch_figure *figure = whole->system.figure;
    double moved = 0;
    for (int p = 0; p < figure->point_count; p++)
        moved = kk_max(moved, kk_distance2(figure->points[p], points[p]));
    return moved < POLISHED * whole->newton.length ||
           !kk_system_is_collapsed(whole->newton.pool->ctx, &whole->system, figure->points, points);
}

/* The shortest segment at each place, or a typical length where that is shorter. */
static double *reach_of(kk_pool *pool, const kk_whole_sketch *whole) {
    const kk_newton *newton = &whole->newton;
    double *reach = KK_NEW(pool, double, whole->system.origin);
    for (int p = 0; p < whole->system.origin; p++) reach[p] = newton->length;
    for (int i = 0; i < newton->segments.count; i++) {
        kk_skeleton_edge s = newton->segments.at[i];
        double length = kk_distance2(newton->nodes.at[s.a].value, newton->nodes.at[s.b].value);
        if (length < LIGHTEST * newton->length) continue;
        reach[s.a] = kk_min(reach[s.a], length);
        reach[s.b] = kk_min(reach[s.b], length);
    }
    return reach;
}

/* A place that may move little is also heavy, so that the others follow it. */
bool kk_whole_wander(kk_whole_sketch *whole, kk_random *random, double amount) {
    kk_newton *newton = &whole->newton;
    double *reach = reach_of(newton->pool, whole), least = newton->length;
    for (int p = 0; p < whole->system.origin; p++) least = kk_min(least, reach[p]);
    for (int p = 0; p < whole->system.origin; p++) {
        kk_unknown *node = newton->nodes.at + p;
        double x = 2 * kk_random_real(random) - 1, y = 2 * kk_random_real(random) - 1;
        node->value = kk_step2(node->value, kk_v2(x, y), amount * reach[p]);
        node->weight = kk_max(LIGHTEST, (least / reach[p]) * (least / reach[p]));
    }
    kk_free(newton->pool, reach);
    return kk_newton_settle(newton, KK_FINE_TOLERANCE);
}

static void nudge(kk_pool *pool, kk_whole_sketch *whole) {
    const kk_sketch_figure *figure = whole->system.figure;
    if (memcmp(figure->points, figure->earlier, (size_t)figure->point_count * sizeof(kk_vec2)) == 0)
        return;
    const kk_vec2 *earlier = kk_system_places(pool, &whole->system, figure->earlier);
    for (int p = 0; p < whole->system.origin; p++) {
        kk_unknown *node = whole->newton.nodes.at + p;
        node->value = kk_lerp2(node->value, earlier[p], NUDGE);
    }
}

kk_vec2 *kk_solve_nearby(kk_pool *pool, const kk_sketch_figure *figure, double strain, bool *flat) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_vec2 *points = KK_NEW(pool, kk_vec2, figure->point_count);
    kk_whole_sketch *whole = kk_whole_of(scratch, figure, NULL);
    double tolerance = figure->precision.tolerance;
    nudge(scratch, whole);
    bool found = kk_newton_settle(&whole->newton, tolerance);
    *flat = whole->newton.iterations > SIMPLE_ROOT_ITERATIONS;
    if (found) {
        kk_newton_slide(&whole->newton, 1e-3 * tolerance);
        found = kk_whole_accepts(whole, points);
    }
    found =
        found &&
        kk_segments_strain(kk_figure_segments(scratch, figure), figure->points, points) <= strain &&
        is_sound(whole, points);
    kk_pool_free(scratch);
    return found ? points : NULL;
}

kk_vec2 *kk_solve_relaxed(kk_pool *pool, const kk_sketch_figure *figure) {
    kk_vec2 *points = KK_NEW(pool, kk_vec2, figure->point_count);
    kk_whole_sketch *whole = kk_whole_of(pool, figure, NULL);
    const kk_vec2 *guide = kk_system_guide(pool, &whole->system, figure->points);
    for (int p = 0; p < whole->system.origin; p++) whole->newton.nodes.at[p].value = guide[p];
    kk_newton_turn(&whole->newton);
    kk_newton_settle(&whole->newton, figure->precision.tolerance);
    return kk_whole_accepts(whole, points) && is_sound(whole, points) ? points : NULL;
}
