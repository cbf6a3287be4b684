#include "rigidity/global.h"

#include "rigidity/circuits.h"
#include "rigidity/stresses.h"

/* Paths from one vertex to a set of targets that share only their start. In the search a vertex v
 * is two nodes: 2v, where paths enter it, and 2v + 1, where they leave. */
typedef struct {
    kk_pool *pool;
    kk_bar_skeleton graph;
    kk_groups incident;
    bool *target;
    int *previous; /* on the path through the vertex, or -1 */
    int *from;     /* the node before, in the search; -1 if not reached */
    kk_int_list queue, used;
} fan;

static void reach(fan *self, int node, int from) {
    if (self->from[node] >= 0) return;
    self->from[node] = from;
    KK_PUSH(self->pool, self->queue, node);
}

/* Returns the entry of a target that no path has taken, or -1. */
static int find_free_target(fan *self, int start) {
    reach(self, 2 * start + 1, 2 * start + 1);
    for (int next = 0; next < self->queue.count; next++) {
        int node = self->queue.at[next], v = node / 2, previous = self->previous[v];
        if (node % 2 == 0) {
            reach(self, 2 * (previous < 0 ? v : previous) + 1, node);
            continue;
        }
        if (previous >= 0) reach(self, 2 * v, node);
        for (int i = 0; i < kk_group_size(&self->incident, v); i++) {
            int w = kk_other_end(self->graph.edges[kk_group(&self->incident, v)[i]], v);
            if (w != start) reach(self, 2 * w, node);
            if (self->target[w] && self->previous[w] < 0) return 2 * w;
        }
    }
    return -1;
}

static bool add_path(fan *self, int start) {
    int end = find_free_target(self, start);
    for (int node = end; node >= 0 && node / 2 != start; node = self->from[node]) {
        if (node % 2) continue;
        int before = self->from[node] / 2;
        self->previous[node / 2] = before == node / 2 ? -1 : before;
        KK_PUSH(self->pool, self->used, node / 2);
    }
    kk_work(self->pool->ctx, 10 * (int64_t)self->queue.count);
    while (self->queue.count > 0) self->from[self->queue.at[--self->queue.count]] = -1;
    return end >= 0;
}

static bool has_fan(fan *self, int start, int paths) {
    while (paths > 0 && add_path(self, start)) paths--;
    while (self->used.count > 0) self->previous[self->used.at[--self->used.count]] = -1;
    return paths == 0;
}

static void aim_at_neighbours(fan *self, int v, bool aimed) {
    for (int i = 0; i < kk_group_size(&self->incident, v); i++)
        self->target[kk_other_end(self->graph.edges[kk_group(&self->incident, v)[i]], v)] = aimed;
}

/* Even's test: the first k vertices are k-connected in pairs, and each later one has k paths to
 * those before it. In a random order those paths are short. */
static bool is_connected(kk_pool *pool, kk_bar_skeleton graph, int k) {
    int count = graph.vertex_count, *order = kk_range(pool, count);
    fan self = {pool,
                graph,
                kk_incident_edges(pool, graph),
                KK_NEW(pool, bool, count),
                .previous = kk_ints(pool, count, -1),
                .from = kk_ints(pool, 2 * count, -1)};
    kk_random random = {0};
    for (int i = 1; i < count; i++) {
        int j = kk_random_below(&random, i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    for (int i = 0; i < k; i++) {
        aim_at_neighbours(&self, order[i], true);
        for (int j = 0; j < i; j++) {
            if (!self.target[order[j]] && !has_fan(&self, order[j], k)) return false;
        }
        aim_at_neighbours(&self, order[i], false);
    }
    for (int i = 0; i < count; i++) {
        if (i >= k && !has_fan(&self, order[i], k)) return false;
        self.target[order[i]] = true;
    }
    return true;
}

/* Connelly; Gortler, Healy and Thurston: a generic stress matrix has the rank n - dim - 1. */
static bool has_full_stress(kk_pool *pool, kk_bar_skeleton graph, kk_generic_space space) {
    const kk_residue *stress = kk_random_stresses(pool, graph, false, space, 1);
    const int *position = kk_peel(pool, graph).position;
    kk_groups incident = kk_incident_edges(pool, graph);
    kk_reducer *matrix = kk_reducer_ordered(pool, graph.vertex_count);
    kk_term *row = KK_NEW(pool, kk_term, 2 * graph.vertex_count);
    for (int v = 0; v < graph.vertex_count; v++) {
        int count = 0;
        for (int i = 0; i < kk_group_size(&incident, v); i++) {
            int e = kk_group(&incident, v)[i], w = kk_other_end(graph.edges[e], v);
            row[count++] = (kk_term){position[v], {stress[e]}};
            row[count++] = (kk_term){position[w], {kk_mod_sub(0, stress[e])}};
        }
        kk_reducer_add(matrix, row, count, v);
    }
    return kk_reducer_rank(matrix) == graph.vertex_count - space.dim - 1;
}

/* Hendrickson's two conditions are needed in every dimension, and are enough in the plane (Jackson
 * and Jordan). */
bool kk_is_globally_rigid(kk_context *ctx, kk_graph *graph, kk_generic_space space) {
    kk_bar_skeleton skeleton = kk_graph_skeleton(graph);
    if (skeleton.vertex_count <= space.dim + 1)
        return skeleton.edge_count == kk_rigid_rank(skeleton.vertex_count, space.dim);
    kk_pool *scratch = kk_scratch(ctx);
    bool rigid = kk_is_redundantly_rigid(ctx, graph, space) &&
                 is_connected(scratch, skeleton, space.dim + 1) &&
                 (space.dim <= 2 || has_full_stress(scratch, skeleton, space));
    kk_pool_free(scratch);
    return rigid;
}
