/* Finite motions of a framework: a path of poses in which every bar keeps its length. */
#ifndef KIKU_MECHANICS_FLEX_H
#define KIKU_MECHANICS_FLEX_H

#include "mechanics/bars.h"

/* Lengths are those of the framework's own points; 0 asks for the usual one. */
typedef struct {
    const bool *held;     /* for each joint */
    const double *motion; /* the velocities to start with, or as near as can be; NULL for any */
    double step;          /* the most that a joint moves from one pose to the next */
    double length;        /* of the path, as the sum of those moves */
} kk_flex_request;

typedef enum {
    KK_FLEX_CLOSED,  /* the last pose is the first */
    KK_FLEX_LENGTH,  /* the path has the length that was asked for */
    KK_FLEX_SINGULAR /* it has no smooth way on, as at a cusp */
} kk_flex_end;

typedef struct {
    kk_matrix poses; /* a row for each, laid out like the points */
    double *travel;  /* the length of the path up to each */
    kk_flex_end end;
} kk_flex;

/* Fails with code "rigid" if no finite motion is found. */
kk_flex kk_flex_of(kk_pool *pool, kk_framework *framework, const kk_flex_request *request);

#endif
