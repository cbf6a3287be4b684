/* Where a curve passes through a surface, or touches it. */
#ifndef KIKU_SOLID_CROSSING_H
#define KIKU_SOLID_CROSSING_H

#include "solid/curve.h"

typedef struct {
    double t;
    double steepness; /* the sine of the angle to the surface; 0 for a touch */
    const kk_surface *surface;
} kk_crossing;

typedef KK_LIST(kk_crossing) kk_crossings;

/* Appends the crossings inside the span. A curve that comes within `tolerance` and turns back
 * touches, on whichever side it turns; one that lies on the surface does neither. */
void kk_span_cross(kk_pool *pool, const kk_span *span, const kk_surface *surface, double tolerance,
                   kk_crossings *crossings);

/* The same for a straight span, and faster: touches may be left out, and steepness is only 0 or
 * not.
 */
void kk_surface_pierce(kk_pool *pool, const kk_surface *surface, const kk_span *line,
                       double tolerance, kk_crossings *crossings);

void kk_crossings_sort(kk_crossings *crossings);

#endif
