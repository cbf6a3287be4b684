#include "sketch/diagnose.h"

kk_groups kk_special_circuits(kk_pool *pool, const kk_sketch_solver *solver) {
    const kk_matroid *here = &solver->here;
    kk_groups circuits = {0};
    for (int i = 0; i < solver->figure.count && here->rank < solver->rank; i++) {
        if (here->basis[i] || !solver->basis[i]) continue;
        kk_int_list circuit = kk_matroid_circuit(here, pool, i);
        kk_figure_name_constraints(&solver->figure, &circuit);
        kk_group_add(pool, &circuits, circuit.at, circuit.count);
        kk_free(pool, circuit.at);
    }
    return circuits;
}

/* Two points of the cluster with the most, or else the first segment, or else any two apart. */
static kk_skeleton_edge find_reference(kk_pool *pool, const kk_sketch_solver *solver,
                                       const kk_witness *witness) {
    const kk_plan *plan = &kk_sketch_builder(solver)->plan;
    const int *point_of = kk_system_first_points(pool, plan->system);
    kk_segment_list segments = kk_figure_segments(pool, &solver->figure);
    kk_skeleton_edge reference = segments.count > 0 ? segments.at[0] : (kk_skeleton_edge){0, 0};
    for (int i = 0;
         i < plan->system->origin && !kk_witness_apart(witness, reference.a, reference.b); i++)
        reference.b = point_of[i];
    for (int c = 0, most = 1; c < plan->clusters.count; c++) {
        int count = 0, points[2] = {0, 0};
        for (int s = plan->clusters.at[c].last_seat; s >= 0 && !plan->clusters.at[c].absorbed;
             s = plan->seats.at[s].next_in_cluster) {
            if (plan->seats.at[s].node >= plan->system->origin) continue;
            int point = point_of[plan->seats.at[s].node];
            if (count == 0 || kk_witness_apart(witness, point, points[(count - 1) % 2]))
                points[count++ % 2] = point;
        }
        if (count <= most) continue;
        most = count;
        reference = (kk_skeleton_edge){points[0], points[1]};
    }
    return reference;
}

static void stop_trivial_motions(kk_pool *pool, const kk_sketch_solver *solver,
                                 kk_matroid *matroid) {
    int trivial = kk_trivial_motions(&solver->figure, &matroid->witness);
    kk_skeleton_edge reference = find_reference(pool, solver, &matroid->witness);
    kk_sketch_condition pin = kk_sketch_condition_on(KK_CONDITION_SLANT, reference.a, reference.b);
    if (trivial % 2 == 1) kk_matroid_extend(matroid, &pin);
    pin = kk_sketch_condition_on(KK_CONDITION_X, reference.a, KK_NO_POINT);
    for (; trivial >= 2 && pin.kind <= KK_CONDITION_Y; pin.kind++) kk_matroid_extend(matroid, &pin);
}

kk_int_list kk_moving_points(kk_pool *pool, kk_sketch_solver *solver) {
    kk_int_list moving = {0};
    if (kk_sketch_freedom(solver) == 0) return moving;
    /* Values that are alike can hold a point still, which a generic witness would move. */
    kk_matroid *matroid = kk_sketch_matroid(solver), nearby;
    if (solver->here.figure && !kk_figure_is_plain(&solver->figure) &&
        kk_sketch_matroid_nearby(pool, solver, &nearby) && nearby.rank == solver->rank)
        matroid = &nearby;
    stop_trivial_motions(pool, solver, matroid);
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
        kk_scalar x = motion[2 * p], y = kk_is_radius(&solver->figure, p) ? x : motion[2 * p + 1];
        if (exact ? x.residue || y.residue : hypot(x.real, y.real) > matroid->witness.tolerance)
            KK_PUSH(pool, moving, p);
    }
    return moving;
}

static void add_place(kk_pool *pool, const kk_sketch_system *system, kk_int_list *places,
                      int node) {
    if (node >= 0 && node < system->origin) KK_PUSH(pool, *places, node);
}

static kk_int_list places_of_step(kk_pool *pool, const kk_plan *plan, const kk_step *step) {
    kk_int_list places = {0};
    for (int i = step->first_equation; i < step->end_equation; i++) {
        for (int k = 0; k < 4; k++)
            add_place(pool, plan->system, &places,
                      plan->system->equations.at[plan->used.at[i]].nodes[k]);
    }
    for (int s = step->first_seat; s < step->end_seat; s++)
        add_place(pool, plan->system, &places, plan->seats.at[s].node);
    for (int i = 0; i < 2 && step->kind == KK_STEP_POINT; i++)
        add_place(pool, plan->system, &places, step->loci[i].centre);
    return places;
}

/* Adds whatever fixes the distances among the points; for many points, those between neighbours in
 * the list. */
static void explain_distances(kk_pool *pool, const kk_matroid *matroid, const kk_int_list *points,
                              kk_int_list *conditions) {
    enum { REACH = 8 };
    for (int i = 0; i < points->count; i++) {
        for (int j = i + 1; j < points->count && j <= i + REACH; j++) {
            kk_sketch_condition bar =
                kk_sketch_condition_on(KK_CONDITION_LENGTH, points->at[i], points->at[j]);
            if (points->at[i] != points->at[j]) kk_matroid_explain(matroid, &bar, pool, conditions);
        }
        kk_sort_without_repeats(conditions);
        if (conditions->count == matroid->rank) return;
    }
}

/* The loose conditions whose places are all under strain. */
static void add_strained(kk_pool *pool, const kk_sketch_system *system, const kk_int_list *places,
                         const int *loose, int count, kk_int_list *conditions) {
    bool *strained = KK_NEW(pool, bool, system->origin);
    for (int i = 0; i < places->count; i++) strained[places->at[i]] = true;
    for (int i = 0; i < count; i++) {
        const int *p = system->figure->conditions[loose[i]].points;
        int k = 0;
        while (k < 4 && (p[k] < 0 || system->node_of[p[k]] < 0 || strained[system->node_of[p[k]]]))
            k++;
        if (k == 4) KK_PUSH(pool, *conditions, loose[i]);
    }
}

kk_int_list kk_failure_constraints(kk_pool *pool, const kk_sketch_solution *failure) {
    const kk_sketch_solver *solver = failure->solver;
    const kk_plan *plan = &kk_sketch_builder(solver)->plan;
    kk_groups by_step = kk_plan_conditions(pool, plan);
    const int *own = kk_group(&by_step, failure->step);
    int own_count = kk_group_size(&by_step, failure->step);
    kk_int_list conditions = {0}, places = failure->strained, points = {0};
    if (failure->violated >= 0 && !solver->basis[failure->violated]) {
        conditions = kk_matroid_circuit(kk_sketch_matroid(solver), pool, failure->violated);
    } else if (failure->step < plan->steps.count) {
        for (int i = 0; i < own_count; i++) KK_PUSH(pool, conditions, own[i]);
        places = places_of_step(pool, plan, plan->steps.at + failure->step);
    } else {
        add_strained(pool, plan->system, &places, own, own_count, &conditions);
    }
    const int *point_of = kk_system_first_points(pool, plan->system);
    for (int i = 0; i < places.count; i++) KK_PUSH(pool, points, point_of[places.at[i]]);
    if (failure->violated >= 0) {
        KK_PUSH(pool, conditions, failure->violated);
        const int *p = solver->figure.conditions[failure->violated].points;
        for (int k = 0; k < 4 && p[k] >= 0; k++) {
            if (!kk_is_radius(&solver->figure, p[k])) KK_PUSH(pool, points, p[k]);
        }
    }
    explain_distances(pool, kk_sketch_matroid(solver), &points, &conditions);
    kk_figure_name_constraints(&solver->figure, &conditions);
    return conditions;
}
