/* A planar arrangement as half-edges. Strokes are cut at their junctions, the edges at each node
 * are put in order by angle, and each cycle of half-edges bounds a region. A cycle round an island
 * belongs to the region that a ray from its leftmost point starts in. */
#include "terraces/plan.h"

#include "base/sets.h"
#include "base/sort.h"
#include "terraces/junctions.h"

static const double WIDEST_GAP =
    0.1; /* of the diagonal: a line that is lost, such as a tooth's tip */

/* Makes one node of each cluster of junctions, and returns the node of each junction. */
static int *gather_nodes(kk_floor_plan *plan, const kk_junction_list *all) {
    kk_box *boxes = KK_NEW(plan->pool, kk_box, all->count);
    int *sets = kk_sets_new(plan->pool, all->count), *node = KK_NEW(plan->pool, int, all->count);
    kk_junction_list *members = KK_NEW(plan->pool, kk_junction_list, all->count);
    for (int i = 0; i < all->count; i++)
        boxes[i] = kk_box_of_rect(kk_rect_around(all->at[i].point, 0));
    kk_box_tree tree = kk_box_tree_new(plan->pool, boxes, all->count);
    for (int i = 0; i < all->count; i++) {
        kk_box_tree_search(plan->pool, &tree, kk_box_grown(boxes[i], plan->snap), &plan->near);
        for (int k = 0; k < plan->near.count; k++) kk_sets_join(sets, i, plan->near.at[k]);
        kk_work(plan->pool->ctx, 100 + 10 * (int64_t)plan->near.count);
    }
    int count = 0;
    for (int i = 0; i < all->count; i++) {
        node[i] = kk_sets_find(sets, i) == i ? count++ : node[kk_sets_find(sets, i)];
        KK_PUSH(plan->pool, members[node[i]], all->at[i]);
    }
    for (int i = 0; i < count; i++)
        KK_PUSH(plan->pool, plan->nodes, kk_weld_point(&members[i], plan->snap));
    return node;
}

/* `leaving` lists the half-edges from each node so far. Of edges that run together, one is kept. */
static void add_edge(kk_floor_plan *plan, kk_plan_edge edge, kk_int_list *leaving) {
    kk_vec2 middle = kk_stroke_point(&edge.stroke, 0.5);
    const kk_int_list *others = &leaving[edge.node[0]];
    if (!plan->nodes.at) return;
    if (edge.node[0] == edge.node[1] &&
        kk_distance2(middle, plan->nodes.at[edge.node[0]]) <= 2 * plan->snap)
        return;
    for (int i = 0; i < others->count && plan->edges.at; i++)
        if (kk_plan_tail(plan, others->at[i] ^ 1) == edge.node[1] &&
            kk_stroke_distance(&plan->edges.at[others->at[i] / 2].stroke, middle) <= 2 * plan->snap)
            return;
    edge.stroke = kk_stroke_welded(plan->pool, &edge.stroke, plan->nodes.at[edge.node[0]],
                                   plan->nodes.at[edge.node[1]], plan->snap);
    kk_stroke_flatten(plan->pool, &edge.stroke, plan->snap / 2, &edge.path);
    for (int end = 0; end < 2; end++) {
        edge.path.at[end ? edge.path.count - 1 : 0] = plan->nodes.at[edge.node[end]];
        KK_PUSH(plan->pool, leaving[edge.node[end]], 2 * plan->edges.count + end);
    }
    KK_PUSH(plan->pool, plan->edges, edge);
    kk_work(plan->pool->ctx, 200 + 30 * (int64_t)edge.path.count);
}

/* Edges may be tangent at a node, so they are compared as far from it as the shortest allows. */
static void link_round(kk_floor_plan *plan, int node, const kk_int_list *leaving) {
    kk_keyed *order = KK_NEW(plan->pool, kk_keyed, leaving->count);
    double reach = INFINITY;
    for (int i = 0; i < leaving->count; i++) {
        order[i].key = kk_stroke_length(&plan->edges.at[leaving->at[i] / 2].stroke);
        reach = kk_min(reach, order[i].key / 4);
    }
    for (int i = 0; i < leaving->count; i++) {
        int half = leaving->at[i];
        double t = half % 2 ? 1 - reach / order[i].key : reach / order[i].key;
        kk_vec2 way =
            kk_sub2(kk_stroke_point(&plan->edges.at[half / 2].stroke, t), plan->nodes.at[node]);
        order[i] = (kk_keyed){atan2(way.y, way.x), half};
    }
    kk_sort_keyed(order, leaving->count);
    for (int i = 0; i < leaving->count; i++)
        plan->next[order[(i + 1) % leaving->count].item ^ 1] = order[i].item;
    kk_free(plan->pool, order);
}

static void find_edges(kk_floor_plan *plan, const kk_strokes *strokes) {
    const kk_real_list *junctions = kk_junctions_of(plan->pool, strokes, plan->snap);
    kk_junction_list all = {0};
    for (int i = 0; i < strokes->count; i++)
        for (int k = 0; k < junctions[i].count; k++)
            KK_PUSH(plan->pool, all,
                    (kk_junction){&strokes->at[i],
                                  kk_stroke_point(&strokes->at[i], junctions[i].at[k])});
    const int *node = gather_nodes(plan, &all);
    /* Welding may have brought two nodes together. */
    for (int i = 0; i < all.count; i++) all.at[i].point = plan->nodes.at[node[i]];
    plan->nodes.count = 0;
    node = gather_nodes(plan, &all);
    kk_int_list *leaving = KK_NEW(plan->pool, kk_int_list, plan->nodes.count);
    for (int i = 0; i < strokes->count; node += junctions[i++].count) {
        const double *t = junctions[i].at, length = kk_stroke_length(&strokes->at[i]);
        /* Junctions of one node count once, and an end counts before the others. */
        for (int k = 1, from = 0, last = junctions[i].count - 1; k <= last; k++) {
            if (k < last &&
                ((node[k] == node[from] && (t[k] - t[from]) * length < 4 * plan->snap) ||
                 (node[k] == node[last] && (1 - t[k]) * length < 4 * plan->snap)))
                continue;
            kk_stroke part = kk_stroke_part(plan->pool, &strokes->at[i], t[from], t[k]);
            add_edge(plan, (kk_plan_edge){.stroke = part, .node = {node[from], node[k]}}, leaving);
            from = k;
        }
    }
    plan->next = KK_NEW(plan->pool, int, 2 * plan->edges.count);
    for (int i = 0; i < plan->nodes.count; i++) link_round(plan, i, &leaving[i]);
}

kk_vec2 kk_plan_departure(const kk_floor_plan *plan, int half) {
    const kk_stroke *stroke = &plan->edges.at[half / 2].stroke;
    const double step = 1e-3; /* of the stroke, over which its direction is taken */
    return kk_unit2(kk_sub2(kk_stroke_point(stroke, half % 2 ? 1 - step : step),
                            kk_stroke_point(stroke, half % 2)));
}

int kk_plan_advance(kk_floor_plan *plan, kk_vec2 *point, int c, int sign) {
    double start = kk_along(*point, c), level = kk_along(*point, !c);
    double room = sign * (kk_along(sign > 0 ? plan->rect.high : plan->rect.low, c) - start);
    int met = -1;
    /* The window starts at about the room that each edge has. */
    for (double window = kk_rect_diagonal(plan->rect) / sqrt(plan->edges.count + 1.0);;
         window *= 4) {
        kk_vec2 far = *point;
        double least = window;
        kk_set_along(&far, c, start + sign * window);
        kk_box_tree_search(plan->pool, &plan->tree, kk_box_of_rect(kk_rect_between(*point, far)),
                           &plan->near);
        for (int i = 0; i < plan->near.count; i++) {
            const kk_path *path = &plan->edges.at[plan->near.at[i]].path;
            for (int k = 1; k < path->count; k++) {
                double a = kk_along(path->at[k - 1], !c) - level,
                       b = kk_along(path->at[k], !c) - level;
                if ((a > 0) == (b > 0)) continue;
                kk_vec2 at = kk_lerp2(path->at[k - 1], path->at[k], a / (a - b));
                double ahead = sign * (kk_along(at, c) - start);
                if (ahead <= plan->snap / 64 || ahead > least) continue;
                least = ahead;
                met = 2 * plan->near.at[i] + (((b > 0) == (sign > 0)) == c);
            }
            kk_work(plan->pool->ctx, 2 * (int64_t)path->count);
        }
        kk_work(plan->pool->ctx, 100);
        if (met >= 0) kk_set_along(point, c, start + sign * least);
        if (met >= 0 || !(window < room)) return met;
    }
}

int kk_plan_region_at(kk_floor_plan *plan, kk_vec2 point) {
    int half = kk_plan_advance(plan, &point, 0, -1);
    return half < 0 ? KK_AROUND_PLAN : plan->region[half];
}

/* A set of edges that hang together. */
typedef struct {
    kk_vec2 leftmost;
    double least_area;
    int rim; /* a half-edge of the cycle round it; -1 until one is found */
} island;

/* Joins the half-edges of a cycle, as members 1 and up of `sets`, and notes it for its island. */
static void trace_cycle(kk_floor_plan *plan, int first, int *sets, island *own) {
    kk_vec2 origin = plan->nodes.at[kk_plan_tail(plan, first)];
    double area = 0;
    if (own->rim < 0) *own = (island){origin, INFINITY, first};
    int half = first;
    do {
        const kk_path *path = &plan->edges.at[half / 2].path;
        for (int k = 1; k < path->count; k++) {
            area += (half % 2 ? -1 : 1) *
                    kk_cross2(kk_sub2(path->at[k - 1], origin), kk_sub2(path->at[k], origin));
            for (int end = k - 1; end <= k; end++)
                if (path->at[end].x < own->leftmost.x) own->leftmost = path->at[end];
        }
        kk_sets_join(sets, first + 1, half + 1);
        half = plan->next[half];
    } while (half != first);
    if (area < own->least_area) *own = (island){own->leftmost, area, first};
}

static void find_regions(kk_floor_plan *plan) {
    int halves = 2 * plan->edges.count, *sets = kk_sets_new(plan->pool, halves + 1);
    int *joined = kk_sets_new(plan->pool, plan->nodes.count);
    island *islands = KK_NEW(plan->pool, island, plan->nodes.count);
    for (int i = 0; i < plan->nodes.count; i++) islands[i].rim = -1;
    for (int i = 0; i < plan->edges.count; i++)
        kk_sets_join(joined, plan->edges.at[i].node[0], plan->edges.at[i].node[1]);
    for (int half = 0; half < halves; half++)
        if (kk_sets_find(sets, half + 1) == half + 1)
            trace_cycle(plan, half, sets, &islands[kk_sets_find(joined, kk_plan_tail(plan, half))]);
    for (int i = 0; i < plan->nodes.count; i++)
        if (islands[i].rim >= 0)
            kk_sets_join(sets, islands[i].rim + 1,
                         kk_plan_advance(plan, &islands[i].leftmost, 0, -1) + 1);
    int *region = KK_NEW(plan->pool, int, halves + 1);
    for (int i = 0; i <= halves; i++)
        region[i] =
            kk_sets_find(sets, i) == i ? plan->region_count++ : region[kk_sets_find(sets, i)];
    plan->region = region + 1;
}

kk_floor_plan kk_floor_plan_of(kk_pool *pool, const kk_strokes *strokes, double snap) {
    kk_floor_plan plan = {.pool = pool, .snap = snap, .rect = kk_rect_of_strokes(strokes)};
    kk_strokes all = {0};
    kk_strokes_append(pool, &all, strokes);
    kk_join_loose_ends(pool, &all, snap, WIDEST_GAP * kk_rect_diagonal(plan.rect));
    find_edges(&plan, &all);
    kk_box *boxes = KK_NEW(pool, kk_box, plan.edges.count);
    for (int i = 0; i < plan.edges.count; i++) {
        const kk_path *path = &plan.edges.at[i].path;
        boxes[i] = kk_box_of_rect(kk_rect_of_points(path->at, path->count));
    }
    plan.tree = kk_box_tree_new(pool, boxes, plan.edges.count);
    find_regions(&plan);
    return plan;
}
