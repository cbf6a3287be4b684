/* With three pebbles held on an edge x, the rigid sets that hold x are the sets of vertices that no
 * arrow leaves. The least ones beyond x itself are the strong components that point only to x. One
 * such component, with x, is K(x); two have nothing in common but x. */
#include "hierarchy/order.h"

#include "base/sort.h"
#include "hierarchy/strong.h"

kk_hierarchy kk_hierarchy_of(kk_pool *pool, kk_graph *graph) {
    kk_require_isostatic(pool->ctx, graph, (kk_space){.dim = 2});
    return (kk_hierarchy){kk_graph_copy(pool, graph),
                          kk_game_play(pool, kk_graph_skeleton(graph), 2, 3, NULL)};
}

/* Working space, so that a question leaves the hierarchy untouched. */
typedef struct {
    kk_pool *pool;
    const kk_edge *edges;
    kk_game game;
    kk_strong strong;
    int *vertices, *component_of;
    kk_int_list closure;
} finder;

static finder new_finder(kk_pool *pool, const kk_hierarchy *hierarchy) {
    int count = hierarchy->graph->vertices.count;
    return (finder){pool,
                    hierarchy->graph->edges.at,
                    kk_game_copy(pool, &hierarchy->game),
                    kk_strong_new(pool, count),
                    .vertices = kk_range(pool, count),
                    .component_of = KK_NEW(pool, int, count)};
}

static void wall_ends(finder *self, int edge, bool walled) {
    kk_orientation_wall(&self->game.board, self->edges[edge].a, walled);
    kk_orientation_wall(&self->game.board, self->edges[edge].b, walled);
}

/* Components come after those that they point to, so component_of is ready for them. */
static bool is_sink(finder *self, int component) {
    const kk_orientation *board = &self->game.board;
    const int *members = kk_group(&self->strong.components, component);
    int count = kk_group_size(&self->strong.components, component);
    for (int i = 0; i < count; i++) self->component_of[members[i]] = component;
    for (int i = 0; i < 2 * count; i++) {
        int head = kk_slots(board, members[i / 2])[i % 2].head;
        if (!kk_is_walled(board, head) && self->component_of[head] != component) return false;
    }
    return true;
}

/* Sets `closure` to K(edge), in any order. */
static void find_closure(finder *self, int edge) {
    const kk_orientation *board = &self->game.board;
    const kk_groups *components = &self->strong.components;
    kk_game_admits(&self->game, self->edges[edge].a, self->edges[edge].b);
    wall_ends(self, edge, true);
    kk_strong_find(&self->strong, board, self->vertices, board->node_count);
    int sinks = 0;
    for (int c = 0; c < kk_group_count(components) && sinks < 2; c++) sinks += is_sink(self, c);
    wall_ends(self, edge, false);
    self->closure.count = 0;
    KK_PUSH(self->pool, self->closure, edge);
    for (int i = 0; sinks == 1 && i < 2 * kk_group_size(components, 0); i++)
        KK_PUSH(self->pool, self->closure,
                kk_slots(board, kk_group(components, 0)[i / 2])[i % 2].edge);
}

kk_int_list kk_closure(kk_pool *pool, const kk_hierarchy *hierarchy, int edge) {
    finder self = new_finder(pool, hierarchy);
    find_closure(&self, edge);
    kk_sort_ints(self.closure.at, self.closure.count);
    return self.closure;
}

kk_int_list kk_least_rigid(kk_pool *pool, const kk_hierarchy *hierarchy, const int *edges,
                           int count) {
    int *ends = KK_NEW(pool, int, 2 * count);
    for (int i = 0; i < count; i++) {
        ends[2 * i] = hierarchy->graph->edges.at[edges[i]].a;
        ends[2 * i + 1] = hierarchy->graph->edges.at[edges[i]].b;
    }
    kk_game game = kk_game_copy(pool, &hierarchy->game);
    kk_game_admits(&game, ends[0], ends[1]);
    kk_game_fetch(&game, ends, 2 * count); /* there is no other pebble, so this finds their reach */
    return kk_game_reached_edges(pool, &game);
}

static kk_keyed *edges_by_closure_size(finder *self, int count) {
    kk_keyed *sorted = KK_NEW(self->pool, kk_keyed, count);
    for (int e = 0; e < count; e++) {
        kk_progress(self->pool->ctx, "ordering the edges", 0.5 * e / count);
        find_closure(self, e);
        sorted[e] = (kk_keyed){self->closure.count, e};
    }
    kk_sort_keyed(sorted, count);
    return sorted;
}

/* The edges of K that have no class yet form the new one. Of the classes below it, it covers those
 * that none of the others covers. */
static void add_class(kk_pool *pool, kk_order *order, kk_int_list closure, int *class_of,
                      int *indirect) {
    int number = kk_group_count(&order->classes), first_cover = order->covers.items.count;
    kk_int_list below = {0};
    kk_sort_ints(closure.at, closure.count);
    for (int i = 0; i < closure.count; i++) {
        int edge = closure.at[i], lower = class_of[edge];
        if (lower < 0) {
            class_of[edge] = number;
            KK_PUSH(pool, order->classes.items, edge);
        } else if (kk_group(&order->classes, lower)[0] == edge) {
            KK_PUSH(pool, below, lower);
            for (int j = 0; j < kk_group_size(&order->covers, lower); j++)
                indirect[kk_group(&order->covers, lower)[j]] = number;
        }
    }
    kk_int_list *covers = &order->covers.items;
    for (int i = 0; i < below.count; i++) {
        if (indirect[below.at[i]] != number) KK_PUSH(pool, *covers, below.at[i]);
    }
    kk_group_close(pool, &order->classes);
    kk_group_close(pool, &order->covers);
    kk_sort_ints(covers->at + first_cover, covers->count - first_cover);
    kk_free(pool, below.at);
}

/* An edge y of K(x) has K(y) within K(x), so taking small closures first builds from below. */
kk_order kk_order_of(kk_pool *pool, const kk_hierarchy *hierarchy) {
    int count = hierarchy->graph->edges.count;
    kk_pool *scratch = kk_scratch(pool->ctx);
    finder self = new_finder(scratch, hierarchy);
    const kk_keyed *sorted = edges_by_closure_size(&self, count);
    int *class_of = kk_ints(scratch, count, -1), *indirect = kk_ints(scratch, count, -1);
    kk_order order = {{kk_int_list_new(pool, count), kk_int_list_new(pool, count)},
                      {kk_int_list_new(pool, count), kk_int_list_new(pool, count)}};
    for (int i = 0; i < count; i++) {
        if (class_of[sorted[i].item] >= 0) continue;
        kk_progress(pool->ctx, "ordering the edges", 0.5 + 0.5 * i / count);
        find_closure(&self, sorted[i].item);
        add_class(pool, &order, self.closure, class_of, indirect);
    }
    kk_pool_free(scratch);
    return order;
}
