#include "lua/module.h"

void kkl_open_sketch(lua_State *L) { (void)L; }
