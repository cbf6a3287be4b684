/* Solids as Lua objects. */
#ifndef KIKU_LUA_SOLID_H
#define KIKU_LUA_SOLID_H

#include "lua/call.h"
#include "solid/solid.h"

extern const kkl_type kkl_solid_type; /* of a kk_solid */

const kk_brep *kkl_solid_brep(lua_State *L, int index);

#endif
