#include "rigidity/components.h"

#include "base/sort.h"

/* From space on, the components are the maximal cliques of the pairs whose distance is fixed. Such
 * a pair need not be an edge nor lie in a rigid subgraph, as the hinge of the double banana shows.
 */

static bool *fixed_pairs(kk_pool *pool, const kk_generic_placement *placement,
                         kk_bar_skeleton graph, uint64_t seed) {
    size_t count = (size_t)graph.vertex_count;
    bool *fixed = KK_NEW(pool, bool, count *count);
    kk_random random = {~seed};
    const kk_residue *motion = kk_placement_motion(pool, placement, &random);
    for (int a = 0; a < graph.vertex_count; a++) {
        for (int b = 0; b < a; b++)
            fixed[a * count + b] = fixed[b * count + a] = kk_motion_keeps(placement, motion, a, b);
        kk_work(pool->ctx, (int64_t)a * placement->dim);
    }
    return fixed;
}

typedef struct {
    kk_pool *pool;
    const bool *fixed;
    int vertex_count, dim;
    kk_int_list clique;
    kk_groups found;
} clique_search;

/* Those of the vertices that are at a fixed distance from v. */
static kk_int_list neighbours_among(clique_search *search, kk_int_list vertices, int v) {
    kk_int_list kept = {0};
    const bool *row = search->fixed + (size_t)v * (size_t)search->vertex_count;
    for (int i = 0; i < vertices.count; i++) {
        if (row[vertices.at[i]]) KK_PUSH(search->pool, kept, vertices.at[i]);
    }
    kk_work(search->pool->ctx, vertices.count + 20);
    return kept;
}

static void report_clique(clique_search *search, kk_int_list rest) {
    kk_int_list *items = &search->found.items;
    int start = items->count;
    for (int i = 0; i < search->clique.count; i++)
        KK_PUSH(search->pool, *items, search->clique.at[i]);
    for (int i = 0; i < rest.count; i++) KK_PUSH(search->pool, *items, rest.at[i]);
    kk_sort_ints(items->at + start, items->count - start);
    kk_group_close(search->pool, &search->found);
}

/* Bron and Kerbosch, with the least common neighbour as the pivot. All the common neighbours of
 * `dim` vertices are fixed to them and so to each other: that bounds the depth by the dimension.
 * Vertices that were tried are moved to the front of `common`, before `tried`. */
static void extend_clique(clique_search *search, kk_int_list common, int tried) {
    if (search->clique.count >= search->dim || common.count == 0) {
        if (tried == 0 && search->clique.count > 1) report_clique(search, common);
        return;
    }
    const bool *near_pivot = search->fixed + (size_t)common.at[0] * (size_t)search->vertex_count;
    for (int i = tried; i < common.count; i++) {
        int v = common.at[i];
        if (near_pivot[v]) continue;
        kk_int_list next = neighbours_among(search, common, v);
        const bool *near = search->fixed + (size_t)v * (size_t)search->vertex_count;
        int next_tried = 0;
        for (int j = 0; j < tried; j++) next_tried += near[common.at[j]];
        KK_PUSH(search->pool, search->clique, v);
        extend_clique(search, next, next_tried);
        search->clique.count--;
        kk_free(search->pool, next.at);
        common.at[i] = common.at[tried];
        common.at[tried++] = v;
    }
}

static kk_groups components_by_rank(kk_pool *pool, kk_bar_skeleton graph, kk_generic_space space) {
    int count = graph.vertex_count;
    kk_int_list all = {kk_range(pool, count), count, count};
    clique_search search = {.pool = pool, .vertex_count = count, .dim = space.dim};
    if (kk_skeleton_rank(pool->ctx, graph, false, space) == kk_rigid_rank(count, space.dim)) {
        if (count > 1) report_clique(&search, all);
        return search.found;
    }
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)count * count, "pairs of vertices");
    kk_generic_placement placement = kk_placement_of(pool, graph, space);
    search.fixed = fixed_pairs(pool, &placement, graph, space.seed);
    extend_clique(&search, all, 0);
    return search.found;
}

kk_groups kk_rigid_components(kk_pool *pool, kk_graph *graph, kk_generic_space space) {
    kk_bar_skeleton skeleton = kk_graph_skeleton(graph);
    int k = 0, l = 0;
    if (!kk_deciding_count(graph, space.dim, &k, &l))
        return components_by_rank(pool, skeleton, space);
    kk_game game = kk_generic_game(pool, graph, space.dim);
    return kk_game_components(pool, &game, skeleton, KK_NEW(pool, int, skeleton.edge_count));
}

static void add_linked(kk_pool *pool, const kk_graph *graph, kk_groups *pairs, int a, int b) {
    kk_work(pool->ctx, 20);
    if (kk_graph_edge(graph, a, b) >= 0) return;
    kk_check_limit(pool->ctx, KK_LIMIT_EDGES, kk_group_count(pairs) + 1, "linked pairs");
    kk_group_add(pool, pairs, (int[]){a, b}, 2);
}

static int compare_pairs(const void *first, const void *second) {
    const int *a = first, *b = second;
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

kk_groups kk_linked_pairs(kk_pool *pool, kk_graph *graph, kk_generic_space space) {
    kk_groups pairs = {0};
    if (space.dim > 2) {
        kk_generic_placement placement = kk_placement_of(pool, kk_graph_skeleton(graph), space);
        const kk_residue *motion = kk_placement_motion(pool, &placement, &(kk_random){~space.seed});
        for (int a = 0; a < graph->vertices.count; a++) {
            for (int b = a + 1; b < graph->vertices.count; b++) {
                if (kk_motion_keeps(&placement, motion, a, b))
                    add_linked(pool, graph, &pairs, a, b);
            }
            kk_work(pool->ctx, (int64_t)graph->vertices.count * space.dim);
        }
        return pairs;
    }
    kk_groups components = kk_rigid_components(pool, graph, space); /* no two share a pair */
    for (int c = 0; c < kk_group_count(&components); c++) {
        const int *members = kk_group(&components, c);
        for (int i = 0; i < kk_group_size(&components, c); i++) {
            for (int j = 0; j < i; j++) add_linked(pool, graph, &pairs, members[j], members[i]);
        }
    }
    kk_sort(pairs.items.at, kk_group_count(&pairs), 2 * sizeof(int), compare_pairs);
    return pairs;
}

typedef struct {
    kk_pool *pool;
    const kk_graph *graph;
    bool counted; /* by the game, and not by the placement */
    kk_game game;
    kk_generic_placement placement;
    int64_t freedoms;
    kk_groups bars;
} bracer;

static bracer bracer_of(kk_pool *pool, kk_graph *graph, kk_generic_space space) {
    int k = 0, l = 0;
    bracer self = {pool, graph, .counted = kk_deciding_count(graph, space.dim, &k, &l)};
    if (self.counted) {
        self.game = kk_generic_game(pool, graph, space.dim);
    } else {
        self.placement = kk_placement_of(pool, kk_graph_skeleton(graph), space);
    }
    return self;
}

static bool raises_rank(bracer *self, int a, int b) {
    if (!self->counted) return kk_placement_add(&self->placement, (kk_skeleton_edge){a, b}, 0);
    if (kk_game_add(&self->game, a, b, -1)) return true;
    kk_game_condense(&self->game);
    return false;
}

bool kk_is_linked(kk_pool *pool, kk_graph *graph, kk_generic_space space, kk_skeleton_edge pair) {
    bracer self = bracer_of(pool, graph, space);
    return !raises_rank(&self, pair.a, pair.b);
}

static void offer(bracer *self, int a, int b) {
    if (a == b || kk_graph_edge(self->graph, a, b) >= 0) return;
    while (self->freedoms > 0 && raises_rank(self, a, b)) {
        kk_group_add(self->pool, &self->bars, (int[]){a < b ? a : b, a < b ? b : a}, 2);
        self->freedoms--;
        if (!self->graph->parallel) return;
    }
}

/* Bars beside an edge or across a corner come first, as they are short in most drawings. Joining
 * each vertex to the first few then always finishes the job. */
kk_groups kk_bracing(kk_pool *pool, kk_graph *graph, kk_generic_space space) {
    kk_bar_skeleton skeleton = kk_graph_skeleton(graph);
    int64_t freedoms = kk_full_rank(graph, space.dim) - kk_generic_rank(pool->ctx, graph, space);
    kk_check_limit(pool->ctx, KK_LIMIT_EDGES, (double)freedoms, "edges");
    if (freedoms == 0) return (kk_groups){0};
    bracer self = bracer_of(pool, graph, space);
    self.freedoms = freedoms;
    for (int e = 0; e < skeleton.edge_count; e++)
        offer(&self, skeleton.edges[e].a, skeleton.edges[e].b);
    kk_groups incident = kk_incident_edges(pool, skeleton);
    for (int v = 0; v < skeleton.vertex_count; v++) {
        const int *edges = kk_group(&incident, v);
        for (int i = 1; i < kk_group_size(&incident, v); i++)
            offer(&self, kk_other_end(skeleton.edges[edges[i - 1]], v),
                  kk_other_end(skeleton.edges[edges[i]], v));
    }
    for (int v = 1; v < skeleton.vertex_count; v++) {
        for (int base = 0; base < v && base < space.dim; base++) offer(&self, base, v);
    }
    return self.bars;
}
