/* The poses near a given one in which a mechanism's loops stay closed.
 *
 * Where the closure equations are independent, their nullity is the number of ways to move. Where
 * they are not, it is only a bound, and each way has to be tried: one coordinate is displaced and
 * held, and the rest settle by the method of Levenberg and Marquardt. A shaky mechanism is left
 * with a gap of the order of the displacement squared. The dimension of the motion is the number
 * of coordinates that can be displaced and held one after another. */
#ifndef KIKU_LINKAGE_CLOSURE_H
#define KIKU_LINKAGE_CLOSURE_H

#include "linkage/elimination.h"

/* Scaled so that the entries of the Jacobian are of size 1. */
typedef struct {
    int equations, unknowns;
    /* Fills a zeroed matrix: each row's gradient at x, and then minus its error. */
    void (*write)(void *model, const double *x, kk_matrix system);
    void *model;
    const double *reach; /* for each unknown, a change that is small but far above rounding */
    double noise;        /* by how much the geometry may miss what was meant */
} kk_loop_closure;

/* Moves x to a solution nearby. False if there is none. It needs no `reach`. */
bool kk_closure_settle(kk_context *ctx, const kk_loop_closure *closure, double *x);

/* Moves a solution x to another. Each `attempt`, from 0, takes another way, and later ones are
 * shorter. False, with x unchanged, if it cannot move. */
bool kk_closure_nudge(kk_context *ctx, const kk_loop_closure *closure, int attempt, double *x);

/* The dimension of the motion at the solution x, which is left at an ordinary pose of it. Where
 * branches meet at x, each `attempt` may take another. */
int kk_closure_dimension(kk_context *ctx, const kk_loop_closure *closure, int attempt, double *x);

#endif
