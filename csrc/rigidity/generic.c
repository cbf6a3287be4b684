#include "rigidity/generic.h"

#include "rigidity/modular.h"
#include "rigidity/plane.h"

static kk_residue *random_points(kk_pool *pool, int count, int dim, kk_random *random) {
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)count * dim, "coordinates");
    kk_residue *points = KK_NEW(pool, kk_residue, count * dim);
    for (int i = 0; i < count * dim; i++) points[i] = kk_mod_random(random);
    return points;
}

kk_generic_placement kk_placement_new(kk_pool *pool, kk_bar_skeleton graph,
                                      kk_generic_space space) {
    kk_generic_placement placement = {
        space.dim,
        .points = random_points(pool, graph.vertex_count, space.dim, &(kk_random){space.seed})};
    placement.columns = graph.vertex_count * space.dim;
    placement.position = kk_peel(pool, graph).position;
    placement.reducer = kk_reducer_ordered(pool, placement.columns);
    placement.row = KK_NEW(pool, kk_term, 2 * space.dim);
    return placement;
}

bool kk_placement_add(kk_generic_placement *placement, kk_skeleton_edge bar, int name) {
    int dim = placement->dim, count = 0;
    const kk_residue *a = placement->points + bar.a * dim, *b = placement->points + bar.b * dim;
    for (int i = 0; i < dim; i++) {
        placement->row[count++] =
            (kk_term){placement->position[bar.a] * dim + i, {kk_mod_sub(a[i], b[i])}};
        placement->row[count++] =
            (kk_term){placement->position[bar.b] * dim + i, {kk_mod_sub(b[i], a[i])}};
    }
    return kk_reducer_add(placement->reducer, placement->row, count, name);
}

kk_generic_placement kk_placement_of(kk_pool *pool, kk_bar_skeleton graph, kk_generic_space space) {
    kk_generic_placement placement = kk_placement_new(pool, graph, space);
    for (int e = 0; e < graph.edge_count; e++) kk_placement_add(&placement, graph.edges[e], e);
    return placement;
}

kk_residue *kk_placement_motion(kk_pool *pool, const kk_generic_placement *placement,
                                kk_random *random) {
    int dim = placement->dim;
    kk_residue *motion = KK_NEW(pool, kk_residue, placement->columns);
    kk_scalar *solution = kk_reducer_solution(pool, placement->reducer, random);
    for (int i = 0; i < placement->columns; i++)
        motion[i] = solution[placement->position[i / dim] * dim + i % dim].residue;
    kk_free(pool, solution);
    return motion;
}

bool kk_motion_keeps(const kk_generic_placement *placement, const kk_residue *motion, int a,
                     int b) {
    const kk_residue *points = placement->points;
    kk_residue rate = 0;
    for (int i = a * placement->dim, j = b * placement->dim; i < (a + 1) * placement->dim; i++, j++)
        rate = kk_mod_add(
            rate, kk_mod_mul(kk_mod_sub(points[i], points[j]), kk_mod_sub(motion[i], motion[j])));
    return rate == 0;
}

/* Knowing the rank spares the elimination where all edges are independent, and ends it early. */
static int rank_at_random_points(kk_pool *pool, kk_bar_skeleton graph, kk_generic_space space,
                                 bool *independent) {
    int rank = kk_tied_generic_rank(pool->ctx, graph, space, NULL, 0);
    for (int e = 0; e < graph.edge_count; e++) independent[e] = rank == graph.edge_count;
    if (rank == graph.edge_count) return rank;
    kk_generic_placement placement = kk_placement_new(pool, graph, space);
    for (int e = 0; e < graph.edge_count && kk_reducer_rank(placement.reducer) < rank; e++) {
        kk_progress(pool->ctx, "finding the redundant edges", (double)e / graph.edge_count);
        independent[e] = kk_placement_add(&placement, graph.edges[e], e);
    }
    return kk_reducer_rank(placement.reducer);
}

int64_t kk_full_rank(const kk_graph *graph, int dim) {
    int64_t count = graph->vertices.count;
    if (!graph->parallel) return kk_rigid_rank(count, dim);
    return count > 0 ? kk_body_freedoms(dim) * (count - 1) : 0;
}

bool kk_deciding_count(const kk_graph *graph, int dim, int *k, int *l) {
    *l = kk_body_freedoms(dim);
    *k = graph->parallel ? *l : dim;
    return graph->parallel || dim <= 2;
}

static bool keeps_game(const kk_graph *graph, int dim) { return dim == 2 && !graph->parallel; }

kk_game kk_generic_game(kk_pool *pool, kk_graph *graph, int dim) {
    if (keeps_game(graph, dim)) return kk_game_copy(pool, &kk_graph_plane(graph)->game);
    int k = 0, l = 0;
    kk_deciding_count(graph, dim, &k, &l);
    return kk_game_play(pool, kk_graph_skeleton(graph), k, l, NULL);
}

kk_basis kk_generic_basis(kk_pool *pool, kk_graph *graph, kk_generic_space space) {
    if (keeps_game(graph, space.dim)) {
        const kk_plane_rigidity *plane = kk_graph_plane(graph);
        return (kk_basis){plane->game.rank, plane->independent.at};
    }
    kk_bar_skeleton skeleton = kk_graph_skeleton(graph);
    bool *independent = KK_NEW(pool, bool, skeleton.edge_count);
    kk_pool *scratch = kk_scratch(pool->ctx);
    int k = 0, l = 0;
    int rank = kk_deciding_count(graph, space.dim, &k, &l)
                   ? kk_game_play(scratch, skeleton, k, l, independent).rank
                   : rank_at_random_points(scratch, skeleton, space, independent);
    kk_pool_free(scratch);
    return (kk_basis){rank, independent};
}

int kk_tied_generic_rank(kk_context *ctx, kk_bar_skeleton graph, kk_generic_space space,
                         const int *tied, int tie_count) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_random random = {space.seed};
    int dim = space.dim;
    const kk_residue *points = random_points(scratch, graph.vertex_count, dim, &random);
    kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, 2.0 * dim * graph.edge_count, "matrix entries");
    kk_rows matrix = {.columns = graph.vertex_count * dim};
    for (int e = 0; e < graph.edge_count; e++) {
        int a = graph.edges[e].a * dim, b = graph.edges[e].b * dim;
        for (int i = 0; i < dim; i++)
            kk_rows_put(scratch, &matrix, a + i,
                        (kk_scalar){kk_mod_sub(points[a + i], points[b + i])});
        for (int i = 0; i < dim; i++)
            kk_rows_put(scratch, &matrix, b + i,
                        (kk_scalar){kk_mod_sub(points[b + i], points[a + i])});
        kk_rows_end(scratch, &matrix);
        kk_work(ctx, 10 * dim);
    }
    for (int t = 0; t < tie_count; t++) {
        for (int i = 0; i < dim; i++)
            kk_rows_put(scratch, &matrix, tied[t] * dim + i, (kk_scalar){kk_mod_random(&random)});
        kk_rows_end(scratch, &matrix);
    }
    int most = tie_count ? matrix.columns : (int)kk_rigid_rank(graph.vertex_count, dim);
    int rank = kk_modular_rank(ctx, &matrix, dim, most);
    kk_pool_free(scratch);
    return rank;
}

int kk_generic_rank(kk_context *ctx, kk_graph *graph, kk_generic_space space) {
    if (keeps_game(graph, space.dim)) return kk_graph_plane(graph)->game.rank;
    return kk_skeleton_rank(ctx, kk_graph_skeleton(graph), graph->parallel, space);
}

int kk_skeleton_rank(kk_context *ctx, kk_bar_skeleton graph, bool bodies, kk_generic_space space) {
    kk_pool *scratch = kk_scratch(ctx);
    int k = 0, l = 0;
    int rank = kk_deciding_count(&(kk_graph){.parallel = bodies}, space.dim, &k, &l)
                   ? kk_game_play(scratch, graph, k, l, NULL).rank
                   : kk_tied_generic_rank(ctx, graph, space, NULL, 0);
    kk_pool_free(scratch);
    return rank;
}

void kk_require_isostatic(kk_context *ctx, kk_graph *graph, kk_generic_space space) {
    kk_basis basis = kk_generic_basis(ctx->scratch, graph, space);
    long long freedoms = kk_full_rank(graph, space.dim) - basis.rank;
    int redundant = graph->edges.count - basis.rank, first = 0;
    if (!freedoms && !redundant) return;
    kk_text why = kk_text_new(ctx->scratch);
    if (freedoms)
        kk_text_format(&why, "it is flexible, with %lld degree%s of freedom%s", freedoms,
                       freedoms == 1 ? "" : "s", redundant ? ", and " : "");
    if (redundant) {
        while (basis.independent[first]) first++;
        kk_text_format(&why, "edge %d, between %s and %s, is redundant", first + 1,
                       kk_vertex_name(graph, graph->edges.at[first].a).text,
                       kk_vertex_name(graph, graph->edges.at[first].b).text);
    }
    if (redundant > 1) kk_text_format(&why, " (the first of %d)", redundant);
    kk_fail(ctx, "not_isostatic", "the graph is not isostatic in dimension %d: %s", space.dim,
            why.at);
}
