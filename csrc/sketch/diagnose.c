#include "sketch/diagnose.h"

#include <string.h>

kk_groups kk_special_circuits(kk_pool *pool, const kk_sketch_solver *solver,
                              const kk_vec2 *points) {
    const kk_figure *figure = &solver->figure;
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_matroid here = kk_matroid_at(
        scratch, figure, kk_witness_at(scratch, points, figure->point_count, KK_SPECIAL_TOLERANCE));
    kk_groups circuits = {0};
    for (int i = 0; i < figure->count && here.rank < solver->rank; i++) {
        if (here.basis[i] || !solver->basis[i]) continue;
        kk_int_list circuit = kk_matroid_circuit(&here, scratch, i);
        kk_figure_name_constraints(figure, &circuit);
        kk_group_add(pool, &circuits, circuit.at, circuit.count);
    }
    kk_pool_free(scratch);
    return circuits;
}

/* Two points of the cluster with the most, or else the first two that a condition names. */
static void find_reference(const kk_sketch_solver *solver, int reference[2]) {
    const kk_plan *plan = &solver->builder->plan;
    const kk_figure *figure = &solver->figure;
    reference[0] = 0, reference[1] = 1;
    for (int i = figure->count - 1; i >= 0; i--) {
        const int *points = figure->conditions[i].points;
        if (points[1] >= 0) memcpy(reference, points, 2 * sizeof *points);
    }
    for (int c = 0, most = 1; c < plan->clusters.count; c++) {
        int count = 0, points[2] = {0, 0};
        for (int s = plan->clusters.at[c].last_seat; s >= 0 && !plan->clusters.at[c].absorbed;
             s = plan->seats.at[s].next_in_cluster) {
            if (plan->seats.at[s].node < figure->point_count)
                points[count++ % 2] = plan->seats.at[s].node;
        }
        if (count <= most) continue;
        most = count;
        memcpy(reference, points, sizeof points);
    }
}

static void stop_trivial_motions(kk_sketch_solver *solver) {
    int reference[2], trivial = kk_trivial_motions(&solver->figure);
    find_reference(solver, reference);
    kk_condition pin = kk_bar_condition(reference[0], reference[1]);
    pin.kind = KK_CONDITION_SLANT;
    if (trivial % 2 == 1) kk_matroid_extend(kk_sketch_matroid(solver), &pin);
    for (pin.kind = KK_CONDITION_X; trivial >= 2 && pin.kind <= KK_CONDITION_Y; pin.kind++)
        kk_matroid_extend(kk_sketch_matroid(solver), &pin);
}

kk_int_list kk_moving_points(kk_pool *pool, kk_sketch_solver *solver) {
    kk_int_list moving = {0};
    if (kk_shape_freedom(&solver->figure, solver->rank) == 0) return moving;
    kk_matroid *matroid = kk_sketch_matroid(solver);
    stop_trivial_motions(solver);
    int count = solver->figure.point_count;
    bool exact = matroid->witness.tolerance == 0;
    kk_scalar *motion = KK_NEW(pool, kk_scalar, 2 * count);
    kk_random random = {3};
    for (int c = 0; c < 2 * count; c++) {
        motion[c] = exact ? (kk_scalar){kk_mod_random(&random)}
                          : (kk_scalar){.real = 1 + kk_random_real(&random)};
    }
    kk_reducer_complete(matroid->reducer, -1, motion);
    for (int p = 0; p < count; p++) {
        kk_scalar x = motion[2 * p], y = motion[2 * p + 1];
        if (exact ? x.residue || y.residue : hypot(x.real, y.real) > matroid->witness.tolerance)
            KK_PUSH(pool, moving, p);
    }
    return moving;
}

static void add_point(kk_pool *pool, const kk_system *system, kk_int_list *points, int node) {
    if (node >= 0 && node < system->origin) KK_PUSH(pool, *points, node);
}

static kk_int_list points_of_step(kk_pool *pool, const kk_plan *plan, const kk_step *step) {
    kk_int_list points = {0};
    for (int i = step->first_equation; i < step->end_equation; i++) {
        for (int k = 0; k < 4; k++)
            add_point(pool, plan->system, &points,
                      plan->system->equations.at[plan->used.at[i]].nodes[k]);
    }
    for (int s = step->first_seat; s < step->end_seat; s++)
        add_point(pool, plan->system, &points, plan->seats.at[s].node);
    for (int i = 0; i < 2 && step->kind == KK_STEP_POINT; i++)
        add_point(pool, plan->system, &points, step->loci[i].centre);
    return points;
}

/* Adds whatever fixes the distances among the points; for many points, those between neighbours in
 * the list. */
static void explain_distances(kk_pool *pool, const kk_matroid *matroid, const kk_int_list *points,
                              kk_int_list *conditions) {
    enum { REACH = 8 };
    for (int i = 0; i < points->count; i++) {
        for (int j = i + 1; j < points->count && j <= i + REACH; j++) {
            kk_condition bar = kk_bar_condition(points->at[i], points->at[j]);
            if (points->at[i] != points->at[j]) kk_matroid_explain(matroid, &bar, pool, conditions);
        }
        kk_sort_without_repeats(conditions);
        if (conditions->count == matroid->rank) return;
    }
}

/* The loose conditions whose points are all under strain. */
static void add_strained(kk_pool *pool, const kk_figure *figure, const kk_int_list *points,
                         const int *loose, int count, kk_int_list *conditions) {
    bool *strained = KK_NEW(pool, bool, figure->point_count);
    for (int i = 0; i < points->count; i++) strained[points->at[i]] = true;
    for (int i = 0; i < count; i++) {
        const int *p = figure->conditions[loose[i]].points;
        int k = 0;
        while (k < 4 && (p[k] < 0 || strained[p[k]])) k++;
        if (k == 4) KK_PUSH(pool, *conditions, loose[i]);
    }
}

kk_int_list kk_failure_constraints(kk_pool *pool, const kk_sketch_solver *solver,
                                   const kk_sketch_solution *failure) {
    const kk_plan *plan = &solver->builder->plan;
    kk_groups by_step = kk_plan_conditions(pool, plan);
    const int *own = kk_group(&by_step, failure->step);
    int own_count = kk_group_size(&by_step, failure->step);
    kk_int_list conditions = {0}, points = failure->strained;
    if (failure->violated >= 0 && !solver->basis[failure->violated]) {
        conditions = kk_matroid_circuit(kk_sketch_matroid(solver), pool, failure->violated);
    } else if (failure->step < plan->steps.count) {
        for (int i = 0; i < own_count; i++) KK_PUSH(pool, conditions, own[i]);
        points = points_of_step(pool, plan, plan->steps.at + failure->step);
    } else {
        add_strained(pool, &solver->figure, &points, own, own_count, &conditions);
    }
    if (failure->violated >= 0) {
        KK_PUSH(pool, conditions, failure->violated);
        for (int k = 0; k < 4; k++) {
            add_point(pool, plan->system, &points,
                      solver->figure.conditions[failure->violated].points[k]);
        }
    }
    explain_distances(pool, kk_sketch_matroid(solver), &points, &conditions);
    kk_figure_name_constraints(&solver->figure, &conditions);
    return conditions;
}
