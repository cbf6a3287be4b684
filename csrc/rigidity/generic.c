#include "rigidity/generic.h"

#include "rigidity/plane.h"

kk_placement kk_placement_new(kk_pool *pool, kk_skeleton graph, kk_space space, int tags) {
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)graph.vertex_count * space.dim,
                   "coordinates");
    kk_placement placement = {.dim = space.dim, .columns = graph.vertex_count * space.dim};
    placement.points = KK_NEW(pool, kk_residue, placement.columns);
    placement.position = kk_peel(pool, graph).position;
    placement.echelon = kk_echelon_new(pool, placement.columns, tags);
    placement.row = KK_NEW(pool, kk_mod_entry, 2 * space.dim + 1);
    kk_random random = {space.seed};
    for (int i = 0; i < placement.columns; i++) placement.points[i] = kk_mod_random(&random);
    return placement;
}

bool kk_placement_add(kk_placement *placement, kk_edge bar, int tag) {
    int dim = placement->dim, count = 0;
    const kk_residue *a = placement->points + bar.a * dim, *b = placement->points + bar.b * dim;
    for (int i = 0; i < dim; i++) {
        placement->row[count++] =
            (kk_mod_entry){placement->position[bar.a] * dim + i, kk_mod_sub(a[i], b[i])};
        placement->row[count++] =
            (kk_mod_entry){placement->position[bar.b] * dim + i, kk_mod_sub(b[i], a[i])};
    }
    if (tag >= 0) placement->row[count++] = (kk_mod_entry){placement->columns + tag, 1};
    return kk_echelon_add(placement->echelon, placement->row, count);
}

kk_residue *kk_placement_motion(kk_pool *pool, const kk_placement *placement, kk_random *random) {
    int dim = placement->dim;
    kk_residue *solution = KK_NEW(pool, kk_residue, placement->columns);
    kk_residue *motion = KK_NEW(pool, kk_residue, placement->columns);
    kk_echelon_solution(placement->echelon, random, solution);
    for (int i = 0; i < placement->columns; i++)
        motion[i] = solution[placement->position[i / dim] * dim + i % dim];
    kk_free(pool, solution);
    return motion;
}

bool kk_motion_keeps(const kk_placement *placement, const kk_residue *motion, int a, int b) {
    const kk_residue *points = placement->points;
    kk_residue rate = 0;
    for (int i = a * placement->dim, j = b * placement->dim; i < (a + 1) * placement->dim; i++, j++)
        rate = kk_mod_add(
            rate, kk_mod_mul(kk_mod_sub(points[i], points[j]), kk_mod_sub(motion[i], motion[j])));
    return rate == 0;
}

static int rank_at_random_points(kk_pool *pool, kk_skeleton graph, kk_space space,
                                 bool *independent) {
    kk_placement placement = kk_placement_new(pool, graph, space, 0);
    int64_t most = kk_rigid_rank(graph.vertex_count, space.dim);
    for (int e = 0; e < graph.edge_count && kk_echelon_rank(placement.echelon) < most; e++) {
        kk_progress(pool->ctx, "finding the rank", (double)e / graph.edge_count);
        independent[e] = kk_placement_add(&placement, graph.edges[e], -1);
    }
    return kk_echelon_rank(placement.echelon);
}

kk_basis kk_generic_basis(kk_pool *pool, kk_graph *graph, kk_space space) {
    if (space.dim == 2) {
        const kk_plane *plane = kk_graph_plane(graph);
        return (kk_basis){plane->game.rank, plane->independent.at};
    }
    kk_skeleton skeleton = kk_graph_skeleton(graph);
    bool *independent = KK_NEW(pool, bool, skeleton.edge_count);
    kk_pool *scratch = kk_scratch(pool->ctx);
    int rank = space.dim == 1 ? kk_game_play(scratch, skeleton, 1, 1, independent).rank
                              : rank_at_random_points(scratch, skeleton, space, independent);
    kk_pool_free(scratch);
    return (kk_basis){rank, independent};
}
