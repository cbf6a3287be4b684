/* What the binding of hierarchies shares with that of sketches. */
#ifndef KIKU_LUA_HIERARCHY_H
#define KIKU_LUA_HIERARCHY_H

#include "hierarchy/classes.h"
#include "lua/value.h"

/* A list of classes, each with its `covers`, and its items under the name `members`. */
void kkl_push_order(lua_State *L, const kk_order *order, const char *members);

#endif
