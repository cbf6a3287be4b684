#include "bracket/condition.h"

#include "bracket/plane.h"
#include "bracket/space.h"

/* What is left of the graph, which stays isostatic as vertices are taken off. */
typedef struct {
    kk_pool *pool;
    kk_condition *condition;
    kk_bar_skeleton graph;
    kk_groups incident;
    int dim, vertex_count;
    int *degree; /* -1 for a vertex that is gone */
} remnant;

/* Returns its neighbours, followed by the vertex itself. */
static kk_int_list take_off(kk_pool *pool, remnant *left, int vertex) {
    kk_int_list star = {0};
    for (int i = 0; i < kk_group_size(&left->incident, vertex); i++) {
        int other = kk_other_end(left->graph.edges[kk_group(&left->incident, vertex)[i]], vertex);
        if (left->degree[other] < 0) continue;
        left->degree[other]--;
        KK_PUSH(pool, star, other);
    }
    KK_PUSH(pool, star, vertex);
    left->degree[vertex] = -1;
    left->vertex_count--;
    return star;
}

/* Theorem 2.9: a vertex with just `dim` bars gives the bracket of itself and its neighbours. */
static void peel(remnant *left) {
    kk_pool *scratch = kk_pool_new(left->pool);
    kk_int_list ready = {0};
    for (int vertex = 0; vertex < left->graph.vertex_count; vertex++) {
        if (left->degree[vertex] == left->dim) KK_PUSH(left->pool, ready, vertex);
    }
    while (ready.count > 0 && left->vertex_count > left->dim) {
        int vertex = ready.at[--ready.count];
        kk_int_list star = take_off(scratch, left, vertex);
        kk_groups parts = {0};
        kk_group_add(scratch, &parts, star.at, left->dim);
        for (int i = 0; i < left->dim; i++) {
            kk_group_add(scratch, &parts, (int[]){star.at[i], vertex}, 2);
            if (left->degree[star.at[i]] == left->dim) KK_PUSH(left->pool, ready, star.at[i]);
        }
        kk_condition_add_bracket(left->condition, star.at, star.count, &parts);
        kk_pool_clear(scratch);
    }
}

/* Theorem 2.11: under a vertex that is joined to all others lies a graph of one dimension less. */
static bool remove_apex(remnant *left) {
    for (int vertex = 0; vertex < left->graph.vertex_count; vertex++) {
        if (left->degree[vertex] != left->vertex_count - 1) continue;
        take_off(left->pool, left, vertex);
        KK_PUSH(left->condition->pool, left->condition->apexes, vertex);
        left->dim--;
        return true;
    }
    return false;
}

/* The plane takes the vertices by their own numbers, and space takes them without gaps. */
static void add_core_factors(remnant *left) {
    int *numbers = KK_NEW(left->pool, int, left->graph.vertex_count);
    kk_int_list points = {0};
    for (int vertex = 0; vertex < left->graph.vertex_count; vertex++) {
        numbers[vertex] = points.count;
        if (left->degree[vertex] >= 0 || left->dim == 2) KK_PUSH(left->pool, points, vertex);
    }
    KK_LIST(kk_skeleton_edge) edges = {0};
    for (int i = 0; i < left->graph.edge_count; i++) {
        kk_skeleton_edge edge = left->graph.edges[i];
        if (left->degree[edge.a] >= 0 && left->degree[edge.b] >= 0)
            KK_PUSH(left->pool, edges, (kk_skeleton_edge){numbers[edge.a], numbers[edge.b]});
    }
    kk_bar_skeleton core = {points.count, edges.count, edges.at, true};
    if (left->dim == 2) {
        kk_add_plane_factors(left->condition, core);
    } else {
        kk_add_space_factors(left->condition, core, left->dim, points.at);
    }
}

/* Peeling works from the outside in, and the factors are listed from the inside out. */
static void put_core_first(kk_pool *pool, kk_condition *condition, int peeled) {
    int count = condition->factors.count;
    const kk_factor *found = KK_COPY(pool, kk_factor, condition->factors.at, count);
    for (int i = 0; i < count; i++)
        condition->factors.at[i < peeled ? count - 1 - i : i - peeled] = found[i];
}

kk_condition *kk_graph_condition(kk_pool *pool, const kk_graph *graph, int dim) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_bar_skeleton whole = kk_graph_skeleton(graph);
    remnant left = {.pool = scratch,
                    .condition = kk_condition_new(pool, &graph->vertices),
                    .graph = whole,
                    .incident = kk_incident_edges(scratch, whole),
                    .dim = dim,
                    .vertex_count = whole.vertex_count,
                    .degree = KK_NEW(scratch, int, whole.vertex_count)};
    for (int vertex = 0; vertex < whole.vertex_count; vertex++)
        left.degree[vertex] = kk_group_size(&left.incident, vertex);
    kk_progress(pool->ctx, "factoring", -1);
    if (dim != 2) peel(&left);
    /* An apex lowers every degree along with the dimension, so it leaves nothing new to peel. */
    while (left.dim > 2 && left.vertex_count > left.dim && remove_apex(&left)) continue;
    int peeled = left.condition->factors.count;
    if (left.vertex_count > left.dim) add_core_factors(&left);
    put_core_first(scratch, left.condition, peeled);
    kk_pool_free(scratch);
    return left.condition;
}
