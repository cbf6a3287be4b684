/* core.sketch: showing and changing a sketch. */
#include "lua/sketch.h"

#include "lua/module.h"

#include <string.h>

const kkl_type kkl_sketch_type = {"sketch"};

void kkl_push_sketch_points(lua_State *L, const kkl_sketch *owner, const kk_vec2 *points) {
    int count = owner->labels.count, listed = 0;
    while (listed < count && !owner->labels.at[listed].text &&
           owner->labels.at[listed].number == listed + 1)
        listed++;
    lua_createtable(L, listed, count - listed);
    for (int p = 0; p < count; p++) {
        kkl_push_label(L, owner->labels.at[p]);
        kkl_push_vec2(L, points[p]);
        lua_rawset(L, -3);
    }
}

void kkl_push_sketch_radii(lua_State *L, const kkl_sketch *owner, const kk_vec2 *pose) {
    const kk_sketch *sketch = &owner->sketch;
    lua_newtable(L);
    for (int k = 0; k < sketch->round_count && sketch->curves[k].from < 0; k++) {
        kkl_push_label(L, owner->names.at[k]);
        lua_pushnumber(L, pose[sketch->point_count + k].x);
        lua_rawset(L, -3);
    }
}

void kkl_set_sketch_pose(lua_State *L, const kkl_sketch *owner, const kk_vec2 *pose) {
    kkl_push_sketch_points(L, owner, pose);
    lua_setfield(L, -2, "points");
    kkl_push_sketch_radii(L, owner, pose);
    lua_setfield(L, -2, "radii");
}

static int get_size(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_sketch *sketch = &kkl_sketch_argument(L)->sketch;
    lua_pushinteger(L, sketch->point_count);
    lua_pushinteger(L, sketch->constraint_count);
    lua_pushnumber(L, sketch->tolerance);
    lua_pushinteger(L, sketch->curve_count);
    return 4;
}

static int get_points(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kkl_sketch *owner = kkl_sketch_argument(L);
    kkl_push_sketch_points(L, owner, owner->sketch.pose);
    return 1;
}

static int get_radii(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kkl_sketch *owner = kkl_sketch_argument(L);
    kkl_push_sketch_radii(L, owner, owner->sketch.pose);
    return 1;
}

static void set_label(lua_State *L, const char *field, const kkl_sketch *owner, int point) {
    if (point < 0) return;
    kkl_push_label(L, owner->labels.at[point]);
    lua_setfield(L, -2, field);
}

/* Returns the lines, the circles and the arcs, as they are described. */
static int get_curves(lua_State *L, kk_context *ctx) {
    (void)ctx;
    enum { LINES = 2, CIRCLES, ARCS };
    const kkl_sketch *owner = kkl_sketch_argument(L);
    const kk_sketch *sketch = &owner->sketch;
    lua_settop(L, 1);
    for (int table = LINES; table <= ARCS; table++) lua_newtable(L);
    for (int k = 0; k < sketch->curve_count; k++) {
        kk_sketch_curve curve = sketch->curves[k];
        kkl_push_label(L, owner->names.at[k]);
        lua_createtable(L, 0, 3);
        set_label(L, "centre", owner, curve.centre);
        set_label(L, "from", owner, curve.from);
        set_label(L, "to", owner, curve.to);
        if (curve.from < 0) kkl_set_real(L, "radius", sketch->pose[sketch->point_count + k].x);
        lua_rawset(L, curve.centre < 0 ? LINES : curve.from < 0 ? CIRCLES : ARCS);
    }
    return 3;
}

static int constraint_at(lua_State *L, kk_context *ctx, int index, const kk_sketch *sketch) {
    if (sketch->constraint_count == 0) kk_misuse(ctx, "the sketch has no constraints");
    return kkl_int(L, index, 1, sketch->constraint_count, "the constraint's number") - 1;
}

void kkl_push_sketch_constraint(lua_State *L, const kkl_sketch *owner,
                                const kk_sketch_constraint *c) {
    const kk_sketch_form *form = kk_sketch_forms + c->kind;
    int count = (int)strlen(form->items);
    lua_createtable(L, 1 + count + (form->value != KK_VALUE_NONE), 0);
    lua_pushstring(L, form->name);
    lua_rawseti(L, -2, 1);
    for (int k = 0; k < count; k++) {
        const kk_labels *labels = kk_item_is_point(form->items[k]) ? &owner->labels : &owner->names;
        kkl_push_label(L, labels->at[c->items[k]]);
        lua_rawseti(L, -2, k + 2);
    }
    if (form->value == KK_VALUE_NONE) return;
    if (form->value == KK_VALUE_PLACE) {
        kkl_push_reals(L, c->values, 2);
    } else if (form->value == KK_VALUE_SIDE) {
        lua_pushstring(L, c->values[0] != 0 ? "inside" : "outside");
    } else {
        lua_pushnumber(L, c->values[0]);
    }
    lua_rawseti(L, -2, count + 2);
}

static int get_constraint(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_sketch_argument(L);
    kkl_push_sketch_constraint(
        L, owner, owner->sketch.constraints + constraint_at(L, ctx, 2, &owner->sketch));
    return 1;
}

static int get_constraints(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kkl_sketch *owner = kkl_sketch_argument(L);
    lua_createtable(L, owner->sketch.constraint_count, 0);
    for (int i = 0; i < owner->sketch.constraint_count; i++) {
        kkl_push_sketch_constraint(L, owner, owner->sketch.constraints + i);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int add_constraint(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    kk_sketch *sketch = &owner->sketch;
    int count = sketch->constraint_count + 1;
    kk_check_limit(ctx, KK_LIMIT_EDGES, count, "constraints");
    lua_settop(L, 2);
    kk_sketch_constraint added = kkl_read_sketch_constraint(L, owner, count);
    sketch->constraints = kk_resize(owner->pool, sketch->constraints, (size_t)count, sizeof added);
    sketch->constraints[sketch->constraint_count++] = added;
    owner->solved = false;
    lua_pushinteger(L, count);
    return 1;
}

/* Returns the constraint. A solution stays one. */
static int remove_constraint(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    kk_sketch *sketch = &owner->sketch;
    int i = constraint_at(L, ctx, 2, sketch);
    kkl_push_sketch_constraint(L, owner, sketch->constraints + i);
    sketch->constraint_count--;
    memmove(sketch->constraints + i, sketch->constraints + i + 1,
            (size_t)(sketch->constraint_count - i) * sizeof *sketch->constraints);
    return 1;
}

kk_sketch_solution kkl_sketch_solution(kk_context *ctx, const kkl_sketch *owner) {
    if (owner->solved) return (kk_sketch_solution){.points = owner->sketch.pose, .as_drawn = true};
    return kk_solve_somehow(ctx->scratch, kk_figure_of(ctx->scratch, &owner->sketch));
}

/* A copy of the sketch in the pose of a solution. */
static kk_sketch *posed(kk_context *ctx, const kk_sketch *sketch, const kk_sketch_solution *at) {
    kk_sketch *copy = KK_COPY(ctx->scratch, kk_sketch, sketch, 1);
    copy->pose = at->points;
    if (!at->flat && at->points != sketch->pose) copy->earlier = at->points;
    return copy;
}

kk_sketch_solver *kkl_sketch_solver(kk_context *ctx, const kkl_sketch *owner,
                                    const kk_sketch_solution *solution) {
    if (!solution->points) return solution->solver;
    const kk_sketch *solved = posed(ctx, &owner->sketch, solution);
    return kk_sketch_solver_at(ctx->scratch, kk_figure_of(ctx->scratch, solved));
}

/* Returns the points and takes them as the drawing, or returns false and the failure. */
static int conclude(lua_State *L, kkl_sketch *owner, const kk_sketch_solution *solution,
                    bool at_rest) {
    if (!solution->points) return kkl_sketch_unsolved(L, solution);
    kk_sketch *sketch = &owner->sketch;
    kkl_push_sketch_points(L, owner, solution->points);
    if (solution->points == sketch->pose) return 1;
    kk_sketch_take(sketch, solution->points, solution->flat);
    if (at_rest) memcpy(sketch->rest, sketch->pose, (size_t)kk_pose_size(sketch) * sizeof(kk_vec2));
    owner->solved = true;
    return 1;
}

static int solve(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    kk_sketch_solution solution = kkl_sketch_solution(ctx, owner);
    return conclude(L, owner, &solution, true);
}

static kk_sketch_constraint *read_changes(lua_State *L, kk_context *ctx, const kk_sketch *sketch) {
    kk_sketch_constraint *changed =
        KK_COPY(ctx->scratch, kk_sketch_constraint, sketch->constraints, sketch->constraint_count);
    for (int k = 1, count = kkl_list(L, 2, "the numbers"); k <= count; k++) {
        lua_rawgeti(L, 2, k);
        int i = constraint_at(L, ctx, -1, sketch);
        const kk_sketch_form *form = kk_sketch_forms + changed[i].kind;
        if (form->value == KK_VALUE_NONE || form->value == KK_VALUE_SIDE)
            kk_misuse(ctx, "constraint %d (%s) has no value to set", i + 1, form->name);
        lua_rawgeti(L, 3, k);
        kkl_read_sketch_value(L, changed + i, i + 1);
        lua_pop(L, 2);
    }
    return changed;
}

/* A sketch that was never solved has no branch to keep, unless its drawing is near a solution. */
static kk_sketch_solution solve_changed(kk_context *ctx, const kkl_sketch *owner,
                                        kk_sketch_constraint *changed) {
    kk_pool *pool = ctx->scratch;
    if (owner->solved) return kk_solve_edited(pool, &owner->sketch, changed);
    kk_sketch_solution start =
        kk_solve_directly(pool, kk_figure_of(pool, &owner->sketch), KK_NEAR_STRAIN);
    if (start.points && !start.closed_form) {
        kk_sketch_solution end = kk_solve_edited(pool, posed(ctx, &owner->sketch, &start), changed);
        if (end.points) return end;
    }
    kk_sketch *redrawn = KK_COPY(pool, kk_sketch, &owner->sketch, 1);
    redrawn->constraints = changed;
    return kk_solve_somehow(pool, kk_figure_of(pool, redrawn));
}

/* (sketch, numbers, values). A solved sketch does not leave its branch: where only another fits,
 * the failure carries that one's pose. */
static int set_values(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    kk_sketch_constraint *changed = read_changes(L, ctx, &owner->sketch);
    kk_sketch_solution solution = solve_changed(ctx, owner, changed);
    if (solution.points && owner->solved && !solution.as_drawn) {
        int results = kkl_sketch_unsolved(L, &solution);
        kkl_set_sketch_pose(L, owner, solution.points);
        return results;
    }
    int results = conclude(L, owner, &solution, !owner->solved);
    for (int i = 0; solution.points && i < owner->sketch.constraint_count; i++)
        owner->sketch.constraints[i] = changed[i];
    return results;
}

/* (sketch, label, goal) */
static int drag_point(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    kk_label label = kkl_label(L, 2, "the point");
    kk_drag drag = {kk_labels_find(&owner->labels, label), kkl_read_sketch_goal(L, 3)};
    if (drag.point < 0) kk_misuse(ctx, "unknown point %s", kk_label_quote(label).text);
    kk_sketch_solution solution = kkl_sketch_solution(ctx, owner);
    if (solution.points) {
        kk_sketch_figure figure = kk_figure_of(ctx->scratch, posed(ctx, &owner->sketch, &solution));
        solution.points = kk_solve_dragged(ctx->scratch, &figure, drag, &solution.flat);
    }
    return conclude(L, owner, &solution, true);
}

void kkl_open_sketch(lua_State *L) {
    static const kkl_function functions[] = {
        {"new", kkl_new_sketch},
        {"size", get_size},
        {"points", get_points},
        {"radii", get_radii},
        {"curves", get_curves},
        {"constraint", get_constraint},
        {"constraints", get_constraints},
        {"add", add_constraint},
        {"remove", remove_constraint},
        {"solve", solve},
        {"set", set_values},
        {"drag", drag_point},
        {NULL, NULL},
    };
    kkl_register(L, functions);
    kkl_open_sketch_reports(L);
    kkl_open_sketch_plan(L);
    kkl_open_sketch_hierarchy(L);
}
