/* The order, the parts and the checking of a figure. */
#include "sketch/figure.h"

#include "base/map.h"
#include "base/sort.h"

enum { RANKS = KK_CONDITION_SPOKE + 1 };

/* Coincidences lead, and then the arcs' own conditions, which must never be the ones left over. */
static int rank_of(const kk_sketch_condition *c) {
    int rank = c->kind <= KK_CONDITION_JOIN_Y      ? 0
               : c->constraint == KK_NO_CONSTRAINT ? 1
                                                   : (int)c->kind;
    return c->structural ? rank : RANKS + rank;
}

/* For conditions of one rank and one second point. */
static int compare_conditions(const void *left, const void *right) {
    static const int significance[] = {0, 3, 2};
    const kk_sketch_condition *a = left, *b = right;
    for (int i = 0; i < KK_COUNT(significance); i++) {
        int order = a->points[significance[i]] - b->points[significance[i]];
        if (order) return order;
    }
    if (a->value != b->value) return a->value < b->value ? -1 : 1;
    return a->constraint != b->constraint ? a->constraint - b->constraint
                                          : (int)a->kind - (int)b->kind;
}

static void sort_run(kk_sketch_condition *run, int count) {
    if (count != 2) {
        kk_sort(run, count, sizeof *run, compare_conditions);
    } else if (compare_conditions(run, run + 1) > 0) {
        kk_sketch_condition first = run[0];
        run[0] = run[1], run[1] = first;
    }
}

/* Two counting sorts leave only short runs to compare. */
void kk_sort_conditions(kk_pool *pool, kk_sketch_figure *figure) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int count = figure->count, *keys = KK_NEW(scratch, int, count);
    kk_sketch_condition *given = figure->conditions,
                        *sorted = KK_NEW(pool, kk_sketch_condition, count);
    for (int i = 0; i < count; i++) keys[i] = given[i].points[1] + 1;
    const int *by_point = kk_groups_by_key(scratch, keys, count, figure->point_count + 1).items.at;
    for (int i = 0; i < count; i++) keys[i] = rank_of(given + by_point[i]);
    const int *by_rank = kk_groups_by_key(scratch, keys, count, 2 * RANKS).items.at;
    for (int i = 0; i < count; i++) sorted[i] = given[by_point[by_rank[i]]];
    for (int first = 0, end = 1; first < count; end++) {
        if (end < count && keys[by_rank[end]] == keys[by_rank[first]] &&
            sorted[end].points[1] == sorted[first].points[1])
            continue;
        sort_run(sorted + first, end - first);
        first = end;
    }
    figure->conditions = sorted;
    kk_work(pool->ctx, 30 * (int64_t)count);
    kk_pool_free(scratch);
}

kk_sketch_figure kk_figure_part(kk_pool *pool, const kk_sketch_figure *figure,
                                const int *conditions, int count) {
    kk_sketch_condition *chosen = KK_NEW(pool, kk_sketch_condition, count);
    kk_int_list named = {0};
    for (int i = 0; i < count; i++) {
        chosen[i] = figure->conditions[conditions[i]];
        for (int k = 0; k < 4 && chosen[i].points[k] >= 0; k++)
            KK_PUSH(pool, named, chosen[i].points[k]);
    }
    kk_sort_without_repeats(&named);
    kk_vec2 *points = KK_NEW(pool, kk_vec2, named.count);
    kk_sketch_figure part = {NULL,   named.count,      count, 0, 0, points, points,
                             chosen, figure->precision};
    kk_map renumbered = {0};
    for (int i = 0; i < named.count; i++) {
        points[i] = figure->points[named.at[i]];
        part.first_radius += named.at[i] < figure->first_radius;
        part.end_radius += named.at[i] < figure->end_radius;
        kk_map_put(pool, &renumbered, (uint64_t)named.at[i], i);
    }
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 4 && chosen[i].points[k] >= 0; k++)
            chosen[i].points[k] = kk_map_get(&renumbered, (uint64_t)chosen[i].points[k]);
    }
    kk_work(pool->ctx, 100 * (int64_t)count);
    return part;
}

bool kk_figure_is_plain(const kk_sketch_figure *figure) {
    for (const kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count;
         c++) {
        if (!kk_condition_is_fix(c) &&
            (c->kind < KK_CONDITION_LENGTH || c->kind > KK_CONDITION_SIDE))
            return false;
    }
    return true;
}

void kk_figure_name_constraints(const kk_sketch_figure *figure, kk_int_list *list) {
    int kept = 0;
    for (int i = 0; i < list->count; i++) {
        int constraint = figure->conditions[list->at[i]].constraint;
        if (constraint != KK_NO_CONSTRAINT) list->at[kept++] = constraint;
    }
    list->count = kept;
    kk_sort_without_repeats(list);
}

kk_groups kk_figure_touching(kk_pool *pool, const kk_sketch_figure *figure) {
    kk_groups points = {0};
    for (int i = 0; i < figure->count; i++)
        kk_group_add_distinct(pool, &points, figure->conditions[i].points);
    return kk_groups_transpose(pool, &points, figure->point_count);
}

kk_segment_list kk_figure_segments(kk_pool *pool, const kk_sketch_figure *figure) {
    kk_segment_list segments = {0};
    int curves = figure->sketch ? figure->sketch->curve_count : 0;
    KK_RESERVE(pool, segments, curves + figure->count + 1);
    for (int k = 0; k < curves; k++) {
        kk_sketch_curve curve = figure->sketch->curves[k];
        if (curve.from >= 0) KK_PUSH(pool, segments, (kk_skeleton_edge){curve.from, curve.to});
    }
    for (const kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count;
         c++) {
        for (int k = 0; k < 2 * kk_condition_segments(c); k += 2)
            KK_PUSH(pool, segments, (kk_skeleton_edge){c->points[k], c->points[k + 1]});
    }
    return segments;
}

double kk_segments_strain(kk_segment_list segments, const kk_vec2 *before, const kk_vec2 *after) {
    double most = 0;
    for (const kk_skeleton_edge *s = segments.at; s < segments.at + segments.count; s++) {
        kk_vec2 was = kk_sub2(before[s->b], before[s->a]);
        double change = kk_distance2(was, kk_sub2(after[s->b], after[s->a]));
        if (change > most * kk_length2(was)) most = change / kk_length2(was);
    }
    return most;
}

void kk_figure_gather(const kk_sketch_condition *condition, const kk_vec2 *points, kk_vec2 at[4]) {
    for (int k = 0; k < 4; k++)
        at[k] = condition->points[k] >= 0 ? points[condition->points[k]] : kk_v2(0, 0);
}

/* A segment that collapses to a double root keeps the square root of the error as its length. So
 * where one is THIN, against the figure's grain, the conditions must hold to a STRICT tolerance,
 * and it must be more than the root of that, against the longest. */
static const double THIN = 1e-3, STRICT = 1e-13;

/* The shortest segment against the longest, or 1 if it is not thin. */
static double thinness(kk_context *ctx, const kk_sketch_figure *figure, const kk_vec2 *points) {
    if (kk_figure_is_plain(figure)) return 1;
    kk_segment_list segments = kk_figure_segments(ctx->scratch, figure);
    double shortest = INFINITY, longest = figure->precision.grain;
    for (int i = 0; i < segments.count; i++) {
        double length = kk_distance2(points[segments.at[i].a], points[segments.at[i].b]);
        shortest = kk_min(shortest, length), longest = kk_max(longest, length);
    }
    kk_free(ctx->scratch, segments.at);
    return shortest < THIN * figure->precision.grain ? shortest / longest : 1;
}

bool kk_figure_accepts(kk_context *ctx, const kk_sketch_figure *figure, const kk_vec2 *points,
                       int *violated) {
    kk_precision precision = figure->precision;
    double thin = thinness(ctx, figure, points);
    if (thin < 1) precision.tolerance = STRICT;
    kk_work(ctx, 20 * (int64_t)figure->count);
    for (*violated = 0; *violated < figure->count; ++*violated) {
        const kk_sketch_condition *c = figure->conditions + *violated;
        kk_vec2 at[4];
        kk_figure_gather(c, points, at);
        if (!kk_condition_holds(c, at, &precision)) return false;
    }
    *violated = -1;
    for (int k = 0; figure->sketch && k < figure->sketch->curve_count; k++) {
        kk_sketch_curve c = figure->sketch->curves[k];
        if (c.from >= 0 && !kk_has_length(points[c.from], points[c.to], &figure->precision))
            return false;
    }
    for (int p = 0; p < figure->point_count; p++) {
        if (!isfinite(points[p].x + points[p].y)) return false;
    }
    return thin * thin > 10 * STRICT;
}
