/* The equations of equilibrium, one for each freedom of each vertex, are reduced once. Each stress
 * is then a random solution. */
#include "rigidity/stresses.h"

/* Numbers the edges in the order in which their first ends are peeled, which keeps fill low. */
static int *edge_columns(kk_pool *pool, kk_bar_skeleton graph) {
    int *column = KK_NEW(pool, int, graph.edge_count);
    kk_groups sorted = kk_onward_edges(pool, graph, kk_peel(pool, graph));
    for (int i = 0; i < graph.edge_count; i++) column[sorted.items.at[i]] = i;
    return column;
}

static kk_residue random_at(uint64_t seed, int owner, int axis) {
    return kk_mod_random(&(kk_random){kk_mix(seed) + kk_mix(kk_pair_key(owner, axis))});
}

/* One coordinate of what a unit force in the edge does to its end a. By Tay's theorem a bar between
 * bodies may take any vector, and not only that of a line. */
static kk_residue pull(kk_bar_skeleton graph, bool bodies, uint64_t seed, int edge, int axis) {
    if (bodies) return random_at(seed, edge, axis);
    return kk_mod_sub(random_at(seed, graph.edges[edge].a, axis),
                      random_at(seed, graph.edges[edge].b, axis));
}

kk_residue *kk_random_stresses(kk_pool *pool, kk_bar_skeleton graph, bool bodies,
                               kk_generic_space space, int count) {
    int freedoms = bodies ? kk_body_freedoms(space.dim) : space.dim;
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES,
                   (double)graph.edge_count * count + (double)graph.vertex_count * freedoms,
                   "matrix entries");
    kk_residue *stresses = KK_NEW(pool, kk_residue, graph.edge_count * count);
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_groups incident = kk_incident_edges(scratch, graph);
    const int *column = edge_columns(scratch, graph);
    kk_reducer *balance = kk_reducer_ordered(scratch, graph.edge_count);
    kk_term *row = KK_NEW(scratch, kk_term, graph.edge_count);
    for (int i = 0; i < graph.vertex_count * freedoms; i++) {
        int v = i / freedoms;
        for (int j = 0; j < kk_group_size(&incident, v); j++) {
            int e = kk_group(&incident, v)[j];
            kk_residue force = pull(graph, bodies, space.seed, e, i % freedoms);
            row[j] = (kk_term){column[e], {graph.edges[e].a == v ? force : kk_mod_sub(0, force)}};
        }
        kk_reducer_add(balance, row, kk_group_size(&incident, v), i);
    }
    kk_random random = {~space.seed};
    for (int i = 0; i < count; i++) {
        kk_scalar *solution = kk_reducer_solution(scratch, balance, &random);
        for (int e = 0; e < graph.edge_count; e++)
            stresses[e * count + i] = solution[column[e]].residue;
        kk_free(scratch, solution);
    }
    kk_pool_free(scratch);
    return stresses;
}
