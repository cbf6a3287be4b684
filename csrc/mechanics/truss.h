/* The statics of a pin-jointed truss under loads at its joints, for small displacements. */
#ifndef KIKU_MECHANICS_TRUSS_H
#define KIKU_MECHANICS_TRUSS_H

#include "mechanics/bars.h"

typedef struct {
    kk_int_list supported;   /* a joint for each direction in which one is held */
    kk_real_list directions; /* `dim` numbers for each; none is all zeros */
    const double *loads;     /* laid out like the points */
    const double *stiffness; /* for each edge and each tie: modulus times area, above zero */
} kk_loading;

typedef struct {
    int mechanisms, redundancy;
    double *motion;        /* of length 1, that the loads set off; the rest is then not set */
    double *forces;        /* tension is positive */
    double *reactions;     /* laid out like the points */
    double *displacements; /* likewise, with no part along a mechanism */
} kk_truss;

/* A bar of no length is misuse. */
kk_truss kk_truss_of(kk_pool *pool, const kk_framework *framework, const kk_loading *loading);

#endif
