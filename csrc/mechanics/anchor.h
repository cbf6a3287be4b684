/* Holding a framework in place while it flexes. */
#ifndef KIKU_MECHANICS_ANCHOR_H
#define KIKU_MECHANICS_ANCHOR_H

#include "mechanics/bars.h"

/* Rows that a displacement must keep at zero. They fix the held joints, and stop the trivial
 * motions that are left, and no others: one joint stays, the next keeps to a line, the third to a
 * plane. */
kk_rows kk_anchor(kk_pool *pool, const kk_bars *bars, const bool *held);

/* Adds to a motion the trivial one with which it best keeps to the anchor. */
void kk_anchor_motion(kk_context *ctx, const kk_rows *anchor, const kk_rows *trivial,
                      double *motion);

#endif
