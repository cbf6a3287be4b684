/* The handles of the rigidity engine, and what its bindings share with those built on it. */
#ifndef KIKU_LUA_RIGIDITY_H
#define KIKU_LUA_RIGIDITY_H

#include "lua/value.h"
#include "rigidity/generic.h"

extern const kkl_type kkl_graph_type;    /* a kk_graph */
extern const kkl_type kkl_body_bar_type; /* a kk_body_bar */

/* The graph of either kind of handle. */
kk_graph *kkl_either_graph(lua_State *L, int index);
/* Each pushes a handle that takes over the graph's pool, and returns 1. */
int kkl_push_graph(lua_State *L, kk_graph *graph);
int kkl_push_body_bar(lua_State *L, kk_graph *graph, int dim);

/* A dimension within the limit; nil is 2. */
int kkl_dimension(lua_State *L, int index);
/* The dimension at `index`, and the field `seed` of the options after it. */
kk_generic_space kkl_space(lua_State *L, int index);

/* The vertex that has the label at `index`; any other label is misuse. */
int kkl_vertex(lua_State *L, int index, const kk_graph *graph, const char *what);
/* A list of lists: of labels, or of numbers from 1 where `labels` is NULL. */
void kkl_push_groups(lua_State *L, const kk_groups *groups, const kk_labels *labels);

#endif
