/* A joint is the space of twists that it allows between two bodies. */
#ifndef KIKU_ASSEMBLY_JOINT_H
#define KIKU_ASSEMBLY_JOINT_H

#include "assembly/subspace.h"

typedef enum {
    KK_JOINT_FIXED,
    KK_JOINT_PRISMATIC,
    KK_JOINT_REVOLUTE,
    KK_JOINT_SCREW,
    KK_JOINT_PLANAR_TRANSLATION,
    KK_JOINT_CYLINDRICAL,
    KK_JOINT_TRANSLATION,
    KK_JOINT_PLANAR,
    KK_JOINT_SPHERICAL,
    KK_JOINT_TRANSLATING_SCREW,
    KK_JOINT_SCHOENFLIES,
    KK_JOINT_FREE,
    KK_JOINT_UNIVERSAL, /* two turns in a chain, so no subalgebra either; only ever given */
    KK_JOINT_GENERAL    /* no subalgebra */
} kk_joint_kind;

typedef struct {
    const char *name;
    int turns, slides;
    bool has_axis, has_point, has_pitch;
} kk_joint_traits;

extern const kk_joint_traits kk_joint_kinds[KK_JOINT_GENERAL + 1];

/* What is known of the finite motions. */
typedef enum {
    KK_HOLDS_ALWAYS,   /* they are the subgroup that the kind names */
    KK_HOLDS_AS_CHAIN, /* they are a product of subgroups, which is not one itself */
    KK_HOLDS_HERE      /* only their tangent at this pose is known */
} kk_joint_validity;

/* A ball round the geometry. Ranks are decided on twists taken at its centre, with lengths in its
 * radius, which is why they depend neither on units nor on the world frame. */
typedef struct {
    bool placed; /* false while no joint cares about the centre */
    kk_vec3 centre;
    double radius;
} kk_extent;

typedef struct {
    kk_joint_kind kind;
    kk_joint_validity validity;
    /* The finite motions may take directions that the twists lack, as those of a chain do that is
     * stretched straight. Otherwise they lie in a manifold that has the twists as its tangent. */
    bool singular;
    int dof, turns;
    kk_vec3 axis, point; /* with the pitch, as far as the kind has them */
    kk_vec3 cross_axis;  /* of a universal joint: the one on its second body */
    double pitch;        /* advance per radian */
    kk_extent extent;    /* of all that the joint was derived from */
    kk_twist twists[6];  /* at the extent's centre: orthonormal turns, then orthonormal slides */
} kk_joint;

/* Any subgroup. `axis` is a unit vector where the kind has one. */
kk_joint kk_joint_new(kk_joint_kind kind, kk_vec3 axis, kk_vec3 point, double pitch);
/* The two axes are unit vectors, and not parallel. */
kk_joint kk_joint_universal(kk_vec3 axis, kk_vec3 cross_axis, kk_vec3 point);
kk_joint kk_joint_plain(kk_joint_kind kind);
kk_joint kk_joint_of_twist(kk_twist twist);
kk_joint kk_joint_moved(const kk_joint *joint, const kk_body_placement *placement);

/* Records that nothing is known of the finite motions. */
void kk_joint_doubt(kk_joint *joint);

kk_joint kk_joint_series(const kk_joint *a, const kk_joint *b, double tolerance);
kk_joint kk_joint_parallel(const kk_joint *a, const kk_joint *b, double tolerance);
/* Whether `outer` allows every twist of `inner`. */
bool kk_joint_contains(const kk_joint *outer, const kk_joint *inner, double tolerance);

/* A basis for people, in world coordinates: `dof` screws, along world axes where they can be. */
void kk_joint_freedoms(const kk_joint *joint, kk_screw screws[6]);
/* A basis of the 6 - dof wrenches that the joint bears: a force, then a moment about the origin. */
void kk_joint_wrenches(const kk_joint *joint, kk_twist wrenches[6]);

kk_extent kk_extent_join(kk_extent a, kk_extent b);
/* The extent made fit to measure in: not empty, nor so small that rounding in its centre shows. */
kk_extent kk_extent_frame(kk_extent extent, double tolerance);
kk_subspace kk_joint_space(const kk_joint *joint, kk_extent frame);
/* Classifies a space given in the frame of `extent`. The result holds only at this pose. */
kk_joint kk_joint_of_space(kk_subspace space, kk_extent extent, double tolerance);

#endif
