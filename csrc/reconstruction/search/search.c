#include "search/search.h"

#include "search/lumps.h"

/* True if the literal holds in every model, as far as so many conflicts show. */
static bool is_forced(kk_problem *problem, int literal, int conflicts) {
    int denial = kk_not(literal);
    if (kk_sat_solve(problem->gates.sat, &(kk_int_list){&denial, 1, 1}, conflicts) != KK_NO)
        return false;
    kk_sat_clause(problem->gates.sat, &literal, 1);
    return true;
}

static void hold_to(kk_problem *problem, const kk_int_list *assumptions) {
    for (int i = 0; i < assumptions->count; i++)
        kk_sat_clause(problem->gates.sat, &assumptions->at[i], 1);
}

/* Keeps only the models in which these penalties cost least. Being in one piece is no local matter,
 * so each stray lump is charged for once a cheapest model has shown it. */
static void minimise(kk_search *search, const kk_penalties *penalties, double per_piece,
                     kk_effort *effort) {
    enum { ROUNDS = 4, CONFLICTS = 10000 };
    kk_problem *problem = &search->problem;
    kk_penalties open = {0};
    for (int i = 0; i < penalties->count; i++) {
        if (is_forced(problem, penalties->at[i].literal, 0)) {
            search->habit_cost += penalties->at[i].cost;
        } else {
            KK_PUSH(problem->pool, open, penalties->at[i]);
        }
    }
    if (open.count == 0) return;
    kk_cheapest cheapest = kk_find_cheapest(&problem->gates, &open, INFINITY, effort);
    for (int round = 0; round < ROUNDS && per_piece > 0 && !kk_effort_spent(effort); round++) {
        kk_int_list strays = {0};
        if (kk_sat_solve(problem->gates.sat, &cheapest.assumptions, CONFLICTS) != KK_YES) break;
        kk_name_stray_lumps(problem, &strays);
        if (strays.count == 0) break;
        for (int i = 0; i < strays.count; i++)
            KK_PUSH(problem->pool, open, (kk_penalty){strays.at[i], per_piece});
        kk_cheapest joined = kk_find_cheapest(&problem->gates, &open, INFINITY, effort);
        if (!joined.proved) break;
        cheapest = joined;
    }
    search->habit_cost += cheapest.cost;
    hold_to(problem, &cheapest.assumptions);
}

/* Among the models of least cost, keeps those that go least against the habits. Dear habits are
 * settled before hidden lines and surfaces are counted, which is far quicker than weighing all at
 * once. */
static void follow_habits(kk_search *search, kk_search_options *options) {
    enum { SHORT_PROOF = 100 }; /* conflicts */
    const double dear = 4;      /* hidden lines: as many as a hole has in two views */
    kk_problem *problem = &search->problem;
    kk_penalties strata[2] = {0};
    search->disappointments = KK_NEW(problem->pool, int, options->expectations.count);
    for (int i = 0; i < options->expectations.count; i++) {
        const kk_expectation *expectation = &options->expectations.at[i];
        int literal = kk_disappoints(problem, expectation);
        /* Where views leave lines out, what is forced may be so only for want of other faces. */
        bool is_shown =
            options->per_unseen == 0 && is_forced(problem, kk_not(literal), SHORT_PROOF);
        search->disappointments[i] = is_shown ? KK_TRUE : literal;
        KK_PUSH(problem->pool, strata[expectation->cost <= dear * options->per_unseen],
                (kk_penalty){literal, expectation->cost});
    }
    for (int i = 0; i < problem->unseen.count && options->per_unseen > 0; i++)
        KK_PUSH(problem->pool, strata[1], (kk_penalty){problem->unseen.at[i], options->per_unseen});
    for (int i = 0; i < problem->space->surfaces.count && options->per_unseen > 0; i++) {
        const kk_int_list *faces = &problem->faces[i];
        KK_PUSH(
            problem->pool, strata[1],
            (kk_penalty){kk_any(&problem->gates, faces->at, faces->count), options->per_unseen});
    }
    minimise(search, &strata[0], 0, &options->effort);
    minimise(search, &strata[1], options->per_piece, &options->effort);
}

bool kk_search_rests_on(const kk_search *search, int expectation) {
    return !search->choices.at[0].watched[expectation];
}

kk_search *kk_search_run(kk_pool *pool, const kk_views *views, const kk_patches *curved,
                         kk_search_options *options) {
    kk_search *search = KK_NEW(pool, kk_search, 1);
    kk_problem *problem = &search->problem;
    kk_progress(pool->ctx, "cells", 0);
    problem->pool = pool;
    problem->evidence = kk_evidence_of(pool, views, options->tolerance);
    for (int view = 0; view < 3; view++)
        kk_disown(problem->evidence, view, &options->disowned[view]);
    problem->evidence->floors = options->floors;
    problem->evidence->spindle = options->spindle;
    search->proved = true;
    const kk_costs *costs = &options->costs;
    if (problem->evidence->has_fault && !costs->price &&
        options->bound < kk_min(costs->stray, kk_min(costs->missing, costs->extra)))
        return search;
    kk_space *space = kk_space_of_views(pool, problem->evidence, curved, options->caution);
    if (!space) return search;
    kk_skeleton *skeleton = KK_NEW(pool, kk_skeleton, 1);
    *skeleton =
        kk_skeleton_of(pool, space, problem->evidence, options->caution, options->allowance);
    search->proved = false;
    if (skeleton->gave_up) return search;
    problem->space = space;
    problem->skeleton = skeleton;
    problem->gates = (kk_gates){.pool = pool, .sat = kk_sat_new(pool, &options->effort)};
    if (!kk_pose_problem(problem, costs, options->allowance)) return search;

    kk_progress(pool->ctx, "solid", -1);
    kk_cheapest cheapest =
        kk_find_cheapest(&problem->gates, &problem->penalties, options->bound, &options->effort);
    search->cost = cheapest.cost;
    search->proved = cheapest.proved;
    if (!cheapest.found) return search;
    hold_to(problem, &cheapest.assumptions);
    kk_find_neighbours(problem);
    follow_habits(search, options);
    kk_ranking ranking = {options->per_piece, options->per_unseen > 0, search->disappointments,
                          options->expectations.count};
    search->choices = kk_rank_choices(problem, ranking, &options->effort);
    return search;
}

typedef struct {
    const kk_problem *problem;
    const kk_choice *choice;
} chosen;

static kk_filling filling(const void *data, const kk_place *place) {
    const chosen *c = data;
    int literal = kk_cell_filled(c->problem, kk_space_find_near(c->problem->space, place));
    if (literal < 0) return KK_UNKNOWN;
    return kk_choice_fills(c->problem, c->choice, literal) ? KK_FILLED : KK_AIR;
}

static void extend_faces(const chosen *c, const kk_bone *bone, kk_box *extents) {
    const kk_problem *p = c->problem;
    bool filled[2 * KK_FAN_MOST] = {false}, is_mixed = false;
    for (int k = 0; k < bone->count; k++) {
        filled[k] = kk_choice_fills(p, c->choice,
                                    kk_cell_filled(p, p->skeleton->cells.at[bone->first + k]));
        is_mixed |= filled[k] != filled[0];
    }
    if (!is_mixed) return;
    kk_span span = kk_bone_span(p->skeleton, bone);
    kk_box box = kk_span_box(&span);
    kk_fan fan;
    kk_bone_fan(p->space, p->skeleton, bone, &fan);
    for (int k = 0; k < bone->count; k++) {
        kk_box *extent = &extents[fan.surface[fan.blade[k]]];
        if (filled[k] != filled[(k + bone->count - 1) % bone->count])
            *extent = kk_box_union(*extent, box);
    }
}

kk_solid *kk_search_solid(kk_pool *pool, const kk_search *search, int choice, const int eyes[3]) {
    const kk_problem *problem = &search->problem;
    chosen c = {problem, &search->choices.at[choice]};
    kk_box *extents = KK_NEW(pool->ctx->scratch, kk_box, problem->space->surfaces.count);
    kk_progress(pool->ctx, "boundary", -1);
    for (int i = 0; i < problem->space->surfaces.count; i++) extents[i] = kk_box_empty();
    for (int i = 0; i < problem->skeleton->bones.count; i++)
        extend_faces(&c, &problem->skeleton->bones.at[i], extents);
    kk_solid *solid =
        kk_solid_build(pool, &(kk_material){problem->space, filling, &c, extents}, eyes);
    return solid && solid->brep.faces.count > 0 ? solid : NULL;
}
