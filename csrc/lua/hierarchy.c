/* core.hierarchy: cluster merges. */
#include "hierarchy/merges.h"
#include "lua/module.h"
#include "lua/rigidity.h"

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

void kkl_open_hierarchy(lua_State *L) {
    static const kkl_function functions[] = {{"merges", list_merges}, {NULL, NULL}};
    kkl_register(L, functions);
}
