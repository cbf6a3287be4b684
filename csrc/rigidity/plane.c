#include "rigidity/plane.h"

#include <string.h>

static void adopt(kk_graph *graph, kk_plane_rigidity *plane) {
    if (graph->plane) kk_pool_free(graph->plane->pool);
    kk_pool_move(plane->pool, graph->pool);
    graph->plane = plane;
}

static kk_plane_rigidity *new_plane(const kk_graph *graph) {
    kk_pool *pool = kk_scratch(graph->pool->ctx);
    kk_plane_rigidity *plane = KK_NEW(pool, kk_plane_rigidity, 1);
    plane->pool = pool;
    KK_RESERVE(pool, plane->independent, graph->edges.count + 1);
    plane->independent.count = graph->edges.count;
    return plane;
}

const kk_plane_rigidity *kk_graph_plane(kk_graph *graph) {
    if (graph->plane) return graph->plane;
    kk_plane_rigidity *plane = new_plane(graph);
    plane->game = kk_game_play(plane->pool, kk_graph_skeleton(graph), 2, 3, plane->independent.at);
    if (!graph->plane) adopt(graph, plane); /* a watcher may have asked meanwhile */
    return graph->plane;
}

/* The board may have more nodes than the graph has vertices: spare ones do no harm. */
static void make_room(kk_graph *graph, int extra_vertices) {
    kk_orientation_grow(graph->plane->pool, &graph->plane->game.board,
                        graph->vertices.count + extra_vertices);
}

void kk_graph_add_vertex(kk_graph *graph, kk_label label) {
    if (graph->plane) make_room(graph, 1);
    kk_graph_vertex(graph, label);
}

/* Takes back the vertices of an edit that did not finish. */
typedef struct {
    kk_labels *labels;
    int keep;
} label_guard;

static void restore_labels(void *block) {
    label_guard *guard = block;
    kk_labels_truncate(guard->labels, guard->keep);
}

bool kk_graph_add_edge(kk_graph *graph, kk_label a, kk_label b) {
    kk_graph_plane(graph);
    kk_plane_rigidity *plane = graph->plane;
    make_room(graph, 2);
    kk_graph_reserve(graph, 1);
    KK_RESERVE(plane->pool, plane->independent, 1);
    kk_pool *scratch = graph->pool->ctx->scratch;
    label_guard *guard = kk_alloc_resource(scratch, sizeof *guard, restore_labels);
    *guard = (label_guard){&graph->vertices, graph->vertices.count};
    int u = kk_graph_vertex(graph, a), v = kk_graph_vertex(graph, b);
    bool added =
        !kk_graph_objection(graph, u, v) && kk_game_add(&plane->game, u, v, graph->edges.count);
    kk_graph_join(graph, u, v);
    plane->independent.at[plane->independent.count++] = added;
    guard->keep = graph->vertices.count;
    kk_free(scratch, guard);
    return added;
}

static void restore_edges(kk_graph *graph) {
    kk_plane_rigidity *plane = new_plane(graph);
    memcpy(plane->independent.at, graph->plane->independent.at, (size_t)graph->edges.count);
    plane->game =
        kk_game_of_basis(plane->pool, kk_graph_skeleton(graph), 2, 3, plane->independent.at);
    adopt(graph, plane);
}

/* The first redundant edge that `game`, which has lost `gone`, now admits; or -1. */
static int find_substitute(const kk_graph *graph, const kk_game *game, int gone) {
    kk_game trial = kk_game_copy(graph->pool->ctx->scratch, game);
    for (int e = gone + 1; e < graph->edges.count; e++) {
        if (graph->plane->independent.at[e]) continue;
        if (kk_game_admits(&trial, graph->edges.at[e].a, graph->edges.at[e].b)) return e;
        kk_game_condense(&trial);
    }
    return -1;
}

/* Takes an independent edge out of the game. Returns whether another took its place. */
static bool withdraw(kk_graph *graph, int edge) {
    if (graph->plane->game.condensed) restore_edges(graph);
    kk_plane_rigidity *plane = graph->plane;
    const kk_skeleton_edge *edges = graph->edges.at;
    if (plane->game.rank == graph->edges.count) {
        kk_game_remove(&plane->game, edges[edge].a, edges[edge].b, edge);
        return false;
    }
    kk_game next = kk_game_copy(graph->pool->ctx->scratch, &plane->game);
    kk_game_remove(&next, edges[edge].a, edges[edge].b, edge);
    int substitute = find_substitute(graph, &next, edge);
    if (substitute >= 0) {
        kk_game_add(&next, edges[substitute].a, edges[substitute].b, substitute);
        plane->independent.at[substitute] = true;
    }
    memcpy(plane->game.board.slots, next.board.slots,
           2 * (size_t)next.board.node_count * sizeof(kk_slot));
    plane->game.rank = next.rank;
    return substitute >= 0;
}

static void renumber(kk_graph *graph, int gone) {
    kk_plane_rigidity *plane = graph->plane;
    kk_skeleton_edge *edges = graph->edges.at;
    kk_map_remove(&graph->edge_of, kk_unordered_key(edges[gone].a, edges[gone].b));
    plane->independent.count = --graph->edges.count;
    size_t later = (size_t)(graph->edges.count - gone);
    if (later == 0) return;
    memmove(edges + gone, edges + gone + 1, later * sizeof *edges);
    memmove(plane->independent.at + gone, plane->independent.at + gone + 1, later);
    for (size_t i = 0; i < graph->edge_of.capacity; i++)
        graph->edge_of.slots[i].value_plus_one -= graph->edge_of.slots[i].value_plus_one > gone;
    for (int i = 0; i < 2 * plane->game.board.node_count; i++)
        plane->game.board.slots[i].edge -= plane->game.board.slots[i].edge > gone;
}

bool kk_graph_remove_edge(kk_graph *graph, int edge) {
    bool fell = kk_graph_plane(graph)->independent.at[edge] && !withdraw(graph, edge);
    renumber(graph, edge);
    return fell;
}
