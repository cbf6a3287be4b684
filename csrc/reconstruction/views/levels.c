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
    kk_work(all->pool->ctx, 100); /* with its share of the sorting and the look-ups */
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

/* The sides of a screw thread are level with its circle, of which only three quarters are drawn. */
static void add_thread(census *all, const kk_stroke *arc, int view, int c) {
    if (arc->shape != KK_ARC || arc->linetype == KK_CENTRE || arc->sweep < KK_LEAST_THREAD) return;
    for (int side = -1; side <= 1; side += 2)
        add_site(all, kk_along(arc->centre, c) + side * arc->radius,
                 (site){view, KK_AT_TURN, 1e-3 * arc->radius});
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

/* Sites from `first` to before `end`, on their way to being one level. */
typedef struct {
    int first, end;
    unsigned views;         /* as bits: those that draw something here */
    double low[3], high[3]; /* by view: of its lines and turns */
} cluster;

static cluster cluster_of(const census *all, int i) {
    site own = all->sites.at[all->order.at[i].item];
    cluster made = {i,
                    i + 1,
                    (unsigned)(own.use != KK_AT_CENTRE) << own.view,
                    {INFINITY, INFINITY, INFINITY},
                    {-INFINITY, -INFINITY, -INFINITY}};
    if (own.use & (KK_AT_LINE | KK_AT_TURN))
        made.low[own.view] = made.high[own.view] = all->order.at[i].key;
    return made;
}

/* Each view of a print was settled by itself. So what is apart in one view is meant to be, while
 * two views may differ by the rounding of both. */
static bool join(const census *all, const kk_views *views, cluster *left, cluster right) {
    const kk_keyed *order = all->order.at;
    double gap = order[right.first].key - order[right.first - 1].key;
    bool is_across =
        views->is_printed && left->views && right.views && !(left->views & right.views);
    if (gap > (1 + is_across) * views->tolerance ||
        order[right.end - 1].key - order[left->first].key > 2 * views->tolerance)
        return false;
    for (int v = 0; v < 3; v++) {
        right.low[v] = kk_min(right.low[v], left->low[v]);
        right.high[v] = kk_max(right.high[v], left->high[v]);
        if (views->is_printed && right.high[v] - right.low[v] > views->tolerance) return false;
    }
    right.first = left->first;
    right.views |= left->views;
    *left = right;
    return true;
}

/* Closes the gaps between sites, the narrowest first. A cluster is kept at its first site. */
static cluster *clusters_of(const census *all, const kk_views *views) {
    int count = all->order.count;
    cluster *clusters = KK_NEW(all->pool, cluster, count);
    int *first_of = KK_NEW(all->pool, int, count); /* by the last site of a cluster */
    KK_LIST(kk_keyed) gaps = {0};
    for (int i = 0; i < count; i++) {
        clusters[i] = cluster_of(all, i);
        first_of[i] = i;
        double gap = i > 0 ? all->order.at[i].key - all->order.at[i - 1].key : INFINITY;
        if (gap == 0 && join(all, views, &clusters[first_of[i - 1]], clusters[i]))
            first_of[i] = first_of[i - 1];
        else if (gap <= 2 * views->tolerance)
            KK_PUSH(all->pool, gaps, (kk_keyed){gap, i});
    }
    kk_sort_keyed(gaps.at, gaps.count);
    for (int k = 0; k < gaps.count; k++) {
        int right = gaps.at[k].item, left = first_of[right - 1];
        if (join(all, views, &clusters[left], clusters[right]))
            first_of[clusters[left].end - 1] = left;
    }
    return clusters;
}

kk_levels kk_levels_of(kk_pool *pool, const kk_views *views, int axis) {
    census all = {.pool = kk_scratch(pool->ctx)};
    for (int view = 0; view < 3; view++) {
        if (view == axis) continue;
        const kk_strokes *strokes = &views->view[view].strokes,
                         *thin = &views->view[view].centre_lines;
        int c = kk_view_coordinate(view, axis);
        for (int i = 0; i < strokes->count; i++) {
            add_stroke(&all, &strokes->at[i], view, c, views->tolerance);
            if (strokes->at[i].linetype == KK_HIDDEN && !kk_stroke_is_whole(&strokes->at[i]))
                add_thread(&all, &strokes->at[i], view, c);
        }
        for (int i = 0; i < thin->count; i++) add_thread(&all, &thin->at[i], view, c);
    }
    kk_work(pool->ctx, 40 * (int64_t)all.order.count);
    kk_sort_keyed(all.order.at, all.order.count);
    kk_levels levels = {0};
    const cluster *clusters = clusters_of(&all, views);
    for (int first = 0; first < all.order.count; first = clusters[first].end)
        KK_PUSH(pool, levels, level_of(&all, first, clusters[first].end));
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
