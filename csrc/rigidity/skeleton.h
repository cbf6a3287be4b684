/* A graph with no labels, as the algorithms take it. Vertices and edges are numbered from 0. */
#ifndef KIKU_RIGIDITY_SKELETON_H
#define KIKU_RIGIDITY_SKELETON_H

#include "base/pool.h"

typedef struct {
    int a, b; /* never equal */
} kk_skeleton_edge;

typedef struct {
    int vertex_count, edge_count;
    const kk_skeleton_edge *edges;
    bool simple; /* known to have no parallel edges; false is always safe */
} kk_bar_skeleton;

static inline int kk_other_end(kk_skeleton_edge edge, int end) { return edge.a ^ edge.b ^ end; }

/* An empty list with room for `capacity` items. */
static inline kk_int_list kk_int_list_new(kk_pool *pool, int capacity) {
    return (kk_int_list){KK_NEW(pool, int, capacity), 0, capacity};
}

/* 0, 1, ... count - 1. */
int *kk_range(kk_pool *pool, int count);

/* Lists of ints, end to end. All zeros holds no list. */
typedef struct {
    kk_int_list items;
    kk_int_list ends; /* list i stops before items.at[ends.at[i]] */
} kk_groups;

static inline int kk_group_count(const kk_groups *groups) { return groups->ends.count; }
static inline int kk_group_start(const kk_groups *groups, int i) {
    return i > 0 ? groups->ends.at[i - 1] : 0;
}
static inline int *kk_group(const kk_groups *groups, int i) {
    return groups->items.at + kk_group_start(groups, i);
}
static inline int kk_group_size(const kk_groups *groups, int i) {
    return groups->ends.at[i] - kk_group_start(groups, i);
}
/* The items pushed since the last list become a list. */
void kk_group_close(kk_pool *pool, kk_groups *groups);
void kk_group_add(kk_pool *pool, kk_groups *groups, const int *items, int count);
/* List j of the result holds, ascending, the numbers of the lists that hold j. */
kk_groups kk_groups_transpose(kk_pool *pool, const kk_groups *groups, int item_bound);
/* List j holds, ascending, the i with keys[i] == j. Negative keys are left out. */
kk_groups kk_groups_by_key(kk_pool *pool, const int *keys, int count, int key_bound);

/* The two ends of each edge. */
kk_groups kk_edge_ends(kk_pool *pool, kk_bar_skeleton graph);
/* The edges at each vertex, ascending. */
kk_groups kk_incident_edges(kk_pool *pool, kk_bar_skeleton graph);

/* The order in which vertices go if one of low degree is removed again and again. */
typedef struct {
    int *order, *position; /* inverse permutations */
    int *core;             /* bounds a vertex's edges to later ones; never falls along the order */
} kk_peeling;
kk_peeling kk_peel(kk_pool *pool, kk_bar_skeleton graph);
/* List i holds the edges that lead from the vertex order[i] to later ones. */
kk_groups kk_onward_edges(kk_pool *pool, kk_bar_skeleton graph, kk_peeling peeling);
/* kk_peel for edges with any number of ends, such as the rows of a sparse matrix. */
kk_peeling kk_peel_groups(kk_pool *pool, const kk_groups *edges, int vertex_count);

#endif
