#include "sketch/advice.h"

/* A bar is sound if this much of its row is new at the solution. */
static const double SOUND = 0.05;

typedef struct {
    kk_pool *pool;
    const kk_figure *whole; /* its conditions suggest the bars */
    kk_groups touching;
    kk_matroid generic, here;
    const kk_matroid *bound; /* if not NULL, only bars that it implies will do */
    int wanted;
    bool fussy;
    kk_bar_list bars;
} bracing;

static void consider(bracing *b, int from, int to) {
    if (from < 0 || to < 0 || from == to || b->bars.count >= b->wanted) return;
    kk_condition bar = kk_bar_condition(from, to);
    if (b->fussy && kk_matroid_implies(&b->here, &bar)) return;
    if (b->bound && !kk_matroid_implies(b->bound, &bar)) return;
    if (!kk_matroid_extend(&b->generic, &bar)) return;
    kk_matroid_extend(&b->here, &bar);
    KK_PUSH(b->pool, b->bars, (kk_edge){from < to ? from : to, from < to ? to : from});
}

static void consider_between(bracing *b, const kk_condition *first, const kk_condition *second) {
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++) consider(b, first->points[i], second->points[j]);
    }
}

/* The lines that the user drew, then diagonals near them, then bars to a few points. */
static void consider_all(bracing *b, int hubs) {
    const kk_condition *conditions = b->whole->conditions;
    for (const kk_condition *c = conditions; c < conditions + b->whole->count; c++) {
        consider(b, c->points[0], c->points[1]);
        consider(b, c->points[2], c->points[3]);
    }
    for (int i = 0; i < b->whole->count; i++) consider_between(b, conditions + i, conditions + i);
    for (int p = 0; p < b->whole->point_count; p++) {
        const int *at = kk_group(&b->touching, p);
        for (int i = 1; i < kk_group_size(&b->touching, p); i++)
            consider_between(b, conditions + at[i - 1], conditions + at[i]);
    }
    for (int hub = 0; hub < hubs && hub < b->whole->point_count; hub++) {
        for (int p = hub + 1; p < b->whole->point_count && b->bars.count < b->wanted; p++)
            consider(b, hub, p);
    }
}

static bracing bracing_of(kk_pool *pool, const kk_figure *whole, const kk_figure *kept,
                          const kk_vec2 *points) {
    kk_witness here = kk_witness_at(pool, points, kept->point_count, SOUND);
    return (bracing){.pool = pool,
                     .whole = whole,
                     .touching = kk_figure_touching(pool, whole),
                     .generic = kk_matroid_generic(pool, kept),
                     .here = kk_matroid_at(pool, kept, here)};
}

static void brace(bracing *b) {
    b->fussy = true;
    consider_all(b, 8);
    b->fussy = false;
    consider_all(b, b->whole->point_count);
}

kk_bar_list kk_completing_bars(kk_pool *pool, const kk_figure *figure, const kk_vec2 *points) {
    bracing b = bracing_of(pool, figure, figure, points);
    b.wanted = kk_shape_freedom(figure, b.generic.rank);
    brace(&b);
    return b.bars;
}

/* A gap holds a parallel of its own, which stays with it. */
static kk_figure without_angles(kk_pool *pool, const kk_figure *figure) {
    kk_figure kept = *figure;
    int *conditions_of = KK_NEW(pool, int, figure->count);
    for (int i = 0; i < figure->count; i++) conditions_of[figure->conditions[i].constraint]++;
    kept.conditions = KK_NEW(pool, kk_condition, figure->count);
    kept.count = 0;
    for (const kk_condition *c = figure->conditions; c < figure->conditions + figure->count; c++) {
        if (!kk_condition_is_turn(c) || kk_condition_is_grounded(c) ||
            conditions_of[c->constraint] > 1)
            kept.conditions[kept.count++] = *c;
    }
    return kept;
}

bool kk_bars_for_angles(kk_pool *pool, const kk_figure *figure, const kk_vec2 *points,
                        kk_bar_list *bars) {
    kk_figure kept = without_angles(pool, figure);
    kk_matroid whole = kk_matroid_generic(pool, figure);
    bracing b = bracing_of(pool, figure, &kept, points);
    b.bound = &whole;
    b.wanted = whole.rank - b.generic.rank;
    brace(&b);
    *bars = b.bars;
    return b.bars.count >= b.wanted;
}

typedef struct {
    kk_pool *pool;
    const kk_matroid *matroid;
    kk_groups touching;
    int *votes, *tried; /* of each condition; of each point, the last condition that tried it */
    kk_int_list support, first;
} closing;

/* Appends what fixes point c against the segment ab. False if it can move. */
static bool explain_point(closing *k, int a, int b, int c) {
    kk_condition arm = kk_bar_condition(a, c);
    kk_condition angle = {.kind = KK_CONDITION_ANGLE, .points = {a, b, a, c}};
    return c < 0 || c == a ||
           (kk_matroid_explain(k->matroid, &arm, k->pool, &k->support) &&
            kk_matroid_explain(k->matroid, &angle, k->pool, &k->support));
}

/* Counts a vote for each condition of the least rigid part that holds the points. */
static bool vote(closing *k, const int points[4], int extra) {
    k->support.count = 0;
    for (int i = 1; i < 4; i++) {
        if (!explain_point(k, points[0], points[1], points[i])) return false;
    }
    if (!explain_point(k, points[0], points[1], extra)) return false;
    kk_sort_without_repeats(&k->support);
    for (int i = 0; i < k->support.count; i++) {
        if (k->votes[k->support.at[i]]++ == 0) KK_PUSH(k->pool, k->first, k->support.at[i]);
    }
    return true;
}

/* Any larger rigid part that holds a segment also holds a neighbour of one of its ends. */
static int vote_with_neighbours(closing *k, int condition) {
    const kk_condition *conditions = k->matroid->figure->conditions;
    const int *ends = conditions[condition].points;
    int parts = 0;
    k->tried[ends[0]] = k->tried[ends[1]] = condition;
    for (int end = 0; end < 2; end++) {
        for (int i = 0; i < kk_group_size(&k->touching, ends[end]); i++) {
            const int *near = conditions[kk_group(&k->touching, ends[end])[i]].points;
            for (int j = 0; j < 4 && near[j] >= 0; j++) {
                if (k->tried[near[j]] != condition) parts += vote(k, ends, near[j]);
                k->tried[near[j]] = condition;
            }
        }
    }
    return parts;
}

static void add_closure(closing *k, int condition, kk_int_list *closure) {
    const kk_condition *c = k->matroid->figure->conditions + condition;
    KK_PUSH(k->pool, *closure, condition);
    if (c->kind <= KK_CONDITION_Y) return;
    k->first.count = 0;
    int parts = c->points[2] < 0 ? vote_with_neighbours(k, condition) : vote(k, c->points, -1);
    for (int i = 0; i < k->first.count; i++) {
        if (k->votes[k->first.at[i]] == parts) KK_PUSH(k->pool, *closure, k->first.at[i]);
        k->votes[k->first.at[i]] = 0;
    }
}

kk_groups kk_constraint_closures(kk_pool *pool, const kk_matroid *matroid, int constraint_count) {
    const kk_figure *figure = matroid->figure;
    closing k = {.pool = pool,
                 .matroid = matroid,
                 .touching = kk_figure_touching(pool, figure),
                 .votes = KK_NEW(pool, int, figure->count),
                 .tried = kk_ints(pool, figure->point_count, -1)};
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
