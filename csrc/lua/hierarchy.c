/* core.hierarchy: cluster merges, and the order of the edges. */
#include "lua/hierarchy.h"

#include "hierarchy/merges.h"
#include "hierarchy/order.h"
#include "lua/module.h"
#include "lua/rigidity.h"

static const kkl_type hierarchy_type = {"hierarchy"};

static void push_part(lua_State *L, const kk_graph *graph, const kk_merges *merges, int merge,
                      int part) {
    int cluster = kk_group(&merges->parts, merge)[part], count = 0;
    const int *joints = kk_part_joints(merges, merge, part, &count);
    lua_createtable(L, 0, 2);
    if (cluster < merges->body_count) {
        kkl_set_int(L, "edge", cluster + 1);
    } else {
        kkl_set_int(L, "merge", cluster - merges->body_count + 1);
    }
    kkl_push_labels(L, &graph->vertices, joints, count);
    lua_setfield(L, -2, "joints");
}

static int list_merges(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    kk_groups bars = kk_edge_ends(ctx->scratch, kk_graph_skeleton(graph));
    kk_merges merges = kk_merges_of(ctx->scratch, &bars, graph->vertices.count);
    lua_createtable(L, merges.count, 0);
    for (int m = 0; m < merges.count; m++) {
        lua_createtable(L, 0, 2);
        kkl_push_labels(L, &graph->vertices, kk_group(&merges.joints, m),
                        kk_group_size(&merges.joints, m));
        lua_setfield(L, -2, "joints");
        lua_createtable(L, kk_group_size(&merges.parts, m), 0);
        for (int i = 0; i < kk_group_size(&merges.parts, m); i++) {
            push_part(L, graph, &merges, m, i);
            lua_rawseti(L, -2, i + 1);
        }
        lua_setfield(L, -2, "parts");
        lua_rawseti(L, -2, m + 1);
        kk_work(ctx, 500);
    }
    return 1;
}

static int new_hierarchy(lua_State *L, kk_context *ctx) {
    kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    kk_pool *pool = kk_scratch(ctx);
    kk_hierarchy *hierarchy = KK_NEW(pool, kk_hierarchy, 1);
    *hierarchy = kk_hierarchy_of(pool, graph);
    kkl_push_object(L, &hierarchy_type, pool, hierarchy);
    return 1;
}

static const kk_hierarchy *self(lua_State *L) {
    return kkl_object(L, 1, &hierarchy_type, "the hierarchy");
}

static int copy_graph(lua_State *L, kk_context *ctx) {
    return kkl_push_graph(L, kk_graph_copy(kk_scratch(ctx), self(L)->graph));
}

static int edge_count(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushinteger(L, self(L)->graph->edges.count);
    return 1;
}

static int closure(lua_State *L, kk_context *ctx) {
    const kk_hierarchy *hierarchy = self(L);
    int edge = kkl_int(L, 2, 1, hierarchy->graph->edges.count, "the edge") - 1;
    kk_int_list edges = kk_closure(ctx->scratch, hierarchy, edge);
    kkl_push_numbers(L, edges.at, edges.count);
    return 1;
}

static int least_rigid(lua_State *L, kk_context *ctx) {
    const kk_hierarchy *hierarchy = self(L);
    int count = kkl_list(L, 2, "the edges"), *given = KK_NEW(ctx->scratch, int, count);
    if (count == 0) kk_misuse(ctx, "the edges must list at least one edge number");
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        given[i] =
            kkl_int(L, -1, 1, hierarchy->graph->edges.count, "item %d of the edges", i + 1) - 1;
        lua_pop(L, 1);
    }
    kk_int_list edges = kk_least_rigid(ctx->scratch, hierarchy, given, count);
    kkl_push_numbers(L, edges.at, edges.count);
    return 1;
}

void kkl_push_order(lua_State *L, const kk_order *order, const char *members) {
    lua_createtable(L, kk_group_count(&order->classes), 0);
    for (int c = 0; c < kk_group_count(&order->classes); c++) {
        lua_createtable(L, 0, 2);
        kkl_push_numbers(L, kk_group(&order->classes, c), kk_group_size(&order->classes, c));
        lua_setfield(L, -2, members);
        kkl_push_numbers(L, kk_group(&order->covers, c), kk_group_size(&order->covers, c));
        lua_setfield(L, -2, "covers");
        lua_rawseti(L, -2, c + 1);
    }
}

static int list_classes(lua_State *L, kk_context *ctx) {
    kk_order order = kk_order_of(ctx->scratch, self(L));
    kkl_push_order(L, &order, "edges");
    return 1;
}

void kkl_open_hierarchy(lua_State *L) {
    static const kkl_function functions[] = {
        {"merges", list_merges},   {"new", new_hierarchy}, {"graph", copy_graph},
        {"size", edge_count},      {"closure", closure},   {"least_rigid", least_rigid},
        {"classes", list_classes}, {NULL, NULL},
    };
    kkl_register(L, functions);
}
