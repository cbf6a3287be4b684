/* Two joints combined: in series their twists add, and in parallel they intersect. */
#include "assembly/joint.h"

kk_extent kk_extent_join(kk_extent a, kk_extent b) {
    if (!a.placed || !b.placed)
        return (kk_extent){a.placed || b.placed, a.placed ? a.centre : b.centre,
                           kk_max(a.radius, b.radius)};
    double apart = kk_distance3(a.centre, b.centre);
    if (apart + b.radius <= a.radius) return a;
    if (apart + a.radius <= b.radius) return b;
    double radius = (apart + a.radius + b.radius) / 2;
    return (kk_extent){true, kk_lerp3(a.centre, b.centre, (radius - a.radius) / apart), radius};
}

kk_extent kk_extent_frame(kk_extent extent, double tolerance) {
    extent.radius = kk_max(extent.radius, 1e-14 * kk_length3(extent.centre) / tolerance);
    if (extent.radius < 1e-150) extent.radius = 1;
    return extent;
}

kk_subspace kk_joint_space(const kk_joint *joint, kk_extent frame) {
    kk_vec3 offset = kk_sub3(frame.centre, joint->extent.centre);
    kk_subspace space = {0};
    for (int i = joint->dof - 1; i >= 0; i--) { /* slides first, so that they stay pure */
        kk_twist twist = joint->twists[i];
        if (joint->extent.placed) twist = kk_twist_at(twist, offset);
        if (i < joint->turns) twist.slide = kk_scale3(twist.slide, 1 / frame.radius);
        kk_subspace_add(&space, twist);
    }
    return space;
}

kk_joint kk_joint_moved(const kk_joint *joint, const kk_body_placement *placement) {
    kk_joint moved = *joint;
    moved.axis = kk_unit3(kk_placement_turn(placement, joint->axis));
    moved.cross_axis = kk_unit3(kk_placement_turn(placement, joint->cross_axis));
    moved.point = kk_placement_apply(placement, joint->point);
    if (joint->extent.placed) {
        moved.extent.centre = kk_placement_apply(placement, joint->extent.centre);
        /* The new centre may be a small difference of large numbers. */
        moved.extent.radius = kk_max(joint->extent.radius, 1e-5 * kk_length3(placement->shift));
    }
    for (int i = 0; i < joint->dof; i++) {
        moved.twists[i] = kk_twist_of(kk_placement_turn(placement, joint->twists[i].turn),
                                      kk_placement_turn(placement, joint->twists[i].slide));
    }
    return moved;
}

typedef kk_subspace operation(const kk_subspace *, const kk_subspace *, double);

/* A universal joint has a certain order of turns, which a joint with its twists need not keep. */
static kk_joint same_twists(const kk_joint *joint) {
    kk_joint same = *joint;
    if (same.kind == KK_JOINT_UNIVERSAL) same.kind = KK_JOINT_GENERAL;
    return same;
}

/* Where the result is one of the operands it is returned as it is, so no rounding builds up. */
static kk_joint combine(const kk_joint *a, const kk_joint *b, operation *operate,
                        double tolerance) {
    kk_extent extent = kk_extent_join(a->extent, b->extent);
    kk_extent frame = kk_extent_frame(extent, tolerance);
    kk_subspace first = kk_joint_space(a, frame), second = kk_joint_space(b, frame);
    kk_subspace result = operate(&first, &second, tolerance);
    if (result.count == b->dof && (b->dof != a->dof || b->validity < a->validity))
        return same_twists(b);
    if (result.count == a->dof) return same_twists(a);
    return kk_joint_of_space(result, extent, tolerance);
}

void kk_joint_doubt(kk_joint *joint) {
    joint->validity = KK_HOLDS_HERE;
    joint->singular = joint->dof < 6;
}

static bool always_has(const kk_joint *joint, int dof) {
    return joint->dof == dof && joint->validity == KK_HOLDS_ALWAYS;
}

kk_joint kk_joint_series(const kk_joint *a, const kk_joint *b, double tolerance) {
    if (always_has(b, 0) || always_has(a, 6)) return *a;
    if (always_has(a, 0) || always_has(b, 6)) return *b;
    kk_joint joint = combine(a, b, kk_subspace_sum, tolerance);
    /* Subgroups whose twists span a subalgebra lie in its group, and fill it near this pose. */
    if (a->validity == KK_HOLDS_HERE || b->validity == KK_HOLDS_HERE) {
        joint.validity = KK_HOLDS_HERE;
    } else {
        joint.validity = joint.kind == KK_JOINT_GENERAL ? KK_HOLDS_AS_CHAIN : KK_HOLDS_ALWAYS;
    }
    /* The product of two subgroups is an orbit, and so a manifold. A longer chain is one if none
     * of its twists repeats the others. */
    bool orbit = a->validity == KK_HOLDS_ALWAYS && b->validity == KK_HOLDS_ALWAYS;
    bool independent = !a->singular && !b->singular && joint.dof == a->dof + b->dof;
    joint.singular = !orbit && !independent && joint.validity != KK_HOLDS_ALWAYS && joint.dof < 6;
    return joint;
}

kk_joint kk_joint_parallel(const kk_joint *a, const kk_joint *b, double tolerance) {
    if (always_has(a, 0) || always_has(b, 6)) return *a;
    if (always_has(b, 0) || always_has(a, 6)) return *b;
    /* The result is drawn from the first operand: let that be the one with less rounding in it. */
    kk_joint joint = b->validity < a->validity ? combine(b, a, kk_subspace_meet, tolerance)
                                               : combine(a, b, kk_subspace_meet, tolerance);
    bool subgroups = a->validity == KK_HOLDS_ALWAYS && b->validity == KK_HOLDS_ALWAYS &&
                     joint.kind != KK_JOINT_GENERAL;
    joint.singular =
        (a->singular && (b->singular || b->dof > joint.dof)) || (b->singular && a->dof > joint.dof);
    joint.validity =
        subgroups || (joint.dof == 0 && !joint.singular) ? KK_HOLDS_ALWAYS : KK_HOLDS_HERE;
    return joint;
}

bool kk_joint_contains(const kk_joint *outer, const kk_joint *inner, double tolerance) {
    return kk_joint_series(outer, inner, tolerance).dof == outer->dof;
}
