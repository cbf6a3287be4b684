/* core.realization: counts of realisations, and NAC-colourings. */
#include "lua/module.h"
#include "lua/rigidity.h"
#include "realization/colouring.h"
#include "realization/count.h"

#include <limits.h>

static int count_realizations(lua_State *L, kk_context *ctx) {
    static const char *const ambients[] = {"plane", "sphere", NULL};
    kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    kk_ambient ambient =
        lua_isnoneornil(L, 2) ? KK_IN_PLANE : kkl_word(L, 2, ambients, "the option 'on'");
    kkl_push_integer(L, kk_realization_count(ctx->scratch, graph, ambient));
    return 1;
}

typedef struct {
    lua_State *L; /* has the list on top of its stack; NULL where they are only counted */
    int edge_count, count, most;
} collector;

static void set_edges(const collector *self, const char *name, const int *colours, int colour) {
    lua_newtable(self->L);
    for (int e = 0, count = 0; e < self->edge_count; e++) {
        if (colours[e] != colour) continue;
        lua_pushinteger(self->L, e + 1);
        lua_rawseti(self->L, -2, ++count);
    }
    lua_setfield(self->L, -2, name);
}

static bool collect(void *data, const int *colours) {
    collector *self = data;
    self->count++;
    if (self->L) {
        kk_context *ctx = kkl_context(self->L);
        kk_check_limit(ctx, KK_LIMIT_EDGES, (double)self->count * self->edge_count,
                       "edges in colourings");
        kk_work(ctx, 20 * (int64_t)self->edge_count);
        lua_createtable(self->L, 0, 2);
        set_edges(self, "red", colours, colours[0]);
        set_edges(self, "blue", colours, !colours[0]);
        lua_rawseti(self->L, -2, self->count);
    }
    return self->count < self->most;
}

/* (graph, most): returns the list, or its length. */
static int find_colourings(lua_State *L, kk_context *ctx, bool listed) {
    const kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    int most = lua_isnoneornil(L, 2) ? INT_MAX : kkl_int(L, 2, 1, INT_MAX, "the option 'most'");
    collector found = {listed ? L : NULL, graph->edges.count, 0, most};
    lua_newtable(L);
    kk_visit_nac_colourings(ctx, kk_graph_skeleton(graph), collect, &found);
    if (!listed) lua_pushinteger(L, found.count);
    return 1;
}

static int list_colourings(lua_State *L, kk_context *ctx) { return find_colourings(L, ctx, true); }
static int count_colourings(lua_State *L, kk_context *ctx) {
    return find_colourings(L, ctx, false);
}

void kkl_open_realization(lua_State *L) {
    static const kkl_function functions[] = {
        {"count", count_realizations},
        {"colourings", list_colourings},
        {"colouring_count", count_colourings},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
