/* The closure equations of a linkage, whose dimension is its mobility. Which points move is read
 * from their Jacobian at an ordinary pose.
 *
 * The unknowns are the points' coordinates and, for each link, the arc through which its farthest
 * point has turned. Then all entries of the Jacobian are of size 1. */
#include "linkage/mobility.h"

#include "linkage/closure.h"

#define RANK_TOLERANCE 1e-9
#define SIGN_TOLERANCE 1e-13 /* the side of a lock shows down to rounding */
#define REACH (1.0 / 30)     /* of a nudge: in radians, and in the size of the linkage */
#define BRANCH_ATTEMPTS 16
#define AT_REST 1e-7

typedef struct {
    kk_context *ctx;
    const kk_linkage *linkage;
    kk_loop_closure closure;
    kk_elimination echelon; /* the constraints, and then the drivers */
    double *pose, *step;
    kk_matrix system; /* being written, */
    const double *x;  /* for this pose, */
    int row;          /* from here on */
    double *radius;   /* of each link */
    kk_random random;
} mechanism;

static int arc_column(const mechanism *m, int link) { return 2 * m->linkage->point_count + link; }
static double angle_of(const mechanism *m, int link) {
    return m->x[arc_column(m, link)] / m->radius[link];
}
static kk_vec2 position(const mechanism *m, int point) {
    return kk_v2(m->x[2 * point], m->x[2 * point + 1]);
}

static kk_vec2 turned_with(const mechanism *m, int link, kk_vec2 vector) {
    double angle = angle_of(m, link);
    return kk_turned(vector, kk_v2(cos(angle), sin(angle)));
}

static double *next_row(mechanism *m, double error) {
    double *row = kk_row(m->system, m->row++);
    row[m->closure.unknowns] = -error;
    return row;
}

/* The row of: axis . (to - from) = length. */
static double *projection_row(mechanism *m, int from, int to, kk_vec2 axis, double length) {
    double *row = next_row(m, kk_dot2(axis, kk_sub2(position(m, to), position(m, from))) - length);
    kk_add_gradient(row, from, to, axis);
    return row;
}

static void link_rows(mechanism *m, int index) {
    const kk_linkage_link *link = &m->linkage->links[index];
    const kk_vec2 *assembled = m->linkage->points;
    int first = link->points[0], column = arc_column(m, index);
    for (int k = 1; k < link->count; k++) {
        int point = link->points[k];
        kk_vec2 arm = turned_with(m, index, kk_sub2(assembled[point], assembled[first]));
        projection_row(m, first, point, kk_v2(1, 0), arm.x)[column] = arm.y / m->radius[index];
        projection_row(m, first, point, kk_v2(0, 1), arm.y)[column] = -arm.x / m->radius[index];
    }
}

/* As projection_row, for an axis that is fixed on the slider's guide. */
static void guide_row(mechanism *m, const kk_slider *slider, kk_vec2 axis, double length) {
    axis = turned_with(m, slider->guide, axis);
    kk_vec2 arm = kk_sub2(position(m, slider->point), position(m, slider->from));
    double *row = projection_row(m, slider->from, slider->point, axis, length);
    row[arc_column(m, slider->guide)] = kk_cross2(axis, arm) / m->radius[slider->guide];
}

static void same_turn_row(mechanism *m, int a, int b) {
    double weight = kk_min(m->radius[a], m->radius[b]);
    double *row = next_row(m, weight * (angle_of(m, a) - angle_of(m, b)));
    row[arc_column(m, a)] += weight / m->radius[a];
    row[arc_column(m, b)] -= weight / m->radius[b];
}

static void gear_row(mechanism *m, const kk_gear *gear) {
    double radius = 1, *row = next_row(m, 0);
    for (int role = 0; role < 3; role++) radius = kk_min(radius, m->radius[gear->links[role]]);
    for (int role = 0; role < 3; role++) {
        int link = gear->links[role];
        double weight = radius * kk_gear_weight(gear, role);
        row[arc_column(m, link)] += weight / m->radius[link];
        row[m->closure.unknowns] -= weight * angle_of(m, link);
    }
}

static void write_constraints(void *model, const double *x, kk_matrix system) {
    mechanism *m = model;
    const kk_linkage *linkage = m->linkage;
    m->system = system;
    m->x = x;
    m->row = 0;
    int anchor = linkage->links[0].points[0];
    next_row(m, m->x[2 * anchor] - linkage->points[anchor].x)[2 * anchor] = 1;
    next_row(m, m->x[2 * anchor + 1] - linkage->points[anchor].y)[2 * anchor + 1] = 1;
    next_row(m, m->x[arc_column(m, 0)])[arc_column(m, 0)] = 1;
    for (int i = 0; i < linkage->link_count; i++) link_rows(m, i);
    for (int i = 0; i < linkage->slider_count; i++) {
        const kk_slider *slider = &linkage->sliders[i];
        guide_row(m, slider, kk_perp2(kk_slider_direction(slider, linkage->points)),
                  kk_slider_place(slider, linkage->points).y);
        if (slider->link >= 0) same_turn_row(m, slider->link, slider->guide);
    }
    for (int i = 0; i < linkage->gear_count; i++) gear_row(m, &linkage->gears[i]);
}

static void driver_row(mechanism *m, const kk_driver *driver) {
    if (driver->kind == KK_DRIVER_ANGLE) {
        same_turn_row(m, driver->link, driver->base_link);
    } else if (driver->kind == KK_DRIVER_DISTANCE) {
        kk_vec2 along = kk_unit2(kk_sub2(position(m, driver->to), position(m, driver->from)));
        projection_row(m, driver->from, driver->to, along, 0);
    } else {
        const kk_slider *slider = &m->linkage->sliders[driver->slider];
        guide_row(m, slider, kk_slider_direction(slider, m->linkage->points), 0);
    }
}

/* Reduces the Jacobian at the pose, and returns its nullity. */
static int reduce(mechanism *m, int held_drivers, double tolerance) {
    kk_elimination_clear(&m->echelon);
    write_constraints(m, m->pose, m->echelon.system);
    for (int i = 0; i < held_drivers; i++) driver_row(m, &m->linkage->drivers[i]);
    return m->closure.unknowns - kk_elimination_reduce(m->ctx, &m->echelon, tolerance);
}

/* Returns the nullity, and leaves a random motion in `step`. */
static int find_motion(mechanism *m, int held_drivers) {
    int nullity = reduce(m, held_drivers, RANK_TOLERANCE);
    kk_elimination_null_vector(&m->echelon, &m->random, m->step);
    return nullity;
}

/* The sign of the determinant with the drivers held, which changes at a lock; 0 right at one. */
static int side_of_lock(mechanism *m) {
    if (reduce(m, m->linkage->driver_count, SIGN_TOLERANCE) > 0) return 0;
    return kk_elimination_sign(&m->echelon);
}

static bool *moving_points(kk_pool *pool, const mechanism *m) {
    bool *moving = KK_NEW(pool, bool, m->linkage->point_count);
    for (int i = 0; i < m->linkage->point_count; i++)
        moving[i] = fabs(m->step[2 * i]) + fabs(m->step[2 * i + 1]) > AT_REST;
    return moving;
}

static int constraint_count(const kk_linkage *linkage) {
    int count = 3 + linkage->gear_count;
    for (int i = 0; i < linkage->link_count; i++) count += 2 * (linkage->links[i].count - 1);
    for (int i = 0; i < linkage->slider_count; i++) count += linkage->sliders[i].link < 0 ? 1 : 2;
    return count;
}

int kk_linkage_count(const kk_linkage *linkage) {
    return 2 * linkage->point_count + linkage->link_count - constraint_count(linkage);
}

static mechanism *new_mechanism(kk_pool *pool, const kk_linkage *linkage) {
    int unknowns = 2 * linkage->point_count + linkage->link_count;
    int constraints = constraint_count(linkage);
    mechanism *m = KK_NEW(pool, mechanism, 1);
    double *reach = KK_NEW(pool, double, unknowns);
    *m = (mechanism){.ctx = pool->ctx,
                     .linkage = linkage,
                     .closure = {constraints, unknowns, write_constraints, m, reach, 0},
                     .echelon =
                         kk_elimination_new(pool, constraints + linkage->driver_count, unknowns),
                     .pose = KK_NEW(pool, double, unknowns),
                     .step = KK_NEW(pool, double, unknowns),
                     .radius = KK_NEW(pool, double, linkage->link_count)};
    for (int i = 0; i < linkage->point_count; i++) {
        m->pose[2 * i] = linkage->points[i].x;
        m->pose[2 * i + 1] = linkage->points[i].y;
        reach[2 * i] = reach[2 * i + 1] = REACH;
    }
    for (int i = 0; i < linkage->link_count; i++) {
        const kk_linkage_link *link = &linkage->links[i];
        const kk_vec2 *points = linkage->points;
        m->radius[i] = i == 0 ? 1 : kk_distance2(points[link->points[0]], points[link->farthest]);
        reach[arc_column(m, i)] = REACH * m->radius[i];
    }
    return m;
}

static kk_linkage_freedom freedom_on_branch(kk_pool *pool, const kk_linkage *linkage, int attempt) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    mechanism *m = new_mechanism(scratch, linkage);
    kk_linkage_freedom freedom = {
        .mobility = kk_closure_dimension(pool->ctx, &m->closure, attempt, m->pose)};
    /* Where nothing moves, the pose may be shaky, and its Jacobian would mislead. */
    bool moves = freedom.mobility > 0;
    if (moves) find_motion(m, 0);
    freedom.moves = moving_points(pool, m);
    if (moves) freedom.left = find_motion(m, linkage->driver_count);
    freedom.loose = moving_points(pool, m);
    freedom.bound = KK_NEW(pool, bool, linkage->driver_count);
    for (int i = 0; i < linkage->driver_count; i++)
        freedom.bound[i] = !moves || m->echelon.pivot[m->closure.equations + i] < 0;
    kk_pool_free(scratch);
    return freedom;
}

/* A folded kite has a branch on which its crank stands still, and another that the crank drives. */
kk_linkage_freedom kk_linkage_freedom_of(kk_pool *pool, const kk_linkage *linkage) {
    kk_progress(pool->ctx, "mobility", -1);
    kk_linkage_freedom first = freedom_on_branch(pool, linkage, 0);
    bool misplaced = first.mobility == linkage->driver_count && first.left > 0;
    for (int attempt = 1; misplaced && attempt < BRANCH_ATTEMPTS; attempt++) {
        kk_linkage_freedom other = freedom_on_branch(pool, linkage, attempt);
        if (other.mobility == first.mobility && other.left == 0) return other;
    }
    return first;
}

kk_vec2 *kk_linkage_pose_nearby(kk_pool *pool, const kk_linkage *linkage, int attempt) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    mechanism *m = new_mechanism(scratch, linkage);
    int side = side_of_lock(m);
    kk_vec2 *pose = NULL;
    if (kk_closure_nudge(pool->ctx, &m->closure, attempt, m->pose) && side * side_of_lock(m) >= 0) {
        find_motion(m, 0);
        const bool *moves = moving_points(scratch, m);
        pose = KK_COPY(pool, kk_vec2, linkage->points, linkage->point_count);
        for (int i = 0; i < linkage->point_count; i++) {
            if (moves[i]) pose[i] = position(m, i);
        }
    }
    kk_pool_free(scratch);
    return pose;
}
