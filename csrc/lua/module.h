/* The private C module kiku.core: one table of functions per engine. */
#ifndef KIKU_LUA_MODULE_H
#define KIKU_LUA_MODULE_H

#include "lua/compat.h"

/* Each fills the table on top of the stack. */
void kkl_open_base(lua_State *L);
void kkl_open_console(lua_State *L);
void kkl_open_drawing(lua_State *L);
void kkl_open_recognition(lua_State *L);
void kkl_open_solid(lua_State *L);
void kkl_open_search(lua_State *L);
void kkl_open_export(lua_State *L);
void kkl_open_rigidity(lua_State *L);
void kkl_open_hierarchy(lua_State *L);
void kkl_open_realization(lua_State *L);
void kkl_open_bracket(lua_State *L);
void kkl_open_sketch(lua_State *L);
void kkl_open_linkage(lua_State *L);
void kkl_open_mechanics(lua_State *L);
void kkl_open_scene(lua_State *L);
void kkl_open_assembly(lua_State *L);

KKL_EXPORT int luaopen_kiku_core(lua_State *L);

#endif
