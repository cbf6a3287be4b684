/* Points and vectors in the plane and in space. */
#ifndef KIKU_BASE_VEC_H
#define KIKU_BASE_VEC_H

#include <math.h>

typedef struct {
    double x, y;
} kk_vec2;

typedef union {
    struct {
        double x, y, z;
    };
    double at[3];
} kk_vec3;

/* Unlike fmin and fmax these inline; neither argument may be NaN. */
static inline double kk_min(double a, double b) { return a < b ? a : b; }
static inline double kk_max(double a, double b) { return a > b ? a : b; }
static inline double kk_clamp(double x, double low, double high) {
    return kk_min(kk_max(x, low), high);
}

static inline kk_vec2 kk_v2(double x, double y) { return (kk_vec2){x, y}; }
static inline kk_vec2 kk_add2(kk_vec2 a, kk_vec2 b) { return kk_v2(a.x + b.x, a.y + b.y); }
static inline kk_vec2 kk_sub2(kk_vec2 a, kk_vec2 b) { return kk_v2(a.x - b.x, a.y - b.y); }
static inline kk_vec2 kk_scale2(kk_vec2 a, double s) { return kk_v2(a.x * s, a.y * s); }
/* a + s b */
static inline kk_vec2 kk_step2(kk_vec2 a, kk_vec2 b, double s) {
    return kk_add2(a, kk_scale2(b, s));
}
static inline kk_vec2 kk_lerp2(kk_vec2 a, kk_vec2 b, double t) {
    return kk_step2(a, kk_sub2(b, a), t);
}
/* A quarter turn counter-clockwise. */
static inline kk_vec2 kk_perp2(kk_vec2 a) { return kk_v2(-a.y, a.x); }
/* Complex products: `a` turned by the angle of `turn`, or back by it, and scaled by its length. */
static inline kk_vec2 kk_turned(kk_vec2 a, kk_vec2 turn) {
    return kk_v2(a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x);
}
static inline kk_vec2 kk_turned_back(kk_vec2 a, kk_vec2 turn) {
    return kk_turned(a, kk_v2(turn.x, -turn.y));
}
static inline double kk_dot2(kk_vec2 a, kk_vec2 b) { return a.x * b.x + a.y * b.y; }
static inline double kk_cross2(kk_vec2 a, kk_vec2 b) { return a.x * b.y - a.y * b.x; }
static inline double kk_length2(kk_vec2 a) { return sqrt(kk_dot2(a, a)); }
static inline double kk_distance2(kk_vec2 a, kk_vec2 b) { return kk_length2(kk_sub2(a, b)); }
/* Zero stays zero. */
static inline kk_vec2 kk_unit2(kk_vec2 a) {
    double length = kk_length2(a);
    return length > 0 ? kk_scale2(a, 1 / length) : a;
}

static inline kk_vec3 kk_v3(double x, double y, double z) { return (kk_vec3){{x, y, z}}; }
static inline kk_vec3 kk_add3(kk_vec3 a, kk_vec3 b) {
    return kk_v3(a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline kk_vec3 kk_sub3(kk_vec3 a, kk_vec3 b) {
    return kk_v3(a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline kk_vec3 kk_scale3(kk_vec3 a, double s) { return kk_v3(a.x * s, a.y * s, a.z * s); }
/* a + s b */
static inline kk_vec3 kk_step3(kk_vec3 a, kk_vec3 b, double s) {
    return kk_add3(a, kk_scale3(b, s));
}
static inline kk_vec3 kk_lerp3(kk_vec3 a, kk_vec3 b, double t) {
    return kk_step3(a, kk_sub3(b, a), t);
}
static inline double kk_dot3(kk_vec3 a, kk_vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline kk_vec3 kk_cross3(kk_vec3 a, kk_vec3 b) {
    return kk_v3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
static inline double kk_length3(kk_vec3 a) { return sqrt(kk_dot3(a, a)); }
static inline double kk_distance3(kk_vec3 a, kk_vec3 b) { return kk_length3(kk_sub3(a, b)); }
/* Zero stays zero. */
static inline kk_vec3 kk_unit3(kk_vec3 a) {
    double length = kk_length3(a);
    return length > 0 ? kk_scale3(a, 1 / length) : a;
}
/* Some unit vector at right angles to a. */
static inline kk_vec3 kk_perp3(kk_vec3 a) {
    return kk_unit3(fabs(a.x) > fabs(a.z) ? kk_v3(-a.y, a.x, 0) : kk_v3(0, -a.z, a.y));
}

#endif
