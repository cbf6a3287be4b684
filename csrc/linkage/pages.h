#ifndef KIKU_LINKAGE_PAGES_H
#define KIKU_LINKAGE_PAGES_H

#include "base/pool.h"

/* Room for reals that will all be written at once. It is not zeroed, and goes only with its pool.
 * A long array gets large pages where the system has them: touching fresh memory a small page at a
 * time costs several times as much as solving the poses that fill it. */
double *kk_reals_to_fill(kk_pool *pool, size_t count);

#endif
