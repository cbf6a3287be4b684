/* A planar linkage in its assembled pose, and the inputs that drive it. */
#ifndef KIKU_LINKAGE_MODEL_H
#define KIKU_LINKAGE_MODEL_H

#include "base/pool.h"
#include "base/vec.h"

/* Links that share a point are pinned there. */
typedef struct {
    int *points;
    int count;
    int farthest; /* the point farthest from points[0] */
} kk_linkage_link;

/* `point` keeps its distance from the line that runs from `from` to `to` on the link `guide`. */
typedef struct {
    int point, from, to, guide;
    int link; /* which keeps its angle to the guide, or -1 for a pin in a slot */
} kk_slider;

/* Two wheels, each fixed to a link, in mesh or joined by a belt. A third link carries both. */
typedef struct {
    int links[3]; /* of the first wheel, of the second, and the carrier */
    int centres[2];
    double ratio; /* the second's turn for each of the first's, both against the carrier */
} kk_gear;

/* The angles of the three links, weighted by these, add up to zero. None is above 2 in size. */
static inline double kk_gear_weight(const kk_gear *gear, int role) {
    const double weights[3] = {gear->ratio, -1, 1 - gear->ratio};
    return weights[role] / kk_max(fabs(gear->ratio), 1);
}

typedef enum { KK_DRIVER_ANGLE, KK_DRIVER_DISTANCE, KK_DRIVER_TRAVEL } kk_driver_kind;

typedef struct {
    kk_driver_kind kind;
    int from, to, link;                /* the vector whose angle or length is the input */
    int base_from, base_to, base_link; /* the zero of the angle; the x axis if base_from is -1 */
    int slider;                        /* whose travel is the input */
} kk_driver;

typedef struct {
    int point_count, link_count, slider_count, gear_count, driver_count;
    kk_vec2 *points;
    kk_linkage_link *links; /* the first is the ground */
    kk_slider *sliders;
    kk_gear *gears;
    kk_driver *drivers;

    kk_vec2 origin; /* the user's point is origin + unit * point */
    double unit;
    double rounding; /* how far the user's coordinates may be from what was meant */
} kk_linkage;

/* Call once the lists are filled. Rescales the points, exactly, to a size near 1: every length and
 * tolerance in the engine is in that unit. */
void kk_linkage_prepare(kk_context *ctx, kk_linkage *linkage);

static inline kk_vec2 kk_linkage_to_user(const kk_linkage *linkage, kk_vec2 point) {
    return kk_step2(linkage->origin, point, linkage->unit);
}

static inline kk_vec2 kk_linkage_from_user(const kk_linkage *linkage, kk_vec2 point) {
    return kk_scale2(kk_sub2(point, linkage->origin), 1 / linkage->unit);
}

/* The diagonal of the box round the assembled pose. */
double kk_linkage_size(const kk_linkage *linkage);

/* Adds the gradient of axis . (to - from) to a row that has two columns for each point. */
static inline void kk_add_gradient(double *row, int from, int to, kk_vec2 axis) {
    row[2 * to] += axis.x;
    row[2 * to + 1] += axis.y;
    row[2 * from] -= axis.x;
    row[2 * from + 1] -= axis.y;
}

/* The user's measure of one unit of an input. */
static inline double kk_driver_unit(const kk_linkage *linkage, int driver) {
    return linkage->drivers[driver].kind == KK_DRIVER_ANGLE ? 1 : linkage->unit;
}

/* The functions below take any pose: one position for each point. */
kk_vec2 kk_slider_direction(const kk_slider *slider, const kk_vec2 *pose);
/* The point's travel along the line (x) and its offset to the left of it (y). */
kk_vec2 kk_slider_place(const kk_slider *slider, const kk_vec2 *pose);
/* Angles are in (-pi, pi]. */
double kk_driver_value(const kk_linkage *linkage, int driver, const kk_vec2 *pose);
/* The worst violation of any link, slider or input; infinite if the pose is not finite. */
double kk_linkage_strain(const kk_linkage *linkage, const kk_vec2 *pose, const double *inputs);

#endif
