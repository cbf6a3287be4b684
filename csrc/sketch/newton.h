/* Damped Newton iteration on points and directions. */
#ifndef KIKU_SKETCH_NEWTON_H
#define KIKU_SKETCH_NEWTON_H

#include "base/random.h"
#include "sketch/cholesky.h"
#include "sketch/system.h"

typedef struct {
    kk_vec2 value;
    kk_vec2 target; /* where a point would like to be */
    double weight;  /* of a point's distance from its target: about 1 at most */
    bool direction, held;
    int column; /* the first of its unknowns */
} kk_unknown;

/* Add the nodes and the equations, then call kk_newton_prepare. */
typedef struct {
    kk_pool *pool;
    KK_LIST(kk_unknown) nodes;
    KK_LIST(kk_equation) equations;
    kk_segment_list segments; /* those that sliding must not shrink away */

    double length; /* a typical one; angles are multiplied by it, so all residuals are lengths */
    double cost;   /* multiplications so far */
    int columns, iterations; /* the latter of the last settling */
    kk_gradient *rows;
    double *residuals, *weights, *step;
    kk_vec2 *before;
    kk_cholesky *factors;
} kk_newton;

/* An empty problem, with room for so many nodes. */
kk_newton kk_newton_new(kk_pool *pool, int room);

/* Returns the new node's number. */
int kk_newton_add(kk_newton *newton, kk_vec2 value, bool direction, bool held);

/* Again after changing which nodes are held. */
void kk_newton_prepare(kk_newton *newton);

/* For a position that only rounding may keep from being a solution. */
#define KK_FINE_TOLERANCE 1e-12

/* Moves the nodes to the solution that short steps lead to. False if they lead to none: the nodes
 * are then at a least-squares compromise, and `residuals` shows which equations suffer. */
bool kk_newton_settle(kk_newton *newton, double tolerance);

/* Before settling: turns the segments that point far from their directions. The nearest way to make
 * two square lines parallel would be to shrink one to nothing. */
void kk_newton_turn(kk_newton *newton);

/* From a solution, along the solutions, to one nearest the targets. */
void kk_newton_slide(kk_newton *newton, double tolerance);

/* Displaces the free nodes at random, by up to `amount` typical lengths or radians. */
void kk_newton_shake(kk_newton *newton, kk_random *random, double amount);

/* The Jacobian's least singular value, which vanishes at a special position. */
double kk_newton_margin(kk_newton *newton);

#endif
