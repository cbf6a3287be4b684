/* core.rigidity: generic properties. Each takes a graph of either kind, a dimension and options. */
#include "hierarchy/merges.h"
#include "lua/rigidity_parts.h"
#include "rigidity/circuits.h"
#include "rigidity/components.h"
#include "rigidity/dimension.h"
#include "rigidity/global.h"
#include "rigidity/henneberg.h"
#include "rigidity/hinge.h"
#include "rigidity/layout.h"
#include "rigidity/redundancy.h"
#include "rigidity/sparsity.h"

#include <limits.h>
#include <math.h>

/* Returns the rank, the freedoms and the number of redundant edges. */
static int count(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_either_graph(L, 1);
    kk_generic_space space = kkl_space(L, 2);
    int rank = kk_generic_rank(ctx, graph, space);
    lua_pushinteger(L, rank);
    lua_pushinteger(L, (lua_Integer)kk_full_rank(graph, space.dim) - rank);
    lua_pushinteger(L, graph->edges.count - rank);
    return 3;
}

static int push_edges_where(lua_State *L, const kk_graph *graph, const bool *flags, bool wanted) {
    lua_newtable(L);
    for (int e = 0, found = 0; e < graph->edges.count; e++) {
        if (flags[e] != wanted) continue;
        lua_pushinteger(L, e + 1);
        lua_rawseti(L, -2, ++found);
    }
    return 1;
}

static int redundant_edges(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_either_graph(L, 1);
    kk_basis basis = kk_generic_basis(ctx->scratch, graph, kkl_space(L, 2));
    return push_edges_where(L, graph, basis.independent, false);
}

static int stressed_edges(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_either_graph(L, 1);
    return push_edges_where(L, graph, kk_stressed_edges(ctx->scratch, graph, kkl_space(L, 2)),
                            true);
}

static int circuits(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_either_graph(L, 1);
    kk_groups found = kk_edge_circuits(ctx->scratch, graph, kkl_space(L, 2));
    kkl_push_groups(L, &found, NULL);
    return 1;
}

/* A mechanism in the plane can have many components and few pebbles, and then a finished game
 * searches far for each one. The merges find them while pebbles are still plentiful. */
static kk_groups components_of(kk_pool *pool, kk_graph *graph, kk_generic_space space) {
    if (graph->parallel || space.dim != 2 ||
        kk_generic_rank(pool->ctx, graph, space) == kk_full_rank(graph, 2))
        return kk_rigid_components(pool, graph, space);
    kk_groups bars = kk_edge_ends(pool, kk_graph_skeleton(graph));
    kk_merges merges = kk_merges_of(pool, &bars, graph->vertices.count);
    return kk_root_points(pool, &merges, &bars);
}

static int rigid_components(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_either_graph(L, 1);
    kk_groups found = components_of(ctx->scratch, graph, kkl_space(L, 2));
    kkl_push_groups(L, &found, &graph->vertices);
    return 1;
}

static int bracing(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_either_graph(L, 1);
    kk_groups bars = kk_bracing(ctx->scratch, graph, kkl_space(L, 2));
    kkl_push_groups(L, &bars, &graph->vertices);
    return 1;
}

static int is_linked(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    int a = kkl_vertex(L, 4, graph, "the first vertex"),
        b = kkl_vertex(L, 5, graph, "the second vertex");
    kk_generic_space space = kkl_space(L, 2);
    lua_pushboolean(L,
                    a == b || kk_is_linked(ctx->scratch, graph, space, (kk_skeleton_edge){a, b}));
    return 1;
}

static int linked_pairs(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    kk_groups pairs = kk_linked_pairs(ctx->scratch, graph, kkl_space(L, 2));
    kkl_push_groups(L, &pairs, &graph->vertices);
    return 1;
}

static int max_rigid_dimension(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    int dim = kk_max_rigid_dimension(ctx, kk_graph_skeleton(graph), kkl_space(L, 2).seed);
    if (dim == KK_EVERY_DIMENSION) {
        lua_pushnumber(L, HUGE_VAL);
    } else {
        lua_pushinteger(L, dim);
    }
    return 1;
}

/* The fourth argument says what is lost. */
static kk_loss loss_of(lua_State *L) {
    enum { EDGES, VERTICES, HINGES };
    static const char *const kinds[] = {"edges", "vertices", "hinges", NULL};
    const kk_graph *graph = kkl_either_graph(L, 1);
    kk_generic_space space = kkl_space(L, 2);
    int kind = kkl_word(L, 4, kinds, "the kind of member");
    return (kk_loss){graph, space, kind == HINGES ? kk_hinge_bars(space.dim) : 1, kind == VERTICES};
}

static int weakest(lua_State *L, kk_context *ctx) {
    kk_loss loss = loss_of(L);
    kk_int_list members = {0};
    if (!kk_weakest_members(ctx->scratch, loss, &members)) {
        lua_pushboolean(L, false);
    } else if (loss.vertices) {
        kkl_push_labels(L, &loss.graph->vertices, members.at, members.count);
    } else {
        kkl_push_numbers(L, members.at, members.count);
    }
    return 1;
}

static int losses(lua_State *L) {
    return kkl_field(L, 3, "k") ? kkl_int(L, -1, 0, INT_MAX, "the option 'k'") : 1;
}

/* The loss of one edge has a test of its own, which is certain wherever a count decides. */
static int survives(lua_State *L, kk_context *ctx) {
    kk_loss loss = loss_of(L);
    int k = losses(L);
    lua_pushboolean(L, k == 1 && !loss.vertices && loss.bundle == 1
                           ? kk_is_redundantly_rigid(ctx, kkl_either_graph(L, 1), loss.space)
                           : kk_survives(ctx, loss, k));
    return 1;
}

static int barely_survives(lua_State *L, kk_context *ctx) {
    kk_loss loss = loss_of(L);
    lua_pushboolean(L, kk_barely_survives(ctx, loss, losses(L)));
    return 1;
}

static int is_globally_rigid(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    lua_pushboolean(L, kk_is_globally_rigid(ctx, graph, kkl_space(L, 2)));
    return 1;
}

static int dense_set(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_either_graph(L, 1);
    int k = kkl_int(L, 2, 1, 1000, "k"), l = kkl_int(L, 3, 0, kk_greatest_deficit(k), "l");
    kk_int_list dense = kk_dense_set(ctx->scratch, kk_graph_skeleton(graph), k, l);
    kkl_push_labels(L, &graph->vertices, dense.at, dense.count);
    return 1;
}

static int is_tie_down(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    int ties = kkl_list(L, 2, "the tied vertices"), dim = kkl_dimension(L, 3);
    int *vertices = KK_NEW(ctx->scratch, int, ties);
    for (int i = 0; i < ties; i++) {
        lua_rawgeti(L, 2, i + 1);
        vertices[i] = kkl_vertex(L, -1, graph, "a tied vertex");
        lua_pop(L, 1);
    }
    lua_pushboolean(L, kk_is_tie_down(ctx, vertices, ties, graph->vertices.count, dim));
    return 1;
}

static int henneberg_sequence(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    const kk_henneberg_step *steps = kk_henneberg_sequence(ctx->scratch, graph);
    lua_createtable(L, graph->vertices.count, 0);
    for (int i = 0; i < graph->vertices.count; i++) {
        lua_createtable(L, 0, 3);
        kkl_push_label(L, graph->vertices.at[steps[i].vertex]);
        lua_setfield(L, -2, "vertex");
        kkl_push_labels(L, &graph->vertices, steps[i].neighbours, steps[i].count);
        lua_setfield(L, -2, "neighbours");
        if (steps[i].count == 3) {
            kkl_push_labels(L, &graph->vertices, steps[i].neighbours, 2);
            lua_setfield(L, -2, "split");
        }
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int layout(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_either_graph(L, 1);
    const kk_vec2 *points = kk_graph_layout(ctx->scratch, kk_graph_skeleton(graph));
    lua_newtable(L);
    for (int v = 0; v < graph->vertices.count; v++) {
        kkl_push_label(L, graph->vertices.at[v]);
        kkl_push_vec2(L, points[v]);
        lua_rawset(L, -3);
    }
    return 1;
}

void kkl_open_rigidity_generic(lua_State *L) {
    static const kkl_function functions[] = {
        {"count", count},
        {"redundant_edges", redundant_edges},
        {"stressed_edges", stressed_edges},
        {"circuits", circuits},
        {"rigid_components", rigid_components},
        {"bracing", bracing},
        {"is_linked", is_linked},
        {"linked_pairs", linked_pairs},
        {"max_rigid_dimension", max_rigid_dimension},
        {"weakest", weakest},
        {"survives", survives},
        {"barely_survives", barely_survives},
        {"is_globally_rigid", is_globally_rigid},
        {"dense_set", dense_set},
        {"is_tie_down", is_tie_down},
        {"henneberg_sequence", henneberg_sequence},
        {"layout", layout},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
