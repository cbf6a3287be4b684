/* core.sketch: the questions that leave a sketch as it is. Those that need a solution return false
 * and the failure where there is none. */
#include "lua/rigidity.h"
#include "lua/sketch.h"
#include "sketch/advice.h"
#include "sketch/dependencies.h"
#include "sketch/diagnose.h"
#include "sketch/sensitivity.h"

#include <limits.h>

static const kkl_sketch *sketch_argument(lua_State *L) {
    return kkl_object(L, 1, &kkl_sketch_type, "the sketch");
}

static void set_numbers(lua_State *L, const char *name, kk_int_list list) {
    kkl_push_numbers(L, list.at, list.count);
    lua_setfield(L, -2, name);
}

static void set_constraints(lua_State *L, const char *name, const kk_figure *figure,
                            const kk_groups *by_step, int step) {
    kk_int_list list = {kk_group(by_step, step), kk_group_size(by_step, step), 0};
    kk_figure_name_constraints(figure, &list);
    set_numbers(L, name, list);
}

static void set_dependencies(lua_State *L, const kk_sketch_solver *solver, bool solved) {
    kk_dependencies found = kk_find_dependencies(solver->builder->pool, solver, solved);
    lua_createtable(L, found.count, 0);
    for (int i = 0; i < found.count; i++) {
        lua_createtable(L, 0, 3);
        set_numbers(L, "constraints", found.at[i].constraints);
        set_numbers(L, "given", found.at[i].given);
        kkl_set_bool(L, "consistent", found.at[i].consistent);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "dependencies");
}

/* Reading a direction off a drawn segment is no step to the user. */
static bool is_shown(const kk_plan *plan, const kk_groups *by_step, int step) {
    return plan->steps.at[step].kind != KK_STEP_DIRECTION || kk_group_size(by_step, step) > 0;
}

static void push_failure(lua_State *L, const kk_sketch_solver *solver,
                         const kk_sketch_solution *failure) {
    const kk_builder *b = solver->builder;
    kk_groups by_step = kk_plan_conditions(b->pool, &b->plan);
    int number = 1;
    for (int k = 0; k < failure->step; k++) number += is_shown(&b->plan, &by_step, k);
    lua_createtable(L, 0, 4);
    kkl_set_int(L, "step", number);
    set_numbers(L, "constraints", kk_failure_constraints(b->pool, solver, failure));
    set_dependencies(L, solver, false);
}

int kkl_sketch_unsolved(lua_State *L, const kk_sketch_solver *solver,
                        const kk_sketch_solution *failure) {
    lua_pushboolean(L, false);
    push_failure(L, solver, failure);
    return 2;
}

static kk_sketch_solution solution_of(const kkl_sketch *owner, kk_sketch_solver *solver) {
    if (!owner->solved) return kk_solve_somehow(solver);
    return (kk_sketch_solution){.points = owner->sketch.points, .as_drawn = true};
}

/* (sketch, with_points) */
static int diagnose(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = sketch_argument(L);
    bool with_points = lua_toboolean(L, 2);
    kk_sketch_solver *solver = kk_sketch_solver_of(ctx->scratch, &owner->sketch);
    kk_sketch_solution solution = solution_of(owner, solver);
    kk_groups special = {0};
    if (solution.points) {
        lua_newtable(L);
        set_dependencies(L, solver, true);
        special = kk_special_circuits(ctx->scratch, solver, solution.points);
    } else {
        push_failure(L, solver, &solution);
    }
    kkl_push_groups(L, &special, NULL);
    lua_setfield(L, -2, "special");
    kkl_set_int(L, "dof", kk_shape_freedom(&solver->figure, solver->rank));
    kk_int_list moving = kk_moving_points(ctx->scratch, solver);
    kkl_push_labels(L, &owner->labels, moving.at, moving.count);
    lua_setfield(L, -2, "moving");
    if (with_points) {
        kkl_push_sketch_points(L, owner, solution.points ? solution.points : owner->sketch.points);
        lua_setfield(L, -2, "points");
    }
    return 1;
}

static int list_circuits(lua_State *L, kk_context *ctx) {
    lua_newtable(L);
    set_dependencies(L, kk_sketch_solver_of(ctx->scratch, &sketch_argument(L)->sketch), true);
    return 1;
}

static const char *curve_name(const kk_system *system, kk_locus locus) {
    if (locus.equation < 0) return "circle";
    const kk_equation *e = system->equations.at + locus.equation;
    int mentions = 0;
    for (int k = 0; k < 4; k++) mentions += e->nodes[k] == locus.point;
    return e->kind == KK_EQUATION_LINE || mentions == 2 ? "line" : "circle";
}

static void set_placed_points(lua_State *L, const kkl_sketch *owner, const kk_plan *plan,
                              const kk_step *step) {
    lua_newtable(L);
    for (int s = step->first_seat, count = 0; s < step->end_seat; s++) {
        if (plan->seats.at[s].node >= owner->labels.count) continue;
        kkl_push_label(L, owner->labels.at[plan->seats.at[s].node]);
        lua_rawseti(L, -2, ++count);
    }
    lua_setfield(L, -2, "points");
}

static void push_step(lua_State *L, const kkl_sketch *owner, const kk_builder *b,
                      const kk_groups *by_step, int k) {
    static const char *const kinds[] = {"start", "point", "direction", "attach", "together"};
    const kk_step *step = b->plan.steps.at + k;
    lua_createtable(L, 0, 8);
    kkl_set_string(L, "kind", kinds[step->kind]);
    kkl_set_int(L, "part", step->cluster + 1);
    kkl_set_bool(L, "constructible", kk_step_is_constructible(&b->plan, step));
    set_placed_points(L, owner, &b->plan, step);
    set_constraints(L, "constraints", b->figure, by_step, k);
    kk_int_list parts = {b->plan.parts.at + step->first_part, step->end_part - step->first_part, 0};
    set_numbers(L, "uses", parts);
    if (step->kind != KK_STEP_POINT) return;
    lua_createtable(L, 2, 0);
    for (int i = 0; i < 2; i++) {
        lua_pushstring(L, curve_name(&b->system, step->loci[i]));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "curves");
}

static int make_plan(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = sketch_argument(L);
    const kk_sketch_solver *solver = kk_sketch_solver_of(ctx->scratch, &owner->sketch);
    const kk_builder *b = solver->builder;
    kk_groups by_step = kk_plan_conditions(ctx->scratch, &b->plan);
    lua_createtable(L, 0, 3);
    kkl_set_int(L, "dof", kk_shape_freedom(&solver->figure, solver->rank));
    set_constraints(L, "loose", b->figure, &by_step, b->plan.steps.count);
    lua_createtable(L, b->plan.steps.count, 0);
    for (int k = 0, number = 0; k < b->plan.steps.count; k++) {
        if (!is_shown(&b->plan, &by_step, k)) continue;
        push_step(L, owner, b, &by_step, k);
        lua_rawseti(L, -2, ++number);
        kk_work(ctx, 500);
    }
    lua_setfield(L, -2, "steps");
    return 1;
}

/* A solver whose drawing is a solution, or NULL with the failure pushed. */
static kk_sketch_solver *solved_solver(lua_State *L, kk_context *ctx, const kkl_sketch *owner) {
    kk_sketch_solver *solver = kk_sketch_solver_of(ctx->scratch, &owner->sketch);
    if (owner->solved) return solver;
    kk_sketch_solution solution = kk_solve_somehow(solver);
    if (!solution.points) {
        kkl_sketch_unsolved(L, solver, &solution);
        return NULL;
    }
    kk_figure figure = solver->figure;
    figure.points = solution.points;
    return kk_sketch_solver_new(ctx->scratch, figure);
}

/* (sketch, most) */
static int list_branches(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = sketch_argument(L);
    int most = kkl_int(L, 2, 1, INT_MAX, "the option 'most'");
    kk_sketch_solver *solver = solved_solver(L, ctx, owner);
    if (!solver) return 2;
    kk_vec2 *points = NULL;
    int count = kk_solve_branches(solver, most, &points);
    lua_createtable(L, count, 0);
    for (int i = 0; i < (count ? count : 1); i++) {
        kkl_push_sketch_points(L, owner,
                               count ? points + i * owner->labels.count : solver->figure.points);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

/* (sketch, for_angles): distance constraints, measured on the solution, and that solution. */
static int list_bars(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = sketch_argument(L);
    bool for_angles = lua_toboolean(L, 2);
    const kk_sketch_solver *solver = solved_solver(L, ctx, owner);
    if (!solver) return 2;
    const kk_vec2 *points = solver->figure.points;
    kk_bar_list bars = {0};
    if (!for_angles) {
        bars = kk_completing_bars(ctx->scratch, &solver->figure, points);
    } else if (!kk_bars_for_angles(ctx->scratch, &solver->figure, points, &bars)) {
        kk_fail(ctx, "loose", "no distances can stand for angles between parts that still move");
    }
    lua_createtable(L, bars.count, 0);
    for (int i = 0; i < bars.count; i++) {
        kk_edge bar = bars.at[i];
        double length = kk_distance2(points[bar.a], points[bar.b]);
        if (length == 0)
            kk_fail(ctx, "special", "the points %s and %s fall together",
                    kk_label_quote(owner->labels.at[bar.a]).text,
                    kk_label_quote(owner->labels.at[bar.b]).text);
        kkl_push_sketch_constraint(
            L, owner, &(kk_sketch_constraint){KK_SKETCH_DISTANCE, {bar.a, bar.b}, {length}});
        lua_rawseti(L, -2, i + 1);
    }
    kkl_push_sketch_points(L, owner, points);
    return 2;
}

/* The steps whose margins are below a bound. */
static void set_margins(lua_State *L, const kkl_sketch *owner, kk_sketch_solver *solver,
                        double below) {
    const kk_builder *b = solver->builder;
    int reached = kk_solve_as_drawn(solver->builder, NULL).step;
    kk_groups by_step = kk_plan_conditions(b->pool, &b->plan);
    lua_newtable(L);
    for (int k = 0, number = 0, count = 0; k < reached; k++) {
        number += is_shown(&b->plan, &by_step, k);
        if (b->margins[k] >= below) continue;
        lua_createtable(L, 0, 4);
        kkl_set_int(L, "step", number);
        kkl_set_real(L, "margin", b->margins[k]);
        set_placed_points(L, owner, &b->plan, b->plan.steps.at + k);
        set_constraints(L, "constraints", b->figure, &by_step, k);
        lua_rawseti(L, -2, ++count);
    }
    lua_setfield(L, -2, "warnings");
}

/* The basis conditions that carry the value of a wanted dimension. A nil list wants them all. */
static kk_int_list wanted_conditions(lua_State *L, kk_context *ctx, const kk_sketch *sketch,
                                     const kk_matroid *matroid) {
    bool all = lua_isnil(L, 3), *wanted = KK_NEW(ctx->scratch, bool, sketch->constraint_count);
    for (int k = 1, count = all ? 0 : kkl_list(L, 3, "the option 'dimensions'"); k <= count; k++) {
        lua_rawgeti(L, 3, k);
        wanted[kkl_int(L, -1, 1, sketch->constraint_count, "dimension %d", k) - 1] = true;
        lua_pop(L, 1);
    }
    kk_int_list conditions = {0};
    for (int i = 0; i < matroid->figure->count; i++) {
        const kk_condition *c = matroid->figure->conditions + i;
        bool has_value = c->kind == KK_CONDITION_LENGTH || c->kind == KK_CONDITION_ANGLE ||
                         (c->kind == KK_CONDITION_SIDE &&
                          sketch->constraints[c->constraint].kind != KK_SKETCH_ON_LINE);
        if (has_value && matroid->basis[i] && (all || wanted[c->constraint]))
            KK_PUSH(ctx->scratch, conditions, i);
    }
    return conditions;
}

/* (sketch, margin, dimensions): rates[constraint] lists x and y for each of the labels. */
static int find_sensitivity(lua_State *L, kk_context *ctx) {
    lua_settop(L, 3);
    const kkl_sketch *owner = sketch_argument(L);
    double margin = kkl_real(L, 2, "the option 'margin'");
    kk_sketch_solver *solver = solved_solver(L, ctx, owner);
    if (!solver) return 2;
    kk_sensitivity found = kk_sensitivity_at(ctx->scratch, &solver->figure, solver->figure.points);
    kk_int_list conditions = wanted_conditions(L, ctx, &owner->sketch, &found.matroid);
    bool special = found.matroid.rank < solver->rank;
    int size = 2 * owner->labels.count;
    kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, (double)size * conditions.count, "rates");
    kk_scalar *rates = KK_NEW(ctx->scratch, kk_scalar, size);
    lua_createtable(L, 0, 4);
    kkl_set_bool(L, "special", special);
    set_margins(L, owner, solver, margin);
    kkl_push_labels(L, &owner->labels, NULL, owner->labels.count);
    lua_setfield(L, -2, "labels");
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
        {"diagnose", diagnose}, {"circuits", list_circuits},
        {"plan", make_plan},    {"branches", list_branches},
        {"bars", list_bars},    {"sensitivity", find_sensitivity},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
