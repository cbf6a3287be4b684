#include "lua/module.h"

void kkl_open_assembly(lua_State *L) { (void)L; }
