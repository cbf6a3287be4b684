/* Many linkages of one topology, run from one plan with a linkage in each lane. A member is given
 * by its assembled pose, and its inputs count from there. */
#ifndef KIKU_LINKAGE_FAMILY_H
#define KIKU_LINKAGE_FAMILY_H

#include "linkage/plan.h"
#include "linkage/rows.h"

/* The longest move between two looks at the triangles, in radians or in the engine's unit. */
#define KK_FAMILY_STEP 0.1

/* A triangle of the plan, in every lane; or a group, with the square of kk_assur_sine. */
typedef struct {
    const double *opening; /* the squared sine of its transmission angle; negative past a lock */
    const double *cosine;  /* has the sign of that angle's cosine */
} kk_family_joint;

typedef struct kk_family_engine kk_family_engine;

/* All rows are in the engine's units. */
typedef struct {
    const kk_linkage *linkage;
    double *(*design)[2];            /* x and y of each point: set these, then assemble */
    const double *(*position)[2];    /* of each traced point */
    KK_LIST(kk_family_joint) joints; /* the triangles, and then the groups */
    int triangles;
    double *least;   /* opening of a triangle since the members were assembled; -1 once a group has
                        locked */
    double *misses;  /* the sum that kk_family_add_miss keeps, since then too */
    bool has_groups; /* which are solved lane by lane */
    kk_vector_level level;
    kk_family_engine *engine;
} kk_family;

/* One point at least is traced. Every lane starts as the given linkage, to which the family refers.
 * Fails with "redundant" if the linkage moves only by special proportions. */
kk_family *kk_family_new(kk_pool *pool, const kk_linkage *linkage, const int *traced, int count);

/* Only the first `members` lanes need be right. */
void kk_family_assemble(kk_family *family, int members);
/* Moves in steps of at most KK_FAMILY_STEP. */
void kk_family_move(kk_family *family, const double *inputs);
/* Goes at once where the plan allows, so `least` may miss a lock on the way. */
void kk_family_jump(kk_family *family, const double *inputs);
/* Adds the squared distance of the first traced point from a place. */
void kk_family_add_miss(kk_family *family, kk_vec2 wanted);

#endif
