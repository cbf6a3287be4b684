/* What the files of the linkage binding share. Lua passes points, links and sliders by number. */
#ifndef KIKU_LUA_LINKAGE_H
#define KIKU_LUA_LINKAGE_H

#include "linkage/drive.h"
#include "lua/value.h"

kk_drive *kkl_drive(lua_State *L, int index);

/* From the model at stack index 1 and the list of drivers, or nil, at index 2. */
kk_linkage *kkl_linkage(lua_State *L, kk_pool *pool);
/* A list of the numbers of a linkage's points, as indices. */
int *kkl_point_numbers(lua_State *L, int index, kk_pool *pool, const kk_linkage *linkage,
                       int *count);
/* The list of `count` points on top of the stack. */
kk_vec2 *kkl_points(lua_State *L, kk_pool *pool, int count);
void kkl_push_points(lua_State *L, const kk_vec2 *points, int count);

/* Each adds its functions to the table on top of the stack. */
void kkl_open_balance(lua_State *L);
void kkl_open_family(lua_State *L);
void kkl_open_synthesis(lua_State *L);
void kkl_open_linkage_motion(lua_State *L);

#endif
