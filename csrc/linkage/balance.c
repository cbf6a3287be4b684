/* Free bodies: two equations for each pin, and three for each moving link. Every unknown is a
 * column, written as what one unit of it does to each body. Moments are in the engine's unit of
 * length, so that all entries are of size 1. */
#include "linkage/balance.h"

#include "linkage/elimination.h"

#include <string.h>

/* Nearer than this to a singular pose, forces would be a billion times the loads. */
#define SINGULAR 1e-9
#define UNBALANCED 1e-7 /* a part of the loads that is left over, and is no rounding */

typedef struct {
    const kk_linkage *linkage;
    kk_vec2 *pose;
    kk_matrix system;
    int column;
} bodies;

static void push_pin(bodies *b, int point, kk_vec2 force) {
    kk_row(b->system, 2 * point)[b->column] += force.x;
    kk_row(b->system, 2 * point + 1)[b->column] += force.y;
}

static void push_link(bodies *b, int link, int point, kk_vec2 force, double torque) {
    if (link == 0) return;
    int row = 2 * b->linkage->point_count + 3 * (link - 1);
    kk_vec2 arm = kk_sub2(b->pose[point], b->pose[b->linkage->links[link].points[0]]);
    kk_row(b->system, row)[b->column] += force.x;
    kk_row(b->system, row + 1)[b->column] += force.y;
    kk_row(b->system, row + 2)[b->column] += kk_cross2(arm, force) + torque;
}

/* Each of these three writes one unknown. */
static void add_contact(bodies *b, int link, int point, kk_vec2 on_link) {
    push_link(b, link, point, on_link, 0);
    push_pin(b, point, kk_scale2(on_link, -1));
    b->column++;
}

static void add_torque(bodies *b, int link, int against) {
    push_link(b, link, 0, kk_v2(0, 0), 1);
    push_link(b, against, 0, kk_v2(0, 0), -1);
    b->column++;
}

static kk_vec2 line_of_centres(const bodies *b, const kk_gear *gear) {
    return kk_sub2(b->pose[gear->centres[1]], b->pose[gear->centres[0]]);
}

/* The carrier feels the pair only through the wheels' pins, as a couple. */
static double mesh_force(const bodies *b, const kk_gear *gear) {
    return -kk_gear_weight(gear, 2) / kk_length2(line_of_centres(b, gear));
}

static void add_mesh(bodies *b, const kk_gear *gear) {
    kk_vec2 force = kk_scale2(kk_perp2(kk_unit2(line_of_centres(b, gear))), mesh_force(b, gear));
    for (int k = 0; k < 2; k++)
        push_link(b, gear->links[k], gear->centres[k], kk_scale2(force, 1 - 2 * k),
                  kk_gear_weight(gear, k));
    b->column++;
}

static void add_driver(bodies *b, const kk_driver *driver) {
    if (driver->kind == KK_DRIVER_ANGLE) {
        add_torque(b, driver->link, driver->base_link);
    } else if (driver->kind == KK_DRIVER_TRAVEL) {
        const kk_slider *slider = &b->linkage->sliders[driver->slider];
        add_contact(b, slider->guide, slider->point,
                    kk_scale2(kk_slider_direction(slider, b->pose), -1));
    } else {
        kk_vec2 along = kk_unit2(kk_sub2(b->pose[driver->to], b->pose[driver->from]));
        push_pin(b, driver->to, along);
        push_pin(b, driver->from, kk_scale2(along, -1));
        b->column++;
    }
}

/* The loads come last, turned round, as the right-hand side. */
static void write_system(bodies *b, const kk_loads *loads) {
    const kk_linkage *linkage = b->linkage;
    for (int i = 0; i < linkage->link_count; i++) {
        for (int k = 0; k < 2 * linkage->links[i].count; k++)
            add_contact(b, i, linkage->links[i].points[k / 2], kk_v2(k % 2 == 0, k % 2));
    }
    for (int i = 0; i < linkage->slider_count; i++) {
        const kk_slider *slider = &linkage->sliders[i];
        add_contact(b, slider->guide, slider->point,
                    kk_scale2(kk_perp2(kk_slider_direction(slider, b->pose)), -1));
        if (slider->link >= 0) add_torque(b, slider->link, slider->guide);
    }
    for (int i = 0; i < linkage->gear_count; i++) add_mesh(b, &linkage->gears[i]);
    for (int i = 0; i < linkage->driver_count; i++) add_driver(b, &linkage->drivers[i]);
    for (int i = 0; i < linkage->point_count; i++)
        push_pin(b, i, kk_scale2(loads->at_points[i], -1));
    for (int i = 0; i < linkage->link_count; i++)
        push_link(b, i, linkage->links[i].points[0], kk_scale2(loads->on_links[i], -1),
                  -loads->torques[i] / linkage->unit);
}

/* The least solution, by the singular value decomposition. Returns the rank. */
static int solve_least(kk_pool *pool, kk_matrix system, double *x) {
    int n = system.columns - 1;
    kk_matrix square = kk_matrix_new(pool, system.rows, n);
    double size = 0;
    for (int i = 0; i < system.rows; i++) {
        for (int j = 0; j < n; j++) kk_row(square, i)[j] = kk_row(system, i)[j];
        size = kk_max(size, fabs(kk_row(system, i)[n]));
    }
    kk_svd svd = kk_svd_of(pool, square, KK_SVD_THIN);
    int rank = kk_svd_rank(&svd, SINGULAR);
    for (int k = 0; k < rank; k++) {
        double along = 0;
        for (int i = 0; i < system.rows; i++)
            along += kk_row(svd.left, k)[i] * kk_row(system, i)[n];
        for (int j = 0; j < n; j++) x[j] += along / svd.values[k] * kk_row(svd.right, k)[j];
    }
    for (int i = 0; i < system.rows; i++) {
        double rest = kk_row(system, i)[n];
        for (int j = 0; j < n; j++) rest -= kk_row(system, i)[j] * x[j];
        if (fabs(rest) > UNBALANCED * size)
            kk_fail(pool->ctx, "dead_point",
                    "no finite forces hold the loads in this singular pose");
    }
    return rank;
}

static int solve(kk_pool *pool, kk_matrix system, double *x) {
    int n = system.columns - 1;
    kk_elimination echelon = kk_elimination_new(pool, system.rows, n);
    memcpy(echelon.system.at, system.at, (size_t)system.rows * (size_t)system.columns * sizeof *x);
    if (system.rows != n || kk_elimination_reduce(pool->ctx, &echelon, SINGULAR) < n)
        return solve_least(pool, system, x);
    kk_elimination_solve(&echelon, x);
    return n;
}

static kk_balance read_solution(kk_pool *pool, const bodies *b, const double *x) {
    const kk_linkage *linkage = b->linkage;
    kk_balance balance = {.efforts = KK_NEW(pool, double, linkage->driver_count),
                          .pins = KK_NEW(pool, kk_vec2 *, linkage->link_count),
                          .normals = KK_NEW(pool, double, linkage->slider_count),
                          .moments = KK_NEW(pool, double, linkage->slider_count),
                          .wheel_torques = KK_NEW(pool, double, linkage->gear_count),
                          .wheel_forces = KK_NEW(pool, double, linkage->gear_count)};
    for (int i = 0; i < linkage->link_count; i++) {
        balance.pins[i] = KK_COPY(pool, kk_vec2, x, linkage->links[i].count);
        x += 2 * linkage->links[i].count;
    }
    for (int i = 0; i < linkage->slider_count; i++) {
        balance.normals[i] = *x++;
        if (linkage->sliders[i].link >= 0) balance.moments[i] = *x++ * linkage->unit;
    }
    for (int i = 0; i < linkage->gear_count; i++) {
        balance.wheel_torques[i] = *x * kk_gear_weight(&linkage->gears[i], 0) * linkage->unit;
        balance.wheel_forces[i] = *x++ * mesh_force(b, &linkage->gears[i]);
    }
    for (int i = 0; i < linkage->driver_count; i++)
        balance.efforts[i] = *x++ * linkage->unit / kk_driver_unit(linkage, i);
    return balance;
}

kk_balance kk_linkage_balance(kk_pool *pool, const kk_linkage *linkage, const kk_loads *loads) {
    int unknowns = linkage->gear_count + linkage->driver_count;
    for (int i = 0; i < linkage->link_count; i++) unknowns += 2 * linkage->links[i].count;
    for (int i = 0; i < linkage->slider_count; i++) unknowns += 1 + (linkage->sliders[i].link >= 0);
    kk_pool *scratch = kk_scratch(pool->ctx);
    int equations = 2 * linkage->point_count + 3 * (linkage->link_count - 1);
    bodies b = {linkage, KK_NEW(scratch, kk_vec2, linkage->point_count),
                kk_matrix_new(scratch, equations, unknowns + 1), 0};
    for (int i = 0; i < linkage->point_count; i++)
        b.pose[i] = kk_linkage_from_user(linkage, loads->pose[i]);
    write_system(&b, loads);
    double *x = KK_NEW(scratch, double, unknowns);
    int rank = solve(scratch, b.system, x);
    for (int j = 0; j < unknowns; j++) {
        if (!isfinite(x[j] * linkage->unit))
            kk_fail(pool->ctx, "numeric", "the forces are past the range of floating point");
    }
    kk_balance balance = read_solution(pool, &b, x);
    balance.indeterminate = unknowns - rank;
    kk_pool_free(scratch);
    return balance;
}
