/* core.linkage: poses and traces. */
#include "linkage/trace.h"
#include "lua/linkage.h"

#include <limits.h>

static const kkl_type TRACE = {"trace"};

/* A list with one number for each input, as the user gave them. */
static double *read_numbers(lua_State *L, int index, const kk_drive *drive, const char *what) {
    int count = drive->linkage->driver_count;
    double *numbers = KK_NEW(kkl_context(L)->scratch, double, count);
    kkl_reals(L, index, numbers, count, "%s", what);
    return numbers;
}

/* The same in the engine's units. */
static double *read_inputs(lua_State *L, int index, const kk_drive *drive, const char *what) {
    double *inputs = read_numbers(L, index, drive, what);
    for (int i = 0; i < drive->linkage->driver_count; i++) {
        inputs[i] /= kk_driver_unit(drive->linkage, i);
        if (fabs(inputs[i]) > 1e100) kk_misuse(kkl_context(L), "%s is too large", what);
    }
    return inputs;
}

/* From the speeds at `index` and the accelerations after them, either of which may be nil. */
static void set_rates(lua_State *L, int index, const kk_drive *drive, kk_machine *machine) {
    const double *speeds = lua_isnil(L, index) ? NULL : read_inputs(L, index, drive, "the speed");
    const double *accelerations =
        lua_isnil(L, index + 1) ? NULL : read_inputs(L, index + 1, drive, "the acceleration");
    for (int i = 0; i < drive->linkage->driver_count; i++)
        machine->inputs[i] =
            (kk_jet){0, speeds ? speeds[i] : 0, accelerations ? accelerations[i] : 0};
}

/* The failure has the inputs at the lock, and the step of the plan. Lua words it. */
static int fail_at_lock(lua_State *L, const kk_drive *drive, const kk_drive_path *path,
                        const kk_route_end *lock, const char *code) {
    lua_newtable(L);
    kkl_set_int(L, "step", lock->at.step + 1);
    lua_newtable(L);
    for (int i = 0; i < drive->linkage->driver_count; i++) {
        double input =
            path->route->origin[i] + lock->at.t * path->route->direction[i] - path->shift;
        lua_pushnumber(L, input * kk_driver_unit(drive->linkage, i));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "inputs");
    return kkl_failure(L, code, "the linkage locks");
}

/* Pushes the failure, if the path has one, and returns the number of its values. */
static int path_failure(lua_State *L, const kk_drive *drive, const kk_drive_path *path,
                        bool with_rates) {
    if (path->lock) return fail_at_lock(L, drive, path, path->lock, "locked");
    const kk_route_end *touched = with_rates ? kk_drive_dead_end(path) : NULL;
    return touched ? fail_at_lock(L, drive, path, touched, "dead_point") : 0;
}

static void push_point_vectors(lua_State *L, const kk_machine *machine, int order) {
    int count = machine->plan->linkage->point_count;
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        kk_vec2 motion[3];
        kk_machine_point(machine, i, motion);
        kkl_push_vec2(L, motion[order]);
        lua_rawseti(L, -2, i + 1);
    }
}

static void push_link_rates(lua_State *L, const kk_machine *machine, int order) {
    lua_newtable(L);
    for (int i = 1; i < machine->plan->linkage->link_count; i++) {
        double rates[2];
        kk_machine_link(machine, i, rates);
        lua_pushnumber(L, rates[order - 1]);
        lua_rawseti(L, -2, i);
    }
}

/* Runs the machine at the inputs of argument 2, with the rates of arguments 3 and 4. Returns as
 * path_failure does. */
static int reach_pose(lua_State *L, kk_context *ctx, kk_machine *machine) {
    lua_settop(L, 4);
    const kk_drive *drive = kkl_drive(L, 1);
    const double *inputs = read_inputs(L, 2, drive, "the input");
    *machine = kk_machine_new(ctx->scratch, drive->plan);
    kk_drive_path path = kk_drive_follow(ctx->scratch, drive, machine, inputs, inputs);
    machine->with_rates = !lua_isnil(L, 3);
    int failure = path_failure(L, drive, &path, machine->with_rates);
    if (failure) return failure;
    set_rates(L, 3, drive, machine);
    kk_drive_sample(path.route, machine, path.to);
    return 0;
}

/* The points; given a speed, also their velocities and accelerations, and those of the links. */
static int pose(lua_State *L, kk_context *ctx) {
    kk_machine machine;
    int failure = reach_pose(L, ctx, &machine);
    if (failure) return failure;
    push_point_vectors(L, &machine, 0);
    if (!machine.with_rates) return 1;
    for (int order = 1; order <= 2; order++) push_point_vectors(L, &machine, order);
    for (int order = 1; order <= 2; order++) push_link_rates(L, &machine, order);
    return 5;
}

/* By the number of each step that has a joint. */
static int transmission_angles(lua_State *L, kk_context *ctx) {
    kk_machine machine;
    int failure = reach_pose(L, ctx, &machine);
    if (failure) return failure;
    lua_newtable(L);
    for (int i = 0; i < machine.plan->steps.count; i++) {
        if (machine.plan->steps.at[i].joint < 0) continue;
        lua_pushnumber(L, kk_machine_transmission(&machine, i));
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

int *kkl_point_numbers(lua_State *L, int index, kk_pool *pool, const kk_linkage *linkage,
                       int *count) {
    *count = kkl_list(L, index, "the points");
    int *points = KK_NEW(pool, int, *count);
    for (int i = 0; i < *count; i++) {
        lua_rawgeti(L, index, i + 1);
        points[i] = kkl_int(L, -1, 1, linkage->point_count, "the number of a point") - 1;
        lua_pop(L, 1);
    }
    return points;
}

/* (drive, from, to, steps, points, vector level or nil, speeds or nil) */
static int sweep(lua_State *L, kk_context *ctx) {
    lua_settop(L, 8);
    const kk_drive *drive = kkl_drive(L, 1);
    kk_input_sweep wanted = {.with_rates = !lua_isnil(L, 7), .vectors = KK_VECTORS_AVX512};
    wanted.from = read_numbers(L, 2, drive, "the option 'from'");
    wanted.to = read_numbers(L, 3, drive, "the option 'to'");
    kk_check_limit(ctx, KK_LIMIT_STEPS, kkl_real(L, 4, "the option 'steps'"), "steps");
    wanted.steps = kkl_int(L, 4, 1, INT_MAX - 1, "the option 'steps'");
    wanted.points = kkl_point_numbers(L, 5, ctx->scratch, drive->linkage, &wanted.point_count);
    if (!lua_isnil(L, 6)) wanted.vectors = kkl_int(L, 6, 0, KK_VECTORS_AVX512, "the vector level");

    const double *from = read_inputs(L, 2, drive, "the option 'from'");
    const double *to = read_inputs(L, 3, drive, "the option 'to'");
    kk_machine machine = kk_machine_new(ctx->scratch, drive->plan);
    kk_drive_path path = kk_drive_follow(ctx->scratch, drive, &machine, from, to);
    int failure = path_failure(L, drive, &path, wanted.with_rates);
    if (failure) return failure;
    set_rates(L, 7, drive, &machine);
    kk_pool *pool = kk_scratch(ctx);
    kkl_push_object(L, &TRACE, pool, kk_trace_new(pool, &machine, &path, &wanted));
    return 1;
}

static int vector_level(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushinteger(L, kk_vector_level_here());
    return 1;
}

static const kk_motion_trace *to_trace(lua_State *L) {
    return kkl_object(L, 1, &TRACE, "the trace");
}

static int pose_number(lua_State *L, const kk_motion_trace *trace) {
    return kkl_int(L, 2, 1, trace->poses, "the pose number") - 1;
}

/* (trace, pose, column, order) */
static int trace_vector(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_motion_trace *trace = to_trace(L);
    int at = pose_number(L, trace), point = kkl_int(L, 3, 1, trace->point_count, "the point") - 1;
    kk_vec2 vector =
        kk_trace_vector(trace, at, point, kkl_int(L, 4, 0, trace->orders - 1, "the order"));
    lua_pushnumber(L, vector.x);
    lua_pushnumber(L, vector.y);
    return 2;
}

static int trace_inputs(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_motion_trace *trace = to_trace(L);
    int at = pose_number(L, trace);
    lua_newtable(L);
    for (int i = 0; i < trace->input_count; i++) {
        lua_pushnumber(L, kk_trace_input(trace, at, i));
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int trace_csv(lua_State *L, kk_context *ctx) {
    const kk_motion_trace *trace = to_trace(L);
    kk_text text = kk_text_new(ctx->scratch);
    kk_trace_csv(trace, &text);
    lua_pushlstring(L, text.at, text.length);
    return 1;
}

void kkl_open_linkage_motion(lua_State *L) {
    static const kkl_function functions[] = {
        {"pose", pose},
        {"transmission_angles", transmission_angles},
        {"sweep", sweep},
        {"vector_level", vector_level},
        {"trace_vector", trace_vector},
        {"trace_inputs", trace_inputs},
        {"trace_csv", trace_csv},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
