/* A smooth curve in the plane, to be extruded or revolved: an ellipse or a cubic spline. */
#ifndef KIKU_SOLID_PROFILE_H
#define KIKU_SOLID_PROFILE_H

#include "stroke/rect.h"

/* A point of the curve, with its first two derivatives by `u`, which is roughly the arc length. */
typedef struct {
    double u;
    kk_vec2 point, slope, bend;
} kk_station;

/* The parameter t is whole at the stations. Between two of them the curve turns little, and neither
 * x nor y turns back. A closed profile starts where x is greatest. */
typedef struct {
    kk_stroke source; /* an arc, an ellipse, or the line or curve whose points it passes through */
    KK_LIST(kk_station) stations;
    kk_rect *stretches; /* around runs of pieces, to find the nearest */
    kk_rect rect;
    bool is_closed;
    int halfway;             /* of a closed profile: the station where x is least */
    double end_curvature[2]; /* of the parabolas that continue an open one */
} kk_profile;

/* The place on a curve that is nearest to a point. The normal is to the right of the curve. */
typedef struct {
    double distance; /* signed; past an end, from the curve's continuation */
    kk_vec2 normal;
    double curvature; /* positive where the curve bends away from the normal */
    double t;
    double beyond; /* how far the point is past an end */
} kk_foot;

/* Copies the stroke. No two neighbouring points of a curve may coincide. */
const kk_profile *kk_profile_new(kk_pool *pool, const kk_stroke *stroke);

static inline int kk_profile_end(const kk_profile *profile) { return profile->stations.count - 1; }

kk_station kk_profile_at(const kk_profile *profile, double t);
/* The t at which the profile has that u. */
double kk_profile_parameter(const kk_profile *profile, double u);
kk_foot kk_profile_foot(const kk_profile *profile, kk_vec2 point);
/* Appends each t, other than an open end, at which the profile turns back along the direction. */
void kk_profile_turns(kk_pool *pool, const kk_profile *profile, kk_vec2 direction,
                      kk_real_list *turns);

/* A curve through as few of the points as keep its profile within `tolerance` of them all. */
kk_stroke kk_profile_fit(kk_pool *pool, const kk_vec2 *points, int count, double tolerance);

#endif
