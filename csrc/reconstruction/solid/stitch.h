/* Closing the loops that a misjudged sliver leaves open. */
#ifndef KIKU_SOLID_STITCH_H
#define KIKU_SOLID_STITCH_H

#include "solid/vertices.h"

/* Cuts each edge that passes through a loose end of its own sheet, so a stitch can take a part. */
void kk_cut_at_loose_ends(kk_ends *ends);

/* Makes the cheapest change to the wires that leaves fewer loose ends. False if there is none. */
bool kk_stitch(kk_ends *ends);

#endif
