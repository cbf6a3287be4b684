/* Vectors of any length, as arrays of floats. */
#ifndef KIKU_BASE_VECTOR_H
#define KIKU_BASE_VECTOR_H

#include "base/random.h"

#include <math.h>

static inline double kk_dot(const double *a, const double *b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) sum += a[i] * b[i];
    return sum;
}
static inline double kk_length(const double *a, int length) { return sqrt(kk_dot(a, a, length)); }

static inline void kk_scale(double *a, double factor, int length) {
    for (int i = 0; i < length; i++) a[i] *= factor;
}
/* a += factor b */
static inline void kk_add_scaled(double *a, double factor, const double *b, int length) {
    for (int i = 0; i < length; i++) a[i] += factor * b[i];
}

/* The greatest absolute value; 0 for none. */
static inline double kk_greatest(const double *a, int length) {
    double greatest = 0;
    for (int i = 0; i < length; i++) greatest = fabs(a[i]) > greatest ? fabs(a[i]) : greatest;
    return greatest;
}

/* Returns the length that it had. Zero stays zero. */
static inline double kk_make_unit(double *a, int length) {
    double size = kk_length(a, length);
    if (size > 0) kk_scale(a, 1 / size, length);
    return size;
}

/* Takes out the parts along `count` orthonormal vectors, which lie end to end. It is done twice,
 * since once leaves too much where most of the vector goes (Kahan and Parlett). */
static inline void kk_reject(double *a, const double *basis, int count, int length) {
    for (int k = 0; k < 2 * count; k++) {
        const double *b = basis + (int64_t)(k % count) * length;
        kk_add_scaled(a, -kk_dot(a, b, length), b, length);
    }
}

/* Each entry from -1 to 1. */
static inline void kk_randomise(kk_random *random, double *a, int length) {
    for (int i = 0; i < length; i++) a[i] = 2 * kk_random_real(random) - 1;
}

#endif
