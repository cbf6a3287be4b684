/* Joints in Lua: a table with the public fields, and the joint itself in `_handle`. */
#ifndef KIKU_LUA_JOINT_H
#define KIKU_LUA_JOINT_H

#include "assembly/joint.h"
#include "lua/call.h"

extern const kkl_type kkl_joint_type;

void kkl_push_joint(lua_State *L, const kk_joint *joint);
void kkl_push_wrenches(lua_State *L, const kk_joint *joint);
/* The field `tolerance` of a table of options, which may be nil. */
double kkl_joint_tolerance(lua_State *L, int index);

/* Adds the functions on joints and twists to the table on top of the stack. */
void kkl_open_joints(lua_State *L);

#endif
