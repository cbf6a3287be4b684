/* The branch that a linkage follows while its inputs run along the line origin + t direction.
 *
 * Knots record the branch variables at enough values of t for any pose between them to be solved
 * directly, so the poses asked for can be any distance apart. At a change point, where two branches
 * cross, the closed forms lose their digits or divide zero by zero. There the route has a bridge:
 * a gap between knots in which the pose is interpolated from three knots on either side. */
#ifndef KIKU_LINKAGE_ROUTE_H
#define KIKU_LINKAGE_ROUTE_H

#include "linkage/machine.h"

#define KK_BRIDGE_KNOTS 6

/* How far past a lock a request may be and still count as at it. */
#define KK_ROUTE_SLACK 1e-10

typedef struct {
    double t;
    int first_jet; /* of its branch variables */
    int bridge;    /* the same number above 0 at both ends of a bridge */
} kk_knot;

/* A singular pose. */
typedef struct {
    double t;
    int step; /* of the plan, or -1 if no step is to blame */
} kk_dead_point;

typedef struct {
    kk_dead_point at;
    bool locked; /* otherwise the survey merely stopped here */
} kk_route_end;

typedef struct {
    const double *origin, *direction;
    KK_LIST(kk_knot) knots; /* ascending */
    KK_LIST(kk_jet) jets;
    KK_LIST(kk_dead_point) changes;
    kk_route_end ends[2]; /* the low and the high one */
    double period;        /* after which the motion repeats, counted from the first knot; or 0 */
} kk_route;

/* Puts the machine's inputs at t, and leaves their rates alone. */
void kk_route_aim(const kk_route *route, kk_machine *machine, double t);

/* The equivalent of t among the knots. */
double kk_route_reduce(const kk_route *route, double t);

/* Runs the machine at t. False if that fails, which only a singular pose can cause. */
bool kk_route_sample(const kk_route *route, kk_machine *machine, double t);
/* The same, by interpolation between the knots from `first` on. */
bool kk_route_interpolate(const kk_route *route, kk_machine *machine, int first, double t);

/* Whether the route reaches t, and has this pose there. */
bool kk_route_passes(const kk_route *route, kk_machine *machine, double t, const kk_vec2 *pose);

/* Sets the machine's guess for a reduced t, and gives the interval about t in which the heights
 * keep those signs and the closed forms can be trusted. False if t lies in no such interval. */
bool kk_route_stretch(const kk_route *route, kk_machine *machine, double t, double bounds[2]);

#endif
