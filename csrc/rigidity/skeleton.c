#include "rigidity/skeleton.h"

int *kk_range(kk_pool *pool, int count) {
    int *range = KK_NEW(pool, int, count);
    for (int i = 0; i < count; i++) range[i] = i;
    return range;
}

void kk_group_close(kk_pool *pool, kk_groups *groups) {
    KK_RESERVE(pool, groups->items, 1); /* so that an empty list has an address */
    KK_PUSH(pool, groups->ends, groups->items.count);
}

void kk_group_add(kk_pool *pool, kk_groups *groups, const int *items, int count) {
    for (int i = 0; i < count; i++) KK_PUSH(pool, groups->items, items[i]);
    kk_group_close(pool, groups);
}

/* Lists with room for the keys, each with its end at its start, ready to be filled. */
static kk_groups make_room(kk_pool *pool, const int *keys, int count, int key_bound) {
    int *ends = KK_NEW(pool, int, key_bound + 1), total = 0;
    for (int i = 0; i < count; i++) {
        if (keys[i] >= 0) ends[keys[i]]++;
    }
    for (int key = 0; key < key_bound; key++) {
        int size = ends[key];
        ends[key] = total;
        total += size;
    }
    kk_work(pool->ctx, (int64_t)count + key_bound);
    return (kk_groups){{KK_NEW(pool, int, total), total, total}, {ends, key_bound, key_bound}};
}

kk_groups kk_groups_transpose(kk_pool *pool, const kk_groups *groups, int item_bound) {
    kk_groups result = make_room(pool, groups->items.at, groups->items.count, item_bound);
    for (int i = 0, at = 0; i < kk_group_count(groups); i++) {
        for (; at < groups->ends.at[i]; at++)
            result.items.at[result.ends.at[groups->items.at[at]]++] = i;
    }
    return result;
}

kk_groups kk_groups_by_key(kk_pool *pool, const int *keys, int count, int key_bound) {
    kk_groups result = make_room(pool, keys, count, key_bound);
    for (int i = 0; i < count; i++) {
        if (keys[i] >= 0) result.items.at[result.ends.at[keys[i]]++] = i;
    }
    return result;
}

kk_groups kk_edge_ends(kk_pool *pool, kk_bar_skeleton graph) {
    int count = graph.edge_count;
    int *items = KK_NEW(pool, int, 2 * count), *ends = KK_NEW(pool, int, count);
    for (int e = 0; e < count; e++) {
        items[2 * e] = graph.edges[e].a;
        items[2 * e + 1] = graph.edges[e].b;
        ends[e] = 2 * e + 2;
    }
    return (kk_groups){{items, 2 * count, 2 * count}, {ends, count, count}};
}

kk_groups kk_incident_edges(kk_pool *pool, kk_bar_skeleton graph) {
    kk_groups ends = kk_edge_ends(pool, graph);
    kk_groups incident = kk_groups_transpose(pool, &ends, graph.vertex_count);
    kk_free(pool, ends.items.at);
    kk_free(pool, ends.ends.at);
    return incident;
}

/* Batagelj and Zaversnik: the order stays sorted by degree, and a vertex that loses an edge
 * changes place with the first of its degree. */
static void lower_degree(kk_peeling peeling, int *degree_ends, int v) {
    int first = degree_ends[--peeling.core[v]]++, displaced = peeling.order[first];
    peeling.position[displaced] = peeling.position[v];
    peeling.order[peeling.position[v]] = displaced;
    peeling.position[v] = first;
    peeling.order[first] = v;
}

kk_peeling kk_peel_groups(kk_pool *pool, const kk_groups *edges, int vertex_count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_groups incident = kk_groups_transpose(scratch, edges, vertex_count);
    bool *gone = KK_NEW(scratch, bool, kk_group_count(edges));
    int *degree = KK_NEW(pool, int, vertex_count), most = 0;
    for (int v = 0; v < vertex_count; v++) {
        degree[v] = kk_group_size(&incident, v);
        if (degree[v] > most) most = degree[v];
    }
    kk_groups sorted = kk_groups_by_key(pool, degree, vertex_count, most + 1);
    kk_peeling peeling = {sorted.items.at, KK_NEW(pool, int, vertex_count), degree};
    for (int i = 0; i < vertex_count; i++) peeling.position[peeling.order[i]] = i;
    for (int i = 0; i < vertex_count; i++) {
        int v = peeling.order[i];
        for (int j = 0; j < kk_group_size(&incident, v); j++) {
            int e = kk_group(&incident, v)[j];
            for (int end = 0; !gone[e] && end < kk_group_size(edges, e); end++) {
                int w = kk_group(edges, e)[end];
                if (degree[w] > degree[v]) lower_degree(peeling, sorted.ends.at, w);
            }
            gone[e] = true;
        }
        kk_work(pool->ctx, 10 * (int64_t)kk_group_size(&incident, v));
    }
    kk_pool_free(scratch);
    return peeling;
}

kk_peeling kk_peel(kk_pool *pool, kk_bar_skeleton graph) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_groups ends = kk_edge_ends(scratch, graph);
    kk_peeling peeling = kk_peel_groups(pool, &ends, graph.vertex_count);
    kk_pool_free(scratch);
    return peeling;
}

kk_groups kk_onward_edges(kk_pool *pool, kk_bar_skeleton graph, kk_peeling peeling) {
    int *first = KK_NEW(pool, int, graph.edge_count);
    for (int e = 0; e < graph.edge_count; e++) {
        int a = peeling.position[graph.edges[e].a], b = peeling.position[graph.edges[e].b];
        first[e] = a < b ? a : b;
    }
    kk_groups onward = kk_groups_by_key(pool, first, graph.edge_count, graph.vertex_count);
    kk_free(pool, first);
    return onward;
}
