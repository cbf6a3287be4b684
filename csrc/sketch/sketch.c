/* The forms of constraints, and the parts of a sketch. */
#include "sketch/sketch.h"

#include "base/map.h"
#include "base/sort.h"

#include <string.h>

const kk_sketch_form kk_sketch_forms[] = {
    [KK_SKETCH_DISTANCE] = {"distance", "ps", KK_VALUE_SIZE, "a, b, length"},
    [KK_SKETCH_ANGLE] = {"angle", "psps", KK_VALUE_RADIANS, "a, b, c, d, radians"},
    [KK_SKETCH_PARALLEL] = {"parallel", "psps", KK_VALUE_NONE, "a, b, c, d"},
    [KK_SKETCH_PERPENDICULAR] = {"perpendicular", "psps", KK_VALUE_NONE, "a, b, c, d"},
    [KK_SKETCH_OFFSET] = {"offset", "pps", KK_VALUE_SHIFT, "p, a, b, distance"},
    [KK_SKETCH_GAP] = {"gap", "psps", KK_VALUE_SHIFT, "a, b, c, d, distance"},
    [KK_SKETCH_ON_LINE] = {"on_line", "pps", KK_VALUE_NONE, "p, a, b"},
    [KK_SKETCH_EQUAL] = {"equal", "psps", KK_VALUE_NONE, "a, b, c, d"},
    [KK_SKETCH_FIXED] = {"fixed", "p", KK_VALUE_PLACE, "p, {x, y}"},
    [KK_SKETCH_HORIZONTAL] = {"horizontal", "ps", KK_VALUE_NONE, "a, b"},
    [KK_SKETCH_VERTICAL] = {"vertical", "ps", KK_VALUE_NONE, "a, b"},
    [KK_SKETCH_COINCIDENT] = {"coincident", "pp", KK_VALUE_NONE, "a, b"},
    [KK_SKETCH_DX] = {"dx", "pp", KK_VALUE_SHIFT, "a, b, value"},
    [KK_SKETCH_DY] = {"dy", "pp", KK_VALUE_SHIFT, "a, b, value"},
    [KK_SKETCH_SYMMETRIC] = {"symmetric", "ppps", KK_VALUE_NONE, "p, q, a, b"},
    [KK_SKETCH_MIDPOINT] = {"midpoint", "pps", KK_VALUE_NONE, "m, p, q"},
    [KK_SKETCH_RADIUS] = {"radius", "k", KK_VALUE_SIZE, "circle, length"},
    [KK_SKETCH_DIAMETER] = {"diameter", "k", KK_VALUE_SIZE, "circle, length"},
    [KK_SKETCH_EQUAL_RADIUS] = {"equal_radius", "kk", KK_VALUE_NONE, "circle, circle"},
    [KK_SKETCH_ON_CIRCLE] = {"on_circle", "pk", KK_VALUE_NONE, "p, circle"},
    [KK_SKETCH_SWEEP] = {"sweep", "a", KK_VALUE_RADIANS, "arc, radians"},
    [KK_SKETCH_TANGENT] = {"tangent", "psk", KK_VALUE_NONE, "a, b, circle"},
    [KK_SKETCH_TANGENT_CIRCLES] = {"tangent_circles", "kk", KK_VALUE_SIDE, "circle, circle, side"},
    [KK_SKETCH_SMOOTH] = {"smooth", "pupu", KK_VALUE_NONE, "p, curve, q, curve"},
    [KK_SKETCH_SMOOTH_ON] = {"smooth_on", "puu", KK_VALUE_NONE, "p, curve, curve"},
    [KK_SKETCH_SMOOTH_AT] = {"smooth_at", "puu", KK_VALUE_NONE, "p, curve, curve"},
    [KK_SKETCH_NORMAL] = {"normal", "pupu", KK_VALUE_NONE, "p, curve, q, curve"},
    [KK_SKETCH_NORMAL_ON] = {"normal_on", "puu", KK_VALUE_NONE, "p, curve, curve"},
    [KK_SKETCH_NORMAL_AT] = {"normal_at", "puu", KK_VALUE_NONE, "p, curve, curve"},
    [KK_SKETCH_ANGLE_AT] = {"angle_at", "puu", KK_VALUE_RADIANS, "p, curve, curve, radians"},
};

void kk_sketch_take(kk_sketch *sketch, const kk_vec2 *solution, bool flat) {
    size_t size = (size_t)kk_pose_size(sketch) * sizeof *solution;
    memmove(sketch->pose, solution, size);
    if (!flat) memmove(sketch->earlier, solution, size);
}

void kk_sort_without_repeats(kk_int_list *list) {
    kk_sort_ints(list->at, list->count);
    int kept = 0;
    for (int i = 0; i < list->count; i++) {
        if (kept == 0 || list->at[kept - 1] != list->at[i]) list->at[kept++] = list->at[i];
    }
    list->count = kept;
}

void kk_group_add_distinct(kk_pool *pool, kk_groups *groups, const int members[4]) {
    KK_RESERVE(pool, groups->items, 4);
    for (int k = 0; k < 4; k++) {
        if (members[k] < 0) continue;
        int first = 0;
        while (members[first] != members[k]) first++;
        if (first == k) groups->items.at[groups->items.count++] = members[k];
    }
    kk_group_close(pool, groups);
}

kk_groups kk_sketch_curves_at(kk_pool *pool, const kk_sketch *sketch) {
    kk_groups points = {0};
    for (const kk_sketch_curve *c = sketch->curves; c < sketch->curves + sketch->curve_count; c++)
        kk_group_add_distinct(pool, &points, (int[]){c->centre, c->from, c->to, -1});
    return kk_groups_transpose(pool, &points, sketch->point_count);
}

/* Some of a sketch's points or curves. Once sorted, `place` gives their new numbers. */
typedef struct {
    kk_int_list members;
    kk_map place;
} selection;

static bool is_selected(const selection *s, int item) {
    return kk_map_get(&s->place, (uint64_t)item) >= 0;
}

static void select_item(kk_pool *pool, selection *s, int item) {
    if (item < 0 || is_selected(s, item)) return;
    kk_map_put(pool, &s->place, (uint64_t)item, s->members.count);
    KK_PUSH(pool, s->members, item);
}

static void sort_selection(kk_pool *pool, selection *s) {
    kk_sort_ints(s->members.at, s->members.count);
    for (int i = 0; i < s->members.count; i++)
        kk_map_put(pool, &s->place, (uint64_t)s->members.at[i], i);
}

static int renumbered(const selection *s, int item) {
    return item < 0 ? -1 : kk_map_get(&s->place, (uint64_t)item);
}

/* A curve brings its points. A point brings the arcs at it, as they have equations of their own,
 * and the lines to other selected points, as those must keep a length. */
static void close_selection(kk_pool *pool, const kk_sketch *sketch, const kk_groups *curves_at,
                            selection *points, selection *curves) {
    for (int p = 0, k = 0; p < points->members.count || k < curves->members.count;) {
        if (k < curves->members.count) {
            kk_sketch_curve curve = sketch->curves[curves->members.at[k++]];
            select_item(pool, points, curve.centre);
            select_item(pool, points, curve.from);
            select_item(pool, points, curve.to);
            continue;
        }
        int point = points->members.at[p++];
        for (int i = 0; i < kk_group_size(curves_at, point); i++) {
            int number = kk_group(curves_at, point)[i];
            kk_sketch_curve curve = sketch->curves[number];
            if (curve.from >= 0 && (curve.centre >= 0 || (is_selected(points, curve.from) &&
                                                          is_selected(points, curve.to))))
                select_item(pool, curves, number);
        }
        kk_work(pool->ctx, 20 + 20 * (int64_t)kk_group_size(curves_at, point));
    }
}

static void copy_figure(kk_pool *pool, const kk_sketch *sketch, const selection *points,
                        const selection *curves, kk_sketch *part) {
    part->point_count = points->members.count;
    part->curve_count = curves->members.count;
    part->curves = KK_NEW(pool, kk_sketch_curve, part->curve_count);
    part->pose = KK_NEW(pool, kk_vec2, part->point_count + part->curve_count);
    part->earlier = part->rest = part->pose;
    for (int p = 0; p < part->point_count; p++) part->pose[p] = sketch->pose[points->members.at[p]];
    for (int k = 0; k < part->curve_count; k++) {
        int old = curves->members.at[k];
        kk_sketch_curve c = sketch->curves[old];
        part->curves[k] = (kk_sketch_curve){renumbered(points, c.centre),
                                            renumbered(points, c.from), renumbered(points, c.to)};
        if (c.centre < 0) continue;
        part->pose[part->point_count + k] = sketch->pose[sketch->point_count + old];
        part->round_count++;
    }
}

kk_sketch kk_sketch_part(kk_pool *pool, const kk_sketch *sketch, const kk_groups *curves_at,
                         const kk_int_list *constraints) {
    kk_sketch part = {.constraint_count = constraints->count,
                      .constraints = KK_NEW(pool, kk_sketch_constraint, constraints->count),
                      .is_bare = sketch->is_bare,
                      .tolerance = sketch->tolerance};
    selection points = {0}, curves = {0};
    for (int i = 0; i < constraints->count; i++) {
        part.constraints[i] = sketch->constraints[constraints->at[i]];
        const char *items = kk_sketch_forms[part.constraints[i].kind].items;
        for (int k = 0; items[k]; k++) {
            select_item(pool, kk_item_is_point(items[k]) ? &points : &curves,
                        part.constraints[i].items[k]);
        }
    }
    close_selection(pool, sketch, curves_at, &points, &curves);
    sort_selection(pool, &points);
    sort_selection(pool, &curves);
    copy_figure(pool, sketch, &points, &curves, &part);
    for (kk_sketch_constraint *c = part.constraints; c < part.constraints + constraints->count;
         c++) {
        const char *items = kk_sketch_forms[c->kind].items;
        for (int k = 0; items[k]; k++)
            c->items[k] = renumbered(kk_item_is_point(items[k]) ? &points : &curves, c->items[k]);
    }
    return part;
}
