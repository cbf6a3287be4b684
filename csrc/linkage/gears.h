/* Gear and belt pairs in a plan. Each is one linear equation in the angles of three links, which
 * count whole turns, so it is solved in a group, whose unknowns are such angles. */
#ifndef KIKU_LINKAGE_GEARS_H
#define KIKU_LINKAGE_GEARS_H

#include "linkage/parts.h"

/* The frame that one of a gear's three links is in. */
int kk_gear_frame(const kk_parts *parts, const kk_gear *gear, int role);

/* Joins the frames that the gears alone make turn together, such as two equal planets. */
void kk_gears_tie(kk_parts *parts);

/* How far a link has turned within its frame. */
kk_symbol kk_gears_link_angle(kk_parts *parts, int link);

#endif
