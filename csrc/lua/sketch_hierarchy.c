/* core.sketch.hierarchy: the closures of a sketch's constraints, and their order. */
#include "lua/hierarchy.h"
#include "lua/sketch.h"
#include "sketch/closures.h"

static const kkl_type HIERARCHY = {"hierarchy"}; /* a kk_groups of the closures */

static kk_groups *closures_argument(lua_State *L) {
    return kkl_object(L, 1, &HIERARCHY, "the hierarchy");
}

static int new_hierarchy(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    const kk_sketch_solver *solver =
        kk_sketch_solver_new(ctx->scratch, kk_figure_of(ctx->scratch, &owner->sketch));
    if (solver->rank < solver->figure.count)
        kk_fail(ctx, "dependent", "a hierarchy needs independent constraints, and %d are too many",
                solver->figure.count - solver->rank);
    kk_pool *pool = kk_scratch(ctx);
    kk_groups *closures = KK_NEW(pool, kk_groups, 1);
    *closures = kk_constraint_closures(pool, solver);
    kkl_push_object(L, &HIERARCHY, pool, closures);
    return 1;
}

static int size(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushinteger(L, kk_group_count(closures_argument(L)));
    return 1;
}

/* A kk_closure_finder. The closures ascend already, so sorting leaves them as they are. */
static kk_int_list stored_closure(void *closures, int constraint) {
    return (kk_int_list){kk_group(closures, constraint), kk_group_size(closures, constraint), 0};
}

static int closure(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_groups *closures = closures_argument(L);
    int number = kkl_int(L, 2, 1, kk_group_count(closures), "the constraint");
    kk_int_list members = stored_closure(closures, number - 1);
    kkl_push_numbers(L, members.at, members.count);
    return 1;
}

static int list_classes(lua_State *L, kk_context *ctx) {
    kk_groups *closures = closures_argument(L);
    kk_order order =
        kk_order_by_closures(ctx->scratch, kk_group_count(closures), stored_closure, closures);
    kkl_push_order(L, &order, "constraints");
    return 1;
}

void kkl_open_sketch_hierarchy(lua_State *L) {
    static const kkl_function functions[] = {
        {"new", new_hierarchy},    {"size", size}, {"closure", closure},
        {"classes", list_classes}, {NULL, NULL},
    };
    lua_newtable(L);
    kkl_register(L, functions);
    lua_setfield(L, -2, "hierarchy");
}
