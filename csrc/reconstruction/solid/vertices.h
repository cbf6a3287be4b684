/* Where the ends of wires meet. End 2i is the start of wire i, and end 2i + 1 its end. */
#ifndef KIKU_SOLID_VERTICES_H
#define KIKU_SOLID_VERTICES_H

#include "solid/wire.h"

/* A vertex at which more edges of one sheet arrive than leave, or fewer. */
typedef struct {
    kk_wire_side side;
    int group, excess;
} kk_loose_end;

typedef struct {
    kk_pool *pool, *wire_pool; /* the second holds the wires, and the first all else */
    const kk_patches *surfaces;
    kk_wires *wires;
    double tolerance;
    double widest;  /* of the slivers that may be mended */
    double gap;     /* the most by which a mended edge misses one of its faces */
    kk_vec3 *point; /* by end */
    int *group;     /* by end: the least of those that it meets */
    KK_LIST(kk_loose_end) loose;
} kk_ends;

/* Joins the ends of edges within `tolerance`, then mends the slivers that leave a loop open. That
 * may change the faces of a wire, or add one to the list, which is in `wire_pool`. */
kk_ends kk_join_ends(kk_pool *pool, kk_pool *wire_pool, const kk_patches *surfaces, kk_wires *wires,
                     double tolerance);

#endif
