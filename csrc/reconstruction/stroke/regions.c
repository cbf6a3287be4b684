/* Slab decomposition. Strokes are cut into chains that only rise. Between two heights at which
 * chains end, the chains keep their order, and part the slab into trapezoids. A region is a set of
 * trapezoids that open into one another. */
#include "stroke/regions.h"

#include "base/sets.h"
#include "base/sort.h"
#include "stroke/index.h"

#define OFF_CENTRE 0.4563 /* at no simple fraction, since symmetric parts have planes there */
#define BY_WALL 0.07      /* of a trapezoid's width */
#define CLEAR 4           /* tolerances from a line, at which a point's side of it is sure */

typedef struct {
    kk_path points; /* rising */
    int first_slab, end_slab;
} chain;

struct kk_slabs {
    kk_real_list heights;
    KK_LIST(chain) chains;
    /* By slab, its chains from left to right. The trapezoid to the right of entry i is number
     * i + 1, and 0 is the outside. */
    int *first, *crossing, *region;
};

typedef struct kk_slabs slabs;

static void end_chain(kk_pool *pool, slabs *s, const kk_vec2 *points, int count, double tolerance) {
    if (fabs(points[count - 1].y - points[0].y) <= tolerance) return;
    chain made = {.points = {KK_NEW(pool, kk_vec2, count), count, count}};
    bool falls = points[0].y > points[count - 1].y;
    for (int i = 0; i < count; i++) made.points.at[i] = points[falls ? count - 1 - i : i];
    KK_PUSH(pool, s->chains, made);
}

static void find_chains(kk_pool *pool, slabs *s, const kk_strokes *strokes, double tolerance) {
    kk_path path = {0};
    for (int i = 0; i < strokes->count; i++) {
        path.count = 0;
        kk_stroke_flatten(pool, &strokes->at[i], tolerance / 2, &path);
        int first = 0;
        for (int k = 1; k + 1 < path.count; k++) {
            if ((path.at[k].y - path.at[first].y) * (path.at[k + 1].y - path.at[k].y) >= 0)
                continue;
            end_chain(pool, s, path.at + first, k - first + 1, tolerance);
            first = k;
        }
        end_chain(pool, s, path.at + first, path.count - first, tolerance);
    }
    kk_free(pool, path.at);
}

static double top_of(const chain *c) { return c->points.at[c->points.count - 1].y; }

static int height_number(const slabs *s, double y) {
    int above = kk_first_at_least(s->heights.at, s->heights.count, y);
    return above < s->heights.count && s->heights.at[above] == y ? above : above - 1;
}

/* Level lines count as heights too, so that no trapezoid has one inside it. */
static void find_heights(kk_pool *pool, slabs *s, const kk_strokes *strokes, double tolerance) {
    kk_real_list *heights = &s->heights;
    for (int i = 0; i < 2 * s->chains.count; i++) {
        const chain *c = &s->chains.at[i / 2];
        KK_PUSH(pool, *heights, i % 2 ? top_of(c) : c->points.at[0].y);
    }
    for (int i = 0; i < strokes->count; i++)
        if (kk_is_level(&strokes->at[i], 1, tolerance))
            KK_PUSH(pool, *heights, strokes->at[i].from.y);
    kk_sort_reals(heights->at, heights->count);
    int kept = 0;
    for (int i = 0; i < heights->count; i++)
        if (kept == 0 || heights->at[i] - heights->at[kept - 1] > tolerance)
            heights->at[kept++] = heights->at[i];
    heights->count = kept;
}

static double x_at(const chain *c, double y) {
    const kk_vec2 *points = c->points.at;
    int low = 0, high = c->points.count - 1;
    if (y <= points[low].y || y >= points[high].y) return points[y <= points[low].y ? low : high].x;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(points[middle].y <= y ? &low : &high) = middle;
    }
    return kk_lerp2(points[low], points[high],
                    (y - points[low].y) / (points[high].y - points[low].y))
        .x;
}

static double within_slab(const slabs *s, int slab, double part) {
    return s->heights.at[slab] + part * (s->heights.at[slab + 1] - s->heights.at[slab]);
}

static void order_chains(kk_pool *pool, slabs *s) {
    int count = s->heights.count;
    double total = 0;
    s->first = KK_NEW(pool, int, count + 1);
    for (int i = 0; i < s->chains.count; i++) {
        chain *c = &s->chains.at[i];
        c->first_slab = height_number(s, c->points.at[0].y);
        c->end_slab = height_number(s, top_of(c));
        total += c->end_slab - c->first_slab;
        kk_check_limit(pool->ctx, KK_LIMIT_CELLS, total, "cells");
        for (int slab = c->first_slab; slab < c->end_slab; slab++) s->first[slab + 1]++;
    }
    for (int slab = 0; slab < count; slab++) s->first[slab + 1] += s->first[slab];
    kk_keyed *order = KK_NEW(pool, kk_keyed, s->first[count]);
    int *next = KK_COPY(pool, int, s->first, count + 1);
    for (int i = 0; i < s->chains.count; i++) {
        const chain *c = &s->chains.at[i];
        for (int slab = c->first_slab; slab < c->end_slab; slab++)
            order[next[slab]++] = (kk_keyed){x_at(c, within_slab(s, slab, OFF_CENTRE)), i};
        kk_work(pool->ctx, 60 * (int64_t)(c->end_slab - c->first_slab));
    }
    for (int slab = 0; slab < count; slab++)
        kk_sort_keyed(order + s->first[slab], s->first[slab + 1] - s->first[slab]);
    s->crossing = KK_NEW(pool, int, s->first[count]);
    for (int i = 0; i < s->first[count]; i++) s->crossing[i] = order[i].item;
    kk_free(pool, order);
}

/* A walk from left to right along the bottom or the top of a slab. */
typedef struct {
    int first, next, end;
} walk;

static walk walk_along(const slabs *s, int slab) {
    if (slab < 0) return (walk){0, 0, 0};
    return (walk){s->first[slab], s->first[slab], s->first[slab + 1]};
}

static int trapezoid_of(walk w) { return w.next == w.first || w.next == w.end ? 0 : w.next; }

static double next_wall(const slabs *s, walk w, int height) {
    if (w.next == w.end) return INFINITY;
    const chain *c = &s->chains.at[s->crossing[w.next]];
    return x_at(c, height == c->first_slab ? -INFINITY
                   : height == c->end_slab ? INFINITY
                                           : s->heights.at[height]);
}

static bool is_open(kk_index *index, double left, double right, double y, double tolerance) {
    static const double parts[] = {0.5, 0.05, 0.95};
    for (int i = 0; i < KK_COUNT(parts) && right - left > 2 * tolerance; i++) {
        index->found = 0;
        if (kk_index_count_near(index, kk_v2(left + parts[i] * (right - left), y),
                                1.5 * tolerance) == 0)
            return true;
    }
    return false;
}

static void join_across(const slabs *s, kk_index *index, int height, double tolerance, int *sets) {
    walk below = walk_along(s, height - 1), above = walk_along(s, height);
    double left = -INFINITY;
    while (below.next < below.end || above.next < above.end) {
        double lower = next_wall(s, below, height), upper = next_wall(s, above, height);
        double right = kk_min(lower, upper);
        int one = trapezoid_of(below), other = trapezoid_of(above);
        if (one + other > 0 && is_open(index, left, right, s->heights.at[height], tolerance))
            kk_sets_join(sets, one, other);
        (lower <= upper ? &below : &above)->next++;
        left = kk_max(left, right);
    }
}

static double clearance_of(kk_index *index, kk_vec2 point, double most) {
    index->found = 0;
    kk_index_near(index, point, most, &index->spare);
    for (int i = 0; i < index->spare.count; i++)
        most = kk_min(most, kk_stroke_distance(&index->strokes[index->spare.at[i]], point));
    return most;
}

static void measure_trapezoid(kk_pool *pool, kk_regions *made, kk_index *index, int slab, int i) {
    const slabs *s = made->slabs;
    kk_view_region *region = &made->at[s->region[i + 1]];
    const chain *left = &s->chains.at[s->crossing[i]], *right = &s->chains.at[s->crossing[i + 1]];
    for (int top = 0; top < 2; top++) {
        double y = within_slab(s, slab, top);
        region->box = kk_rect_join(
            region->box, kk_rect_between(kk_v2(x_at(left, y), y), kk_v2(x_at(right, y), y)));
    }
    double y = within_slab(s, slab, OFF_CENTRE), from = x_at(left, y), to = x_at(right, y);
    kk_vec2 point = kk_v2(from + OFF_CENTRE * (to - from), y);
    double clearance = clearance_of(index, point, point.x - from);
    region->box = kk_rect_join(region->box, kk_rect_between(kk_v2(from, y), kk_v2(to, y)));
    if (clearance > CLEAR * made->tolerance) KK_PUSH(pool, region->samples, point);
    for (int side = 0; side < 2; side++) { /* the middle of a counterbore is in its hole */
        kk_vec2 near_wall = kk_v2(from + (side ? 1 - BY_WALL : BY_WALL) * (to - from), y);
        index->found = 0;
        if (kk_index_count_near(index, near_wall, CLEAR * made->tolerance) == 0)
            KK_PUSH(pool, region->samples, near_wall);
    }
    if (clearance < region->clearance) return;
    region->clearance = clearance;
    region->middle = point;
}

kk_regions kk_regions_of(kk_pool *pool, const kk_strokes *strokes, double tolerance) {
    slabs *s = KK_NEW(pool, slabs, 1);
    kk_regions made = {.tolerance = tolerance, .slabs = s};
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_index index = kk_index_new(scratch, strokes);
    find_chains(pool, s, strokes, tolerance);
    find_heights(pool, s, strokes, tolerance);
    order_chains(pool, s);
    int count = s->first[s->heights.count] + 1, *sets = kk_sets_new(scratch, count);
    for (int height = 0; height < s->heights.count; height++) {
        join_across(s, &index, height, tolerance, sets);
        kk_sets_join(sets, 0, s->first[height + 1]); /* to the right of the last chain */
    }
    s->region = KK_NEW(pool, int, count);
    for (int i = 0; i < count; i++)
        s->region[i] = kk_sets_find(sets, i) == i ? made.count++ : s->region[kk_sets_find(sets, i)];
    made.at = KK_NEW(pool, kk_view_region, made.count);
    for (int i = 0; i < made.count; i++) made.at[i].box = kk_rect_none();
    for (int slab = 0; slab < s->heights.count; slab++)
        for (int i = s->first[slab]; i + 1 < s->first[slab + 1]; i++)
            measure_trapezoid(pool, &made, &index, slab, i);
    kk_pool_free(scratch);
    return made;
}

int kk_region_at(const kk_regions *regions, kk_vec2 point) {
    const slabs *s = regions->slabs;
    int slab = height_number(s, point.y);
    if (slab < 0) return KK_OUTER_REGION;
    int low = s->first[slab], high = s->first[slab + 1];
    while (low < high) {
        int middle = (low + high) / 2;
        if (x_at(&s->chains.at[s->crossing[middle]], point.y) < point.x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low == s->first[slab] ? KK_OUTER_REGION : s->region[low];
}

void kk_points_beside(const kk_stroke *stroke, double t, double tolerance, kk_vec2 sides[2]) {
    const double step = 1e-3; /* of the stroke, over which its direction is taken */
    kk_vec2 along = kk_sub2(kk_stroke_point(stroke, kk_min(t + step, 1)),
                            kk_stroke_point(stroke, kk_max(t - step, 0)));
    kk_vec2 left = kk_scale2(kk_perp2(kk_unit2(along)), CLEAR * tolerance),
            at = kk_stroke_point(stroke, t);
    sides[0] = kk_add2(at, left);
    sides[1] = kk_sub2(at, left);
}

void kk_regions_beside(const kk_regions *regions, const kk_stroke *stroke, double t, int sides[2]) {
    kk_vec2 points[2];
    kk_points_beside(stroke, t, regions->tolerance, points);
    for (int i = 0; i < 2; i++) sides[i] = kk_region_at(regions, points[i]);
}

bool *kk_regions_islands(kk_pool *pool, const kk_regions *regions, const kk_strokes *strokes) {
    enum { NONE = -1, SEVERAL = -2, SAMPLES = 5 };
    int *neighbour = kk_ints(pool, regions->count, NONE);
    for (int i = 0; i < SAMPLES * strokes->count; i++) {
        int sides[2];
        kk_regions_beside(regions, &strokes->at[i / SAMPLES], (i % SAMPLES + OFF_CENTRE) / SAMPLES,
                          sides);
        for (int k = 0; k < 2 && sides[0] != sides[1]; k++)
            neighbour[sides[k]] = neighbour[sides[k]] == NONE || neighbour[sides[k]] == sides[!k]
                                      ? sides[!k]
                                      : SEVERAL;
        kk_work(pool->ctx, 100);
    }
    bool *is_island = KK_NEW(pool, bool, regions->count);
    for (int i = KK_OUTER_REGION + 1; i < regions->count; i++)
        is_island[i] = neighbour[i] > KK_OUTER_REGION;
    return is_island;
}
