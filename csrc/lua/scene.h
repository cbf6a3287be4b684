/* What the two files of core.scene share. */
#ifndef KIKU_LUA_SCENE_H
#define KIKU_LUA_SCENE_H

#include "lua/value.h"
#include "scene/scene.h"

extern const kkl_type kkl_scene_type;

/* The live node whose label is at the index. */
int kkl_scene_node(lua_State *L, int index, const kk_scene *scene, const char *what);
/* The same for a node that must be a point. */
int kkl_scene_point(lua_State *L, int index, const kk_scene *scene);
/* Sorts the constraint nodes, drops repeats, and pushes their numbers. */
void kkl_push_constraints(lua_State *L, const kk_scene *scene, kk_int_list *constraints);

/* Adds the functions that only read a scene to the table on top of the stack. */
void kkl_open_scene_queries(lua_State *L);

#endif
