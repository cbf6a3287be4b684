/* The handle of a sketch, shared by the bindings that edit it and those that question it. */
#ifndef KIKU_LUA_SKETCH_H
#define KIKU_LUA_SKETCH_H

#include "lua/value.h"
#include "sketch/solve.h"

typedef struct {
    kk_pool *pool;
    kk_sketch sketch;
    kk_labels labels;
    bool solved; /* its points satisfy its constraints */
} kkl_sketch;

extern const kkl_type kkl_sketch_type;

/* A table from label to point. */
void kkl_push_sketch_points(lua_State *L, const kkl_sketch *owner, const kk_vec2 *points);

/* A constraint as the user writes it. */
void kkl_push_sketch_constraint(lua_State *L, const kkl_sketch *owner,
                                const kk_sketch_constraint *c);

/* Pushes false and { step, constraints, dependencies }. Use as `return kkl_sketch_unsolved(...)`.
 */
int kkl_sketch_unsolved(lua_State *L, const kk_sketch_solver *solver,
                        const kk_sketch_solution *failure);

void kkl_open_sketch_reports(lua_State *L);
void kkl_open_sketch_hierarchy(lua_State *L);

#endif
