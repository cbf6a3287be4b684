#include "assembly/twist.h"

/* Below this angle the closed forms cancel, and their series are exact to rounding. */
#define SMALL_ANGLE 1e-2

kk_twist kk_screw_twist(kk_screw screw) {
    if (!screw.turns) return kk_twist_of(kk_v3(0, 0, 0), screw.axis);
    return kk_twist_of(screw.axis,
                       kk_step3(kk_cross3(screw.point, screw.axis), screw.axis, screw.pitch));
}

kk_screw kk_twist_screw(kk_twist twist) {
    double rate = kk_length3(twist.turn);
    if (rate == 0) return (kk_screw){.axis = kk_unit3(twist.slide)};
    kk_vec3 axis = kk_scale3(twist.turn, 1 / rate), slide = kk_scale3(twist.slide, 1 / rate);
    return (kk_screw){true, axis, kk_cross3(axis, slide), kk_dot3(axis, slide)};
}

kk_twist kk_twist_bracket(kk_twist a, kk_twist b) {
    return kk_twist_of(kk_cross3(a.turn, b.turn),
                       kk_sub3(kk_cross3(a.turn, b.slide), kk_cross3(b.turn, a.slide)));
}

/* (1 + first W + second W^2) x, where W x = turn × x. */
static kk_vec3 polynomial(kk_vec3 turn, double first, double second, kk_vec3 x) {
    kk_vec3 once = kk_cross3(turn, x);
    return kk_step3(kk_step3(x, once, first), kk_cross3(turn, once), second);
}

static double sinc(double x) { return x == 0 ? 1 : sin(x) / x; }

/* With t the angle: rotation = 1 + (sin t / t) W + b W^2 and shift = (1 + b W + c W^2) slide,
 * where b = (1 - cos t) / t^2 and c = (t - sin t) / t^3. */
kk_body_placement kk_twist_exp(kk_twist twist) {
    double t = kk_length3(twist.turn), square = t * t;
    double b = sinc(t / 2) * sinc(t / 2) / 2;
    double c =
        t < SMALL_ANGLE ? 1.0 / 6 - square / 120 + square * square / 5040 : (1 - sinc(t)) / square;
    kk_body_placement placement = {.shift = polynomial(twist.turn, b, c, twist.slide)};
    for (int i = 0; i < 3; i++)
        placement.rows[i] = polynomial(twist.turn, -sinc(t), b, kk_v3(i == 0, i == 1, i == 2));
    return placement;
}

kk_vec3 kk_placement_turn(const kk_body_placement *placement, kk_vec3 vector) {
    const kk_vec3 *rows = placement->rows;
    return kk_v3(kk_dot3(rows[0], vector), kk_dot3(rows[1], vector), kk_dot3(rows[2], vector));
}

kk_vec3 kk_placement_apply(const kk_body_placement *placement, kk_vec3 point) {
    return kk_add3(kk_placement_turn(placement, point), placement->shift);
}

kk_body_placement kk_placement_compose(const kk_body_placement *outer,
                                       const kk_body_placement *inner) {
    kk_body_placement both = {.shift = kk_placement_apply(outer, inner->shift)};
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < 3; k++)
            both.rows[i] = kk_step3(both.rows[i], inner->rows[k], outer->rows[i].at[k]);
    }
    return both;
}

kk_body_placement kk_placement_inverse(const kk_body_placement *placement) {
    const kk_vec3 *rows = placement->rows;
    kk_body_placement back;
    for (int i = 0; i < 3; i++) back.rows[i] = kk_v3(rows[0].at[i], rows[1].at[i], rows[2].at[i]);
    back.shift = kk_scale3(kk_placement_turn(&back, placement->shift), -1);
    return back;
}

kk_twist kk_placement_adjoint(const kk_body_placement *placement, kk_twist twist) {
    kk_twist turned = kk_twist_of(kk_placement_turn(placement, twist.turn),
                                  kk_placement_turn(placement, twist.slide));
    return kk_twist_at(turned, kk_scale3(placement->shift, -1));
}

static kk_vec3 rotation_vector(const kk_vec3 r[3]) {
    kk_vec3 sine = kk_scale3(kk_v3(r[2].y - r[1].z, r[0].z - r[2].x, r[1].x - r[0].y), 0.5);
    double cosine = (r[0].x + r[1].y + r[2].z - 1) / 2, angle = atan2(kk_length3(sine), cosine);
    if (cosine > 0) return kk_scale3(sine, 1 / sinc(angle));

    /* Towards a half turn the skew part fades, but the symmetric part holds the axis. */
    int k = r[0].x > r[1].y ? 0 : 1;
    if (r[2].z > r[k].at[k]) k = 2;
    kk_vec3 axis = kk_lerp3(r[k], kk_v3(r[0].at[k], r[1].at[k], r[2].at[k]), 0.5);
    axis.at[k] -= cosine;
    return kk_scale3(kk_unit3(axis), kk_dot3(axis, sine) < 0 ? -angle : angle);
}

kk_twist kk_placement_log(const kk_body_placement *placement) {
    kk_vec3 turn = rotation_vector(placement->rows);
    double t = kk_length3(turn), square = t * t;
    double second = t < SMALL_ANGLE ? 1.0 / 12 + square / 720 + square * square / 30240
                                    : (1 - cos(t / 2) / sinc(t / 2)) / square;
    return kk_twist_of(turn, polynomial(turn, -0.5, second, placement->shift));
}

bool kk_placement_is_rigid(const kk_body_placement *placement) {
    const kk_vec3 *rows = placement->rows;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++) {
            if (!(fabs(kk_dot3(rows[i], rows[j]) - (i == j)) <= 1e-5)) return false;
        }
    }
    return kk_dot3(rows[0], kk_cross3(rows[1], rows[2])) > 0;
}
