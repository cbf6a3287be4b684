#include "lua/module.h"

void kkl_open_bracket(lua_State *L) { (void)L; }
