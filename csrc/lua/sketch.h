/* The handle of a sketch, shared by the bindings that make it, edit it and question it. */
#ifndef KIKU_LUA_SKETCH_H
#define KIKU_LUA_SKETCH_H

#include "lua/value.h"
#include "sketch/solve.h"

typedef struct {
    kk_pool *pool;
    kk_sketch sketch;
    kk_labels labels, names; /* of the points, and of the curves */
    bool solved;             /* its pose satisfies its constraints */
} kkl_sketch;

extern const kkl_type kkl_sketch_type;

static inline const kkl_sketch *kkl_sketch_argument(lua_State *L) {
    return kkl_object(L, 1, &kkl_sketch_type, "the sketch");
}

/* (points, lines, circles, arcs, constraints, tolerance) */
int kkl_new_sketch(lua_State *L, kk_context *ctx);

/* These two read the value on top of the stack. `number` is that of the constraint, from 1. */
kk_sketch_constraint kkl_read_sketch_constraint(lua_State *L, const kkl_sketch *owner, int number);
void kkl_read_sketch_value(lua_State *L, kk_sketch_constraint *constraint, int number);

kk_vec2 kkl_read_sketch_goal(lua_State *L, int index);

/* A table from label to point. */
void kkl_push_sketch_points(lua_State *L, const kkl_sketch *owner, const kk_vec2 *pose);
/* A table from each circle's name to its radius. */
void kkl_push_sketch_radii(lua_State *L, const kkl_sketch *owner, const kk_vec2 *pose);
/* Sets both in the table on top of the stack, as `points` and `radii`. */
void kkl_set_sketch_pose(lua_State *L, const kkl_sketch *owner, const kk_vec2 *pose);

/* A constraint as the user writes it. */
void kkl_push_sketch_constraint(lua_State *L, const kkl_sketch *owner,
                                const kk_sketch_constraint *c);

/* The sketch's own pose if that is a solution, or else any. */
kk_sketch_solution kkl_sketch_solution(kk_context *ctx, const kkl_sketch *owner);
/* The solver at a solution, or the one that failed. */
kk_sketch_solver *kkl_sketch_solver(kk_context *ctx, const kkl_sketch *owner,
                                    const kk_sketch_solution *solution);

/* Pushes false and { step, constraints, dependencies }. Use as `return kkl_sketch_unsolved(...)`.
 */
int kkl_sketch_unsolved(lua_State *L, const kk_sketch_solution *failure);

/* A plan's steps as the user sees them. */
typedef struct {
    const kkl_sketch *owner;
    const kk_plan *plan;
    kk_groups conditions, members; /* of each step; the points in each place */
    int *numbers;                  /* of each step and of the loose parts, from 1; 0 if not shown */
} kkl_steps;

kkl_steps kkl_steps_of(kk_pool *pool, const kkl_sketch *owner, const kk_plan *plan);
/* Sets `points` and `constraints` in the table on top of the stack. */
void kkl_set_step(lua_State *L, const kkl_steps *steps, int step);

void kkl_open_sketch_reports(lua_State *L);
void kkl_open_sketch_plan(lua_State *L);
void kkl_open_sketch_hierarchy(lua_State *L);

#endif
