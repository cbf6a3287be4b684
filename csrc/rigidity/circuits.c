#include "rigidity/circuits.h"

#include "base/sort.h"

static void close_circuit(kk_pool *pool, kk_groups *circuits) {
    kk_check_limit(pool->ctx, KK_LIMIT_EDGES, circuits->items.count, "edges in circuits");
    kk_group_close(pool, circuits);
}

static kk_groups circuits_by_count(kk_pool *pool, kk_skeleton graph, kk_basis basis, int k, int l) {
    kk_groups circuits = {0};
    kk_game game = kk_game_of_basis(pool, graph, k, l, basis.independent);
    for (int e = 0; e < graph.edge_count; e++) {
        if (basis.independent[e] || kk_game_admits(&game, graph.edges[e].a, graph.edges[e].b))
            continue;
        kk_int_list others = kk_game_reached_edges(pool, &game);
        for (int i = 0; i < others.count; i++) KK_PUSH(pool, circuits.items, others.at[i]);
        KK_PUSH(pool, circuits.items, e);
        kk_free(pool, others.at);
        close_circuit(pool, &circuits);
    }
    return circuits;
}

static kk_groups circuits_by_rank(kk_pool *pool, kk_skeleton graph, kk_space space,
                                  const bool *stressed) {
    kk_groups circuits = {0};
    kk_placement placement = kk_placement_new(pool, graph, space);
    for (int e = 0; e < graph.edge_count; e++) {
        if (!stressed[e] || kk_placement_add(&placement, graph.edges[e], e)) continue;
        kk_term_list shares = kk_reducer_shares(placement.reducer);
        while (shares.count > 0) KK_PUSH(pool, circuits.items, shares.at[--shares.count].column);
        KK_PUSH(pool, circuits.items, e);
        close_circuit(pool, &circuits);
    }
    return circuits;
}

kk_groups kk_circuits(kk_pool *pool, kk_graph *graph, kk_space space) {
    kk_skeleton skeleton = kk_graph_skeleton(graph);
    int k = 0, l = 0;
    if (kk_deciding_count(graph, space.dim, &k, &l))
        return circuits_by_count(pool, skeleton, kk_generic_basis(pool, graph, space), k, l);
    return circuits_by_rank(pool, skeleton, space, kk_stressed_edges(pool, graph, space));
}

const bool *kk_stressed_edges(kk_pool *pool, const kk_graph *graph, kk_space space) {
    kk_skeleton skeleton = kk_graph_skeleton(graph);
    int k = 0, l = 0;
    if (kk_deciding_count(graph, space.dim, &k, &l)) return kk_game_stressed(pool, skeleton, k, l);
    kk_placement placement = kk_placement_new(pool, skeleton, space);
    kk_random random = {~space.seed};
    const kk_residue *stress = kk_placement_stress(pool, &placement, skeleton, &random);
    bool *stressed = KK_NEW(pool, bool, skeleton.edge_count);
    for (int e = 0; e < skeleton.edge_count; e++) stressed[e] = stress[e] != 0;
    return stressed;
}

bool kk_is_redundantly_rigid(kk_context *ctx, kk_graph *graph, kk_space space) {
    kk_pool *scratch = kk_scratch(ctx);
    bool holds = kk_generic_basis(scratch, graph, space).rank == kk_full_rank(graph, space.dim);
    const bool *stressed = holds ? kk_stressed_edges(scratch, graph, space) : NULL;
    for (int e = 0; holds && e < graph->edges.count; e++) holds = stressed[e];
    kk_pool_free(scratch);
    return holds;
}

/* Two vertices cannot hold l + 1 pebbles here, so each third one lends its slots in turn. */
static bool admits_with_any_third(kk_game *game, kk_edge edge) {
    for (int third = 0; third < game->board.node_count; third++) {
        if (third == edge.a || third == edge.b) continue;
        int three[] = {edge.a, edge.b, third}, held = 0;
        for (int i = 0; i < 3; i++) held += kk_pebbles_at(&game->board, three[i]);
        for (; held <= game->l; held++) {
            if (!kk_game_fetch(game, three, 3)) return false;
        }
        kk_work(game->ctx, 3 * game->k);
    }
    if (!kk_orientation_link(&game->board, edge.a, edge.b, -1))
        kk_orientation_link(&game->board, edge.b, edge.a, -1);
    return true;
}

/* Plays up to the first edge that is refused; false if there is none. */
static bool play_to_refusal(kk_pool *pool, kk_game *game, kk_skeleton graph, int k, int l) {
    if (l >= 2 * k) {
        *game = kk_game_new(pool, graph.vertex_count, k, l);
        for (int e = 0; e < graph.edge_count; e++) {
            if (!admits_with_any_third(game, graph.edges[e])) return true;
        }
        return false;
    }
    bool *independent = KK_NEW(pool, bool, graph.edge_count);
    if (kk_game_play(pool, graph, k, l, independent).rank == graph.edge_count) return false;
    int first = 0;
    while (independent[first]) first++;
    *game = kk_game_of_basis(pool, graph, k, l, independent);
    return !kk_game_admits(game, graph.edges[first].a, graph.edges[first].b);
}

kk_int_list kk_dense_set(kk_pool *pool, kk_skeleton graph, int k, int l) {
    kk_game game;
    if (!play_to_refusal(pool, &game, graph, k, l)) return (kk_int_list){0};
    kk_sort_ints(game.board.reached, game.board.reached_count);
    return (kk_int_list){game.board.reached, game.board.reached_count, game.board.capacity};
}
