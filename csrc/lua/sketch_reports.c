/* core.sketch: the questions that leave a sketch as it is. Those that need a solution return false
 * and the failure where there is none. */
#include "lua/rigidity.h"
#include "lua/sketch.h"
#include "sketch/advice.h"
#include "sketch/culprits.h"
#include "sketch/dependencies.h"
#include "sketch/diagnose.h"
#include "sketch/sensitivity.h"

#include <limits.h>

static void set_numbers(lua_State *L, const char *name, kk_int_list list) {
    kkl_push_numbers(L, list.at, list.count);
    lua_setfield(L, -2, name);
}

/* Returns whether one conflicts. */
static bool set_dependencies(lua_State *L, const kk_sketch_solver *solver, bool solved) {
    kk_dependencies found = kk_find_dependencies(solver->pool, solver, solved);
    bool conflict = false;
    lua_createtable(L, found.count, 0);
    for (int i = 0; i < found.count; i++) {
        lua_createtable(L, 0, 3);
        set_numbers(L, "constraints", found.at[i].constraints);
        set_numbers(L, "given", found.at[i].given);
        kkl_set_bool(L, "consistent", found.at[i].consistent);
        lua_rawseti(L, -2, i + 1);
        conflict |= !found.at[i].consistent;
    }
    lua_setfield(L, -2, "dependencies");
    return conflict;
}

static void push_failure(lua_State *L, const kk_sketch_solution *failure) {
    const kk_builder *b = kk_sketch_builder(failure->solver);
    const int *numbers = kkl_steps_of(b->pool, NULL, &b->plan).numbers + failure->step;
    while (*numbers == 0) numbers++;
    lua_createtable(L, 0, 4);
    kkl_set_int(L, "step", *numbers);
    if (set_dependencies(L, failure->solver, failure->points != NULL)) return;
    kk_int_list named = kk_failure_constraints(b->pool, failure);
    set_numbers(L, "constraints",
                failure->points ? named
                                : kk_confirm_culprits(b->pool, &failure->solver->figure, named));
}

int kkl_sketch_unsolved(lua_State *L, const kk_sketch_solution *failure) {
    lua_pushboolean(L, false);
    push_failure(L, failure);
    return 2;
}

static void set_moving(lua_State *L, const kkl_sketch *owner, kk_pool *pool, kk_int_list moving) {
    kk_int_list points = {0}, curves = {0};
    for (int i = 0; i < moving.count && moving.at[i] < kk_pose_size(&owner->sketch); i++) {
        if (moving.at[i] < owner->labels.count) {
            KK_PUSH(pool, points, moving.at[i]);
        } else {
            KK_PUSH(pool, curves, moving.at[i] - owner->labels.count);
        }
    }
    kkl_push_labels(L, &owner->labels, points.at, points.count);
    lua_setfield(L, -2, "moving");
    kkl_push_labels(L, &owner->names, curves.at, curves.count);
    lua_setfield(L, -2, "free_radii");
}

/* (sketch, with_pose) */
static int diagnose(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    bool with_pose = lua_toboolean(L, 2);
    kk_sketch_solution solution = kkl_sketch_solution(ctx, owner);
    kk_sketch_solver *solver = kkl_sketch_solver(ctx, owner, &solution);
    kk_groups special = {0};
    if (solution.points) {
        lua_newtable(L);
        set_dependencies(L, solver, true);
        special = kk_special_circuits(ctx->scratch, solver);
    } else {
        push_failure(L, &solution);
    }
    kkl_push_groups(L, &special, NULL);
    lua_setfield(L, -2, "special");
    kkl_set_int(L, "dof", kk_sketch_freedom(solver));
    set_moving(L, owner, ctx->scratch, kk_moving_points(ctx->scratch, solver));
    if (with_pose) kkl_set_sketch_pose(L, owner, solver->figure.points);
    return 1;
}

static int list_circuits(lua_State *L, kk_context *ctx) {
    kk_sketch_figure figure = kk_figure_of(ctx->scratch, &kkl_sketch_argument(L)->sketch);
    lua_newtable(L);
    set_dependencies(L, kk_sketch_solver_new(ctx->scratch, figure), true);
    return 1;
}

/* Returns a solution as { points, radii }. */
static int get_solution(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    kk_sketch_solution solution = kkl_sketch_solution(ctx, owner);
    if (!solution.points) return kkl_sketch_unsolved(L, &solution);
    lua_createtable(L, 0, 2);
    kkl_set_sketch_pose(L, owner, solution.points);
    return 1;
}

/* A solver whose drawing is a solution, or NULL with the failure pushed. */
static kk_sketch_solver *solved_solver(lua_State *L, kk_context *ctx, const kkl_sketch *owner) {
    kk_sketch_solution solution = kkl_sketch_solution(ctx, owner);
    if (solution.points) return kkl_sketch_solver(ctx, owner, &solution);
    kkl_sketch_unsolved(L, &solution);
    return NULL;
}

/* (sketch, most): a list of { points, radii }. */
static int list_branches(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    int most = kkl_int(L, 2, 1, INT_MAX, "the option 'most'");
    kk_sketch_solver *solver = solved_solver(L, ctx, owner);
    if (!solver) return 2;
    kk_vec2 *points = NULL;
    int count = kk_solve_branches(solver, most, &points);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_createtable(L, 0, 2);
        kkl_set_sketch_pose(L, owner, points + (size_t)i * (size_t)solver->figure.point_count);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

/* (sketch, for_angles): { constraints, points, radii }, with dimensions measured on the solution.
 * For angles they follow the sketch's other constraints. */
static int list_dimensions(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    bool for_angles = lua_toboolean(L, 2);
    kk_sketch_solver *solver = solved_solver(L, ctx, owner);
    if (!solver) return 2;
    kk_constraint_list found = {0};
    if (!for_angles) {
        found = kk_completing_dimensions(ctx->scratch, solver);
    } else if (!kk_dimensions_for_angles(ctx->scratch, solver, &found)) {
        kk_fail(ctx, "loose", "no distances can stand for angles between parts that still move");
    }
    lua_createtable(L, 0, 3);
    kkl_set_sketch_pose(L, owner, solver->figure.points);
    lua_createtable(L, found.count, 0);
    int count = 0;
    for (int i = 0; for_angles && i < owner->sketch.constraint_count; i++) {
        if (kk_constraint_is_angle(owner->sketch.constraints + i)) continue;
        kkl_push_sketch_constraint(L, owner, owner->sketch.constraints + i);
        lua_rawseti(L, -2, ++count);
    }
    for (int i = 0; i < found.count; i++) {
        const kk_sketch_constraint *c = found.at + i;
        if (c->kind == KK_SKETCH_DISTANCE && c->values[0] == 0)
            kk_fail(ctx, "special", "the points %s and %s fall together",
                    kk_label_quote(owner->labels.at[c->items[0]]).text,
                    kk_label_quote(owner->labels.at[c->items[1]]).text);
        kkl_push_sketch_constraint(L, owner, c);
        lua_rawseti(L, -2, ++count);
    }
    lua_setfield(L, -2, "constraints");
    return 1;
}

/* The steps whose margins are below a bound. */
static void set_margins(lua_State *L, const kkl_sketch *owner, kk_builder *b, double below) {
    int reached = kk_solve_as_drawn(b, NULL).step;
    kkl_steps steps = kkl_steps_of(b->pool, owner, &b->plan);
    lua_newtable(L);
    for (int k = 0, count = 0; k < reached; k++) {
        if (b->margins[k] >= below || steps.numbers[k] == 0) continue;
        lua_createtable(L, 0, 4);
        kkl_set_int(L, "step", steps.numbers[k]);
        kkl_set_real(L, "margin", b->margins[k]);
        kkl_set_step(L, &steps, k);
        lua_rawseti(L, -2, ++count);
    }
    lua_setfield(L, -2, "warnings");
}

/* The basis conditions that carry the value of a wanted dimension. A nil list wants them all. */
static kk_int_list wanted_conditions(lua_State *L, kk_context *ctx, const kk_matroid *matroid) {
    int total = matroid->figure->sketch->constraint_count;
    bool all = lua_isnil(L, 3), *wanted = KK_NEW(ctx->scratch, bool, total);
    for (int k = 1, count = all ? 0 : kkl_list(L, 3, "the option 'dimensions'"); k <= count; k++) {
        lua_rawgeti(L, 3, k);
        wanted[kkl_int(L, -1, 1, total, "dimension %d", k) - 1] = true;
        lua_pop(L, 1);
    }
    kk_int_list conditions = {0};
    for (int i = 0; i < matroid->figure->count; i++) {
        const kk_sketch_condition *c = matroid->figure->conditions + i;
        if (c->rate != 0 && matroid->basis[i] && (all || wanted[c->constraint]))
            KK_PUSH(ctx->scratch, conditions, i);
    }
    return conditions;
}

/* (sketch, margin, dimensions): rates[constraint] lists x and y for each of the labels, and then a
 * pair that starts with the radius for each of the names. */
static int find_sensitivity(lua_State *L, kk_context *ctx) {
    lua_settop(L, 3);
    const kkl_sketch *owner = kkl_sketch_argument(L);
    double margin = kkl_real(L, 2, "the option 'margin'");
    kk_sketch_solver *solver = solved_solver(L, ctx, owner);
    if (!solver) return 2;
    kk_sensitivity found = kk_sensitivity_of(ctx->scratch, &solver->here);
    kk_int_list conditions = wanted_conditions(L, ctx, &solver->here);
    bool special = solver->here.rank < solver->rank;
    int size = 2 * kk_pose_size(&owner->sketch);
    kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, (double)size * conditions.count, "rates");
    kk_scalar *rates = KK_NEW(ctx->scratch, kk_scalar, 2 * solver->figure.point_count);
    lua_createtable(L, 0, 5);
    kkl_set_bool(L, "special", special);
    set_margins(L, owner, kk_sketch_builder(solver), margin);
    kkl_push_labels(L, &owner->labels, NULL, owner->labels.count);
    lua_setfield(L, -2, "labels");
    kkl_push_labels(L, &owner->names, NULL, owner->sketch.round_count);
    lua_setfield(L, -2, "names");
    lua_newtable(L);
    for (int i = 0; i < conditions.count && !special; i++) {
        kk_sensitivity_rates(&found, ctx, conditions.at[i], rates);
        kkl_push_reals(L, &rates->real, size);
        lua_rawseti(L, -2, solver->figure.conditions[conditions.at[i]].constraint + 1);
    }
    lua_setfield(L, -2, "rates");
    return 1;
}

void kkl_open_sketch_reports(lua_State *L) {
    static const kkl_function functions[] = {
        {"diagnose", diagnose},
        {"circuits", list_circuits},
        {"solution", get_solution},
        {"branches", list_branches},
        {"dimensions", list_dimensions},
        {"sensitivity", find_sensitivity},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
