/* The least rigid part that holds some points is the union of the circuits that fix them against
 * one segment. A closure is what such parts have in common. */
#include "sketch/closures.h"

typedef struct {
    kk_pool *pool;
    const kk_matroid *matroid;
    const int *place_of;
    kk_groups touching, members; /* the conditions at each point, and the points in each place */
    int *votes, *tried; /* of each condition; of each place, the last condition that tried it */
    kk_int_list support, first;
} closing;

static bool explain(closing *k, kk_sketch_condition condition) {
    return kk_matroid_explain(k->matroid, &condition, k->pool, &k->support);
}

/* Appends what fixes a point or a radius against a segment. False if it can move. */
static bool explain_point(closing *k, kk_skeleton_edge base, int c) {
    if (c < 0 || c == base.a) return true;
    if (k->place_of[c] < 0)
        return explain(k, kk_sketch_condition_on(KK_CONDITION_RADIUS, c, KK_NO_POINT));
    if (!kk_witness_apart(&k->matroid->witness, base.a, c)) {
        return explain(k, kk_sketch_condition_on(KK_CONDITION_DX, base.a, c)) &&
               explain(k, kk_sketch_condition_on(KK_CONDITION_DY, base.a, c));
    }
    return explain(k, kk_sketch_condition_on(KK_CONDITION_LENGTH, base.a, c)) &&
           explain(k, (kk_sketch_condition){.kind = KK_CONDITION_ANGLE,
                                            .points = {base.a, base.b, base.a, c}});
}

/* Counts a vote for each condition of the least rigid part that holds the points. */
static bool vote(closing *k, const int points[4], int extra) {
    kk_skeleton_edge base = {points[0], points[1]};
    k->support.count = 0;
    for (int i = 1; i < 4; i++) {
        if (!explain_point(k, base, points[i])) return false;
    }
    if (!explain_point(k, base, extra)) return false;
    kk_sort_without_repeats(&k->support);
    for (int i = 0; i < k->support.count; i++) {
        if (k->votes[k->support.at[i]]++ == 0) KK_PUSH(k->pool, k->first, k->support.at[i]);
    }
    return true;
}

static int vote_around(closing *k, int condition, int point) {
    const kk_sketch_condition *conditions = k->matroid->figure->conditions;
    int parts = 0;
    for (int i = 0; i < kk_group_size(&k->touching, point); i++) {
        const int *near = conditions[kk_group(&k->touching, point)[i]].points;
        for (int j = 0; j < 4 && near[j] >= 0; j++) {
            int place = k->place_of[near[j]];
            if (place < 0 || k->tried[place] == condition) continue;
            k->tried[place] = condition;
            parts += vote(k, conditions[condition].points, near[j]);
        }
    }
    return parts;
}

/* Any larger rigid part that holds a segment also holds a neighbour of one of its ends. */
static int vote_with_neighbours(closing *k, int condition) {
    const int *ends = k->matroid->figure->conditions[condition].points;
    int parts = 0;
    k->tried[k->place_of[ends[0]]] = k->tried[k->place_of[ends[1]]] = condition;
    for (int end = 0; end < 2; end++) {
        int place = k->place_of[ends[end]];
        for (int i = 0; i < kk_group_size(&k->members, place); i++)
            parts += vote_around(k, condition, kk_group(&k->members, place)[i]);
    }
    return parts;
}

/* What spans no segment, such as a coincidence or a radius, rests on nothing. */
static void add_closure(closing *k, int condition, kk_int_list *closure) {
    const int *p = k->matroid->figure->conditions[condition].points;
    KK_PUSH(k->pool, *closure, condition);
    if (p[1] < 0 || k->place_of[p[0]] < 0 || !kk_witness_apart(&k->matroid->witness, p[0], p[1]))
        return;
    k->first.count = 0;
    int parts =
        p[2] < 0 || k->place_of[p[2]] < 0 ? vote_with_neighbours(k, condition) : vote(k, p, -1);
    for (int i = 0; i < k->first.count; i++) {
        if (k->votes[k->first.at[i]] == parts) KK_PUSH(k->pool, *closure, k->first.at[i]);
        k->votes[k->first.at[i]] = 0;
    }
}

kk_groups kk_constraint_closures(kk_pool *pool, const kk_sketch_solver *solver) {
    const kk_sketch_figure *figure = &solver->figure;
    const kk_sketch_system *system = &kk_sketch_builder(solver)->system;
    int constraint_count = figure->sketch->constraint_count;
    closing k = {.pool = pool,
                 .matroid = kk_sketch_matroid(solver),
                 .place_of = system->node_of,
                 .touching = kk_figure_touching(pool, figure),
                 .members =
                     kk_groups_by_key(pool, system->node_of, figure->point_count, system->origin),
                 .votes = KK_NEW(pool, int, figure->count),
                 .tried = kk_ints(pool, system->origin, -1)};
    int *owners = KK_NEW(pool, int, figure->count);
    for (int i = 0; i < figure->count; i++) owners[i] = figure->conditions[i].constraint;
    kk_groups conditions = kk_groups_by_key(pool, owners, figure->count, constraint_count);
    kk_groups closures = {0};
    kk_int_list closure = {0};
    for (int x = 0; x < constraint_count; x++) {
        kk_progress(pool->ctx, "finding the hierarchy", (double)x / constraint_count);
        closure.count = 0;
        for (int i = 0; i < kk_group_size(&conditions, x); i++)
            add_closure(&k, kk_group(&conditions, x)[i], &closure);
        kk_figure_name_constraints(figure, &closure);
        kk_group_add(pool, &closures, closure.at, closure.count);
        kk_check_limit(pool->ctx, KK_LIMIT_EDGES, closures.items.count, "members of closures");
    }
    return closures;
}
