/* What the files of the linkage binding share. Lua passes points, links and sliders by number. */
#ifndef KIKU_LUA_LINKAGE_H
#define KIKU_LUA_LINKAGE_H

#include "linkage/drive.h"
#include "lua/value.h"

kk_drive *kkl_drive(lua_State *L, int index);

/* Adds the functions for poses and traces to the table on top of the stack. */
void kkl_open_linkage_motion(lua_State *L);

#endif
