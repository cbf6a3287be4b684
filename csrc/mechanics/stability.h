/* Rigidity beyond the first order, of frameworks and of tensegrities (Connelly and Whiteley). */
#ifndef KIKU_MECHANICS_STABILITY_H
#define KIKU_MECHANICS_STABILITY_H

#include "mechanics/bars.h"

/* For a number on each edge and each tie: the matrix, with a row and a column for each joint, that
 * takes a coordinate of the joints to minus the force on each. */
kk_points kk_stress_matrix(kk_pool *pool, const kk_framework *framework, kk_points stress);

/* The sign that a member's stress may have. */
typedef enum { KK_STRUT = -1, KK_BAR = 0, KK_CABLE = 1 } kk_member;

/* Each of the first three implies those after it. */
typedef enum {
    KK_FIRST_ORDER_RIGID,
    KK_PRESTRESS_STABLE,
    KK_SECOND_ORDER_RIGID,
    KK_SECOND_ORDER_FLEXIBLE,
    KK_SECOND_ORDER_UNDECIDED /* it is not prestress stable */
} kk_grade;

typedef struct {
    kk_grade grade;
    int motions, stresses; /* without the slack members */
    kk_int_list slack;     /* the cables and struts that no proper stress loads */
    /* A stress that stiffens every motion, or else a proper one that loads all the other cables and
     * struts; NULL where there is neither. */
    double *stress;
    double *motion; /* that no stress blocks, or NULL */
} kk_stability;

/* `members` has an item for each edge and each tie. The work stops once it is known whether the
 * framework reaches the grade `asked`; one that does not may then be called undecided. */
kk_stability kk_stability_of(kk_pool *pool, kk_framework *framework, const kk_member *members,
                             kk_grade asked);

#endif
