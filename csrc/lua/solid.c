#include "lua/module.h"

void kkl_open_solid(lua_State *L) { (void)L; }
