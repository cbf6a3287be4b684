#ifndef KIKU_LUA_TRIANGLE_H
#define KIKU_LUA_TRIANGLE_H

#include "lua/compat.h"

/* Adds the functions of the vector triangle to the table on top of the stack. */
void kkl_open_triangle(lua_State *L);

#endif
