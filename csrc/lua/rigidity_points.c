/* Exact and floating-point coordinates, to and from Lua. */
#include "lua/rigidity_parts.h"

#include "base/number.h"

int kkl_whole_list(lua_State *L, int index, const char *what, const char *items) {
    index = lua_absindex(L, index);
    int count = kkl_list(L, index, "%s", what), keys = 0;
    keys -= kkl_field(L, index, "n"); /* of table.pack */
    lua_pop(L, 1);
    for (lua_pushnil(L); keys <= count && lua_next(L, index); lua_pop(L, 1)) keys++;
    if (keys > count)
        kk_misuse(kkl_context(L), "%s must be a list of %s, with no gap and no other field", what,
                  items);
    return count;
}

static int point_dimension(lua_State *L, int index, const char *owner) {
    int dim = lua_isnil(L, index) ? 0 : kkl_list(L, index, "the point of %s", owner);
    if (dim == 0) kk_misuse(kkl_context(L), "%s has no coordinates", owner);
    kk_check_limit(kkl_context(L), KK_LIMIT_DIMENSION, dim, "dimensions");
    return dim;
}

void kkl_read_point(lua_State *L, int index, kk_points *points, int place, const char *owner) {
    index = lua_absindex(L, index);
    int dim = point_dimension(L, index, owner);
    if (dim != points->dim)
        kk_misuse(kkl_context(L), "%s has %d coordinate%s, but the dimension here is %d", owner,
                  dim, dim == 1 ? "" : "s", points->dim);
    for (int i = 0; i < dim; i++) {
        lua_rawgeti(L, index, i + 1);
        if (!kkl_rational(L, -1, kk_point(*points, place) + i, "coordinate %d of %s", i + 1, owner))
            points->exact = false;
        lua_pop(L, 1);
    }
    kk_work(kkl_context(L), 200);
}

static const char *push_point_of(lua_State *L, int index, kk_label vertex, kk_text *owner) {
    owner->length = 0;
    kk_text_format(owner, "vertex %s", kk_label_quote(vertex).text);
    kkl_push_label(L, vertex);
    lua_rawget(L, index);
    return owner->at;
}

kk_points kkl_vertex_points(lua_State *L, int index, kk_pool *pool, const kk_labels *vertices,
                            int dim) {
    index = lua_absindex(L, index);
    if (!lua_istable(L, index))
        kk_misuse(pool->ctx, "the points must be a table from label to point, not a %s",
                  luaL_typename(L, index));
    kk_text owner = kk_text_new(pool->ctx->scratch);
    if (dim == 0 && vertices->count > 0) {
        dim = point_dimension(L, -1, push_point_of(L, index, vertices->at[0], &owner));
        lua_pop(L, 1);
    }
    kk_points points = kk_points_new(pool, vertices->count, dim ? dim : 2, true);
    for (int v = 0; v < vertices->count; v++) {
        kkl_read_point(L, -1, &points, v, push_point_of(L, index, vertices->at[v], &owner));
        lua_pop(L, 1);
    }
    return points;
}

double kkl_rank_tolerance(lua_State *L, int index) {
    double tolerance = 0;
    if (kkl_field(L, index, "tolerance")) {
        tolerance = kkl_real(L, -1, "the tolerance");
        if (tolerance <= 0 || tolerance >= 1)
            kk_misuse(kkl_context(L), "the tolerance must be between 0 and 1, not %s",
                      kk_real(tolerance).text);
    }
    lua_pop(L, 1);
    return tolerance;
}

void kkl_push_coordinate(lua_State *L, mpq_srcptr value, bool exact) {
    kk_context *ctx = kkl_context(L);
    kk_rational_work(ctx, value);
    if (exact) {
        kkl_push_rational(L, value);
    } else {
        lua_pushnumber(L, kk_rational_to_real(ctx, value) + 0.0);
    }
}

void kkl_push_coordinates(lua_State *L, mpq_srcptr values, int count, bool exact) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        kkl_push_coordinate(L, values + i, exact);
        lua_rawseti(L, -2, i + 1);
    }
    kkl_context(L)->headroom = 0; /* Lua may have taken it */
}

void kkl_push_vertex_points(lua_State *L, const kk_labels *vertices, kk_points points) {
    lua_newtable(L);
    for (int v = 0; v < vertices->count; v++) {
        kkl_push_label(L, vertices->at[v]);
        kkl_push_coordinates(L, kk_point(points, v), points.dim, points.exact);
        lua_rawset(L, -3);
    }
}

void kkl_push_vertex_reals(lua_State *L, const kk_labels *vertices, const double *values, int dim) {
    bool listed = vertices->count > 0 && !vertices->at[0].text;
    lua_createtable(L, listed ? vertices->count : 0, listed ? 0 : vertices->count);
    for (int v = 0; v < vertices->count; v++) {
        kkl_push_label(L, vertices->at[v]);
        kkl_push_reals(L, values + v * dim, dim);
        lua_rawset(L, -3);
        kk_work(kkl_context(L), 50);
    }
}
