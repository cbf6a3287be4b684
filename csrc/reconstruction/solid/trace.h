/* Following the curves of intersection that have no simple form. */
#ifndef KIKU_SOLID_TRACE_H
#define KIKU_SOLID_TRACE_H

#include "solid/curve.h"

/* As kk_surfaces_meet, for a `curved` surface that the other one crosses. The spans from `first`
 * on are curves along which the two are known to be tangent. */
void kk_trace_meeting(kk_pool *pool, const kk_surface *curved, const kk_surface *other, kk_box box,
                      double tolerance, kk_spans *spans, int first);

#endif
