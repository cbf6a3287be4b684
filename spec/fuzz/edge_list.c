/* A graph that was read is simple, and each of its labels names one vertex. */
#include "rigidity/edge_list.h"
#include "target.h"

void fuzz_target(kk_pool *pool, const char *bytes, size_t length) {
    const kk_graph *graph = kk_edge_list_parse(pool, bytes, length, KK_HEADER_UNKNOWN);
    const kk_labels *vertices = &graph->vertices;
    for (int v = 0; v < vertices->count; v++)
        fuzz_require(kk_labels_find(vertices, vertices->at[v]) == v, "labels are distinct");
    for (int e = 0; e < graph->edges.count; e++) {
        kk_skeleton_edge edge = graph->edges.at[e];
        fuzz_require(edge.a != edge.b, "no edge is a loop");
        fuzz_require(kk_graph_edge(graph, edge.a, edge.b) == e, "no edge is repeated");
    }
}
