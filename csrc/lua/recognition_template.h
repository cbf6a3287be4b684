/* Templates of primitives, read from Lua tables. docs/recognition.md describes the fields. */
#ifndef KIKU_LUA_RECOGNITION_TEMPLATE_H
#define KIKU_LUA_RECOGNITION_TEMPLATE_H

#include "lua/call.h"
#include "primitives/template.h"

/* The result does not point into Lua's memory, except for the texts of its formulas. */
kk_template kkl_template(lua_State *L, int index, kk_pool *pool);

#endif
