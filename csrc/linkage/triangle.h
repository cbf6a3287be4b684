/* The vector triangle a + b = c, solved from any four or more of its three sizes and three angles.
 * Sizes are never negative. */
#ifndef KIKU_LINKAGE_TRIANGLE_H
#define KIKU_LINKAGE_TRIANGLE_H

#include "base/context.h"

typedef struct {
    double size[3], angle[3]; /* of a, b and c */
} kk_vector_triangle;

typedef struct {
    bool size[3], angle[3];
} kk_triangle_knowns;

/* The fifteen choices of four knowns fall into four patterns, by what is unknown. */
typedef enum {
    KK_PATTERN_NONE,
    KK_PATTERN_VECTOR,         /* the size and the angle of one vector */
    KK_PATTERN_SIZES,          /* two sizes */
    KK_PATTERN_SIZE_AND_ANGLE, /* the size of one vector and the angle of another */
    KK_PATTERN_ANGLES          /* two angles */
} kk_pattern;

/* None with fewer than four knowns. Five or six are a case of the first pattern. */
kk_pattern kk_triangle_pattern(kk_triangle_knowns known);

/* Returns how many solutions it wrote, 1 or 2, or fails with "underdetermined", "no_solution",
 * "indeterminate" or "inconsistent". The triangle may stay open by `tolerance` times its longest
 * known side. */
int kk_triangle_solve(kk_context *ctx, kk_vector_triangle given, kk_triangle_knowns known,
                      double tolerance, kk_vector_triangle solutions[2]);

#endif
