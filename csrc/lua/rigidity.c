/* core.rigidity: making, reading and editing graphs. */
#include "lua/rigidity.h"

#include "lua/module.h"
#include "lua/rigidity_parts.h"
#include "rigidity/edge_list.h"
#include "rigidity/formats.h"
#include "rigidity/henneberg.h"
#include "rigidity/hinge.h"
#include "rigidity/plane.h"

#include <limits.h>
#include <stdio.h>

const kkl_type kkl_graph_type = {"graph"};
const kkl_type kkl_body_bar_type = {"body-bar graph"};

kk_graph *kkl_either_graph(lua_State *L, int index) {
    if (!kkl_is_object(L, index, &kkl_body_bar_type))
        return kkl_object(L, index, &kkl_graph_type, "the graph");
    return ((kk_body_bar *)kkl_object(L, index, &kkl_body_bar_type, "the graph"))->graph;
}

int kkl_dimension(lua_State *L, int index) {
    if (lua_isnoneornil(L, index)) return 2;
    int dim = kkl_int(L, index, 1, 1000, "the dimension");
    kk_check_limit(kkl_context(L), KK_LIMIT_DIMENSION, dim, "dimensions");
    return dim;
}

kk_generic_space kkl_space(lua_State *L, int index) {
    kk_generic_space space = {kkl_dimension(L, index), 1};
    if (kkl_field(L, index + 1, "seed"))
        space.seed = (uint64_t)kkl_int(L, -1, 0, INT_MAX, "the option 'seed'");
    lua_pop(L, 1);
    return space;
}

int kkl_vertex(lua_State *L, int index, const kk_graph *graph, const char *what) {
    kk_label label = kkl_label(L, index, "%s", what);
    int vertex = kk_labels_find(&graph->vertices, label);
    if (vertex < 0)
        kk_misuse(graph->pool->ctx, "%s is %s, which is not in the graph", what,
                  kk_label_quote(label).text);
    return vertex;
}

void kkl_push_groups(lua_State *L, const kk_groups *groups, const kk_labels *labels) {
    lua_createtable(L, kk_group_count(groups), 0);
    for (int i = 0; i < kk_group_count(groups); i++) {
        if (labels) {
            kkl_push_labels(L, labels, kk_group(groups, i), kk_group_size(groups, i));
        } else {
            kkl_push_numbers(L, kk_group(groups, i), kk_group_size(groups, i));
        }
        lua_rawseti(L, -2, i + 1);
    }
}

static void read_vertices(lua_State *L, int index, kk_graph *graph) {
    int count = kkl_list(L, index, "the vertices");
    kk_check_limit(graph->pool->ctx, KK_LIMIT_VERTICES, count, "vertices");
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, index, i + 1);
        int vertex = kk_graph_vertex(graph, kkl_label(L, -1, "vertex %d", i + 1));
        if (vertex != i)
            kk_misuse(graph->pool->ctx, "the vertex %s is listed twice",
                      kk_vertex_name(graph, vertex).text);
        lua_pop(L, 1);
        kk_work(graph->pool->ctx, 50);
    }
}

static kk_graph *read_graph(lua_State *L, kk_context *ctx, int edges, int vertices, bool parallel) {
    kk_graph *graph = kk_graph_new(kk_scratch(ctx), parallel);
    int count = kkl_list(L, edges, "the edges");
    kk_graph_reserve(graph, count);
    kkl_whole_list(L, edges, "the edges", "pairs, such as {{1, 2}, {2, 3}}");
    if (!lua_isnoneornil(L, vertices)) read_vertices(L, vertices, graph);
    for (int e = 1; e <= count; e++) {
        lua_rawgeti(L, edges, e);
        int size = kkl_list(L, -1, "edge %d", e);
        if (size != 2) kk_misuse(ctx, "edge %d must have 2 ends, not %d", e, size);
        lua_rawgeti(L, -1, 1);
        lua_rawgeti(L, -2, 2);
        int a = kk_graph_vertex(graph, kkl_label(L, -2, "the first end of edge %d", e));
        int b = kk_graph_vertex(graph, kkl_label(L, -1, "the second end of edge %d", e));
        lua_pop(L, 3);
        kk_graph_join(graph, a, b);
        kk_work(ctx, 100);
    }
    return graph;
}

int kkl_push_graph(lua_State *L, kk_graph *graph) {
    kkl_push_object(L, &kkl_graph_type, graph->pool, graph);
    return 1;
}

int kkl_push_body_bar(lua_State *L, kk_graph *graph, int dim) {
    kk_body_bar *body_bar = KK_NEW(graph->pool, kk_body_bar, 1);
    *body_bar = (kk_body_bar){graph, dim};
    kkl_push_object(L, &kkl_body_bar_type, graph->pool, body_bar);
    return 1;
}

static int new_graph(lua_State *L, kk_context *ctx) {
    return kkl_push_graph(L, read_graph(L, ctx, 1, 2, false));
}

static int new_body_bar(lua_State *L, kk_context *ctx) {
    int dim = kkl_dimension(L, 2);
    return kkl_push_body_bar(L, read_graph(L, ctx, 1, 3, true), dim);
}

static int new_body_hinge(lua_State *L, kk_context *ctx) {
    int dim = kkl_dimension(L, 2);
    if (dim < 2) kk_misuse(ctx, "a hinge needs a dimension of 2 or more");
    return kkl_push_body_bar(
        L, kk_hinges_as_bars(kk_scratch(ctx), read_graph(L, ctx, 1, 3, true), dim), dim);
}

/* (body-hinge graph, the points of its hinges): the ends of the bars that stand for them. */
static int hinge_bar_ends(lua_State *L, kk_context *ctx) {
    const kk_body_bar *given = kkl_object(L, 1, &kkl_body_bar_type, "the graph");
    int dim = given->dim, count = given->graph->edges.count / kk_hinge_bars(dim);
    int listed = kkl_list(L, 2, "the places of the hinges");
    if (listed != count)
        kk_misuse(ctx, "there are places for %d hinges, but %d hinges", listed, count);
    kk_points points = kk_points_new(ctx->scratch, count * (dim - 1), dim, true);
    for (int h = 0; h < count; h++, lua_settop(L, 2)) {
        char owner[48];
        (void)snprintf(owner, sizeof owner, "%shinge %d", dim > 2 ? "a point of " : "", h + 1);
        lua_rawgeti(L, 2, h + 1);
        if (dim > 2 && kkl_list(L, 3, "hinge %d", h + 1) != dim - 1)
            kk_misuse(ctx, "hinge %d must be given by %d points", h + 1, dim - 1);
        for (int i = 0; i < dim - 1; i++, lua_settop(L, 3)) {
            if (dim > 2) lua_rawgeti(L, 3, i + 1);
            kkl_read_point(L, -1, &points, h * (dim - 1) + i, owner);
        }
    }
    kk_points ends = kk_hinge_bar_ends(ctx->scratch, points);
    lua_createtable(L, ends.count / 2, 0);
    for (int end = 0; end < ends.count; end++) {
        if (end % 2 == 0) lua_createtable(L, 2, 0);
        kkl_push_coordinates(L, kk_point(ends, end), dim, ends.exact);
        lua_rawseti(L, -2, end % 2 + 1);
        if (end % 2) lua_rawseti(L, -2, end / 2 + 1);
    }
    return 1;
}

/* (vertex count, edge count, earlier): a graph on 1 to n, where earlier(v) returns the vertices
 * before v that it is joined to, as ranges: first, last, first, last, ... */
static int new_numbered_graph(lua_State *L, kk_context *ctx) {
    kk_graph_check_size(ctx, kkl_real(L, 1, "the vertex count"), kkl_real(L, 2, "the edge count"));
    kk_graph *graph = kk_graph_new(kk_scratch(ctx), false);
    kk_graph_reserve(graph, kkl_int(L, 2, 0, INT_MAX, "the edge count"));
    for (int v = 1, count = kkl_int(L, 1, 0, INT_MAX, "the vertex count"); v <= count; v++) {
        lua_settop(L, 3);
        lua_pushvalue(L, 3);
        lua_pushinteger(L, v);
        kk_graph_vertex(graph, kkl_label(L, -1, "a vertex"));
        lua_call(L, 1, LUA_MULTRET);
        for (int range = 4; range < lua_gettop(L); range += 2) {
            int last = kkl_int(L, range + 1, 0, v - 1, "a neighbour");
            for (int w = kkl_int(L, range, 1, v, "a neighbour"); w <= last; w++) {
                kk_graph_join(graph, w - 1, v - 1);
                kk_work(ctx, 50);
            }
        }
        kk_work(ctx, 200);
    }
    return kkl_push_graph(L, graph);
}

static int random_isostatic(lua_State *L, kk_context *ctx) {
    int count = kkl_int(L, 1, 0, INT_MAX, "the number of vertices");
    return kkl_push_graph(L, kk_random_isostatic(kk_scratch(ctx), count, kkl_space(L, 2)));
}

static int parse_graph6(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *bytes = kkl_string(L, 1, &length, "the graph6 text");
    return kkl_push_graph(L, kk_graph6_parse(kk_scratch(ctx), bytes, length));
}

static int parse_edge_list(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *bytes = kkl_string(L, 1, &length, "the edge list");
    kk_header header = lua_toboolean(L, 2) ? KK_HEADER_PRESENT : KK_HEADER_ABSENT;
    if (lua_isnoneornil(L, 2)) header = KK_HEADER_UNKNOWN;
    return kkl_push_graph(L, kk_edge_list_parse(kk_scratch(ctx), bytes, length, header));
}

static int write_graph6(lua_State *L, kk_context *ctx) {
    kk_text text = kk_graph6_text(ctx->scratch, kkl_object(L, 1, &kkl_graph_type, "the graph"));
    lua_pushlstring(L, text.at, text.length);
    return 1;
}

static int copy_graph(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    return kkl_push_graph(L, kk_graph_copy(kk_scratch(ctx), graph));
}

static int dimension(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushinteger(L, ((kk_body_bar *)kkl_object(L, 1, &kkl_body_bar_type, "the graph"))->dim);
    return 1;
}

static int size(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_graph *graph = kkl_either_graph(L, 1);
    lua_pushinteger(L, graph->vertices.count);
    lua_pushinteger(L, graph->edges.count);
    return 2;
}

static int list_vertices(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_graph *graph = kkl_either_graph(L, 1);
    kkl_push_labels(L, &graph->vertices, NULL, graph->vertices.count);
    return 1;
}

static int list_edges(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_either_graph(L, 1);
    kk_groups ends = kk_edge_ends(ctx->scratch, kk_graph_skeleton(graph));
    kkl_push_groups(L, &ends, &graph->vertices);
    return 1;
}

static int edge_between(lua_State *L, const kk_graph *graph) {
    int a = kkl_vertex(L, 2, graph, "the first end");
    return kk_graph_edge(graph, a, kkl_vertex(L, 3, graph, "the second end"));
}

static int find_edge(lua_State *L, kk_context *ctx) {
    (void)ctx;
    int edge = edge_between(L, kkl_object(L, 1, &kkl_graph_type, "the graph"));
    if (edge < 0) {
        lua_pushnil(L);
    } else {
        lua_pushinteger(L, edge + 1);
    }
    return 1;
}

static int add_vertex(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_graph *graph = kkl_object_to_change(L, 1, &kkl_graph_type, "the graph");
    int before = graph->vertices.count;
    kk_graph_add_vertex(graph, kkl_label(L, 2, "the vertex"));
    lua_pushboolean(L, graph->vertices.count > before);
    return 1;
}

static int add_edge(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_graph *graph = kkl_object_to_change(L, 1, &kkl_graph_type, "the graph");
    kk_label a = kkl_label(L, 2, "the first end");
    lua_pushboolean(L, kk_graph_add_edge(graph, a, kkl_label(L, 3, "the second end")));
    return 1;
}

static int remove_edge(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_object_to_change(L, 1, &kkl_graph_type, "the graph");
    int edge = edge_between(L, graph);
    if (edge < 0)
        kk_misuse(ctx, "no edge joins %s and %s", kk_label_quote(kkl_label(L, 2, "an end")).text,
                  kk_label_quote(kkl_label(L, 3, "an end")).text);
    lua_pushboolean(L, kk_graph_remove_edge(graph, edge));
    return 1;
}

void kkl_open_rigidity(lua_State *L) {
    static const kkl_function functions[] = {
        {"graph", new_graph},
        {"body_bar", new_body_bar},
        {"body_hinge", new_body_hinge},
        {"hinge_bar_ends", hinge_bar_ends},
        {"numbered_graph", new_numbered_graph},
        {"random_isostatic", random_isostatic},
        {"parse_graph6", parse_graph6},
        {"parse_edge_list", parse_edge_list},
        {"graph6", write_graph6},
        {"copy", copy_graph},
        {"dimension", dimension},
        {"size", size},
        {"vertices", list_vertices},
        {"edges", list_edges},
        {"find_edge", find_edge},
        {"add_vertex", add_vertex},
        {"add_edge", add_edge},
        {"remove_edge", remove_edge},
        {NULL, NULL},
    };
    kkl_register(L, functions);
    kkl_open_rigidity_generic(L);
    kkl_open_rigidity_framework(L);
    kkl_open_rigidity_picture(L);
}
