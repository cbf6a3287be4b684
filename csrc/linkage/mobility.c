/* The mobility is the nullity of the constraints' Jacobian at an ordinary pose. The assembled pose
 * may be a special one, so the linkage is first pushed a little and allowed to settle.
 *
 * The unknowns are the points' coordinates and, for each link, the arc through which its farthest
 * point has turned. Then all entries of the Jacobian are of size 1. */
#include "linkage/mobility.h"

#include "linkage/elimination.h"

#include <string.h>

#define RANK_TOLERANCE 1e-9
#define SETTLED 1e-13
#define NEARLY_SETTLED 1e-10
#define AT_REST 1e-7

typedef struct {
    kk_context *ctx;
    const kk_linkage *linkage;
    kk_elimination echelon;
    int constraints; /* rows before those of the drivers */
    int row;         /* the next to be written */
    double *x, *step;
    double *radius; /* of each link */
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
    double *row = kk_row(m->echelon.system, m->row++);
    row[m->echelon.unknowns] = -error;
    return row;
}

/* The row of: axis . (to - from) = length. */
static double *projection_row(mechanism *m, int from, int to, kk_vec2 axis, double length) {
    double *row = next_row(m, kk_dot2(axis, kk_sub2(position(m, to), position(m, from))) - length);
    row[2 * to] += axis.x;
    row[2 * to + 1] += axis.y;
    row[2 * from] -= axis.x;
    row[2 * from + 1] -= axis.y;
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

/* Writes the constraints, and returns the worst error in them. */
static double constraint_rows(mechanism *m) {
    const kk_linkage *linkage = m->linkage;
    kk_elimination_clear(&m->echelon);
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
    double worst = 0;
    for (int i = 0; i < m->row; i++) {
        double error = fabs(kk_row(m->echelon.system, i)[m->echelon.unknowns]);
        worst = isnan(error) ? INFINITY : kk_max(worst, error);
    }
    return worst;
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

static void assemble(mechanism *m) {
    memset(m->x, 0, (size_t)m->echelon.unknowns * sizeof *m->x);
    for (int i = 0; i < m->linkage->point_count; i++) {
        m->x[2 * i] = m->linkage->points[i].x;
        m->x[2 * i + 1] = m->linkage->points[i].y;
    }
}

/* Returns the nullity, and leaves a random motion in `step`. */
static int find_motion(mechanism *m, int held_drivers) {
    constraint_rows(m);
    for (int i = 0; i < held_drivers; i++) driver_row(m, &m->linkage->drivers[i]);
    int rank = kk_elimination_reduce(m->ctx, &m->echelon, RANK_TOLERANCE);
    kk_elimination_null_vector(&m->echelon, &m->random, m->step);
    return m->echelon.unknowns - rank;
}

static void move(mechanism *m, double distance) {
    for (int j = 0; j < m->echelon.unknowns; j++) m->x[j] += distance * m->step[j];
}

/* Newton's method. At an error e, a redundant row has a pivot near e and must be left out, while
 * the row that holds a merely shaky part has one near sqrt(e) and must be kept. */
static bool settle(mechanism *m) {
    double error = constraint_rows(m);
    for (int round = 0; round < 40 && error > SETTLED && error < 1; round++) {
        kk_elimination_reduce(m->ctx, &m->echelon, 0.03 * sqrt(error));
        memset(m->step, 0, (size_t)m->echelon.unknowns * sizeof *m->step);
        kk_elimination_solve(&m->echelon, m->step);
        move(m, 1);
        error = constraint_rows(m);
    }
    return error < NEARLY_SETTLED;
}

static void leave_special_pose(mechanism *m) {
    double push = 1;
    for (int i = 0; i < m->linkage->link_count; i++) push = kk_min(push, m->radius[i]);
    for (int attempt = 0; attempt < 4; attempt++) {
        push /= attempt == 0 ? 30 : 4;
        find_motion(m, 0);
        move(m, push);
        if (settle(m)) return;
        assemble(m);
    }
}

static bool *moving_points(kk_pool *pool, const mechanism *m) {
    bool *moving = KK_NEW(pool, bool, m->linkage->point_count);
    for (int i = 0; i < m->linkage->point_count; i++)
        moving[i] = fabs(m->step[2 * i]) + fabs(m->step[2 * i + 1]) > AT_REST;
    return moving;
}

static int constraint_count(const kk_linkage *linkage) {
    int count = 3;
    for (int i = 0; i < linkage->link_count; i++) count += 2 * (linkage->links[i].count - 1);
    for (int i = 0; i < linkage->slider_count; i++) count += linkage->sliders[i].link < 0 ? 1 : 2;
    return count;
}

int kk_linkage_count(const kk_linkage *linkage) {
    return 2 * linkage->point_count + linkage->link_count - constraint_count(linkage);
}

static mechanism new_mechanism(kk_pool *pool, const kk_linkage *linkage) {
    int unknowns = 2 * linkage->point_count + linkage->link_count;
    mechanism m = {.ctx = pool->ctx, .linkage = linkage, .constraints = constraint_count(linkage)};
    m.echelon = kk_elimination_new(pool, m.constraints + linkage->driver_count, unknowns);
    m.x = KK_NEW(pool, double, unknowns);
    m.step = KK_NEW(pool, double, unknowns);
    m.radius = KK_NEW(pool, double, linkage->link_count);
    m.radius[0] = 1;
    for (int i = 1; i < linkage->link_count; i++) {
        const kk_linkage_link *link = &linkage->links[i];
        m.radius[i] =
            kk_distance2(linkage->points[link->points[0]], linkage->points[link->farthest]);
    }
    assemble(&m);
    return m;
}

kk_linkage_freedom kk_linkage_freedom_of(kk_pool *pool, const kk_linkage *linkage) {
    kk_progress(pool->ctx, "mobility", -1);
    kk_pool *scratch = kk_scratch(pool->ctx);
    mechanism m = new_mechanism(scratch, linkage);
    leave_special_pose(&m);
    kk_linkage_freedom freedom = {.mobility = find_motion(&m, 0)};
    freedom.moves = moving_points(pool, &m);
    freedom.pose = KK_COPY(pool, kk_vec2, linkage->points, linkage->point_count);
    for (int i = 0; i < linkage->point_count; i++) {
        if (freedom.moves[i]) freedom.pose[i] = position(&m, i);
    }
    freedom.left = find_motion(&m, linkage->driver_count);
    freedom.loose = moving_points(pool, &m);
    freedom.bound = KK_NEW(pool, bool, linkage->driver_count);
    for (int i = 0; i < linkage->driver_count; i++)
        freedom.bound[i] = m.echelon.pivot[m.constraints + i] < 0;
    kk_pool_free(scratch);
    return freedom;
}
