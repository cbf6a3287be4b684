/* core.linkage: forces. */
#include "linkage/balance.h"
#include "lua/linkage.h"

static const kk_vec2 *read_vectors(lua_State *L, const char *name, int count) {
    kkl_field(L, 2, name);
    const kk_vec2 *vectors = kkl_points(L, kkl_context(L)->scratch, count);
    lua_pop(L, 1);
    return vectors;
}

static void set_reals(lua_State *L, const char *name, const double *values, int count) {
    kkl_push_reals(L, values, count);
    lua_setfield(L, -2, name);
}

/* (drive, loads): for each link the list of its pins' forces, with the other results as fields. */
static int balance(lua_State *L, kk_context *ctx) {
    const kk_linkage *linkage = kkl_drive(L, 1)->linkage;
    kkl_list(L, 2, "the loads");
    double *torques = KK_NEW(ctx->scratch, double, linkage->link_count);
    kkl_field(L, 2, "torques");
    kkl_reals(L, -1, torques, linkage->link_count, "the torques");
    kk_loads loads = {.torques = torques};
    loads.pose = read_vectors(L, "pose", linkage->point_count);
    loads.at_points = read_vectors(L, "at_points", linkage->point_count);
    loads.on_links = read_vectors(L, "on_links", linkage->link_count);

    kk_balance found = kk_linkage_balance(ctx->scratch, linkage, &loads);
    lua_newtable(L);
    for (int i = 0; i < linkage->link_count; i++) {
        kkl_push_points(L, found.pins[i], linkage->links[i].count);
        lua_rawseti(L, -2, i + 1);
    }
    set_reals(L, "efforts", found.efforts, linkage->driver_count);
    set_reals(L, "normals", found.normals, linkage->slider_count);
    set_reals(L, "moments", found.moments, linkage->slider_count);
    set_reals(L, "wheel_torques", found.wheel_torques, linkage->gear_count);
    set_reals(L, "wheel_forces", found.wheel_forces, linkage->gear_count);
    kkl_set_int(L, "indeterminate", found.indeterminate);
    return 1;
}

void kkl_open_balance(lua_State *L) {
    static const kkl_function functions[] = {{"balance", balance}, {NULL, NULL}};
    kkl_register(L, functions);
}
