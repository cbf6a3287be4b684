/* Graphs with the user's labels. A script can edit a bar-joint graph, so an object that is made
 * from one keeps its own copy. */
#ifndef KIKU_RIGIDITY_GRAPH_H
#define KIKU_RIGIDITY_GRAPH_H

#include "base/labels.h"
#include "base/map.h"
#include "rigidity/skeleton.h"

typedef struct {
    kk_pool *pool;
    kk_labels vertices;              /* in the order of their first mention */
    KK_LIST(kk_skeleton_edge) edges; /* in the order given */
    bool parallel;                   /* whether two edges may have the same ends */
    kk_map edge_of;                  /* by kk_unordered_key; empty where `parallel` */
    struct kk_plane_rigidity
        *plane; /* the pebble game that edits keep up to date, or NULL; see plane.h */
} kk_graph;

/* Vertices are bodies, and edges are bars. */
typedef struct {
    kk_graph *graph;
    int dim;
} kk_body_bar;

/* The freedoms of one body. */
static inline int kk_body_freedoms(int dim) { return dim * (dim + 1) / 2; }

/* The rank of a rigid bar-joint graph. Up to dim + 1 vertices it is complete. */
static inline int64_t kk_rigid_rank(int64_t vertex_count, int dim) {
    return vertex_count > dim ? dim * vertex_count - kk_body_freedoms(dim)
                              : vertex_count * (vertex_count - 1) / 2;
}

static inline kk_bar_skeleton kk_graph_skeleton(const kk_graph *graph) {
    return (kk_bar_skeleton){graph->vertices.count, graph->edges.count, graph->edges.at,
                             !graph->parallel};
}

void kk_graph_check_size(kk_context *ctx, double vertex_count, double edge_count);

kk_graph *kk_graph_new(kk_pool *pool, bool parallel);
kk_graph *kk_graph_copy(kk_pool *pool, const kk_graph *graph);

/* For a graph that is being built; plane.h edits a finished one. A vertex is added if it is new. */
int kk_graph_vertex(kk_graph *graph, kk_label label);
void kk_graph_reserve(kk_graph *graph, int extra_edges);
/* A loop, or a repeated edge where none is allowed, is misuse. */
void kk_graph_join(kk_graph *graph, int a, int b);
/* What kk_graph_join would say of such an edge, or NULL if it would add it. */
const char *kk_graph_objection(const kk_graph *graph, int a, int b);

/* The number of an edge, or -1. */
static inline int kk_graph_edge(const kk_graph *graph, int a, int b) {
    return kk_map_get(&graph->edge_of, kk_unordered_key(a, b));
}

/* For messages: kk_vertex_name(graph, v).text. */
static inline kk_label_text kk_vertex_name(const kk_graph *graph, int vertex) {
    return kk_label_quote(graph->vertices.at[vertex]);
}

#endif
