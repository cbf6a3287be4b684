/* A graph that was read is written and read back as the same graph. */
#include "rigidity/formats.h"
#include "target.h"

void fuzz_target(kk_pool *pool, const char *bytes, size_t length) {
    const kk_graph *graph = kk_graph6_parse(pool, bytes, length);
    if (graph->vertices.count > 1000) return; /* sparse6 can be far shorter than its graph6 */
    fuzz_expect_success();
    kk_text text = kk_graph6_text(pool, graph);
    const kk_graph *again = kk_graph6_parse(pool, text.at, text.length);
    fuzz_require(again->vertices.count == graph->vertices.count, "as many vertices come back");
    fuzz_require(again->edges.count == graph->edges.count, "as many edges come back");
    for (int e = 0; e < graph->edges.count; e++) {
        kk_skeleton_edge edge = graph->edges.at[e];
        fuzz_require(kk_graph_edge(again, edge.a, edge.b) >= 0, "each edge comes back");
    }
}
