#include "lua/module.h"

void kkl_open_scene(lua_State *L) { (void)L; }
