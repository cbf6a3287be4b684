/* Where the ends of wires meet. End 2i is the start of wire i, and end 2i + 1 its end. */
#ifndef KIKU_SOLID_VERTICES_H
#define KIKU_SOLID_VERTICES_H

#include "solid/wire.h"

typedef struct {
    kk_vec3 *point; /* by end */
    int *group;     /* by end: the least of those that it meets */
} kk_ends;

/* Joins the ends of edges within `tolerance`, then mends the slivers that leave a loop open. That
 * may change the faces of a wire, or add one to the list, which is in `wire_pool`. */
kk_ends kk_join_ends(kk_pool *pool, kk_pool *wire_pool, const kk_patches *surfaces, kk_wires *wires,
                     double tolerance);

#endif
