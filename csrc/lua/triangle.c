/* core.linkage: the vector triangle. */
#include "lua/triangle.h"

#include "linkage/triangle.h"
#include "lua/value.h"

static const char *const SIZES[3] = {"a", "b", "c"};
static const char *const ANGLES[3] = {"theta_a", "theta_b", "theta_c"};

static bool read_element(lua_State *L, const char *name, double *value) {
    bool known = kkl_field(L, 1, name);
    *value = known ? kkl_real(L, -1, "the value '%s'", name) : 0;
    lua_pop(L, 1);
    return known;
}

static kk_triangle_knowns read_triangle(lua_State *L, kk_vector_triangle *given) {
    kk_triangle_knowns known;
    kkl_list(L, 1, "the values");
    for (int side = 0; side < 3; side++) {
        known.size[side] = read_element(L, SIZES[side], &given->size[side]);
        known.angle[side] = read_element(L, ANGLES[side], &given->angle[side]);
    }
    return known;
}

static int solve_triangle(lua_State *L, kk_context *ctx) {
    kk_vector_triangle given, solutions[2];
    kk_triangle_knowns known = read_triangle(L, &given);
    int count = kk_triangle_solve(ctx, given, known, kkl_real(L, 2, "the tolerance"), solutions);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_createtable(L, 0, 6);
        for (int side = 0; side < 3; side++) {
            kkl_set_real(L, SIZES[side], solutions[i].size[side]);
            kkl_set_real(L, ANGLES[side], solutions[i].angle[side]);
        }
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int triangle_pattern(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_vector_triangle given;
    lua_pushinteger(L, kk_triangle_pattern(read_triangle(L, &given)));
    return 1;
}

void kkl_open_triangle(lua_State *L) {
    static const kkl_function functions[] = {
        {"triangle", solve_triangle},
        {"pattern", triangle_pattern},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
