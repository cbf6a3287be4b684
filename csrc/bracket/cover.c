#include "bracket/cover.h"

#include "base/sets.h"

#include <string.h>

/* Edmonds's matching, on the vertices that are in no triangle yet. */
typedef struct {
    kk_context *ctx;
    kk_bar_skeleton graph;
    kk_groups incident;
    int *mate;
    bool *taken;
    /* The alternating tree of one search. Only the vertices in `tree` differ from their defaults.
     */
    int *parent, *base, *stamp, *queue, *tree;
    bool *outer;
    int queued, tree_size, clock;
} matcher;

static int neighbour(const matcher *work, int vertex, int i) {
    return kk_other_end(work->graph.edges[kk_group(&work->incident, vertex)[i]], vertex);
}

static void make_outer(matcher *work, int vertex) {
    work->outer[vertex] = true;
    work->queue[work->queued++] = vertex;
}

/* The base of the blossom that an edge between two outer vertices closes. */
static int common_base(matcher *work, int a, int b) {
    work->clock++;
    for (a = work->base[a]; work->mate[a] >= 0; a = work->base[work->parent[work->mate[a]]])
        work->stamp[a] = work->clock;
    work->stamp[a] = work->clock;
    for (b = work->base[b]; work->stamp[b] != work->clock;)
        b = work->base[work->parent[work->mate[b]]];
    return b;
}

static void stamp_side(matcher *work, int vertex, int across, int base) {
    for (; work->base[vertex] != base; vertex = work->parent[across]) {
        work->stamp[work->base[vertex]] = work->stamp[work->base[work->mate[vertex]]] = work->clock;
        work->parent[vertex] = across;
        across = work->mate[vertex];
    }
}

static void shrink_blossom(matcher *work, int a, int b) {
    int base = common_base(work, a, b);
    work->clock++;
    stamp_side(work, a, b, base);
    stamp_side(work, b, a, base);
    for (int i = 0; i < work->tree_size; i++) {
        int vertex = work->tree[i];
        if (work->stamp[work->base[vertex]] != work->clock) continue;
        work->base[vertex] = base;
        if (!work->outer[vertex]) make_outer(work, vertex);
    }
    kk_work(work->ctx, work->tree_size);
}

/* The unmatched vertex at the end of an alternating path from the root, or -1. */
static int grow_tree(matcher *work, int root) {
    work->tree[work->tree_size++] = root;
    make_outer(work, root);
    for (int next = 0; next < work->queued; next++) {
        int vertex = work->queue[next], degree = kk_group_size(&work->incident, vertex);
        kk_work(work->ctx, 5 * (int64_t)degree);
        for (int i = 0; i < degree; i++) {
            int to = neighbour(work, vertex, i);
            if (work->taken[to] || work->base[to] == work->base[vertex]) continue;
            if (work->outer[to]) {
                shrink_blossom(work, vertex, to);
            } else if (work->parent[to] < 0) {
                work->parent[to] = vertex;
                work->tree[work->tree_size++] = to;
                if (work->mate[to] < 0) return to;
                work->tree[work->tree_size++] = work->mate[to];
                make_outer(work, work->mate[to]);
            }
        }
    }
    return -1;
}

static void augment(matcher *work, int root) {
    for (int end = grow_tree(work, root); end >= 0;) {
        int before = work->parent[end], next = work->mate[before];
        work->mate[end] = before;
        work->mate[before] = end;
        end = next;
    }
    for (int i = 0; i < work->tree_size; i++) {
        int vertex = work->tree[i];
        work->parent[vertex] = -1;
        work->base[vertex] = vertex;
        work->outer[vertex] = false;
    }
    work->tree_size = work->queued = 0;
}

/* Returns the number of vertices that stay uncovered. */
static int match_all(matcher *work) {
    int uncovered = 0;
    for (int vertex = 0; vertex < work->graph.vertex_count; vertex++) {
        if (work->taken[vertex] || work->mate[vertex] >= 0) continue;
        augment(work, vertex);
        uncovered += work->mate[vertex] < 0;
    }
    kk_work(work->ctx, work->graph.vertex_count);
    return uncovered;
}

/* Takes the triangle if that leaves fewer vertices uncovered. */
static bool try_triangle(matcher *work, const int *corners, int *uncovered, int *saved) {
    size_t bytes = (size_t)work->graph.vertex_count * sizeof *saved;
    memcpy(saved, work->mate, bytes);
    for (int i = 0; i < 3; i++) {
        if (work->mate[corners[i]] >= 0) work->mate[work->mate[corners[i]]] = -1;
        work->mate[corners[i]] = -1;
        work->taken[corners[i]] = true;
    }
    int left = match_all(work);
    if (left < *uncovered) {
        *uncovered = left;
        return true;
    }
    memcpy(work->mate, saved, bytes);
    for (int i = 0; i < 3; i++) work->taken[corners[i]] = false;
    return false;
}

static void take_triangles(kk_pool *pool, matcher *work, int *body_of) {
    int count = work->graph.vertex_count, uncovered = match_all(work);
    int *saved = KK_NEW(pool, int, count), *next_to = kk_ints(pool, count, -1);
    for (int a = 0; a < count && uncovered > 0; a++) {
        int degree = kk_group_size(&work->incident, a);
        for (int i = 0; i < degree; i++) next_to[neighbour(work, a, i)] = a;
        for (int i = 0; i < degree; i++) {
            int b = neighbour(work, a, i);
            kk_work(work->ctx, kk_group_size(&work->incident, b));
            for (int j = 0; a < b && j < kk_group_size(&work->incident, b); j++) {
                int c = neighbour(work, b, j);
                if (c < b || next_to[c] != a || work->taken[a] || work->taken[b] || work->taken[c])
                    continue;
                if (try_triangle(work, (int[]){a, b, c}, &uncovered, saved))
                    body_of[a] = body_of[b] = body_of[c] = a;
            }
        }
    }
}

/* A vertex with two bars to one body is rigid with it. */
static int body_held_twice(const matcher *work, const int *body_of, int vertex, int *seen_from) {
    for (int i = 0; i < kk_group_size(&work->incident, vertex); i++) {
        int body = body_of[neighbour(work, vertex, i)];
        if (body < 0) continue;
        if (seen_from[body] == vertex) return body;
        seen_from[body] = vertex;
    }
    return -1;
}

int *kk_cover_with_bodies(kk_pool *pool, kk_bar_skeleton graph) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int count = graph.vertex_count, *body_of = kk_ints(pool, count, -1);
    matcher work = {.ctx = pool->ctx,
                    .graph = graph,
                    .incident = kk_incident_edges(scratch, graph),
                    .mate = kk_ints(scratch, count, -1),
                    .taken = KK_NEW(scratch, bool, count),
                    .parent = kk_ints(scratch, count, -1),
                    .base = kk_sets_new(scratch, count),
                    .stamp = KK_NEW(scratch, int, count),
                    .queue = KK_NEW(scratch, int, count),
                    .tree = KK_NEW(scratch, int, count),
                    .outer = KK_NEW(scratch, bool, count)};
    take_triangles(scratch, &work, body_of);
    for (int vertex = 0; vertex < count; vertex++) {
        if (work.mate[vertex] > vertex) body_of[vertex] = body_of[work.mate[vertex]] = vertex;
    }
    int *seen_from = kk_ints(scratch, count, -1);
    for (int vertex = 0; vertex < count; vertex++) {
        if (body_of[vertex] < 0)
            body_of[vertex] = body_held_twice(&work, body_of, vertex, seen_from);
    }
    kk_pool_free(scratch);
    return body_of;
}
