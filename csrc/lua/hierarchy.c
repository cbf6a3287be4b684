#include "lua/module.h"

void kkl_open_hierarchy(lua_State *L) { (void)L; }
