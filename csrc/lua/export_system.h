/* What a command must know of the system to write many files safely, and plain Lua cannot ask. */
#ifndef KIKU_LUA_EXPORT_SYSTEM_H
#define KIKU_LUA_EXPORT_SYSTEM_H

#include "lua/call.h"

/* Adds inspect, make_folder and on_terminal to the table on top of the stack. */
void kkl_open_export_system(lua_State *L);

#endif
