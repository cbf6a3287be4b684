/* A vertex that is joined to all others adds one dimension. What is left is rigid in every
 * dimension up to its greatest, which bisection finds. */
#include "rigidity/dimension.h"

#include "rigidity/generic.h"

int kk_max_rigid_dimension(kk_context *ctx, kk_bar_skeleton graph, uint64_t seed) {
    kk_pool *pool = kk_scratch(ctx);
    kk_groups incident = kk_incident_edges(pool, graph);
    int apex_degree = graph.vertex_count - 1, apexes = 0, least = apex_degree;
    for (int v = 0; v < graph.vertex_count; v++) {
        apexes += kk_group_size(&incident, v) == apex_degree;
        if (kk_group_size(&incident, v) < least) least = kk_group_size(&incident, v);
    }
    kk_skeleton_edge *edges = KK_NEW(pool, kk_skeleton_edge, graph.edge_count);
    kk_bar_skeleton base = {graph.vertex_count, 0, edges, true};
    for (int e = 0; e < graph.edge_count; e++) {
        kk_skeleton_edge edge = graph.edges[e];
        if (kk_group_size(&incident, edge.a) < apex_degree &&
            kk_group_size(&incident, edge.b) < apex_degree)
            edges[base.edge_count++] = edge;
    }
    int left = graph.vertex_count - apexes, low = 0, high = least - apexes;
    while (high > 0 && kk_rigid_rank(left, high) > base.edge_count) high--;
    while (low < high) {
        int middle = (low + high + 1) / 2, most = (int)ctx->limits[KK_LIMIT_DIMENSION];
        kk_check_limit(ctx, KK_LIMIT_DIMENSION, low + 1, "dimensions");
        kk_generic_space space = {middle < most ? middle : most, seed};
        if (kk_skeleton_rank(ctx, base, false, space) == kk_rigid_rank(left, space.dim)) {
            low = space.dim;
        } else {
            high = space.dim - 1;
        }
    }
    kk_pool_free(pool);
    return left > 0 ? low + apexes : KK_EVERY_DIMENSION;
}
