/* Patches of surfaces as Lua tables:
 * { shape = "plane"|"cylinder"|"cone"|"sphere"|"torus", origin = {x,y,z}, low = {...}, high = {...}
 * } with `normal`, `axis` ("x", "y" or "z"), `radius`, `slope` and `ring` as the shape needs. */
#ifndef KIKU_LUA_SURFACE_H
#define KIKU_LUA_SURFACE_H

#include "lua/call.h"
#include "solid/surface.h"

extern const char *const kkl_axis_names[];

kk_patch kkl_patch(lua_State *L, int index);
kk_patches kkl_patches(lua_State *L, int index, kk_pool *pool);
void kkl_push_patch(lua_State *L, const kk_patch *patch);

#endif
