#include "lua/module.h"

void kkl_open_linkage(lua_State *L) { (void)L; }
