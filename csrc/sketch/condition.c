/* The table of conditions, their normal form, and their residuals. */
#include "sketch/condition.h"

#include <float.h>

const kk_condition_rule kk_condition_rules[] = {
    [KK_CONDITION_JOIN_X] = {KK_FORM_X, {-1, 1}, 0, true},
    [KK_CONDITION_JOIN_Y] = {KK_FORM_Y, {-1, 1}, 0, true},
    [KK_CONDITION_X] = {KK_FORM_X, {1}, 0, true},
    [KK_CONDITION_Y] = {KK_FORM_Y, {1}, 0, true},
    [KK_CONDITION_DX] = {KK_FORM_X, {-1, 1}, 0, true},
    [KK_CONDITION_DY] = {KK_FORM_Y, {-1, 1}, 0, true},
    [KK_CONDITION_LENGTH] = {KK_FORM_LENGTH, {0}, 1, false},
    [KK_CONDITION_ANGLE] = {KK_FORM_TURN, {0, 0, -1, 1}, 2, false},
    [KK_CONDITION_SLANT] = {KK_FORM_TURN, {0, 0, -1, 1}, 2, false},
    [KK_CONDITION_SIDE] = {KK_FORM_ACROSS, {-1, 0, 1}, 1, false},
    [KK_CONDITION_SAME] = {KK_FORM_LENGTH, {0, 0, -1, 1}, 2, false},
    [KK_CONDITION_ABREAST] = {KK_FORM_ALONG, {0, 0, -1, 1}, 1, false},
    [KK_CONDITION_MIRROR] = {KK_FORM_ACROSS, {-2, 0, 1, 1}, 1, false},
    [KK_CONDITION_HALFWAY] = {KK_FORM_ALONG, {-1, -1, 2}, 1, false},
    [KK_CONDITION_RADIUS] = {KK_FORM_X, {1}, 0, true},
    [KK_CONDITION_SAME_RADIUS] = {KK_FORM_X, {-1, 1}, 0, true},
    [KK_CONDITION_SPOKE] = {KK_FORM_LENGTH, {0, 0, 1}, 1, true},
};

/* Of the figure's grain. Newton's method leaves a segment that shrinks to a double root about a
 * tenth of this. */
static const double COLLAPSED = 1e-6;
/* An angle this near to a multiple of a right angle was meant as one: 12 digits of π/2 are. */
static const double SQUARE = 1e-11;

static bool order_pair(int *pair) {
    if (pair[0] <= pair[1] || pair[1] == KK_NO_POINT) return false;
    int first = pair[0];
    pair[0] = pair[1];
    pair[1] = first;
    return true;
}

static bool order_segments(int *p) {
    if (p[2] == KK_NO_POINT || p[0] < p[2] || (p[0] == p[2] && p[1] <= p[3])) return false;
    int a = p[0], b = p[1];
    p[0] = p[2], p[1] = p[3], p[2] = a, p[3] = b;
    return true;
}

static void negate(kk_sketch_condition *c) { c->value = -c->value, c->rate = -c->rate; }

kk_sketch_condition kk_condition_normalised(kk_sketch_condition c) {
    bool reversed = order_pair(c.points);
    if (c.kind == KK_CONDITION_DX || c.kind == KK_CONDITION_DY || c.kind == KK_CONDITION_SIDE) {
        if (reversed) negate(&c);
        c.structural = c.value == 0;
        return c;
    }
    reversed ^= order_pair(c.points + 2);
    bool swapped = kk_condition_rules[c.kind].segments == 2 && order_segments(c.points);
    c.structural = c.rate == 0 && !kk_condition_is_fix(&c);
    if (c.kind == KK_CONDITION_ANGLE) {
        if (swapped) negate(&c);
        c.value = remainder(c.value + (reversed ? KK_PI : 0), 2 * KK_PI);
        c.structural = fabs(remainder(c.value, KK_PI / 2)) < SQUARE;
        if (c.structural) c.value = (double)(lround(c.value / (KK_PI / 2)) & 3) * (KK_PI / 2);
    }
    return c;
}

static inline kk_vec2 second_vector(const kk_sketch_condition *c, const kk_vec2 at[4]) {
    if (kk_condition_is_level(c)) return kk_v2(1, 0);
    const int *shares = kk_condition_rules[c->kind].shares;
    kk_vec2 v = {0, 0};
    for (int k = 0; k < 4; k++) v = kk_step2(v, at[k], shares[k]);
    return v;
}

static inline double measure(kk_condition_form form, kk_vec2 u, kk_vec2 v) {
    switch (form) {
    case KK_FORM_X:
        return v.x;
    case KK_FORM_Y:
        return v.y;
    case KK_FORM_LENGTH:
        return kk_length2(u) - kk_length2(v);
    case KK_FORM_TURN:
        return kk_turn_between(u, v);
    case KK_FORM_ACROSS:
        return kk_cross2(kk_sketch_heading(u), v);
    default:
        return kk_dot2(kk_sketch_heading(u), v);
    }
}

double kk_condition_measure(const kk_sketch_condition *c, const kk_vec2 at[4]) {
    return measure(kk_condition_rules[c->kind].form, kk_sub2(at[1], at[0]), second_vector(c, at));
}

static inline double rounding_at(kk_vec2 p) { return 8 * DBL_EPSILON * (fabs(p.x) + fabs(p.y)); }

bool kk_has_length(kk_vec2 from, kk_vec2 to, const kk_precision *precision) {
    double least =
        kk_max(COLLAPSED * precision->grain, 1e3 * (rounding_at(from) + rounding_at(to)));
    return kk_distance2(from, to) > least;
}

bool kk_condition_holds(const kk_sketch_condition *c, const kk_vec2 at[4],
                        const kk_precision *precision) {
    kk_condition_form form = kk_condition_rules[c->kind].form;
    double rounding = 0, tolerance = precision->tolerance;
    for (int k = 0; k < 4 && c->points[k] >= 0; k++) rounding += rounding_at(at[k]);
    if (!isfinite(rounding)) return false;
    kk_vec2 u = kk_sub2(at[1], at[0]);
    if (c->kind == KK_CONDITION_LENGTH) {
        double length = kk_length2(u);
        return length > 0 && fabs(length - c->value) <= tolerance * c->value + rounding;
    }
    for (int k = 0; k < 2 * kk_condition_segments(c); k += 2) {
        if (!kk_has_length(at[k], at[k + 1], precision)) return false;
    }
    kk_vec2 v = second_vector(c, at);
    double error = measure(form, u, v) - c->value, length = kk_length2(u), other = kk_length2(v);
    switch (form) {
    case KK_FORM_X:
    case KK_FORM_Y:
        if (kk_condition_is_fix(c)) return fabs(error) <= rounding;
        return fabs(error) <= tolerance * (other + precision->grain) + rounding + precision->noise;
    case KK_FORM_LENGTH:
        return fabs(error) <= tolerance * length + rounding;
    case KK_FORM_TURN:
        if (!kk_condition_is_level(c)) length = kk_min(length, other);
        return fabs(remainder(error, c->kind == KK_CONDITION_ANGLE ? 2 * KK_PI : KK_PI)) <=
               tolerance + rounding / length;
    default:
        return fabs(error) <= (tolerance + rounding / length) * (length + other);
    }
}
