#include "lua/module.h"

void kkl_open_rigidity(lua_State *L) { (void)L; }
