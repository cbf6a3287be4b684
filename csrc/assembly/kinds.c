/* The subgroups of SE(3): from a kind to its twists, and from twists to their kind. */
#include "assembly/joint.h"

const kk_joint_traits kk_joint_kinds[] = {
    [KK_JOINT_FIXED] = {"fixed", 0, 0, .has_axis = false},
    [KK_JOINT_PRISMATIC] = {"prismatic", 0, 1, .has_axis = true},
    [KK_JOINT_REVOLUTE] = {"revolute", 1, 0, .has_axis = true, .has_point = true},
    [KK_JOINT_SCREW] = {"screw", 1, 0, .has_axis = true, .has_point = true, .has_pitch = true},
    [KK_JOINT_PLANAR_TRANSLATION] = {"planar_translation", 0, 2, .has_axis = true},
    [KK_JOINT_CYLINDRICAL] = {"cylindrical", 1, 1, .has_axis = true, .has_point = true},
    [KK_JOINT_TRANSLATION] = {"translation", 0, 3, .has_axis = false},
    [KK_JOINT_PLANAR] = {"planar", 1, 2, .has_axis = true},
    [KK_JOINT_SPHERICAL] = {"spherical", 3, 0, .has_point = true},
    [KK_JOINT_TRANSLATING_SCREW] = {"translating_screw", 1, 2, .has_axis = true, .has_pitch = true},
    [KK_JOINT_SCHOENFLIES] = {"schoenflies", 1, 3, .has_axis = true},
    [KK_JOINT_FREE] = {"free", 3, 3, .has_axis = false},
    [KK_JOINT_UNIVERSAL] = {"universal", 2, 0, .has_axis = true, .has_point = true},
    [KK_JOINT_GENERAL] = {.name = "general"},
};

static const kk_vec3 ZERO = {{0, 0, 0}};
#define ROUNDING 1e-14

static kk_vec3 world_axis(int i) { return kk_v3(i == 0, i == 1, i == 2); }

static kk_vec3 without_noise(kk_vec3 vector, double size) {
    for (int i = 0; i < 3; i++) {
        if (fabs(vector.at[i]) < ROUNDING * size) vector.at[i] = 0;
    }
    return vector;
}

/* Turns an orthonormal basis of a space of directions into the one nearest to the world axes. */
static void align_with_world(kk_vec3 *basis, int count) {
    kk_vec3 aligned[3] = {ZERO, ZERO, ZERO};
    int found = 0;
    for (int k = 0; k < 3 && found < count; k++) {
        kk_vec3 part = ZERO;
        for (int i = 0; i < count; i++) part = kk_step3(part, basis[i], basis[i].at[k]);
        for (int i = 0; i < found; i++) part = kk_step3(part, aligned[i], -aligned[i].at[k]);
        if (kk_length3(part) > 0.4) aligned[found++] = without_noise(kk_unit3(part), 1);
    }
    for (int i = 0; i < found; i++) basis[i] = aligned[i];
}

/* One direction is the axis itself, two lie across it, and three are all. */
static void directions(kk_vec3 axis, int count, kk_vec3 out[3]) {
    for (int i = 0; i < 3; i++) out[i] = count == 3 ? world_axis(i) : axis;
    if (count != 2) return;
    out[0] = kk_perp3(axis);
    out[1] = kk_cross3(axis, out[0]);
    align_with_world(out, 2);
}

kk_joint kk_joint_new(kk_joint_kind kind, kk_vec3 axis, kk_vec3 point, double pitch) {
    if (kind == KK_JOINT_SCREW && pitch == 0) kind = KK_JOINT_REVOLUTE;
    if (kind == KK_JOINT_TRANSLATING_SCREW && pitch == 0) kind = KK_JOINT_PLANAR;
    const kk_joint_traits *traits = &kk_joint_kinds[kind];
    kk_joint joint = {.kind = kind, .dof = traits->turns + traits->slides, .turns = traits->turns};
    if (traits->has_axis) joint.axis = axis;
    if (traits->has_point) joint.point = point;
    if (traits->has_pitch) joint.pitch = pitch;
    joint.extent = (kk_extent){traits->has_point, joint.point, fabs(joint.pitch)};

    kk_vec3 along[3];
    directions(axis, traits->turns, along);
    for (int i = 0; i < traits->turns; i++)
        joint.twists[i] = kk_twist_of(along[i], kk_scale3(along[i], joint.pitch));
    directions(axis, traits->slides, along);
    for (int i = 0; i < traits->slides; i++)
        joint.twists[traits->turns + i] = kk_twist_of(ZERO, along[i]);
    return joint;
}

kk_joint kk_joint_universal(kk_vec3 axis, kk_vec3 cross_axis, kk_vec3 point) {
    kk_joint joint = kk_joint_new(KK_JOINT_UNIVERSAL, axis, point, 0);
    joint.validity = KK_HOLDS_AS_CHAIN;
    joint.cross_axis = cross_axis;
    joint.twists[0].turn = axis;
    joint.twists[1].turn = kk_unit3(kk_cross3(kk_cross3(axis, cross_axis), axis));
    return joint;
}

kk_joint kk_joint_plain(kk_joint_kind kind) { return kk_joint_new(kind, ZERO, ZERO, 0); }

kk_joint kk_joint_of_twist(kk_twist twist) {
    kk_screw screw = kk_twist_screw(twist);
    if (kk_length3(screw.axis) == 0) return kk_joint_plain(KK_JOINT_FIXED);
    if (fabs(screw.pitch) < ROUNDING * kk_length3(screw.point)) screw.pitch = 0;
    return kk_joint_new(screw.turns ? KK_JOINT_SCREW : KK_JOINT_PRISMATIC, screw.axis, screw.point,
                        screw.pitch);
}

/* A turn and the slides beside it are closed under the bracket just where the turn maps the
 * slides to themselves: they lie along its axis, or fill the plane across it, or all space. */
static kk_joint_kind kind_with_one_turn(const kk_subspace *space, double tolerance) {
    const kk_twist *basis = space->basis;
    bool advances = fabs(kk_dot3(basis[0].turn, basis[0].slide)) > tolerance;
    if (space->count == 1) return advances ? KK_JOINT_SCREW : KK_JOINT_REVOLUTE;
    if (space->count == 4) return KK_JOINT_SCHOENFLIES;
    kk_vec3 axis = space->count == 2 ? basis[1].slide : kk_cross3(basis[1].slide, basis[2].slide);
    if (kk_length3(kk_cross3(basis[0].turn, axis)) > tolerance) return KK_JOINT_GENERAL;
    if (space->count == 2) return KK_JOINT_CYLINDRICAL;
    return advances ? KK_JOINT_TRANSLATING_SCREW : KK_JOINT_PLANAR;
}

/* The point that three orthonormal turns come nearest to leaving still. */
static kk_vec3 stillest_point(const kk_twist turns[3]) {
    kk_vec3 point = ZERO;
    for (int i = 0; i < 3; i++)
        point = kk_step3(point, kk_cross3(turns[i].turn, turns[i].slide), 0.5);
    return point;
}

static bool is_spherical(const kk_twist turns[3], double slack) {
    kk_vec3 point = stillest_point(turns);
    for (int i = 0; i < 3; i++) {
        if (kk_length3(kk_twist_at(turns[i], point).slide) > slack) return false;
    }
    return true;
}

static kk_joint_kind kind_of(const kk_joint *joint, const kk_subspace *space, double radius,
                             double tolerance) {
    static const kk_joint_kind sliding[] = {KK_JOINT_FIXED, KK_JOINT_PRISMATIC,
                                            KK_JOINT_PLANAR_TRANSLATION, KK_JOINT_TRANSLATION};
    if (joint->dof == 6) return KK_JOINT_FREE;
    if (joint->turns == 0) return sliding[joint->dof];
    if (joint->turns == 1) return kind_with_one_turn(space, tolerance);
    if (joint->turns == 3 && joint->dof == 3 && is_spherical(joint->twists, tolerance * radius))
        return KK_JOINT_SPHERICAL;
    return KK_JOINT_GENERAL;
}

static void find_parameters(kk_joint *joint) {
    const kk_twist *twists = joint->twists;
    kk_screw first = kk_twist_screw(twists[0]);
    joint->axis = joint->kind == KK_JOINT_PLANAR_TRANSLATION
                      ? kk_cross3(twists[0].slide, twists[1].slide)
                      : first.axis;
    align_with_world(&joint->axis, 1);
    kk_vec3 offset = joint->turns == 3 ? stillest_point(twists) : first.point;
    joint->point = without_noise(kk_add3(joint->extent.centre, offset), joint->extent.radius);
    joint->pitch = kk_joint_kinds[joint->kind].has_pitch ? first.pitch : 0;
}

kk_joint kk_joint_of_space(kk_subspace space, kk_extent extent, double tolerance) {
    double radius = kk_extent_frame(extent, tolerance).radius;
    kk_joint joint = {.dof = space.count, .extent = extent};
    joint.extent.placed = true;
    joint.turns = kk_subspace_split(&space, tolerance);
    for (int i = 0; i < joint.dof; i++) {
        kk_twist twist = space.basis[i];
        joint.twists[i] =
            i >= joint.turns ? kk_twist_of(ZERO, kk_unit3(twist.slide))
                             : kk_twist_of(kk_unit3(twist.turn),
                                           kk_scale3(twist.slide, radius / kk_length3(twist.turn)));
    }
    joint.kind = kind_of(&joint, &space, radius, tolerance);
    if (joint.kind != KK_JOINT_GENERAL) {
        const kk_joint_traits *traits = &kk_joint_kinds[joint.kind];
        find_parameters(&joint);
        /* These kinds are the same everywhere, so they need not widen later extents. */
        if (!traits->has_point) joint = kk_joint_new(joint.kind, joint.axis, ZERO, joint.pitch);
        if (traits->has_pitch) joint.extent.radius = extent.radius;
    }
    joint.validity = joint.dof == 0 ? KK_HOLDS_ALWAYS : KK_HOLDS_HERE;
    return joint;
}

static kk_screw turn_about(const kk_joint *joint, kk_vec3 axis) {
    kk_vec3 slide = ZERO;
    for (int i = 0; i < joint->turns; i++)
        slide = kk_step3(slide, joint->twists[i].slide, kk_dot3(axis, joint->twists[i].turn));
    kk_screw screw = kk_twist_screw(kk_twist_of(axis, slide));
    double size = kk_max(joint->extent.radius, kk_length3(joint->extent.centre));
    screw.point = without_noise(kk_add3(joint->extent.centre, screw.point), size);
    if (fabs(screw.pitch) < 100 * ROUNDING * size) screw.pitch = 0;
    return screw;
}

void kk_joint_freedoms(const kk_joint *joint, kk_screw screws[6]) {
    bool general = joint->kind == KK_JOINT_GENERAL;
    kk_joint plain =
        general ? *joint : kk_joint_new(joint->kind, joint->axis, joint->point, joint->pitch);
    kk_vec3 axes[6] = {ZERO};
    for (int i = 0; i < plain.dof; i++)
        axes[i] = i < plain.turns ? plain.twists[i].turn : plain.twists[i].slide;
    if (joint->kind == KK_JOINT_UNIVERSAL) {
        axes[0] = joint->axis;
        axes[1] = joint->cross_axis;
    } else if (general) {
        align_with_world(axes, plain.turns);
        align_with_world(axes + plain.turns, plain.dof - plain.turns);
    }
    for (int i = 0; i < plain.dof; i++) {
        screws[i] = (kk_screw){i < plain.turns, axes[i], plain.point, plain.pitch};
        if (general && screws[i].turns) screws[i] = turn_about(joint, axes[i]);
    }
}

/* A wrench is a twist with force for turn and moment for slide, so it is tidied in the same way. */
void kk_joint_wrenches(const kk_joint *joint, kk_twist wrenches[6]) {
    const double tolerance = 100 * ROUNDING;
    kk_extent extent = joint->extent;
    extent.radius = kk_max(extent.radius, kk_length3(extent.centre));
    kk_subspace twists = kk_joint_space(joint, kk_extent_frame(extent, tolerance));
    kk_subspace space = kk_subspace_complement(&twists);
    for (int i = 0; i < space.count; i++)
        space.basis[i] = kk_twist_of(space.basis[i].slide, space.basis[i].turn);
    kk_joint reciprocal = kk_joint_of_space(space, extent, tolerance);
    kk_screw screws[6];
    kk_joint_freedoms(&reciprocal, screws);
    for (int i = 0; i < reciprocal.dof; i++) wrenches[i] = kk_screw_twist(screws[i]);
}
