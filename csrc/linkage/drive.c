#include "linkage/drive.h"

#include "linkage/survey.h"

/* How far a single input is surveyed in advance, if it neither locks nor repeats. */
#define SURVEYED_ANGLE (32 * KK_PI)
#define SURVEYED_TRAVEL 1e4
/* A survey looks this far past its goal, to see a lock that is right there. */
#define MARGIN 1e-6
/* Poses near a singular one that are tried: both ways, down to a thousandth of the first step. */
#define NUDGES 22

static const double ZERO = 0, ONE = 1;

static _Noreturn void fail_singular(kk_context *ctx) {
    kk_fail(ctx, "singular",
            "the linkage is in a singular pose from which no motion can be followed: start a "
            "little way from it");
}

static kk_route *survey_single(kk_pool *pool, const kk_drive *drive, kk_machine *machine,
                               double low, double high) {
    kk_range_survey survey = {
        &ZERO, &ONE, drive->origin[0], drive->plan->linkage->points, drive->variables, low, high};
    return kk_survey_route(pool, machine, &survey);
}

/* Plans the linkage from the given pose. False if that cannot be done. */
static bool plan_from(kk_pool *pool, kk_drive *drive, const kk_vec2 *pose) {
    kk_linkage *posed = KK_COPY(pool, kk_linkage, drive->linkage, 1);
    posed->points = KK_COPY(pool, kk_vec2, pose, posed->point_count);
    const kk_linkage_plan *plan = drive->plan = kk_linkage_plan_new(pool, posed, false);
    if (!plan) return false;
    drive->origin = KK_NEW(pool, double, posed->driver_count);
    for (int i = 0; i < posed->driver_count; i++) {
        double change = kk_driver_value(posed, i, pose) - drive->start[i];
        bool is_angle = posed->drivers[i].kind == KK_DRIVER_ANGLE;
        drive->origin[i] = drive->start[i] + (is_angle ? remainder(change, 2 * KK_PI) : change);
    }
    drive->variables = KK_NEW(pool, double, plan->variables.count);
    for (int i = 0; i < plan->variables.count; i++)
        drive->variables[i] = plan->variables.at[i].assembled.value;
    return true;
}

/* A regular plan that spends every constraint shows that the drivers match the mobility. */
static bool proves_mobility(const kk_drive *drive) {
    if (kk_plan_has_follower(drive->plan)) return false;
    return kk_linkage_count(drive->linkage) == drive->linkage->driver_count &&
           !kk_survey_is_near_singular(drive->plan, drive->variables);
}

/* Surveys a single input. False if no route passes through the assembled pose. */
static bool find_route(kk_pool *pool, kk_drive *drive) {
    const kk_linkage *linkage = drive->linkage;
    if (linkage->driver_count > 1) return true;
    kk_machine machine = kk_machine_new(pool->ctx->scratch, drive->plan);
    double start = drive->start[0];
    double reach = linkage->drivers[0].kind == KK_DRIVER_ANGLE ? SURVEYED_ANGLE : SURVEYED_TRAVEL;
    drive->route = survey_single(pool, drive, &machine, start - reach, start + reach);
    return drive->route && kk_route_passes(drive->route, &machine, start, linkage->points);
}

/* A triangle has closed forms, which a survey can seed a little way from a singular pose. A group
 * has only Newton's method, which needs a regular pose to set out from. */
static bool has_singular_group(const kk_linkage_plan *plan) {
    for (int i = 0; i < plan->groups.count; i++) {
        if (plan->groups.at[i].margin < KK_NEAR_SINGULAR) return true;
    }
    return false;
}

static bool start_nearby(kk_pool *pool, kk_drive *drive) {
    for (int attempt = 0; attempt < NUDGES; attempt++) {
        const kk_vec2 *pose = kk_linkage_pose_nearby(pool->ctx->scratch, drive->linkage, attempt);
        if (pose && plan_from(pool, drive, pose) && find_route(pool, drive)) return true;
    }
    return false;
}

kk_drive *kk_drive_new(kk_pool *pool, const kk_linkage *linkage, kk_linkage_freedom *freedom) {
    kk_drive *drive = KK_NEW(pool, kk_drive, 1);
    drive->linkage = linkage;
    drive->start = KK_NEW(pool, double, linkage->driver_count);
    for (int i = 0; i < linkage->driver_count; i++)
        drive->start[i] = kk_driver_value(linkage, i, linkage->points);
    bool planned = plan_from(pool, drive, linkage->points);
    if (planned && proves_mobility(drive) && find_route(pool, drive)) return drive;

    *freedom = kk_linkage_freedom_of(pool->ctx->scratch, linkage);
    if (freedom->mobility != linkage->driver_count || freedom->left > 0) return NULL;
    if (planned && !has_singular_group(drive->plan) && find_route(pool, drive)) return drive;
    if (start_nearby(pool, drive)) return drive;
    if (plan_from(pool, drive, linkage->points) && find_route(pool, drive)) return drive;
    fail_singular(pool->ctx);
}

void kk_drive_sample(const kk_route *route, kk_machine *machine, double t) {
    if (!kk_route_sample(route, machine, t)) fail_singular(machine->ctx);
}

/* The end of the route that t is past, or NULL. */
static const kk_route_end *end_passed(const kk_route *route, double t, double slack) {
    if (t < route->ends[0].at.t - slack) return &route->ends[0];
    return t > route->ends[1].at.t + slack ? &route->ends[1] : NULL;
}

static const kk_route_end *first_end_passed(const kk_drive_path *path, double slack) {
    const kk_route_end *end = end_passed(path->route, path->from, slack);
    return end ? end : end_passed(path->route, path->to, slack);
}

const kk_route_end *kk_drive_dead_end(const kk_drive_path *path) {
    const kk_route_end *end = first_end_passed(path, -KK_ROUTE_SLACK);
    return end && end->locked ? end : NULL;
}

/* The fewest whole turns that bring an angle into range, if any do. */
static double turns_into_range(const kk_route *route, double angle) {
    const kk_route_end *end = end_passed(route, angle, KK_ROUTE_SLACK);
    if (!end || !end->locked) return 0;
    double over = angle - end->at.t;
    double shift = -copysign(2 * KK_PI * ceil((fabs(over) - KK_ROUTE_SLACK) / (2 * KK_PI)), over);
    return end_passed(route, angle + shift, KK_ROUTE_SLACK) ? 0 : shift;
}

static kk_drive_path follow_single(kk_pool *pool, const kk_drive *drive, kk_machine *machine,
                                   double from, double to) {
    bool is_angle = drive->linkage->drivers[0].kind == KK_DRIVER_ANGLE;
    double shift = is_angle ? turns_into_range(drive->route, from) : 0;
    kk_drive_path path = {drive->route, from + shift, to + shift, NULL, shift};
    path.lock = first_end_passed(&path, KK_ROUTE_SLACK);
    if (!path.lock || path.lock->locked) return path;
    path.route = survey_single(pool, drive, machine, kk_min(path.from, path.to) - MARGIN,
                               kk_max(path.from, path.to) + MARGIN);
    if (!path.route) fail_singular(pool->ctx);
    path.lock = first_end_passed(&path, KK_ROUTE_SLACK);
    return path;
}

/* Completes a survey that has its origin, pose and variables, and runs it to `goal`. */
static kk_drive_path go_straight(kk_pool *pool, kk_machine *machine, kk_range_survey survey,
                                 const double *goal) {
    int count = machine->plan->linkage->driver_count;
    double *direction = KK_NEW(pool, double, count), length = 0;
    for (int i = 0; i < count; i++) length = kk_max(length, fabs(goal[i] - survey.origin[i]));
    for (int i = 0; i < count; i++)
        direction[i] = length > 0 ? (goal[i] - survey.origin[i]) / length : 1.0 / (i + 1);
    survey.direction = direction;
    survey.low = -MARGIN;
    survey.high = length + MARGIN;
    kk_drive_path path = {kk_survey_route(pool, machine, &survey), 0, length, NULL, 0};
    if (!path.route) fail_singular(pool->ctx);
    path.lock = first_end_passed(&path, KK_ROUTE_SLACK);
    return path;
}

static kk_drive_path follow_several(kk_pool *pool, const kk_drive *drive, kk_machine *machine,
                                    const double *from, const double *to) {
    const kk_linkage *linkage = drive->linkage;
    kk_range_survey survey = {.origin = drive->origin,
                              .pose = drive->plan->linkage->points,
                              .variables = drive->variables};
    kk_drive_path approach = go_straight(pool, machine, survey, from);
    approach.from = approach.to;
    bool stays = true;
    for (int i = 0; i < linkage->driver_count; i++) stays &= from[i] == to[i];
    if (approach.lock || stays) return approach;

    kk_drive_sample(approach.route, machine, approach.to);
    double *variables = KK_NEW(pool, double, drive->plan->variables.count);
    for (int i = 0; i < drive->plan->variables.count; i++)
        variables[i] = machine->registers[drive->plan->variables.at[i].op].value;
    survey.origin = KK_COPY(pool, double, from, linkage->driver_count);
    survey.pose = KK_COPY(pool, kk_vec2, kk_machine_pose(machine), linkage->point_count);
    survey.variables = variables;
    return go_straight(pool, machine, survey, to);
}

kk_drive_path kk_drive_follow(kk_pool *pool, const kk_drive *drive, kk_machine *machine,
                              const double *from, const double *to) {
    if (drive->route) return follow_single(pool, drive, machine, from[0], to[0]);
    return follow_several(pool, drive, machine, from, to);
}
