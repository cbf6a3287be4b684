/* Maximum cardinality search (Tarjan and Yannakakis): the next vertex is one with the most edges to
 * those before it, and brings those edges with it. A vertex queues anew for each edge it gains. */
#include "realization/order.h"

typedef struct {
    kk_int_list vertices;
    int served;
} queue;

enum { PLACED = -1 };

int *kk_closing_order(kk_pool *pool, kk_bar_skeleton graph) {
    int *order = KK_NEW(pool, int, graph.edge_count), listed = 0;
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_groups incident = kk_incident_edges(scratch, graph);
    int *links = KK_NEW(scratch, int, graph.vertex_count);
    queue *waiting = KK_NEW(scratch, queue, graph.vertex_count + 1);
    const int *by_degree = kk_peel(scratch, graph).order;
    for (int i = graph.vertex_count - 1; i >= 0; i--)
        KK_PUSH(scratch, waiting->vertices, by_degree[i]);
    for (int most = 0; most >= 0;) {
        if (waiting[most].served == waiting[most].vertices.count) {
            most--;
            continue;
        }
        int v = waiting[most].vertices.at[waiting[most].served++];
        if (links[v] == PLACED) continue;
        links[v] = PLACED;
        for (int i = 0; i < kk_group_size(&incident, v); i++) {
            int e = kk_group(&incident, v)[i], w = kk_other_end(graph.edges[e], v);
            if (links[w] == PLACED) {
                order[listed++] = e;
                continue;
            }
            if (++links[w] > most) most = links[w];
            KK_PUSH(scratch, waiting[links[w]].vertices, w);
        }
        kk_work(pool->ctx, 10 + 10 * (int64_t)kk_group_size(&incident, v));
    }
    kk_pool_free(scratch);
    return order;
}
