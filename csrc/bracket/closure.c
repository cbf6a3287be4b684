#include "bracket/closure.h"

#include "bracket/residue.h"
#include "rigidity/generic.h"
#include "rigidity/pebble.h"

static kk_int_list list_members(kk_pool *pool, const bool *inside, int count) {
    kk_int_list members = {0};
    for (int vertex = 0; vertex < count; vertex++) {
        if (inside[vertex]) KK_PUSH(pool, members, vertex);
    }
    return members;
}

static void add_least_tight_set(kk_game *game, int a, int b, bool *inside) {
    kk_game_admits(game, a, b);
    for (int i = 0; i < game->board.reached_count; i++) inside[game->board.reached[i]] = true;
}

kk_int_list kk_tight_closure(kk_pool *pool, kk_bar_skeleton graph, int k, int l,
                             const int *vertices, int count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    bool *all = KK_NEW(scratch, bool, graph.edge_count);
    for (int edge = 0; edge < graph.edge_count; edge++) all[edge] = true;
    kk_game game = kk_game_of_basis(scratch, graph, k, l, all);
    bool *inside = KK_NEW(scratch, bool, graph.vertex_count);
    add_least_tight_set(&game, vertices[0], vertices[1], inside);
    for (int i = 2; i < count; i++) {
        if (inside[vertices[i]]) continue;
        add_least_tight_set(&game, vertices[0], vertices[i], inside);
        add_least_tight_set(&game, vertices[1], vertices[i], inside);
    }
    kk_int_list members = list_members(pool, inside, graph.vertex_count);
    kk_pool_free(scratch);
    return members;
}

struct kk_closures {
    kk_pool *pool;
    kk_bar_skeleton graph;
    kk_generic_placement placement; /* tied down, with each bar named by its number */
    /* For each vertex met so far: the forces in all bars under a unit load along each axis. */
    kk_residue **forces;
};

enum { TIE = INT32_MAX }; /* the name of a row that is no bar */

/* A row with one entry, which is a tie while the matrix lacks rank, and afterwards a load. */
static bool add_unit_row(kk_generic_placement *placement, int column) {
    return kk_reducer_add(placement->reducer, &(kk_term){column, {1}}, 1, TIE);
}

kk_closures *kk_closures_new(kk_pool *pool, kk_bar_skeleton graph, int dim) {
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)graph.edge_count * graph.edge_count,
                   "matrix entries");
    kk_closures *closures = KK_NEW(pool, kk_closures, 1);
    *closures =
        (kk_closures){pool, graph, kk_placement_new(pool, graph, (kk_generic_space){dim, 0}),
                      KK_NEW(pool, kk_residue *, graph.vertex_count)};
    kk_generic_placement *placement = &closures->placement;
    for (int edge = 0; edge < graph.edge_count; edge++) {
        if (!kk_placement_add(placement, graph.edges[edge], edge)) kk_fail_by_chance(pool->ctx);
    }
    for (int column = placement->columns - 1; column >= 0; column--) {
        if (kk_reducer_rank(placement->reducer) < placement->columns)
            add_unit_row(placement, column);
    }
    return closures;
}

static const kk_residue *forces_of(kk_closures *closures, int vertex) {
    if (closures->forces[vertex]) return closures->forces[vertex];
    kk_generic_placement *placement = &closures->placement;
    int dim = placement->dim;
    kk_residue *forces = KK_NEW(closures->pool, kk_residue, dim * closures->graph.edge_count);
    for (int axis = 0; axis < dim; axis++) {
        add_unit_row(placement, placement->position[vertex] * dim + axis);
        kk_term_list shares = kk_reducer_shares(placement->reducer);
        for (const kk_term *t = shares.at; t < shares.at + shares.count; t++) {
            if (t->column != TIE) forces[t->column * dim + axis] = t->value.residue;
        }
    }
    return closures->forces[vertex] = forces;
}

typedef struct {
    bool *inside;
    int *members, count;
} vertex_set;

static void include(vertex_set *set, int vertex) {
    if (!set->inside[vertex]) set->members[set->count++] = vertex;
    set->inside[vertex] = true;
}

/* Includes the bars that bear a load which pulls a and b apart. */
static void include_circuit(kk_closures *closures, int a, int b, vertex_set *set) {
    const kk_residue *at_a = forces_of(closures, a), *at_b = forces_of(closures, b);
    const kk_residue *points = closures->placement.points;
    int dim = closures->placement.dim;
    for (int edge = 0; edge < closures->graph.edge_count; edge++) {
        kk_skeleton_edge bar = closures->graph.edges[edge];
        if (set->inside[bar.a] && set->inside[bar.b]) continue;
        kk_residue force = 0;
        for (int k = 0, i = edge * dim; k < dim; k++, i++) {
            kk_residue pull = kk_mod_sub(points[a * dim + k], points[b * dim + k]);
            force = kk_mod_add(force, kk_mod_mul(pull, kk_mod_sub(at_a[i], at_b[i])));
        }
        if (force == 0) continue;
        include(set, bar.a);
        include(set, bar.b);
    }
    kk_work(closures->pool->ctx, 3 * (int64_t)closures->graph.edge_count * dim);
}

static bool is_isostatic(const kk_closures *closures, const vertex_set *set) {
    int64_t bars = 0;
    for (int edge = 0; edge < closures->graph.edge_count; edge++) {
        kk_skeleton_edge bar = closures->graph.edges[edge];
        bars += set->inside[bar.a] && set->inside[bar.b];
    }
    return bars == kk_rigid_rank(set->count, closures->placement.dim);
}

/* A rigid set holds the circuit of each of its pairs. Beyond the plane a circuit need not be rigid
 * itself, so every member in turn is held to the first `dim`, until the count is right. */
kk_int_list kk_closure_of(kk_pool *pool, kk_closures *closures, const int *vertices, int count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int vertex_count = closures->graph.vertex_count;
    vertex_set set = {KK_NEW(scratch, bool, vertex_count), KK_NEW(scratch, int, vertex_count), 0};
    for (int i = 0; i < count; i++) include(&set, vertices[i]);
    for (int i = 1; !is_isostatic(closures, &set); i++) {
        if (i == set.count) kk_fail_by_chance(pool->ctx);
        for (int j = 0; j < i && j < closures->placement.dim; j++)
            include_circuit(closures, set.members[j], set.members[i], &set);
    }
    kk_int_list members = list_members(pool, set.inside, vertex_count);
    kk_pool_free(scratch);
    return members;
}
