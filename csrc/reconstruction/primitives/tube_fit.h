/* Fits a torus to points of its outlines, by Gauss and Newton's method. At such a point the tangent
 * plane is known, since it holds the line of sight. A torus with centre c, axis a and radii R and r
 * touches the plane through p with normal n where n . (p - c) = +-R |n x a| +- r. */
#ifndef KIKU_PRIMITIVES_TUBE_FIT_H
#define KIKU_PRIMITIVES_TUBE_FIT_H

#include "primitives/finding.h"

enum { KK_TANGENTS_EACH = 8, KK_MOST_FITTED = 7 };

typedef struct {
    int view;
    const kk_stroke *stroke;
    kk_vec3 point, normal; /* both at depth 0 */
} kk_tangent;

typedef KK_LIST(kk_tangent) kk_tangents;

/* KK_TANGENTS_EACH in a row for each curved stroke, view by view. */
kk_tangents kk_tangents_of(kk_seeker *seeker);

/* The normal equations of a linear least squares problem. */
typedef struct {
    int count;
    double matrix[KK_MOST_FITTED * KK_MOST_FITTED], solution[KK_MOST_FITTED];
} kk_squares;

void kk_squares_add(kk_squares *squares, const double *row, double value);
bool kk_squares_solve(kk_context *ctx, kk_squares *squares);

/* True if most of one stroke's tangents are on the torus's outline. */
bool kk_outlines_torus(const kk_seeker *seeker, const kk_tangent *first, const kk_surface *torus);
/* Moves the torus onto the tangents that are near it. False if too few are. */
bool kk_fit_torus(kk_seeker *seeker, const kk_tangents *all, bool keeps_axis, kk_surface *torus);

#endif
