#include "lua/module.h"

void kkl_open_export(lua_State *L) { (void)L; }
