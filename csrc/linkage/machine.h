/* Runs a plan for one pose, with velocities and accelerations. */
#ifndef KIKU_LINKAGE_MACHINE_H
#define KIKU_LINKAGE_MACHINE_H

#include "linkage/plan.h"

typedef struct {
    kk_context *ctx;
    const kk_linkage_plan *plan;

    /* Set these before a run. */
    kk_jet *inputs;
    double *guess;   /* of each branch variable; for a height only the sign counts */
    bool with_rates; /* without, the derivatives of groups are left out */

    kk_jet *registers;
    kk_jet *spare; /* as many again, for the caller's use */
    kk_assur_solver **solvers;
    kk_vec2 *pose;
    double *values;
} kk_machine;

kk_machine kk_machine_new(kk_pool *pool, const kk_linkage_plan *plan);

/* False if a group has no solution. A triangle that cannot close is laid flat: see the strain. */
bool kk_machine_run(kk_machine *machine);

/* The positions that the registers hold. The array lasts until the next call. */
const kk_vec2 *kk_machine_pose(kk_machine *machine);
/* kk_linkage_strain of those positions. */
double kk_machine_strain(kk_machine *machine);

/* A point's position, velocity and acceleration, in the user's units. Fails with "numeric" unless
 * all are finite. */
void kk_machine_point(const kk_machine *machine, int point, kk_vec2 motion[3]);
/* A link's angular velocity and acceleration. */
void kk_machine_link(const kk_machine *machine, int link, double rates[2]);
/* For a step with a joint: in 0 .. pi, or in 0 .. pi / 2 at a slider. */
double kk_machine_transmission(const kk_machine *machine, int step);

#endif
