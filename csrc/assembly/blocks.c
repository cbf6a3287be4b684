/* Hopcroft and Tarjan's low points, by a depth-first search that keeps its own stack. */
#include "assembly/blocks.h"

typedef struct {
    const int *ends;
    int *arc, *next_arc; /* each vertex's next arc to follow; arc i leaves ends[i] */
    int *parent, *visit, *low, *order;
    int visited;
} search;

static void enter(search *s, int vertex, int parent) {
    s->parent[vertex] = parent;
    s->visit[vertex] = s->low[vertex] = s->visited;
    s->order[s->visited++] = vertex;
}

static void explore(search *s, int vertex) {
    enter(s, vertex, -1);
    while (vertex >= 0) {
        int arc = s->arc[vertex];
        if (arc < 0) {
            int parent = s->parent[vertex];
            if (parent >= 0 && s->low[vertex] < s->low[parent]) s->low[parent] = s->low[vertex];
            vertex = parent;
            continue;
        }
        s->arc[vertex] = s->next_arc[arc];
        int other = s->ends[arc ^ 1];
        if (s->visit[other] < 0) {
            enter(s, other, vertex);
            vertex = other;
        } else if (s->visit[other] < s->low[vertex]) {
            s->low[vertex] = s->visit[other];
        }
    }
}

/* An edge belongs to the block of its deeper end. */
static void group_edges(kk_pool *pool, kk_blocks *blocks, const search *s, int edge_count) {
    int *block_of = KK_NEW(pool, int, edge_count);
    blocks->first = KK_NEW(pool, int, blocks->count + 1);
    blocks->edges = KK_NEW(pool, int, edge_count);
    for (int i = 0; i < edge_count; i++) {
        int a = s->ends[2 * i], b = s->ends[2 * i + 1];
        block_of[i] = blocks->block[s->visit[a] > s->visit[b] ? a : b];
        blocks->first[block_of[i]]++;
    }
    for (int i = 0; i < blocks->count; i++) blocks->first[i + 1] += blocks->first[i];
    for (int i = edge_count - 1; i >= 0; i--) blocks->edges[--blocks->first[block_of[i]]] = i;
}

kk_blocks kk_blocks_of(kk_pool *pool, int vertex_count, kk_int_list ends, int root) {
    search s = {.ends = ends.at,
                .arc = kk_ints(pool, vertex_count, -1),
                .next_arc = KK_NEW(pool, int, ends.count),
                .parent = KK_NEW(pool, int, vertex_count),
                .visit = kk_ints(pool, vertex_count, -1),
                .low = KK_NEW(pool, int, vertex_count),
                .order = KK_NEW(pool, int, vertex_count)};
    for (int arc = ends.count - 1; arc >= 0; arc--) {
        s.next_arc[arc] = s.arc[ends.at[arc]];
        s.arc[ends.at[arc]] = arc;
    }
    if (vertex_count > 0) explore(&s, root);
    for (int vertex = 0; vertex < vertex_count; vertex++) {
        if (s.visit[vertex] < 0) explore(&s, vertex);
    }

    kk_blocks blocks = {.order = s.order,
                        .block = kk_ints(pool, vertex_count, -1),
                        .top = KK_NEW(pool, int, vertex_count)};
    for (int i = 0; i < vertex_count; i++) {
        int vertex = s.order[i], parent = s.parent[vertex];
        if (parent < 0) continue;
        bool cut_off = s.low[vertex] >= s.visit[parent];
        blocks.block[vertex] = cut_off ? blocks.count : blocks.block[parent];
        if (cut_off) blocks.top[blocks.count++] = parent;
    }
    group_edges(pool, &blocks, &s, ends.count / 2);
    kk_work(pool->ctx, 10 * ((int64_t)vertex_count + ends.count));
    return blocks;
}

kk_blocks kk_network_blocks(kk_pool *pool, const kk_network *network, int root) {
    kk_int_list links = kk_network_live_links(pool, network);
    kk_int_list ends = {KK_NEW(pool, int, 2 * links.count), 2 * links.count, 0};
    for (int i = 0; i < 2 * links.count; i++)
        ends.at[i] = network->links.at[links.at[i / 2]].mate.ends[i % 2];
    kk_blocks blocks = kk_blocks_of(pool, network->body_count, ends, root);
    for (int i = 0; i < links.count; i++) blocks.edges[i] = links.at[blocks.edges[i]];
    return blocks;
}
