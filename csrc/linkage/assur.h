/* An Assur group above the dyad, such as a triad: loops that can only be solved together, by
 * Newton's method on their own unknown turns and travels. */
#ifndef KIKU_LINKAGE_ASSUR_H
#define KIKU_LINKAGE_ASSUR_H

#include "linkage/elimination.h"
#include "linkage/jet.h"

/* A vector in the sum of a loop, turned by one unknown and stretched by another. */
typedef struct {
    int x, y;         /* registers */
    int turn, travel; /* unknowns, or -1 */
    int rows[2];      /* the equations of the loop's x and y, or -1 for a spare one */
} kk_assur_term;

/* A link's share in the equation of a gear pair: its angle within its frame, plus the frame's. */
typedef struct {
    int angle; /* a register */
    int turn;  /* an unknown, or -1 */
    int row;
    double weight;
} kk_assur_mesh;

typedef struct {
    KK_LIST(kk_assur_term) terms;
    KK_LIST(kk_assur_mesh) meshes;
    int unknowns;
    int first_variable; /* the branch variable of its determinant; those of the unknowns follow */
    double gain;        /* makes the determinant 1 or -1 in the assembled pose */
    double margin;      /* its least pivot over its greatest, in that pose */
} kk_assur_group;

typedef struct kk_assur_solver kk_assur_solver;

kk_assur_solver *kk_assur_solver_new(kk_pool *pool, const kk_assur_group *group);

/* Starts from `guess`. Writes the determinant and then the unknowns to `out`; their derivatives
 * only if `with_rates`. False if no regular solution is near. */
bool kk_assur_solve(kk_assur_solver *solver, const kk_jet *registers, const double *guess,
                    bool with_rates, kk_jet *out);

/* At the solution just found: the determinant over the lengths of its columns, from -1 to 1. For a
 * dyad this would be the sine of the transmission angle. */
double kk_assur_sine(kk_assur_solver *solver);

#endif
