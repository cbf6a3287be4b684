/* core.linkage: fitting linkages to tasks. Lua has checked and scaled the task. */
#include "lua/linkage.h"
#include "synthesis/four_bar.h"
#include "synthesis/refit.h"
#include "synthesis/search.h"

#include <limits.h>

/* The stack index of the task. A model and its drivers, or nils, come before it. */
#define TASK 3

static const double *read_angles(lua_State *L, const char *name, int count) {
    double *angles = NULL;
    if (kkl_field(L, TASK, name)) {
        angles = KK_NEW(kkl_context(L)->scratch, double, count);
        kkl_reals(L, -1, angles, count, "the %s", name);
    }
    lua_pop(L, 1);
    return angles;
}

static void read_boxes(lua_State *L, kk_fit_task *task, int point_count) {
    kkl_field(L, TASK, "boxes");
    task->box_count = kkl_list(L, -1, "the boxes");
    kk_fit_box *boxes = KK_NEW(kkl_context(L)->scratch, kk_fit_box, task->box_count);
    for (int i = 0; i < task->box_count; i++) {
        lua_rawgeti(L, -1, i + 1);
        kkl_list(L, -1, "a box");
        for (int k = 1; k <= 3; k++) lua_rawgeti(L, -k, k);
        boxes[i] = (kk_fit_box){kkl_int(L, -3, 1, point_count, "the point of a box") - 1,
                                kkl_vec2(L, -2, "a corner"), kkl_vec2(L, -1, "a corner")};
        lua_pop(L, 4);
    }
    lua_pop(L, 1);
    task->boxes = boxes;
}

static kk_fit_task read_task(lua_State *L, kk_context *ctx, int point_count) {
    kkl_list(L, TASK, "the task");
    kk_fit_task task = {.lever = kkl_real_field(L, TASK, "lever", 1),
                        .shortest = kkl_real_field(L, TASK, "shortest", 0),
                        .longest = kkl_real_field(L, TASK, "longest", 1),
                        .transmission = kkl_real_field(L, TASK, "transmission", 0),
                        .cycle = kkl_real_field(L, TASK, "cycle", 0),
                        .sense = (int)kkl_real_field(L, TASK, "sense", 0)};
    kkl_field(L, TASK, "count");
    task.count = kkl_int(L, -1, 2, INT_MAX, "the number of stations");
    kk_check_limit(ctx, KK_LIMIT_VERTICES, task.count, "stations");
    if (kkl_field(L, TASK, "path")) task.path = kkl_points(L, ctx->scratch, task.count);
    lua_pop(L, 2);
    task.directions = read_angles(L, "directions", task.count);
    task.timing = read_angles(L, "timing", task.count);
    if (!task.path && !task.timing) kk_misuse(ctx, "a task needs a path or a timing");
    read_boxes(L, &task, point_count);
    return task;
}

static kk_fit search(lua_State *L, kk_context *ctx, kk_fit_kind *kind, const kk_fit_task *task) {
    return kk_fit_search(ctx->scratch, kind, task, kkl_real_field(L, TASK, "effort", 1),
                         (int)kkl_real_field(L, TASK, "seed", 1));
}

/* A list of points with the other facts as fields, or false if no design meets the demands. */
static int push_fit(lua_State *L, const kk_fit_task *task, const kk_fit *fit, const kk_vec2 *pose,
                    int point_count, double zero) {
    if (fit->design.error == INFINITY) {
        lua_pushboolean(L, false);
        return 1;
    }
    kkl_push_points(L, pose, point_count);
    if (fit->transmission < KK_PI / 2) kkl_set_real(L, "transmission", fit->transmission);
    lua_createtable(L, task->count, 0);
    for (int i = 0; i < task->count; i++) {
        lua_pushnumber(L, zero + kk_design_input(&fit->design, i));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "inputs");
    return 1;
}

static int fit_four_bar(lua_State *L, kk_context *ctx) {
    kk_fit_task task = read_task(L, ctx, KK_FOUR_BAR_POINTS);
    kk_fit fit = search(L, ctx, kk_four_bar_kind(ctx->scratch, &task), &task);
    kk_vec2 pose[KK_FOUR_BAR_POINTS];
    double zero = kk_four_bar_pose(&fit.design, pose);
    return push_fit(L, &task, &fit, pose, KK_FOUR_BAR_POINTS, zero);
}

/* (model, drivers, task, traced points, free points, ends of the input's range) */
static int refit(lua_State *L, kk_context *ctx) {
    kk_refit given = {.linkage = kkl_linkage(L, ctx->scratch)};
    const kk_linkage *linkage = given.linkage;
    kk_fit_task task = read_task(L, ctx, linkage->point_count);
    int count = 0;
    given.traced = kkl_point_numbers(L, 4, ctx->scratch, linkage, &count);
    if (count != KK_REFIT_TRACED || linkage->driver_count != 1)
        kk_misuse(ctx, "a refit needs one input and three points to trace");
    given.free = kkl_point_numbers(L, 5, ctx->scratch, linkage, &given.free_count);
    kkl_reals(L, 6, given.range, 2, "the range");
    kk_fit fit = search(L, ctx, kk_refit_kind(ctx->scratch, &task, &given), &task);
    kk_vec2 *pose = KK_NEW(ctx->scratch, kk_vec2, linkage->point_count);
    kk_refit_pose(&given, &fit.design, pose);
    return push_fit(L, &task, &fit, pose, linkage->point_count, 0);
}

void kkl_open_synthesis(lua_State *L) {
    static const kkl_function functions[] = {
        {"fit_four_bar", fit_four_bar}, {"refit", refit}, {NULL, NULL}};
    kkl_register(L, functions);
}
