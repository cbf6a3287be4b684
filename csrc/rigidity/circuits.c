#include "rigidity/circuits.h"

#include "base/sort.h"
#include "rigidity/stresses.h"

static void close_circuit(kk_pool *pool, kk_groups *circuits) {
    kk_check_limit(pool->ctx, KK_LIMIT_EDGES, circuits->items.count, "edges in circuits");
    kk_group_close(pool, circuits);
}

static kk_groups circuits_by_count(kk_pool *pool, kk_bar_skeleton graph, kk_basis basis, int k,
                                   int l) {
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

static kk_groups circuits_by_rank(kk_pool *pool, kk_bar_skeleton graph, kk_generic_space space,
                                  const bool *stressed) {
    kk_groups circuits = {0};
    kk_generic_placement placement = kk_placement_new(pool, graph, space);
    for (int e = 0; e < graph.edge_count; e++) {
        if (!stressed[e] || kk_placement_add(&placement, graph.edges[e], e)) continue;
        kk_term_list shares = kk_reducer_shares(placement.reducer);
        while (shares.count > 0) KK_PUSH(pool, circuits.items, shares.at[--shares.count].column);
        KK_PUSH(pool, circuits.items, e);
        close_circuit(pool, &circuits);
    }
    return circuits;
}

kk_groups kk_edge_circuits(kk_pool *pool, kk_graph *graph, kk_generic_space space) {
    kk_bar_skeleton skeleton = kk_graph_skeleton(graph);
    int k = 0, l = 0;
    if (kk_deciding_count(graph, space.dim, &k, &l))
        return circuits_by_count(pool, skeleton, kk_generic_basis(pool, graph, space), k, l);
    return circuits_by_rank(pool, skeleton, space, kk_stressed_edges(pool, graph, space));
}

const bool *kk_stressed_edges(kk_pool *pool, const kk_graph *graph, kk_generic_space space) {
    kk_bar_skeleton skeleton = kk_graph_skeleton(graph);
    int k = 0, l = 0;
    if (kk_deciding_count(graph, space.dim, &k, &l)) return kk_game_stressed(pool, skeleton, k, l);
    bool *stressed = KK_NEW(pool, bool, skeleton.edge_count);
    if (kk_skeleton_rank(pool->ctx, skeleton, false, space) == skeleton.edge_count) return stressed;
    const kk_residue *stress = kk_random_stresses(pool, skeleton, false, space, 1);
    for (int e = 0; e < skeleton.edge_count; e++) stressed[e] = stress[e] != 0;
    return stressed;
}

bool kk_is_redundantly_rigid(kk_context *ctx, kk_graph *graph, kk_generic_space space) {
    kk_pool *scratch = kk_scratch(ctx);
    bool holds = kk_generic_rank(ctx, graph, space) == kk_full_rank(graph, space.dim);
    const bool *stressed = holds ? kk_stressed_edges(scratch, graph, space) : NULL;
    for (int e = 0; holds && e < graph->edges.count; e++) holds = stressed[e];
    kk_pool_free(scratch);
    return holds;
}
