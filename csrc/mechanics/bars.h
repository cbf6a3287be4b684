/* A framework of joints in floats, at about unit size. */
#ifndef KIKU_MECHANICS_BARS_H
#define KIKU_MECHANICS_BARS_H

#include "rigidity/framework.h"

typedef struct {
    int dim, joints;
    int count;                    /* the edges, then the ties */
    const kk_skeleton_edge *ends; /* from `joints` on, an end is a point of the ground */
    const double *points;
    mpq_srcptr scale; /* the true length of 1 */
    double tolerance; /* as for the rank */
    double slack;     /* as kk_system_slack */
} kk_bars;

kk_bars kk_bars_of(kk_pool *pool, const kk_framework *framework);

/* From the second end of a bar to the first, with the joints at `pose`. */
void kk_bar_span(const kk_bars *bars, const double *pose, int bar, double *span);
/* The same for velocities, of which the ground has none. */
void kk_bar_rate(const kk_bars *bars, const double *motion, int bar, double *rate);

#endif
