/* core.bracket: pure conditions, their positions, and fans. */
#include "bracket/bodies.h"
#include "bracket/closure.h"
#include "bracket/condition.h"
#include "bracket/cover.h"
#include "bracket/figure.h"
#include "bracket/value.h"
#include "lua/bracket.h"
#include "lua/rigidity.h"

/* Either kind of graph, with the dimension that a bar-joint one takes from the next argument. */
static kk_body_bar read_graph(lua_State *L) {
    if (kkl_is_object(L, 1, &kkl_body_bar_type))
        return *(kk_body_bar *)kkl_object(L, 1, &kkl_body_bar_type, "the graph");
    kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    return (kk_body_bar){graph, kkl_dimension(L, 2)};
}

static kk_body_bar read_isostatic_graph(lua_State *L, kk_context *ctx) {
    kk_body_bar read = read_graph(L);
    kk_require_isostatic(ctx, read.graph, (kk_generic_space){read.dim, 1});
    return read;
}

static void push_factor(lua_State *L, const kk_condition *condition, const kk_factor *factor) {
    lua_createtable(L, 0, 5);
    kkl_push_groups(L, &factor->parts, condition->labels);
    lua_setfield(L, -2, "parts");
    kkl_push_labels(L, condition->labels, condition->apexes.at, factor->apex_count);
    lua_setfield(L, -2, "apexes");
    if (factor->irreducible) kkl_set_bool(L, "irreducible", true);
    if (factor->partial) kkl_set_bool(L, "_partial", true);
    kkl_push_object(L, &kkl_polynomial_type, factor->expression->pool, factor->expression);
    lua_setfield(L, -2, "_handle");
}

/* Returns the factors and their source. */
static int factors(lua_State *L, kk_context *ctx) {
    kk_body_bar read = read_isostatic_graph(L, ctx);
    const kk_condition *condition = read.graph->parallel
                                        ? kk_body_bar_condition(ctx->scratch, &read)
                                        : kk_graph_condition(ctx->scratch, read.graph, read.dim);
    lua_createtable(L, condition->factors.count, 0);
    for (int i = 0; i < condition->factors.count; i++) {
        push_factor(L, condition, condition->factors.at + i);
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 500);
    }
    lua_createtable(L, 0, 3);
    kkl_set_int(L, "dim", read.dim);
    kkl_set_bool(L, "bars", read.graph->parallel);
    kk_graph *copy = kk_graph_copy(kk_scratch(ctx), read.graph);
    if (copy->parallel) {
        kkl_push_body_bar(L, copy, read.dim);
    } else {
        kkl_push_graph(L, copy);
    }
    lua_setfield(L, -2, "graph");
    return 2;
}

/* The vertices that a factor's labels stand for, which for bodies are the ends of bars. */
static kk_int_list vertices_under(kk_pool *pool, const kk_graph *graph, const kk_labels *labels) {
    kk_int_list vertices = {0};
    for (int i = 0; i < labels->count; i++) {
        kk_label label = labels->at[i];
        bool is_bar = !label.text && label.number >= 1 && label.number <= graph->edges.count;
        int found = graph->parallel ? is_bar - 1 : kk_labels_find(&graph->vertices, label);
        if (found < 0) kk_misuse(pool->ctx, "the factor belongs to another graph");
        if (graph->parallel) KK_PUSH(pool, vertices, graph->edges.at[label.number - 1].a);
        KK_PUSH(pool, vertices, graph->parallel ? graph->edges.at[label.number - 1].b : found);
    }
    if (vertices.count < 2) kk_misuse(pool->ctx, "the polynomial is no factor");
    return vertices;
}

/* Returns the vertices and the edges of the least isostatic subgraph under a factor, and under the
 * parts, if those follow. */
static int substructure(lua_State *L, kk_context *ctx) {
    kk_body_bar read = read_graph(L);
    const kk_expression *factor = kkl_object(L, 3, &kkl_polynomial_type, "the factor");
    kk_pool *pool = ctx->scratch;
    kk_bar_skeleton graph = kk_graph_skeleton(read.graph);
    kk_int_list seed = vertices_under(pool, read.graph, &factor->labels), edges = {0};
    for (int i = 1, count = lua_istable(L, 4) ? kkl_list(L, 4, "the parts") : 0; i <= count;
         i++, lua_pop(L, 1)) {
        lua_rawgeti(L, 4, i);
        for (int j = kkl_list(L, -1, "part %d", i); j > 0; j--, lua_pop(L, 1)) {
            lua_rawgeti(L, -1, j);
            KK_PUSH(pool, seed, kkl_vertex(L, -1, read.graph, "a joint"));
        }
    }
    int k = 0, l = 0;
    kk_int_list vertices =
        kk_deciding_count(read.graph, read.dim, &k, &l)
            ? kk_tight_closure(pool, graph, k, l, seed.at, seed.count)
            : kk_closure_of(pool, kk_closures_new(pool, graph, read.dim), seed.at, seed.count);
    bool *inside = KK_NEW(pool, bool, graph.vertex_count);
    for (int i = 0; i < vertices.count; i++) inside[vertices.at[i]] = true;
    for (int edge = 0; edge < graph.edge_count; edge++) {
        if (inside[graph.edges[edge].a] && inside[graph.edges[edge].b]) KK_PUSH(pool, edges, edge);
    }
    kkl_push_labels(L, &read.graph->vertices, vertices.at, vertices.count);
    kkl_push_numbers(L, edges.at, edges.count);
    return 2;
}

/* The arguments from 2 on are the places, the dimension, and whether the labels are bars. */
static kk_bracket_figure read_figure(lua_State *L, kk_pool *pool, const kk_expression *factor) {
    int dim = kkl_dimension(L, 3), ends = lua_toboolean(L, 4) ? 2 : 1;
    kk_bracket_figure figure = {kk_points_new(pool, factor->labels.count * ends, dim, true),
                                ends == 2};
    if (!factor->lazy || factor->lazy->rank != kk_figure_rank(&figure))
        kk_misuse(pool->ctx, "the polynomial is no factor of a condition in dimension %d", dim);
    kkl_list(L, 2, figure.bars ? "the bars" : "the points");
    for (int i = 0; i < factor->labels.count; i++) {
        kk_label label = factor->labels.at[i];
        int length = kkl_place_of(L, 2, figure.bars ? "bar" : "point", label);
        if (figure.bars && length != 2)
            kk_misuse(pool->ctx, "the bar %s must have 2 ends, not %d", kk_label_quote(label).text,
                      length);
        for (int end = 0; end < ends; end++) {
            if (figure.bars) lua_rawgeti(L, -1, end + 1);
            figure.points.exact &= kkl_coordinates(L, kk_point(figure.points, i * ends + end), dim,
                                                   figure.bars ? "end of bar" : "point", label);
            if (figure.bars) lua_pop(L, 1);
        }
        lua_pop(L, 1);
    }
    return figure;
}

/* Whether a factor is zero, or "inexact" where a coordinate is a float. */
static int is_zero_at(lua_State *L, kk_context *ctx) {
    const kk_expression *factor = kkl_object(L, 1, &kkl_polynomial_type, "the factor");
    kk_bracket_figure figure = read_figure(L, ctx->scratch, factor);
    if (figure.points.exact) {
        lua_pushboolean(L, kk_expression_is_zero(factor, kk_figure_vectors(ctx->scratch, &figure)));
    } else {
        lua_pushliteral(L, "inexact");
    }
    return 1;
}

/* Returns the nearness, and the usual tolerance for it. */
static int nearness(lua_State *L, kk_context *ctx) {
    const kk_expression *factor = kkl_object(L, 1, &kkl_polynomial_type, "the factor");
    kk_bracket_figure figure = read_figure(L, ctx->scratch, factor);
    kk_nearness found = kk_factor_nearness(factor, &figure);
    lua_pushnumber(L, found.distance);
    lua_pushnumber(L, found.tolerance);
    return 2;
}

/* The product of a list of factors. */
static int value_at(lua_State *L, kk_context *ctx) {
    mpq_ptr product = kk_rationals(ctx->scratch, 2), value = product + 1;
    kk_pool *scratch = kk_scratch(ctx);
    bool exact = true;
    kk_mpq_set_si(ctx, product, 1, 1);
    for (int i = 1, count = kkl_list(L, 1, "the factors"); i <= count; i++) {
        lua_rawgeti(L, 1, i);
        const kk_expression *factor = kkl_object(L, -1, &kkl_polynomial_type, "a factor");
        kk_bracket_figure figure = read_figure(L, scratch, factor);
        mpq_srcptr vectors = kk_figure_vectors(scratch, &figure);
        (figure.points.exact ? kk_expression_value : kk_expression_rough_value)(factor, vectors,
                                                                                value);
        exact &= figure.points.exact;
        kk_mpq_mul(ctx, product, product, value);
        kk_rational_work(ctx, product);
        kk_pool_clear(scratch);
        lua_pop(L, 1);
    }
    kkl_push_value(L, product, exact);
    return 1;
}

typedef struct {
    lua_State *L;
    const kk_block_matrix *matrix;
    int ground, count;
    bool all;
} fan_list;

static bool push_fan(void *data, const int *chosen, int sign) {
    fan_list *list = data;
    lua_createtable(list->L, list->matrix->rows, 1);
    for (int bar = 0; bar < list->matrix->rows; bar++) {
        int block = list->matrix->entries[chosen[bar]].block;
        lua_pushinteger(list->L, block + (block >= list->ground) + 1);
        lua_rawseti(list->L, -2, bar + 1);
    }
    kkl_set_int(list->L, "sign", sign);
    lua_rawseti(list->L, -2, ++list->count);
    return list->all;
}

/* One fan or all, each as its sign and the number of the body that takes each bar. */
static int fans(lua_State *L, kk_context *ctx) {
    kkl_object(L, 1, &kkl_body_bar_type, "the graph");
    kk_body_bar read = read_isostatic_graph(L, ctx);
    int ground = lua_isnoneornil(L, 2) ? 0 : kkl_vertex(L, 2, read.graph, "the ground");
    kk_block_matrix matrix = kk_fan_matrix(ctx->scratch, kk_graph_skeleton(read.graph),
                                           kk_body_freedoms(read.dim), ground);
    fan_list list = {L, &matrix, ground, 0, lua_toboolean(L, 3)};
    if (list.all) kk_laplace_check(ctx, &matrix);
    lua_newtable(L);
    kk_laplace_visit(ctx, &matrix, push_fan, &list);
    return 1;
}

/* The cycles of the directed edges {tail, head}, whose ends are numbers up to the second argument.
 */
static int cycles(lua_State *L, kk_context *ctx) {
    int count = kkl_list(L, 1, "the edges"), nodes = kkl_int(L, 2, 0, count + 1, "the node count");
    kk_skeleton_edge *edges = KK_NEW(ctx->scratch, kk_skeleton_edge, count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        kkl_list(L, -1, "an edge");
        lua_rawgeti(L, -1, 1);
        lua_rawgeti(L, -2, 2);
        edges[i] = (kk_skeleton_edge){kkl_int(L, -2, 1, nodes, "a tail") - 1,
                                      kkl_int(L, -1, 1, nodes, "a head") - 1};
        lua_pop(L, 3);
    }
    kk_groups found =
        kk_directed_cycles(ctx->scratch, (kk_bar_skeleton){nodes, count, edges, false});
    kkl_push_groups(L, &found, NULL);
    return 1;
}

/* Returns the bodies, and the vertices that are in none. */
static int cover(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    int count = graph->vertices.count;
    int *body_of = kk_cover_with_bodies(ctx->scratch, kk_graph_skeleton(graph));
    kk_groups by_name = kk_groups_by_key(ctx->scratch, body_of, count, count), bodies = {0};
    kk_int_list left = {0};
    for (int vertex = 0; vertex < count; vertex++) {
        if (body_of[vertex] < 0) KK_PUSH(ctx->scratch, left, vertex);
        if (body_of[vertex] == vertex)
            kk_group_add(ctx->scratch, &bodies, kk_group(&by_name, vertex),
                         kk_group_size(&by_name, vertex));
    }
    kkl_push_groups(L, &bodies, &graph->vertices);
    kkl_push_labels(L, &graph->vertices, left.at, left.count);
    return 2;
}

void kkl_open_conditions(lua_State *L) {
    static const kkl_function functions[] = {
        {"factors", factors},
        {"substructure", substructure},
        {"is_zero_at", is_zero_at},
        {"nearness", nearness},
        {"value_at", value_at},
        {"fans", fans},
        {"cover", cover},
        {"cycles", cycles},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
