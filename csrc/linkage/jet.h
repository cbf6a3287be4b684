/* A value with its first two derivatives in time, carried exactly through arithmetic. */
#ifndef KIKU_LINKAGE_JET_H
#define KIKU_LINKAGE_JET_H

#include "base/context.h"

#include <math.h>

typedef struct {
    double value, first, second;
} kk_jet;

static inline kk_jet kk_jet_constant(double value) { return (kk_jet){value, 0, 0}; }

static inline kk_jet kk_jet_add(kk_jet a, kk_jet b) {
    return (kk_jet){a.value + b.value, a.first + b.first, a.second + b.second};
}

static inline kk_jet kk_jet_sub(kk_jet a, kk_jet b) {
    return (kk_jet){a.value - b.value, a.first - b.first, a.second - b.second};
}

static inline kk_jet kk_jet_scale(kk_jet a, double factor) {
    return (kk_jet){a.value * factor, a.first * factor, a.second * factor};
}

static inline kk_jet kk_jet_mul(kk_jet a, kk_jet b) {
    return (kk_jet){a.value * b.value, a.first * b.value + a.value * b.first,
                    a.second * b.value + 2 * a.first * b.first + a.value * b.second};
}

static inline kk_jet kk_jet_div(kk_jet a, kk_jet b) {
    double value = a.value / b.value, first = (a.first - value * b.first) / b.value;
    return (kk_jet){value, first, (a.second - 2 * first * b.first - value * b.second) / b.value};
}

/* The square root with the sign of `sign`; zero where there is none. */
static inline kk_jet kk_jet_root(kk_jet a, double sign) {
    if (a.value <= 0) return kk_jet_constant(0);
    double value = copysign(sqrt(a.value), sign), first = a.first / (2 * value);
    return (kk_jet){value, first, (a.second - 2 * first * first) / (2 * value)};
}

static inline kk_jet kk_jet_cos(kk_jet a) {
    double c = cos(a.value), s = sin(a.value);
    return (kk_jet){c, -s * a.first, -s * a.second - c * a.first * a.first};
}

static inline kk_jet kk_jet_sin(kk_jet a) {
    double c = cos(a.value), s = sin(a.value);
    return (kk_jet){s, c * a.first, c * a.second - s * a.first * a.first};
}

/* The direction of (x, y), with the whole turns that bring it nearest to `guess`. */
static inline kk_jet kk_jet_angle(kk_jet x, kk_jet y, double guess) {
    double square = x.value * x.value + y.value * y.value;
    double first = (x.value * y.first - y.value * x.first) / square;
    double growth = 2 * (x.value * x.first + y.value * y.first);
    return (kk_jet){guess + remainder(atan2(y.value, x.value) - guess, 2 * KK_PI), first,
                    (x.value * y.second - y.value * x.second - first * growth) / square};
}

/* The value that it predicts a time `dt` later. */
static inline double kk_jet_after(kk_jet a, double dt) {
    return a.value + dt * (a.first + dt * a.second / 2);
}

#endif
