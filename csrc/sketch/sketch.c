#include "sketch/sketch.h"

#include "base/map.h"
#include "base/sort.h"

#include <float.h>

static bool order_pair(int *pair) {
    if (pair[0] <= pair[1]) return false;
    int first = pair[0];
    pair[0] = pair[1];
    pair[1] = first;
    return true;
}

static bool order_segments(int *p) {
    if (p[2] == KK_NO_POINT || p[0] < p[2] || (p[0] == p[2] && p[1] <= p[3])) return false;
    int a = p[0], b = p[1];
    p[0] = p[2], p[1] = p[3], p[2] = a, p[3] = b;
    return true;
}

/* Gives one spelling to all the ways of stating the same thing. */
static kk_condition normalised(kk_condition c) {
    if (c.kind <= KK_CONDITION_Y) return c;
    bool reversed = order_pair(c.points);
    if (c.kind == KK_CONDITION_SIDE) {
        c.sign = reversed ? -1 : 1;
        c.value *= c.sign;
        c.structural = c.value == 0;
        return c;
    }
    reversed ^= order_pair(c.points + 2);
    bool swapped = order_segments(c.points);
    c.structural = c.kind != KK_CONDITION_LENGTH;
    if (c.kind == KK_CONDITION_ANGLE) {
        c.sign = swapped ? -1 : 1;
        c.value = remainder(c.sign * c.value + (reversed ? KK_PI : 0), 2 * KK_PI);
        c.structural = fabs(remainder(c.value, KK_PI / 2)) < 1e-12;
        if (c.structural) c.value = (double)(lround(c.value / (KK_PI / 2)) & 3) * (KK_PI / 2);
    }
    return c;
}

static void add(kk_figure *figure, int constraint, kk_condition_kind kind, const int *points,
                int point_count, double value) {
    kk_condition c = {.kind = kind, .constraint = constraint, .sign = 1, .value = value};
    for (int i = 0; i < 4; i++) c.points[i] = i < point_count ? points[i] : KK_NO_POINT;
    figure->conditions[figure->count++] = normalised(c);
}

static void add_constraint(kk_figure *figure, int i, const kk_sketch_constraint *constraint) {
    const int *p = constraint->points;
    double value = constraint->values[0];
    switch (constraint->kind) {
    case KK_SKETCH_DISTANCE:
        add(figure, i, KK_CONDITION_LENGTH, p, 2, value);
        break;
    case KK_SKETCH_ANGLE:
        add(figure, i, KK_CONDITION_ANGLE, p, 4, value);
        break;
    case KK_SKETCH_GAP:
        add(figure, i, KK_CONDITION_SIDE, p, 3, value);
        /* fall through */
    case KK_SKETCH_PARALLEL:
        add(figure, i, KK_CONDITION_SLANT, p, 4, 0);
        break;
    case KK_SKETCH_PERPENDICULAR:
        add(figure, i, KK_CONDITION_SLANT, p, 4, KK_PI / 2);
        break;
    case KK_SKETCH_OFFSET:
    case KK_SKETCH_ON_LINE:
        add(figure, i, KK_CONDITION_SIDE, (int[]){p[1], p[2], p[0]}, 3, value);
        break;
    case KK_SKETCH_EQUAL:
        add(figure, i, KK_CONDITION_SAME, p, 4, 0);
        break;
    case KK_SKETCH_FIXED:
        add(figure, i, KK_CONDITION_X, p, 1, value);
        add(figure, i, KK_CONDITION_Y, p, 1, constraint->values[1]);
        break;
    case KK_SKETCH_HORIZONTAL:
        add(figure, i, KK_CONDITION_SLANT, p, 2, 0);
        break;
    case KK_SKETCH_VERTICAL:
        add(figure, i, KK_CONDITION_SLANT, p, 2, KK_PI / 2);
        break;
    }
}

/* Structure comes first, so that the member of a circuit that is left over is a dimension. */
static int compare_conditions(const void *left, const void *right) {
    static const int significance[] = {1, 0, 3, 2};
    const kk_condition *a = left, *b = right;
    if (a->structural != b->structural) return a->structural ? -1 : 1;
    if (a->kind != b->kind) return a->kind < b->kind ? -1 : 1;
    for (int i = 0; i < 4; i++) {
        int order = a->points[significance[i]] - b->points[significance[i]];
        if (order) return order;
    }
    if (a->value != b->value) return a->value < b->value ? -1 : 1;
    return a->constraint - b->constraint;
}

kk_figure kk_figure_of(kk_pool *pool, const kk_sketch *sketch) {
    kk_figure figure = {.point_count = sketch->point_count,
                        .points = sketch->points,
                        .earlier = sketch->earlier,
                        .conditions = KK_NEW(pool, kk_condition, 2 * sketch->constraint_count),
                        .tolerance = sketch->tolerance};
    for (int i = 0; i < sketch->constraint_count; i++)
        add_constraint(&figure, i, sketch->constraints + i);
    kk_sort(figure.conditions, figure.count, sizeof(kk_condition), compare_conditions);
    kk_work(pool->ctx, 50 * (int64_t)figure.count);
    return figure;
}

void kk_sort_without_repeats(kk_int_list *list) {
    kk_sort_ints(list->at, list->count);
    int kept = 0;
    for (int i = 0; i < list->count; i++) {
        if (kept == 0 || list->at[kept - 1] != list->at[i]) list->at[kept++] = list->at[i];
    }
    list->count = kept;
}

kk_figure kk_figure_part(kk_pool *pool, const kk_figure *figure, const int *conditions, int count) {
    kk_condition *chosen = KK_NEW(pool, kk_condition, count);
    kk_int_list named = {0};
    for (int i = 0; i < count; i++) {
        chosen[i] = figure->conditions[conditions[i]];
        for (int k = 0; k < 4 && chosen[i].points[k] >= 0; k++)
            KK_PUSH(pool, named, chosen[i].points[k]);
    }
    kk_sort_without_repeats(&named);
    kk_vec2 *points = KK_NEW(pool, kk_vec2, named.count);
    kk_map renumbered = {0};
    for (int i = 0; i < named.count; i++) {
        points[i] = figure->points[named.at[i]];
        kk_map_put(pool, &renumbered, (uint64_t)named.at[i], i);
    }
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 4 && chosen[i].points[k] >= 0; k++)
            chosen[i].points[k] = kk_map_get(&renumbered, (uint64_t)chosen[i].points[k]);
    }
    kk_sort(chosen, count, sizeof *chosen, compare_conditions);
    kk_work(pool->ctx, 100 * (int64_t)count);
    return (kk_figure){named.count, count, points, points, chosen, figure->tolerance};
}

void kk_figure_name_constraints(const kk_figure *figure, kk_int_list *list) {
    for (int i = 0; i < list->count; i++) list->at[i] = figure->conditions[list->at[i]].constraint;
    kk_sort_without_repeats(list);
}

void kk_group_add_distinct(kk_pool *pool, kk_groups *groups, const int members[4]) {
    for (int k = 0; k < 4 && members[k] >= 0; k++) {
        int first = 0;
        while (members[first] != members[k]) first++;
        if (first == k) KK_PUSH(pool, groups->items, members[k]);
    }
    kk_group_close(pool, groups);
}

kk_groups kk_figure_touching(kk_pool *pool, const kk_figure *figure) {
    kk_groups points = {0};
    for (int i = 0; i < figure->count; i++)
        kk_group_add_distinct(pool, &points, figure->conditions[i].points);
    return kk_groups_transpose(pool, &points, figure->point_count);
}

static bool turn_holds(const kk_condition *c, kk_vec2 u, kk_vec2 v, double tolerance,
                       double rounding) {
    double shorter = kk_length2(u), longer = kk_length2(v);
    if (c->points[2] == KK_NO_POINT) {
        v = kk_v2(1, 0);
    } else {
        shorter = kk_min(shorter, longer);
    }
    if (!(shorter > 1e3 * rounding)) return false;
    double error = atan2(kk_cross2(u, v), kk_dot2(u, v)) - c->value;
    return fabs(remainder(error, c->kind == KK_CONDITION_ANGLE ? 2 * KK_PI : KK_PI)) <=
           tolerance + rounding / shorter;
}

bool kk_condition_holds(const kk_condition *c, const kk_vec2 at[4], double tolerance) {
    double rounding = 0;
    for (int k = 0; k < 4 && c->points[k] >= 0; k++) rounding += fabs(at[k].x) + fabs(at[k].y);
    if (!isfinite(rounding)) return false;
    rounding *= 8 * DBL_EPSILON;
    kk_vec2 u = kk_sub2(at[1], at[0]), v = kk_sub2(at[3], at[2]), w = kk_sub2(at[2], at[0]);
    double length = kk_length2(u);
    switch (c->kind) {
    case KK_CONDITION_X:
        return fabs(at[0].x - c->value) <= rounding;
    case KK_CONDITION_Y:
        return fabs(at[0].y - c->value) <= rounding;
    case KK_CONDITION_LENGTH:
        return length > 0 && fabs(length - c->value) <= tolerance * c->value + rounding;
    case KK_CONDITION_SAME:
        return fabs(length - kk_length2(v)) <= tolerance * length + rounding;
    case KK_CONDITION_SIDE:
        return length > 1e3 * rounding &&
               fabs(kk_cross2(u, w) / length - c->value) <=
                   (tolerance + rounding / length) * (length + kk_length2(w));
    default:
        return turn_holds(c, u, v, tolerance, rounding);
    }
}

bool kk_figure_holds(const kk_figure *figure, int condition, const kk_vec2 *points) {
    const kk_condition *c = figure->conditions + condition;
    kk_vec2 at[4] = {0};
    for (int k = 0; k < 4 && c->points[k] >= 0; k++) at[k] = points[c->points[k]];
    return kk_condition_holds(c, at, figure->tolerance);
}
