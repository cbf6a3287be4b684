/* The forces that hold a driven linkage in equilibrium, in one pose. Joints have no friction. */
#ifndef KIKU_LINKAGE_BALANCE_H
#define KIKU_LINKAGE_BALANCE_H

#include "linkage/model.h"

/* In the user's units, as are the results. */
typedef struct {
    const kk_vec2 *pose;
    const kk_vec2 *at_points;
    const kk_vec2 *on_links; /* each acts at its link's first point */
    const double *torques;   /* on each link */
} kk_loads;

typedef struct {
    double *efforts; /* of each driver, in the sense in which its input grows */
    kk_vec2 **pins;  /* on each link, from the pin at each of its points */
    double *normals; /* on each slider's point, to the left of its line */
    double *moments; /* on each slider's link */
    /* For each gear pair, on its first wheel: the torque about its centre, and the force to the
     * left of the line of centres. */
    double *wheel_torques, *wheel_forces;
    int indeterminate; /* the ways in which the joints could also strain each other */
} kk_balance;

/* Where the forces are indeterminate, gives the least. Fails with "dead_point" if none balance. */
kk_balance kk_linkage_balance(kk_pool *pool, const kk_linkage *linkage, const kk_loads *loads);

#endif
