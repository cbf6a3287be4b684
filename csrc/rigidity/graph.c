#include "rigidity/graph.h"

#include "base/text.h"

void kk_graph_check_size(kk_context *ctx, double vertex_count, double edge_count) {
    kk_check_limit(ctx, KK_LIMIT_VERTICES, vertex_count, "vertices");
    kk_check_limit(ctx, KK_LIMIT_EDGES, edge_count, "edges");
}

kk_graph *kk_graph_new(kk_pool *pool, bool parallel) {
    kk_graph *graph = KK_NEW(pool, kk_graph, 1);
    graph->pool = pool;
    graph->parallel = parallel;
    return graph;
}

kk_graph *kk_graph_copy(kk_pool *pool, const kk_graph *graph) {
    kk_graph *copy = kk_graph_new(pool, graph->parallel);
    copy->vertices = kk_labels_copy(pool, &graph->vertices);
    kk_graph_reserve(copy, graph->edges.count);
    for (int e = 0; e < graph->edges.count; e++) {
        kk_graph_join(copy, graph->edges.at[e].a, graph->edges.at[e].b);
        kk_work(pool->ctx, 20);
    }
    return copy;
}

int kk_graph_vertex(kk_graph *graph, kk_label label) {
    kk_context *ctx = graph->pool->ctx;
    if (graph->vertices.count >= ctx->limits[KK_LIMIT_VERTICES] &&
        kk_labels_find(&graph->vertices, label) < 0)
        kk_check_limit(ctx, KK_LIMIT_VERTICES, graph->vertices.count + 1, "vertices");
    return kk_labels_intern(graph->pool, &graph->vertices, label);
}

void kk_graph_reserve(kk_graph *graph, int extra_edges) {
    kk_check_limit(graph->pool->ctx, KK_LIMIT_EDGES, (double)graph->edges.count + extra_edges,
                   "edges");
    KK_RESERVE(graph->pool, graph->edges, extra_edges);
    if (!graph->parallel) kk_map_reserve(graph->pool, &graph->edge_of, (size_t)extra_edges);
}

const char *kk_graph_objection(const kk_graph *graph, int a, int b) {
    int earlier = kk_graph_edge(graph, a, b);
    if (a != b && earlier < 0) return NULL;
    kk_text text = kk_text_new(graph->pool->ctx->scratch);
    kk_text_format(&text, "edge %d ", graph->edges.count + 1);
    if (a == b) {
        kk_text_format(&text, "is a loop: it joins %s to itself", kk_vertex_name(graph, a).text);
    } else {
        kk_text_format(&text, "repeats edge %d, between %s and %s", earlier + 1,
                       kk_vertex_name(graph, a).text, kk_vertex_name(graph, b).text);
    }
    return text.at;
}

void kk_graph_join(kk_graph *graph, int a, int b) {
    const char *objection = kk_graph_objection(graph, a, b);
    if (objection) kk_misuse(graph->pool->ctx, "%s", objection);
    kk_graph_reserve(graph, 1);
    if (!graph->parallel)
        kk_map_put(graph->pool, &graph->edge_of, kk_unordered_key(a, b), graph->edges.count);
    graph->edges.at[graph->edges.count++] = (kk_skeleton_edge){a, b};
}
