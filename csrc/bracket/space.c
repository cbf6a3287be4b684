#include "bracket/space.h"

#include "base/map.h"
#include "base/sort.h"
#include "bracket/closure.h"

/* Subgraphs are met from small to large. A cluster is a rigid set whose factors have all been
 * found. Two clusters share fewer than `dim` vertices, so their conditions have no common factor,
 * and what a new subgraph adds is its own condition over those of its pieces in the clusters. */
typedef struct {
    kk_pool *pool;
    kk_condition *condition;
    kk_bar_skeleton graph;
    int dim;
    const int *points;
    kk_groups incident;
    kk_map adjacent;
    kk_groups seeds; /* sets whose closures are the subgraphs to try */
    KK_LIST(bool *) clusters;
    kk_budget budget;
} splitter;

static bool are_adjacent(const splitter *work, int a, int b) {
    return kk_map_get(&work->adjacent, kk_unordered_key(a, b)) >= 0;
}

static int neighbour(const splitter *work, int vertex, int i) {
    return kk_other_end(work->graph.edges[kk_group(&work->incident, vertex)[i]], vertex);
}

static bool extends_clique(const splitter *work, const int *clique, int size, int vertex) {
    for (int i = 0; i < size; i++) {
        if (!are_adjacent(work, clique[i], vertex)) return false;
    }
    return true;
}

/* Recurses no deeper than the dimension, and only while enough vertices are left to finish. */
static void seed_simplices(splitter *work, int *clique, int size) {
    if (size > work->dim) {
        kk_group_add(work->pool, &work->seeds, clique, size);
        return;
    }
    int last = clique[size - 1], degree = kk_group_size(&work->incident, last);
    kk_spend(&work->budget, (int64_t)degree * size);
    kk_int_list next = {0};
    for (int i = 0; i < degree; i++) {
        int vertex = neighbour(work, last, i);
        if (vertex > last && extends_clique(work, clique, size, vertex))
            KK_PUSH(work->pool, next, vertex);
    }
    for (int i = 0; size + next.count > work->dim && i < next.count; i++) {
        clique[size] = next.at[i];
        seed_simplices(work, clique, size + 1);
    }
    kk_free(work->pool, next.at);
}

/* A rigid subgraph is a simplex, or has two vertices with a common neighbour and no bar. */
static void find_seeds(splitter *work) {
    int *clique = KK_NEW(work->pool, int, work->dim + 1);
    int *paired_with = kk_ints(work->pool, work->graph.vertex_count, -1);
    for (int a = 0; a < work->graph.vertex_count; a++) {
        clique[0] = a;
        seed_simplices(work, clique, 1);
        for (int i = 0; i < kk_group_size(&work->incident, a); i++) {
            int middle = neighbour(work, a, i), degree = kk_group_size(&work->incident, middle);
            kk_work(work->pool->ctx, 10 * (int64_t)degree);
            for (int j = 0; j < degree; j++) {
                int b = neighbour(work, middle, j);
                if (b <= a || paired_with[b] == a || are_adjacent(work, a, b)) continue;
                paired_with[b] = a;
                kk_group_add(work->pool, &work->seeds, (int[]){a, b}, 2);
            }
        }
    }
}

static kk_int_list members_in(kk_pool *pool, const bool *cluster, const int *vertices, int count) {
    kk_int_list members = {0};
    for (int i = 0; i < count; i++) {
        if (cluster[vertices[i]]) KK_PUSH(pool, members, vertices[i]);
    }
    kk_work(pool->ctx, count);
    return members;
}

static bool *mark(kk_pool *pool, const splitter *work, kk_int_list vertices) {
    bool *inside = KK_NEW(pool, bool, work->graph.vertex_count);
    for (int i = 0; i < vertices.count; i++) inside[vertices.at[i]] = true;
    return inside;
}

/* The largest of the cliques, of up to `dim` vertices, that grow greedily from an edge. */
static kk_int_list find_clique(kk_pool *pool, const splitter *work, const bool *inside) {
    kk_int_list best = {0}, clique = {0};
    for (int edge = 0; edge < work->graph.edge_count && best.count < work->dim; edge++) {
        kk_skeleton_edge bar = work->graph.edges[edge];
        if (!inside[bar.a] || !inside[bar.b]) continue;
        clique.count = 0;
        KK_PUSH(pool, clique, bar.a);
        KK_PUSH(pool, clique, bar.b);
        for (int i = 0; i < kk_group_size(&work->incident, bar.a) && clique.count < work->dim;
             i++) {
            int vertex = neighbour(work, bar.a, i);
            if (inside[vertex] && extends_clique(work, clique.at, clique.count, vertex))
                KK_PUSH(pool, clique, vertex);
        }
        kk_work(pool->ctx, 10 * (int64_t)kk_group_size(&work->incident, bar.a));
        if (clique.count <= best.count) continue;
        kk_int_list beaten = best;
        best = clique;
        clique = beaten;
    }
    return best;
}

typedef KK_LIST(kk_lazy_part) quotient;

static kk_block_matrix pinned_matrix(kk_pool *pool, const splitter *work, kk_int_list vertices,
                                     kk_int_list pinned, const kk_skeleton_edge *ties,
                                     int tie_count) {
    const bool *inside = mark(pool, work, vertices), *fixed = mark(pool, work, pinned);
    int *block_of = kk_ints(pool, work->graph.vertex_count, -1);
    kk_int_list loose = {0};
    for (int i = 0; i < vertices.count; i++) {
        if (fixed[vertices.at[i]]) continue;
        block_of[vertices.at[i]] = loose.count;
        KK_PUSH(pool, loose, vertices.at[i]);
    }
    KK_LIST(kk_skeleton_edge) bars = {0};
    for (int edge = 0; edge < work->graph.edge_count; edge++) {
        kk_skeleton_edge bar = work->graph.edges[edge];
        if (inside[bar.a] && inside[bar.b]) KK_PUSH(pool, bars, bar);
    }
    kk_pinned_frame frame = {work->dim + 1, loose.count, loose.at,   block_of,
                             bars.at,       ties,        bars.count, tie_count};
    return kk_pinned_matrix(pool, &frame);
}

/* Multiplies by a subgraph's condition, or divides by it. A clique of `dim` vertices can be pinned
 * at no cost (theorem 2.8). A smaller one is filled up to a basis, whose other vertices are each
 * tied to all later ones; that puts the basis's bracket into the determinant once for each. */
static void apply_condition(kk_pool *pool, const splitter *work, kk_int_list vertices, int exponent,
                            quotient *result) {
    kk_int_list clique = find_clique(pool, work, mark(pool, work, vertices)), basis = {0};
    const bool *in_clique = mark(pool, work, clique);
    for (int i = 0; i < clique.count; i++) KK_PUSH(pool, basis, clique.at[i]);
    for (int i = 0; basis.count <= work->dim; i++) {
        if (!in_clique[vertices.at[i]]) KK_PUSH(pool, basis, vertices.at[i]);
    }
    KK_LIST(kk_skeleton_edge) ties = {0};
    for (int i = clique.count; i < work->dim; i++) {
        for (int j = i + 1; j <= work->dim; j++)
            KK_PUSH(pool, ties, (kk_skeleton_edge){basis.at[i], basis.at[j]});
    }
    kk_lazy_part part = kk_determinant_part(
        pinned_matrix(pool, work, vertices, clique, ties.at, ties.count), exponent);
    KK_PUSH(pool, *result, part);
    for (int i = clique.count; i < work->dim; i++) {
        part = kk_determinant_part(kk_block_matrix_of(pool, work->dim + 1, basis.at), -exponent);
        KK_PUSH(pool, *result, part);
    }
}

/* The pieces, by the vertices at which other bars hold them, and the bars in no piece. */
static kk_groups list_parts(kk_pool *pool, const splitter *work, kk_int_list vertices,
                            const kk_int_list *pieces, int piece_count) {
    const bool *inside = mark(pool, work, vertices);
    bool *in_piece = KK_NEW(pool, bool, work->graph.edge_count);
    kk_groups parts = {0};
    for (int p = 0; p < piece_count; p++) {
        const bool *own = mark(pool, work, pieces[p]);
        for (int i = 0; i < pieces[p].count; i++) {
            int vertex = pieces[p].at[i];
            bool held = false;
            for (int j = 0; j < kk_group_size(&work->incident, vertex); j++) {
                int other = neighbour(work, vertex, j);
                in_piece[kk_group(&work->incident, vertex)[j]] |= own[other];
                held |= inside[other] && !own[other];
            }
            if (held) KK_PUSH(pool, parts.items, work->points[vertex]);
        }
        kk_group_close(pool, &parts);
    }
    for (int edge = 0; edge < work->graph.edge_count; edge++) {
        kk_skeleton_edge bar = work->graph.edges[edge];
        if (inside[bar.a] && inside[bar.b] && !in_piece[edge])
            kk_group_add(pool, &parts, (int[]){work->points[bar.a], work->points[bar.b]}, 2);
    }
    return parts;
}

/* The largest piece, which comes first, is pinned, and so needs no dividing out. */
static void add_factor(kk_pool *pool, splitter *work, kk_int_list vertices,
                       const kk_int_list *pieces, int piece_count) {
    quotient factor = {0};
    if (piece_count == 0) {
        apply_condition(pool, work, vertices, 1, &factor);
    } else {
        kk_lazy_part whole =
            kk_determinant_part(pinned_matrix(pool, work, vertices, pieces[0], NULL, 0), 1);
        KK_PUSH(pool, factor, whole);
    }
    for (int i = 1; i < piece_count; i++) apply_condition(pool, work, pieces[i], -1, &factor);
    for (int i = 0; i < factor.count; i++) {
        kk_block_matrix matrix = factor.at[i].matrix;
        for (int j = 0; j < matrix.first[matrix.rows]; j++)
            matrix.entries[j].point = work->points[matrix.entries[j].point];
    }
    kk_groups parts = list_parts(pool, work, vertices, pieces, piece_count);
    kk_condition_add(work->condition, factor.at, factor.count, &parts, KK_TO_SPLIT);
}

/* Adds the subgraph's factor, and makes one cluster of it and those that it holds rigidly. */
static void absorb(kk_pool *pool, splitter *work, kk_int_list vertices) {
    KK_LIST(kk_int_list) pieces = {0};
    bool *merged = mark(work->pool, work, vertices);
    int kept = 0;
    for (int i = 0; i < work->clusters.count; i++) {
        bool *cluster = work->clusters.at[i];
        kk_int_list piece = members_in(pool, cluster, vertices.at, vertices.count);
        if (piece.count < work->dim) {
            work->clusters.at[kept++] = cluster;
            continue;
        }
        for (int vertex = 0; vertex < work->graph.vertex_count; vertex++)
            merged[vertex] |= cluster[vertex];
        kk_free(work->pool, cluster);
        if (piece.count == work->dim) continue;
        KK_PUSH(pool, pieces, piece);
        if (piece.count <= pieces.at[0].count) continue;
        pieces.at[pieces.count - 1] = pieces.at[0];
        pieces.at[0] = piece;
    }
    work->clusters.count = kept;
    KK_PUSH(work->pool, work->clusters, merged);
    add_factor(pool, work, vertices, pieces.at, pieces.count);
}

static bool is_settled(const splitter *work, const int *vertices, int count) {
    kk_work(work->pool->ctx, work->clusters.count);
    for (int c = 0; c < work->clusters.count; c++) {
        int i = 0;
        while (i < count && work->clusters.at[c][vertices[i]]) i++;
        if (i == count) return true;
    }
    return false;
}

static kk_int_list close_seed(kk_pool *pool, const splitter *work, kk_closures *closures,
                              int seed) {
    return kk_closure_of(pool, closures, kk_group(&work->seeds, seed),
                         kk_group_size(&work->seeds, seed));
}

void kk_add_space_factors(kk_condition *condition, kk_bar_skeleton graph, int dim,
                          const int *points) {
    kk_pool *pool = kk_scratch(condition->pool->ctx), *scratch = kk_pool_new(pool);
    kk_closures *closures = kk_closures_new(pool, graph, dim);
    splitter work = {.pool = pool,
                     .condition = condition,
                     .graph = graph,
                     .dim = dim,
                     .points = points,
                     .budget = {pool->ctx, "steps in finding simplices", 0},
                     .incident = kk_incident_edges(pool, graph)};
    for (int edge = 0; edge < graph.edge_count; edge++)
        kk_map_put(pool, &work.adjacent, kk_unordered_key(graph.edges[edge].a, graph.edges[edge].b),
                   edge);
    find_seeds(&work);
    for (int vertex = 0; vertex < graph.vertex_count; vertex++)
        KK_PUSH(pool, work.seeds.items, vertex);
    kk_group_close(pool, &work.seeds);

    int count = kk_group_count(&work.seeds);
    kk_keyed *order = KK_NEW(pool, kk_keyed, count);
    for (int seed = 0; seed < count; seed++) {
        kk_progress(pool->ctx, "finding rigid subgraphs", (double)seed / count);
        order[seed] = (kk_keyed){close_seed(scratch, &work, closures, seed).count, seed};
        kk_pool_clear(scratch);
    }
    kk_sort_keyed(order, count);
    for (int i = 0; i < count; i++) {
        int seed = order[i].item;
        if (is_settled(&work, kk_group(&work.seeds, seed), kk_group_size(&work.seeds, seed)))
            continue;
        absorb(scratch, &work, close_seed(scratch, &work, closures, seed));
        kk_pool_clear(scratch);
    }
    kk_pool_free(pool);
}
