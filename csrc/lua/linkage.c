#include "lua/module.h"
#include "lua/triangle.h"

void kkl_open_linkage(lua_State *L) { kkl_open_triangle(L); }
