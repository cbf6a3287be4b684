/* The sequence is found backwards. An isostatic graph has a vertex of degree 2 or 3; in the second
 * case some pair of its neighbours can take an edge in its place. */
#include "rigidity/henneberg.h"

typedef struct {
    kk_pool *pool;
    kk_game game;
    kk_skeleton_edge *edges; /* the graph's, and one more for each step that splits */
    int edge_count;
    kk_int_list *incident; /* includes edges to vertices that are gone */
    int *degree;           /* -1 once gone */
    kk_int_list low[2];    /* vertices that have had degree 2 or less, and 3 */
} shrinking;

static void note_degree(shrinking *self, int v) {
    if (self->degree[v] <= 3) KK_PUSH(self->pool, self->low[self->degree[v] == 3], v);
}

static void attach(shrinking *self, kk_skeleton_edge edge) {
    KK_PUSH(self->pool, self->incident[edge.a], self->edge_count);
    KK_PUSH(self->pool, self->incident[edge.b], self->edge_count);
    self->edges[self->edge_count++] = edge;
    self->degree[edge.a]++;
    self->degree[edge.b]++;
}

/* No step raises a degree, so a vertex that was noted is still low. */
static int take_low_vertex(shrinking *self) {
    for (;;) {
        kk_int_list *list = &self->low[self->low[0].count == 0];
        int v = list->at[--list->count];
        if (self->degree[v] >= 0) return v;
    }
}

static kk_henneberg_step remove_vertex(shrinking *self, int v) {
    kk_henneberg_step step = {.vertex = v};
    int *ends = step.neighbours;
    for (int i = 0; i < self->incident[v].count; i++) {
        int e = self->incident[v].at[i], w = kk_other_end(self->edges[e], v);
        if (self->degree[w] < 0) continue;
        kk_game_remove(&self->game, v, w, e);
        self->degree[w]--;
        ends[step.count++] = w;
    }
    self->degree[v] = -1;
    if (step.count == 3) {
        while (!kk_game_add(&self->game, ends[0], ends[1], self->edge_count))
            step = (kk_henneberg_step){v, 3, {ends[1], ends[2], ends[0]}};
        attach(self, (kk_skeleton_edge){ends[0], ends[1]});
    }
    for (int i = 0; i < step.count; i++) note_degree(self, ends[i]);
    kk_work(self->pool->ctx, 100);
    return step;
}

kk_henneberg_step *kk_henneberg_sequence(kk_pool *pool, kk_graph *graph) {
    kk_require_isostatic(pool->ctx, graph, (kk_generic_space){.dim = 2});
    int count = graph->vertices.count;
    kk_henneberg_step *steps = KK_NEW(pool, kk_henneberg_step, count);
    kk_pool *scratch = kk_scratch(pool->ctx);
    shrinking self = {scratch, kk_game_play(scratch, kk_graph_skeleton(graph), 2, 3, NULL),
                      .edges = KK_NEW(scratch, kk_skeleton_edge, 3 * count),
                      .incident = KK_NEW(scratch, kk_int_list, count),
                      .degree = KK_NEW(scratch, int, count)};
    for (int i = 0; i < 2; i++) self.low[i] = kk_int_list_new(scratch, count);
    for (int e = 0; e < graph->edges.count; e++) attach(&self, graph->edges.at[e]);
    for (int v = 0; v < count; v++) note_degree(&self, v);
    for (int i = count - 1; i >= 0; i--) steps[i] = remove_vertex(&self, take_low_vertex(&self));
    kk_pool_free(scratch);
    return steps;
}

/* Appends the edges of vertex v. `joined` holds the last vertex that each was joined to. */
static int add_random_vertex(kk_skeleton_edge *edges, int count, int v, int dim, int *joined,
                             kk_random *random) {
    int wanted = v < dim ? v : dim;
    if (v > dim && kk_random_below(random, 2)) {
        kk_skeleton_edge *split = edges + kk_random_below(random, count);
        joined[split->a] = joined[split->b] = v;
        edges[count++] = (kk_skeleton_edge){split->b, v};
        split->b = v;
        wanted--;
    }
    while (wanted > 0) {
        int w = kk_random_below(random, v);
        if (joined[w] == v) continue;
        joined[w] = v;
        edges[count++] = (kk_skeleton_edge){w, v};
        wanted--;
    }
    return count;
}

kk_graph *kk_random_isostatic(kk_pool *pool, int count, kk_generic_space space) {
    int64_t total = kk_rigid_rank(count, space.dim);
    kk_graph_check_size(pool->ctx, count, (double)total);
    kk_graph *graph = kk_graph_new(pool, false);
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_skeleton_edge *edges = KK_NEW(scratch, kk_skeleton_edge, total);
    int *joined = KK_NEW(scratch, int, count), left = 0;
    kk_random random = {space.seed};
    for (int v = 0; v < count; v++) {
        kk_graph_vertex(graph, kk_label_integer(v + 1));
        left = add_random_vertex(edges, left, v, space.dim, joined, &random);
        kk_work(pool->ctx, 50);
    }
    kk_graph_reserve(graph, left);
    while (left > 0) {
        kk_skeleton_edge *next = edges + kk_random_below(&random, left);
        kk_graph_join(graph, next->a, next->b);
        *next = edges[--left];
        kk_work(pool->ctx, 50);
    }
    kk_pool_free(scratch);
    return graph;
}
