#include "lua/module.h"

void kkl_open_drawing(lua_State *L) { (void)L; }
