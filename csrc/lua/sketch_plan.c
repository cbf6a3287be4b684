/* core.sketch: the plan, and the special-position condition that follows its steps. */
#include "lua/sketch.h"
#include "sketch/special.h"

/* Reading a direction off a drawn segment is no step to the user. */
kkl_steps kkl_steps_of(kk_pool *pool, const kkl_sketch *owner, const kk_plan *plan) {
    const kk_sketch_system *system = plan->system;
    int last = plan->steps.count;
    kkl_steps steps = {
        owner, plan, kk_plan_conditions(pool, plan),
        kk_groups_by_key(pool, system->node_of, system->figure->first_radius, system->origin),
        KK_NEW(pool, int, last + 1)};
    for (int k = 0, number = 0; k <= last; k++) {
        bool is_shown = k == last || plan->steps.at[k].kind != KK_STEP_DIRECTION ||
                        kk_group_size(&steps.conditions, k) > 0;
        if (is_shown) steps.numbers[k] = ++number;
    }
    return steps;
}

static void set_constraints(lua_State *L, const char *name, const kkl_steps *steps, int step) {
    kk_pool *pool = kkl_context(L)->scratch;
    int count = kk_group_size(&steps->conditions, step);
    kk_int_list list = {KK_COPY(pool, int, kk_group(&steps->conditions, step), count), count,
                        count};
    kk_figure_name_constraints(steps->plan->system->figure, &list);
    kkl_push_numbers(L, list.at, list.count);
    lua_setfield(L, -2, name);
    kk_free(pool, list.at);
}

void kkl_set_step(lua_State *L, const kkl_steps *steps, int k) {
    const kk_step *step = steps->plan->steps.at + k;
    lua_newtable(L);
    for (int s = step->first_seat, count = 0; s < step->end_seat; s++) {
        int node = steps->plan->seats.at[s].node;
        if (node >= steps->plan->system->origin) continue;
        for (int i = 0; i < kk_group_size(&steps->members, node); i++) {
            kkl_push_label(L, steps->owner->labels.at[kk_group(&steps->members, node)[i]]);
            lua_rawseti(L, -2, ++count);
        }
    }
    lua_setfield(L, -2, "points");
    set_constraints(L, "constraints", steps, k);
}

static const char *curve_name(const kk_sketch_system *system, kk_sketch_locus locus) {
    if (locus.equation < 0) return "circle";
    const kk_equation *e = system->equations.at + locus.equation;
    int mentions = 0;
    for (int k = 0; k < 4; k++) mentions += e->nodes[k] == locus.point;
    return e->kind == KK_EQUATION_LINE || mentions == 2 ? "line" : "circle";
}

static void push_step(lua_State *L, const kkl_steps *steps, int k) {
    static const char *const kinds[] = {"start", "point", "direction", "attach", "together"};
    const kk_plan *plan = steps->plan;
    const kk_step *step = plan->steps.at + k;
    lua_createtable(L, 0, 8);
    kkl_set_string(L, "kind", kinds[step->kind]);
    kkl_set_int(L, "part", step->cluster + 1);
    kkl_set_bool(L, "constructible", kk_step_is_constructible(plan, step));
    kkl_set_step(L, steps, k);
    kkl_push_numbers(L, plan->parts.at + step->first_part, step->end_part - step->first_part);
    lua_setfield(L, -2, "uses");
    if (step->kind != KK_STEP_POINT) return;
    lua_createtable(L, 2, 0);
    for (int i = 0; i < 2; i++) {
        lua_pushstring(L, curve_name(plan->system, step->loci[i]));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "curves");
}

static int make_plan(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    kk_sketch_solution solution = kkl_sketch_solution(ctx, owner);
    const kk_sketch_solver *solver = kkl_sketch_solver(ctx, owner, &solution);
    const kk_plan *plan = &kk_sketch_builder(solver)->plan;
    kkl_steps steps = kkl_steps_of(ctx->scratch, owner, plan);
    lua_createtable(L, 0, 3);
    kkl_set_int(L, "dof", kk_sketch_freedom(solver));
    set_constraints(L, "loose", &steps, plan->steps.count);
    lua_createtable(L, plan->steps.count, 0);
    for (int k = 0; k < plan->steps.count; k++) {
        if (steps.numbers[k] == 0) continue;
        push_step(L, &steps, k);
        lua_rawseti(L, -2, steps.numbers[k]);
        kk_work(ctx, 500);
    }
    lua_setfield(L, -2, "steps");
    return 1;
}

/* A label, or for a point of contact the number of its tangency in a table. */
static void push_point(lua_State *L, const kkl_sketch *owner, const kk_sketch_figure *figure,
                       const kk_groups *touching, int point) {
    if (point < owner->labels.count) {
        kkl_push_label(L, owner->labels.at[point]);
        return;
    }
    lua_createtable(L, 0, 1);
    kkl_set_int(L, "contact", figure->conditions[kk_group(touching, point)[0]].constraint + 1);
}

static kk_sketch_solver *isostatic_solver(kk_context *ctx, const kkl_sketch *owner) {
    kk_sketch_solver *solver =
        kk_sketch_solver_new(ctx->scratch, kk_figure_of(ctx->scratch, &owner->sketch));
    int surplus = solver->figure.count - solver->rank, freedom = kk_sketch_freedom(solver);
    if (surplus > 0 || freedom > 0)
        kk_fail(
            ctx, "not_isostatic",
            "a pure condition needs a rigid sketch with nothing to spare: the freedom left is %d, "
            "and the equations too many are %d",
            freedom, surplus);
    return solver;
}

/* Each factor is { kind, step, points, constraints, segments }; the x axis is an empty segment. */
static int list_factors(lua_State *L, kk_context *ctx) {
    static const char *const kinds[] = {"cross", "dot", "block"};
    const kkl_sketch *owner = kkl_sketch_argument(L);
    const kk_sketch_solver *solver = isostatic_solver(ctx, owner);
    kk_special_factors factors = kk_special_factors_of(ctx->scratch, solver);
    kkl_steps steps = kkl_steps_of(ctx->scratch, owner, &kk_sketch_builder(solver)->plan);
    kk_groups touching = kk_figure_touching(ctx->scratch, &solver->figure);
    lua_createtable(L, factors.count, 0);
    for (int i = 0; i < factors.count; i++) {
        const kk_special_factor *factor = factors.at + i;
        lua_createtable(L, 0, 5);
        kkl_set_string(L, "kind", kinds[factor->kind]);
        kkl_set_int(L, "step", steps.numbers[factor->step]);
        kkl_set_step(L, &steps, factor->step);
        lua_newtable(L);
        for (int s = 0; s < 2 && factor->kind != KK_SPECIAL_BLOCK; s++) {
            kk_skeleton_edge ends = factor->segments[s];
            lua_newtable(L);
            for (int k = 0; k < 2 && ends.a >= 0; k++) {
                push_point(L, owner, &solver->figure, &touching, k ? ends.b : ends.a);
                lua_rawseti(L, -2, k + 1);
            }
            lua_rawseti(L, -2, s + 1);
        }
        lua_setfield(L, -2, "segments");
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 500);
    }
    return 1;
}

/* (sketch, other): the margins of the sketch's factors at the pose of the other, a copy of it. */
static int list_margins(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    const kkl_sketch *other = kkl_object(L, 2, &kkl_sketch_type, "the position");
    kk_sketch_solver *solver = isostatic_solver(ctx, owner);
    kk_sketch_figure placed = kk_figure_of(ctx->scratch, &other->sketch);
    if (placed.point_count != solver->figure.point_count)
        kk_misuse(ctx, "the points must be just those of the sketch");
    kk_special_factors factors = kk_special_factors_of(ctx->scratch, solver);
    kkl_push_reals(L, kk_special_margins(ctx->scratch, solver, factors, placed.points),
                   factors.count);
    return 1;
}

void kkl_open_sketch_plan(lua_State *L) {
    static const kkl_function functions[] = {
        {"plan", make_plan}, {"factors", list_factors}, {"margins", list_margins}, {NULL, NULL}};
    kkl_register(L, functions);
}
