/* Surfaces as Lua tables: { shape = "plane", origin = {x, y, z} } with `normal`, `axis` (a name or
 * a vector), `across`, `radius`, `slope`, `ring` and `profile` as the shape needs. A patch also has
 * the corners `low` and `high`. */
#ifndef KIKU_LUA_SURFACE_H
#define KIKU_LUA_SURFACE_H

#include "lua/call.h"
#include "solid/surface.h"

extern const char *const kkl_axis_names[];

/* "x", "y", "z" or a vector. */
void kkl_set_axis(lua_State *L, kk_vec3 axis);
/* Reads `shape`, `origin`, `axis` and `across` alone. */
kk_surface kkl_frame(lua_State *L, int index);
/* A stroke of which a profile can be made: no point of a curve is given twice in a row. */
kk_stroke kkl_smooth_stroke(lua_State *L, int index, kk_pool *pool, const char *what);
kk_surface kkl_surface(lua_State *L, int index, kk_pool *pool);
kk_box kkl_box(lua_State *L, int index);
kk_patch kkl_patch(lua_State *L, int index, kk_pool *pool);
kk_patches kkl_patches(lua_State *L, int index, kk_pool *pool);
void kkl_push_patch(lua_State *L, const kk_patch *patch);

#endif
