/* The surfaces through a piece of a curve, in their order around it. Tangent surfaces are ordered
 * by curvature, so the sliver between them is a cell like any other, however thin it is here. */
#ifndef KIKU_SOLID_FAN_H
#define KIKU_SOLID_FAN_H

#include "solid/space.h"

enum { KK_FAN_MOST = 16 };

/* Faces that meet at less than this angle count as tangent. */
#define KK_SMOOTH_ANGLE 0.02
/* A little more, so that the search never demands an edge that the solid finds smooth. */
#define KK_GRAZING_ANGLE 0.025
/* Where to sample a piece of a curve: at no simple fraction, since coincidences gather there. */
#define KK_OFF_CENTRE 0.4563

/* Each of the `count` surfaces leaves the curve as two opposite blades. The first blades come in
 * the order of `surface`, then the second ones. Sector k lies between the k-th blade and the next,
 * counter-clockwise about the tangent. */
typedef struct {
    kk_vec3 point, tangent;
    int count;
    int surface[KK_FAN_MOST];
    kk_vec3 normal[KK_FAN_MOST];
    double angle[KK_FAN_MOST];  /* of the first blades; ascending, within half a turn */
    int blade[2 * KK_FAN_MOST]; /* in order, the position in `surface` of each blade's surface */
    uint32_t flipped;           /* bit i: the normal points clockwise from the first blade */
    int voxel[3];               /* of the point; above any grid plane through it */
} kk_fan;

void kk_fan_at(const kk_space *space, kk_vec3 point, kk_vec3 tangent, kk_fan *fan);

/* The position in fan->surface, or -1. */
int kk_fan_position(const kk_fan *fan, int surface);
kk_place kk_fan_sector(const kk_space *space, const kk_fan *fan, int sector);
/* The unit vector in which the k-th blade leaves the curve. */
kk_vec3 kk_fan_direction(const kk_fan *fan, int k);
/* Points from the k-th blade into sector k. */
kk_vec3 kk_fan_onward(const kk_fan *fan, int k);
/* True if another surface leaves the curve in nearly the direction of the k-th blade. */
bool kk_fan_grazes(const kk_fan *fan, int k);
/* Bit v is set if the k-th blade is edge-on in view v. */
unsigned kk_fan_outline(const kk_space *space, const kk_fan *fan, int k);
/* True if the k-th blade is curved, and the curve is its outline in some view. */
bool kk_fan_on_guide(const kk_space *space, const kk_fan *fan, int k);

/* Seen along `axis`, the curve is visible at `point` if the eye can see a spot just beside it, on
 * either side. These give the two offsets, and how far before the point the looks must stop so
 * as not to meet the curve's own faces. */
kk_vec3 kk_sight_offset(double tolerance, kk_vec3 tangent, int axis);
double kk_sight_margin(double tolerance, const kk_vec3 *normals, int count, int axis);

#endif
