/* The rigid motions SE(3) and their Lie algebra se(3). */
#ifndef KIKU_ASSEMBLY_TWIST_H
#define KIKU_ASSEMBLY_TWIST_H

#include "base/vec.h"

#include <stdbool.h>

/* An angular velocity, and the velocity of the body's point at the origin. */
typedef union {
    struct {
        kk_vec3 turn, slide;
    };
    double at[6];
} kk_twist;

/* x -> rotation x + shift. */
typedef struct {
    kk_vec3 rows[3], shift;
} kk_body_placement;

/* One freedom: a slide along `axis`, or a turn about it that advances by `pitch` per radian. */
typedef struct {
    bool turns;
    kk_vec3 axis, point;
    double pitch;
} kk_screw;

static inline kk_twist kk_twist_of(kk_vec3 turn, kk_vec3 slide) {
    return (kk_twist){{turn, slide}};
}

/* The same motion, told by the velocity of the point at `offset` from the present origin. */
static inline kk_twist kk_twist_at(kk_twist twist, kk_vec3 offset) {
    return kk_twist_of(twist.turn, kk_add3(twist.slide, kk_cross3(twist.turn, offset)));
}

kk_twist kk_screw_twist(kk_screw screw);
/* The twist must not be zero. */
kk_screw kk_twist_screw(kk_twist twist);
kk_twist kk_twist_bracket(kk_twist a, kk_twist b);
kk_body_placement kk_twist_exp(kk_twist twist);

kk_vec3 kk_placement_turn(const kk_body_placement *placement, kk_vec3 vector);
kk_vec3 kk_placement_apply(const kk_body_placement *placement, kk_vec3 point);
/* `inner` first, and then `outer`. */
kk_body_placement kk_placement_compose(const kk_body_placement *outer,
                                       const kk_body_placement *inner);
kk_body_placement kk_placement_inverse(const kk_body_placement *placement);
kk_twist kk_placement_adjoint(const kk_body_placement *placement, kk_twist twist);
/* The twist that turns by at most pi. */
kk_twist kk_placement_log(const kk_body_placement *placement);
/* Whether the rows are those of a rotation, to about six digits. */
bool kk_placement_is_rigid(const kk_body_placement *placement);

#endif
