/* What the binding files of core.rigidity share among themselves. */
#ifndef KIKU_LUA_RIGIDITY_PARTS_H
#define KIKU_LUA_RIGIDITY_PARTS_H

#include "lua/rigidity.h"
#include "rigidity/framework.h"

void kkl_open_rigidity_generic(lua_State *L);
void kkl_open_rigidity_framework(lua_State *L);
void kkl_open_rigidity_picture(lua_State *L);

/* The length of a list that has no gap and no other field, which would be passed over. */
int kkl_whole_list(lua_State *L, int index, const char *what, const char *items);

/* `owner` names the point in messages, as in "tie 2". A float makes the points inexact. */
void kkl_read_point(lua_State *L, int index, kk_points *points, int place, const char *owner);
/* Reads a table from label to point. Other keys are passed over. A `dim` of 0 allows any one. */
kk_points kkl_vertex_points(lua_State *L, int index, kk_pool *pool, const kk_labels *vertices,
                            int dim);
/* The field `tolerance` of a table of options, or 0. */
double kkl_rank_tolerance(lua_State *L, int index);

/* An exact number as an integer or a fraction string, and any other as a float. */
void kkl_push_coordinate(lua_State *L, mpq_srcptr value, bool exact);
void kkl_push_coordinates(lua_State *L, mpq_srcptr values, int count, bool exact);
/* A table from label to point. */
void kkl_push_vertex_points(lua_State *L, const kk_labels *vertices, kk_points points);
/* The same for floats that lie end to end. */
void kkl_push_vertex_reals(lua_State *L, const kk_labels *vertices, const double *values, int dim);

/* The framework at index 1. */
kk_framework *kkl_framework(lua_State *L);
/* Pushes a handle that takes over the pool of the framework's graph, and returns 1. */
int kkl_push_framework(lua_State *L, kk_framework framework);

#endif
