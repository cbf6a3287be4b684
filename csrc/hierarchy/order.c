/* With three pebbles held on an edge x, the rigid sets that hold x are the sets of vertices that no
 * arrow leaves. The least ones beyond x itself are the strong components that point only to x. One
 * such component, with x, is K(x); two have nothing in common but x. */
#include "hierarchy/order.h"

#include "base/sort.h"
#include "hierarchy/strong.h"

kk_hierarchy kk_hierarchy_of(kk_pool *pool, kk_graph *graph) {
    kk_require_isostatic(pool->ctx, graph, (kk_generic_space){.dim = 2});
    return (kk_hierarchy){kk_graph_copy(pool, graph),
                          kk_game_play(pool, kk_graph_skeleton(graph), 2, 3, NULL)};
}

/* Working space, so that a question leaves the hierarchy untouched. */
typedef struct {
    kk_pool *pool;
    const kk_skeleton_edge *edges;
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

/* A kk_closure_finder. */
static kk_int_list find_closure(void *data, int edge) {
    finder *self = data;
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
    return self->closure;
}

kk_int_list kk_closure(kk_pool *pool, const kk_hierarchy *hierarchy, int edge) {
    finder self = new_finder(pool, hierarchy);
    kk_int_list closure = find_closure(&self, edge);
    kk_sort_ints(closure.at, closure.count);
    return closure;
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

kk_order kk_order_of(kk_pool *pool, const kk_hierarchy *hierarchy) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    finder self = new_finder(scratch, hierarchy);
    kk_order order = kk_order_by_closures(pool, hierarchy->graph->edges.count, find_closure, &self);
    kk_pool_free(scratch);
    return order;
}
