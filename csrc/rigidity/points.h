/* Points with rational coordinates. A float is kept at its exact value, and only marks the set as
 * inexact, so that one piece of code builds each matrix for both kinds of input. */
#ifndef KIKU_RIGIDITY_POINTS_H
#define KIKU_RIGIDITY_POINTS_H

#include "base/exact.h"
#include "base/linalg.h"

/* Also serves for a basis of motions or stresses, with one vector to a point. */
typedef struct {
    int count, dim;
    bool exact;
    mpq_ptr at;
} kk_points;

static inline mpq_ptr kk_point(kk_points points, int i) {
    return points.at + (size_t)i * (size_t)points.dim;
}

/* Obeys the matrix_entries limit, at which a rational counts as eight floats. */
void kk_points_check(kk_context *ctx, double count, int dim);
bool kk_points_fit(const kk_context *ctx, double count, int dim);
/* Zeros. */
kk_points kk_points_new(kk_pool *pool, int count, int dim, bool exact);
kk_points kk_points_copy(kk_pool *pool, kk_points points);
/* Unit vectors that were computed in floats, with their rounding cleared. */
kk_points kk_points_of_reals(kk_pool *pool, kk_matrix vectors);

/* A copy of points at about unit size, which keeps floating-point work well conditioned. */
typedef struct {
    kk_points points;  /* (original - origin) / scale, each coordinate from -1 to 1 */
    mpq_srcptr origin; /* the first point */
    mpq_srcptr scale;  /* a power of two */
    double noise;      /* the rounding that float coordinates may have had, at the new size */
} kk_affine_frame;

kk_affine_frame kk_frame_of(kk_pool *pool, kk_points points);

/* The greatest absolute value; 0 for none. */
void kk_largest(kk_context *ctx, mpq_ptr result, mpq_srcptr values, size_t count);

/* The work of one operation on such a number, after a check that its result may be held. */
void kk_rational_work(kk_context *ctx, mpq_srcptr value);

/* target += sign * a * b, where `spare` is any other number. */
void kk_add_product(kk_context *ctx, mpq_ptr target, int sign, mpq_srcptr a, mpq_srcptr b,
                    mpq_ptr spare);

/* Scales an exact vector to whole numbers with no common factor, and any other to length 1. The
 * first entry that is clearly not zero becomes positive. */
void kk_normalise(kk_context *ctx, mpq_ptr vector, int length, bool exact);
/* The same for floats, which also has its rounding cleared. */
void kk_normalise_reals(double *vector, int length);

#endif
