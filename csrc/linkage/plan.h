/* A driven linkage divided into vector triangles, and compiled. */
#ifndef KIKU_LINKAGE_PLAN_H
#define KIKU_LINKAGE_PLAN_H

#include "linkage/assur.h"
#include "linkage/model.h"
#include "linkage/program.h"
#include "linkage/triangle.h"

typedef enum {
    KK_LEG_RIGID,    /* between points that earlier steps have fixed to each other */
    KK_LEG_DISTANCE, /* the vector of a distance driver */
    KK_LEG_OFFSET,   /* across a slider's line */
    KK_LEG_TRAVEL    /* along it */
} kk_leg_kind;

/* A stretch of a closed loop. */
typedef struct {
    kk_leg_kind kind;
    int from, to; /* points */
    int via;      /* a third point that is fixed to both, or -1 */
    int side;     /* of the triangle, whose three sides add up to zero; side 2 is wholly known */
    const kk_slider *slider; /* of an offset or a travel */
} kk_dyad_leg;

kk_vec2 kk_leg_vector(const kk_dyad_leg *leg, const kk_vec2 *pose);

/* One triangle or one group. A step of pattern 1 closes a loop that has only one unknown left. */
typedef struct {
    kk_pattern pattern; /* none for a group */
    KK_LIST(kk_dyad_leg) legs;
    bool constant[3]; /* for each side: what is known of it never changes */
    bool grounded;    /* its angles are measured from the ground, not from a moving link */
    int joint;        /* the point at which the two unknown sides meet, or -1 */
    int sine, cosine; /* registers proportional to those of the transmission angle there */
    int opening;      /* in an open plan, that of its squared sine, where the sine is a root */
    int turns[2][2];  /* for pattern 4, the registers of how far the unknown sides have turned */
} kk_plan_step;

/* What tells one assembly of the linkage from another. A height is zero where its step is
 * singular: a signed area for a triangle, a determinant for a group. The rest are a group's
 * unknowns. */
typedef struct {
    int op, step;
    bool is_height;
    kk_symbol assembled; /* its value in the assembled pose */
    double scale;        /* the size of a height that is far from zero */
} kk_branch_variable;

typedef struct {
    const kk_linkage *linkage;
    bool open;
    kk_program program;
    KK_LIST(kk_plan_step) steps;
    KK_LIST(kk_assur_group) groups;
    KK_LIST(kk_branch_variable) variables;
    int (*positions)[2]; /* the registers of each point */
} kk_linkage_plan;

/* NULL if the inputs do not determine every point. The plan refers to `linkage`. An `open` plan
 * leaves the coordinates as symbols, and counts the inputs from the assembled pose. */
kk_linkage_plan *kk_linkage_plan_new(kk_pool *pool, const kk_linkage *linkage, bool open);

/* Whether some loop has an equation to spare. */
bool kk_plan_has_follower(const kk_linkage_plan *plan);

#endif
