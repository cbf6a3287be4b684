#include "views/levels.h"

#include "base/sort.h"

typedef struct {
    int view;
    unsigned use;
    double weight;
} site;

typedef struct {
    kk_pool *pool;
    KK_LIST(site) sites;
    KK_LIST(kk_keyed) order;
} census;

static void add_site(census *all, double value, site found) {
    KK_PUSH(all->pool, all->order, (kk_keyed){value, all->sites.count});
    KK_PUSH(all->pool, all->sites, found);
}

bool kk_turns_at(const kk_stroke *round, kk_rect box, int coordinate, int side) {
    double reach = hypot(kk_along(round->major, coordinate), kk_along(round->minor, coordinate));
    double offset =
        kk_along(side ? box.high : box.low, coordinate) - kk_along(round->centre, coordinate);
    return (side ? offset : -offset) >= reach * (1 - 1e-9);
}

/* Lines and arcs weigh by their length, which leaves loose ends little say in a level's value. */
static void add_stroke(census *all, const kk_stroke *stroke, int view, int c, double tolerance) {
    kk_rect box = kk_rect_of(stroke);
    double size = kk_rect_diagonal(box);
    if (kk_is_level(stroke, c, tolerance)) {
        site line = {view, KK_AT_LINE, size};
        add_site(all, kk_along(stroke->from, c), line);
        if (!kk_is_level(stroke, c, 0)) add_site(all, kk_along(stroke->to, c), line);
        return;
    }
    if (!kk_stroke_is_whole(stroke)) {
        site end = {view, stroke->shape == KK_LINE ? KK_AT_END : KK_AT_ROUND_END, 1e-3 * size};
        if (stroke->shape == KK_CURVE) end = (site){view, KK_AT_CURVE_END, 1e-4 * size};
        add_site(all, kk_along(stroke->from, c), end);
        add_site(all, kk_along(stroke->to, c), end);
    }
    if (!kk_stroke_is_round(stroke)) return;
    double weight = stroke->shape == KK_ARC ? size : 0.01 * size;
    add_site(all, kk_along(stroke->centre, c), (site){view, KK_AT_CENTRE, weight});
    for (int side = 0; side < 2; side++)
        if (kk_turns_at(stroke, box, c, side))
            add_site(all, kk_along(side ? box.high : box.low, c), (site){view, KK_AT_TURN, weight});
}

/* Its value is the weighted median. */
static kk_level level_of(const census *all, int first, int end) {
    const kk_keyed *order = all->order.at;
    kk_level level = {.low = order[first].key, .high = order[end - 1].key};
    double left = 0;
    for (int i = first; i < end; i++) {
        site found = all->sites.at[order[i].item];
        if (level.uses[found.view] & found.use & KK_AT_END) found.use |= KK_AT_CORNER;
        level.uses[found.view] |= found.use;
        level.weights[found.view] += found.weight;
        left += found.weight / 2;
    }
    for (int i = first; i < end && left >= 0; i++) {
        level.value = order[i].key;
        left -= all->sites.at[order[i].item].weight;
    }
    return level;
}

/* The end of the level that starts at `first`. A long chain is cut at its widest gap. */
static int level_end(const census *all, int first, double tolerance) {
    const kk_keyed *order = all->order.at;
    int widest = first + 1;
    for (int i = first + 1; i < all->order.count; i++) {
        double gap = order[i].key - order[i - 1].key;
        if (gap > tolerance) return i;
        if (gap >= order[widest].key - order[widest - 1].key) widest = i;
        if (order[i].key - order[first].key > 2 * tolerance) return widest;
    }
    return all->order.count;
}

kk_levels kk_levels_of(kk_pool *pool, const kk_views *views, int axis) {
    census all = {.pool = kk_scratch(pool->ctx)};
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &views->view[view].strokes;
        for (int i = 0; i < strokes->count && view != axis; i++)
            add_stroke(&all, &strokes->at[i], view, kk_view_axis(view, 1) == axis,
                       views->tolerance);
    }
    kk_work(pool->ctx, 40 * (int64_t)all.order.count);
    kk_sort_keyed(all.order.at, all.order.count);
    kk_levels levels = {0};
    for (int first = 0, end = 0; first < all.order.count; first = end) {
        end = level_end(&all, first, views->tolerance);
        KK_PUSH(pool, levels, level_of(&all, first, end));
    }
    kk_pool_free(all.pool);
    return levels;
}

kk_level *kk_level_near(const kk_levels *levels, double value) {
    int first = 0;
    int last = levels->count - 1;
    while (first < last) {
        int middle = first + (last - first) / 2;
        if (value > (levels->at[middle].high + levels->at[middle + 1].low) / 2) {
            first = middle + 1;
        } else {
            last = middle;
        }
    }
    return &levels->at[first];
}
