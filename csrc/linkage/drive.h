/* A linkage with its drivers, ready to be posed. Inputs here are in the engine's units. */
#ifndef KIKU_LINKAGE_DRIVE_H
#define KIKU_LINKAGE_DRIVE_H

#include "linkage/mobility.h"
#include "linkage/route.h"

typedef struct {
    const kk_linkage *linkage;
    double *start; /* the inputs of the assembled pose */

    /* The plan's own linkage is in another pose nearby, if the assembled one was singular. */
    const kk_linkage_plan *plan;
    double *origin;    /* the inputs of the plan's pose */
    double *variables; /* and its branch variables */
    /* For a single input, whose value is then t; NULL with several. */
    const kk_route *route;
} kk_drive;

/* NULL, with `freedom` filled in, if the drivers do not match the mobility. Fails with "singular"
 * if no branch can be followed from the assembled pose. The drive refers to `linkage`. */
kk_drive *kk_drive_new(kk_pool *pool, const kk_linkage *linkage, kk_linkage_freedom *freedom);

/* A piece of a route. */
typedef struct {
    const kk_route *route;
    double from, to;
    const kk_route_end *lock; /* at which the linkage stops short, or NULL */
    double shift;             /* the whole turns that were added to a single angle */
} kk_drive_path;

/* The way from the inputs `from` straight to `to`, after going straight to `from` from the
 * assembled pose. A single angle that is out of range is first shifted into it by whole turns. */
kk_drive_path kk_drive_follow(kk_pool *pool, const kk_drive *drive, kk_machine *machine,
                              const double *from, const double *to);

/* The lock that the path touches, where velocities are infinite; or NULL. */
const kk_route_end *kk_drive_dead_end(const kk_drive_path *path);

/* As kk_route_sample, but fails with "singular". */
void kk_drive_sample(const kk_route *route, kk_machine *machine, double t);

#endif
