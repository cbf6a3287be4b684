#include "lua/module.h"

void kkl_open_recognition(lua_State *L) { (void)L; }
