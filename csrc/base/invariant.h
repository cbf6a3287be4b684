/* What must hold whatever the input is. Only `make sanitize` checks it, since a breach aborts. */
#ifndef KIKU_BASE_INVARIANT_H
#define KIKU_BASE_INVARIANT_H

#include <assert.h>

#ifndef KK_CHECKED
#define KK_CHECKED 0
#endif

/* The condition is compiled in every build, so that it cannot go stale. */
#define KK_INVARIANT(condition) assert(!KK_CHECKED || (condition))

#endif
