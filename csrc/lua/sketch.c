/* core.sketch: making, reading and changing a sketch. */
#include "lua/sketch.h"

#include "base/number.h"
#include "lua/module.h"

#include <string.h>

const kkl_type kkl_sketch_type = {"sketch"};

/* In the order of kk_sketch_kind. */
static const char *const kind_names[] = {"distance", "angle",      "parallel", "perpendicular",
                                         "offset",   "gap",        "on_line",  "equal",
                                         "fixed",    "horizontal", "vertical", NULL};
static const struct {
    int points, values, first_segment; /* the points from there on come in pairs */
    const char *usage;
} forms[] = {{2, 1, 0, "a, b, length"},
             {4, 1, 0, "a, b, c, d, radians"},
             {4, 0, 0, "a, b, c, d"},
             {4, 0, 0, "a, b, c, d"},
             {3, 1, 1, "p, a, b, distance"},
             {4, 1, 0, "a, b, c, d, distance"},
             {3, 0, 1, "p, a, b"},
             {4, 0, 0, "a, b, c, d"},
             {1, 1, 1, "p, {x, y}"},
             {2, 0, 0, "a, b"},
             {2, 0, 0, "a, b"}};

/* Products of a few such numbers stay within the range of floats. */
static const double LARGEST = 1e60;

static kk_vec2 in_range(kk_context *ctx, kk_vec2 v, const char *what) {
    if (fabs(v.x) > LARGEST || fabs(v.y) > LARGEST)
        kk_misuse(ctx, "%s must be at most %s in size", what, kk_real(LARGEST).text);
    return v;
}

static void read_value(lua_State *L, kk_context *ctx, int index, kk_sketch_constraint *c,
                       int number) {
    kk_vec2 value = c->kind == KK_SKETCH_FIXED
                        ? kkl_vec2(L, index, "the position of constraint %d", number)
                        : kk_v2(kkl_real(L, index, "the value of constraint %d", number), 0);
    if (fabs(value.x) > LARGEST || fabs(value.y) > LARGEST)
        kk_misuse(ctx, "the value of constraint %d must be at most %s in size", number,
                  kk_real(LARGEST).text);
    if (c->kind == KK_SKETCH_DISTANCE && value.x <= 0)
        kk_misuse(ctx, "the distance of constraint %d must be above zero, not %s", number,
                  kk_real(value.x).text);
    if (c->kind == KK_SKETCH_DISTANCE && value.x < 1 / LARGEST)
        kk_misuse(ctx, "the distance of constraint %d must be at least %s", number,
                  kk_real(1 / LARGEST).text);
    c->values[0] = value.x;
    c->values[1] = value.y;
}

static void read_ends(lua_State *L, kk_context *ctx, const kkl_sketch *owner,
                      kk_sketch_constraint *c, int number) {
    for (int k = 0; k < forms[c->kind].points; k++) {
        lua_rawgeti(L, -1, k + 2);
        kk_label label = kkl_label(L, -1, "point %d of constraint %d", k + 1, number);
        c->points[k] = kk_labels_find(&owner->labels, label);
        if (c->points[k] < 0)
            kk_misuse(ctx, "constraint %d names the unknown point %s", number,
                      kk_label_quote(label).text);
        int in_segments = k - forms[c->kind].first_segment;
        if (in_segments > 0 && in_segments % 2 == 1 && c->points[k] == c->points[k - 1])
            kk_misuse(ctx, "constraint %d has a segment from %s to itself", number,
                      kk_label_quote(label).text);
        lua_pop(L, 1);
    }
}

/* Reads the list on top of the stack. */
static kk_sketch_constraint read_constraint(lua_State *L, kk_context *ctx, const kkl_sketch *owner,
                                            int number) {
    int length = kkl_list(L, -1, "constraint %d", number);
    lua_rawgeti(L, -1, 1);
    kk_sketch_constraint c = {.kind =
                                  kkl_word(L, -1, kind_names, "the kind of constraint %d", number)};
    lua_pop(L, 1);
    bool fixed_as_drawn = c.kind == KK_SKETCH_FIXED && length == 2;
    if (length != 1 + forms[c.kind].points + forms[c.kind].values && !fixed_as_drawn)
        kk_misuse(ctx, "constraint %d must have the form {\"%s\", %s}", number, kind_names[c.kind],
                  forms[c.kind].usage);
    read_ends(L, ctx, owner, &c, number);
    if (fixed_as_drawn) {
        c.values[0] = owner->sketch.points[c.points[0]].x;
        c.values[1] = owner->sketch.points[c.points[0]].y;
    } else if (forms[c.kind].values) {
        lua_rawgeti(L, -1, length);
        read_value(L, ctx, -1, &c, number);
        lua_pop(L, 1);
    }
    return c;
}

/* Reads the value on top of the stack. Quoting each label for a message would cost more than all
 * the rest, so that is left to the second, checked reading of a bad point. */
static kk_vec2 read_point(lua_State *L, kk_context *ctx, kk_label label) {
    double at[2] = {NAN, NAN};
    for (int i = 0; i < 2 && lua_istable(L, -1) && lua_rawlen(L, -1) == 2; i++) {
        lua_rawgeti(L, -1, i + 1);
        if (lua_type(L, -1) == LUA_TNUMBER) at[i] = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    if (fabs(at[0]) <= LARGEST && fabs(at[1]) <= LARGEST) return kk_v2(at[0], at[1]);
    kk_label_text name = kk_label_quote(label);
    return in_range(ctx, kkl_vec2(L, -1, "the point %s", name.text), name.text);
}

static void read_points(lua_State *L, kk_pool *pool, kkl_sketch *owner) {
    owner->labels = kkl_sorted_keys(L, 1, pool, "the points");
    int count = owner->sketch.point_count = owner->labels.count;
    kk_check_limit(pool->ctx, KK_LIMIT_VERTICES, count, "points");
    kk_vec2 *points = owner->sketch.points = KK_NEW(pool, kk_vec2, count);
    for (int p = 0; p < count; p++) {
        kkl_push_label(L, owner->labels.at[p]);
        lua_rawget(L, 1);
        points[p] = read_point(L, pool->ctx, owner->labels.at[p]);
        lua_pop(L, 1);
        kk_work(pool->ctx, 100);
    }
    owner->sketch.earlier = KK_COPY(pool, kk_vec2, points, count);
}

/* (points, constraints, tolerance) */
static int new_sketch(lua_State *L, kk_context *ctx) {
    kk_pool *pool = kk_scratch(ctx);
    kkl_sketch *owner = KK_NEW(pool, kkl_sketch, 1);
    kk_sketch *sketch = &owner->sketch;
    owner->pool = pool;
    sketch->constraint_count = kkl_list(L, 2, "the constraints");
    sketch->tolerance = kkl_real(L, 3, "the tolerance");
    kk_check_limit(ctx, KK_LIMIT_EDGES, sketch->constraint_count, "constraints");
    read_points(L, pool, owner);
    sketch->constraints = KK_NEW(pool, kk_sketch_constraint, sketch->constraint_count);
    for (int i = 0; i < sketch->constraint_count; i++) {
        lua_rawgeti(L, 2, i + 1);
        sketch->constraints[i] = read_constraint(L, ctx, owner, i + 1);
        lua_pop(L, 1);
        kk_work(ctx, 100);
    }
    kkl_push_object(L, &kkl_sketch_type, pool, owner);
    return 1;
}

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

static int get_size(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kkl_sketch *owner = kkl_object(L, 1, &kkl_sketch_type, "the sketch");
    lua_pushinteger(L, owner->sketch.point_count);
    lua_pushinteger(L, owner->sketch.constraint_count);
    lua_pushnumber(L, owner->sketch.tolerance);
    return 3;
}

static int get_points(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kkl_sketch *owner = kkl_object(L, 1, &kkl_sketch_type, "the sketch");
    kkl_push_sketch_points(L, owner, owner->sketch.points);
    return 1;
}

static int constraint_at(lua_State *L, kk_context *ctx, int index, const kk_sketch *sketch) {
    if (sketch->constraint_count == 0) kk_misuse(ctx, "the sketch has no constraints");
    return kkl_int(L, index, 1, sketch->constraint_count, "the constraint's number") - 1;
}

void kkl_push_sketch_constraint(lua_State *L, const kkl_sketch *owner,
                                const kk_sketch_constraint *c) {
    int count = forms[c->kind].points;
    lua_createtable(L, 1 + count + forms[c->kind].values, 0);
    lua_pushstring(L, kind_names[c->kind]);
    lua_rawseti(L, -2, 1);
    for (int k = 0; k < count; k++) {
        kkl_push_label(L, owner->labels.at[c->points[k]]);
        lua_rawseti(L, -2, k + 2);
    }
    if (!forms[c->kind].values) return;
    if (c->kind == KK_SKETCH_FIXED) {
        kkl_push_reals(L, c->values, 2);
    } else {
        lua_pushnumber(L, c->values[0]);
    }
    lua_rawseti(L, -2, count + 2);
}

static int get_constraint(lua_State *L, kk_context *ctx) {
    const kkl_sketch *owner = kkl_object(L, 1, &kkl_sketch_type, "the sketch");
    kkl_push_sketch_constraint(
        L, owner, owner->sketch.constraints + constraint_at(L, ctx, 2, &owner->sketch));
    return 1;
}

static int get_constraints(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kkl_sketch *owner = kkl_object(L, 1, &kkl_sketch_type, "the sketch");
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
    kk_sketch_constraint added = read_constraint(L, ctx, owner, count);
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

/* Returns the points and takes them as the drawing, or returns false and the failure. */
static int conclude(lua_State *L, kkl_sketch *owner, const kk_sketch_solver *solver,
                    const kk_sketch_solution *solution) {
    if (!solution->points) return kkl_sketch_unsolved(L, solver, solution);
    kkl_push_sketch_points(L, owner, solution->points);
    size_t size = (size_t)owner->sketch.point_count * sizeof(kk_vec2);
    memcpy(owner->sketch.points, solution->points, size);
    if (!solution->flat) memcpy(owner->sketch.earlier, solution->points, size);
    owner->solved = true;
    return 1;
}

static int solve(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    if (owner->solved) {
        kkl_push_sketch_points(L, owner, owner->sketch.points);
        return 1;
    }
    kk_sketch_solver *solver = kk_sketch_solver_of(ctx->scratch, &owner->sketch);
    kk_sketch_solution solution = kk_solve_somehow(solver);
    return conclude(L, owner, solver, &solution);
}

/* (sketch, numbers, values). A solved sketch does not leave its branch: where only another fits,
 * the failure carries that one's points. */
static int set_values(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    kk_sketch changed = owner->sketch;
    changed.constraints =
        KK_COPY(ctx->scratch, kk_sketch_constraint, changed.constraints, changed.constraint_count);
    for (int k = 1, count = kkl_list(L, 2, "the numbers"); k <= count; k++) {
        lua_rawgeti(L, 2, k);
        int i = constraint_at(L, ctx, -1, &changed);
        if (!forms[changed.constraints[i].kind].values)
            kk_misuse(ctx, "constraint %d (%s) has no value to set", i + 1,
                      kind_names[changed.constraints[i].kind]);
        lua_rawgeti(L, 3, k);
        read_value(L, ctx, -1, changed.constraints + i, i + 1);
        lua_pop(L, 2);
    }
    kk_sketch_solver *solver = kk_sketch_solver_of(ctx->scratch, &changed);
    kk_sketch_solution solution = kk_solve_somehow(solver);
    const kk_vec2 *elsewhere = owner->solved && !solution.as_drawn ? solution.points : NULL;
    if (elsewhere) solution.points = NULL;
    int results = conclude(L, owner, solver, &solution);
    if (elsewhere) {
        kkl_push_sketch_points(L, owner, elsewhere);
        lua_setfield(L, -2, "points");
    } else if (solution.points) {
        memcpy(owner->sketch.constraints, changed.constraints,
               (size_t)changed.constraint_count * sizeof *changed.constraints);
    }
    return results;
}

/* (sketch, label, goal) */
static int drag_point(lua_State *L, kk_context *ctx) {
    kkl_sketch *owner = kkl_object_to_change(L, 1, &kkl_sketch_type, "the sketch");
    kk_label label = kkl_label(L, 2, "the point");
    kk_drag drag = {kk_labels_find(&owner->labels, label),
                    in_range(ctx, kkl_vec2(L, 3, "the goal"), "the goal")};
    if (drag.point < 0) kk_misuse(ctx, "unknown point %s", kk_label_quote(label).text);
    kk_sketch start = owner->sketch;
    kk_sketch_solver *solver = kk_sketch_solver_of(ctx->scratch, &start);
    if (!owner->solved) {
        kk_sketch_solution first = kk_solve_somehow(solver);
        if (!first.points) return conclude(L, owner, solver, &first);
        start.points = first.points;
        solver = kk_sketch_solver_of(ctx->scratch, &start);
    }
    kk_sketch_solution solution = kk_solve_as_drawn(solver->builder, &drag);
    return conclude(L, owner, solver, &solution);
}

void kkl_open_sketch(lua_State *L) {
    static const kkl_function functions[] = {
        {"new", new_sketch},
        {"size", get_size},
        {"points", get_points},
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
    kkl_open_sketch_hierarchy(L);
}
