/* Covers one face with triangles, between the points already placed on its edges. */
#ifndef KIKU_EXPORT_FACET_H
#define KIKU_EXPORT_FACET_H

#include "base/map.h"
#include "export/mesh.h"

/* The segment from an edge's point number `step` to the next. */
typedef struct {
    int edge, step;
} kk_edge_step;

/* Segments of one face that cross, or pass each other on the wrong side. That happens where two
 * edges meet at a cusp or come closer than the chord. */
typedef KK_LIST(kk_edge_step) kk_tangle;

typedef struct {
    kk_pool *pool; /* of the mesh */
    kk_pool *scratch;
    const kk_brep *brep;
    kk_mesh mesh;
    kk_map joined; /* pairs of points on edges, which a side of some triangle joins */
    KK_LIST(kk_tangle) tangles;
} kk_faceting;

/* Appends triangles whose rim is exactly the face's sampled loops, even where those are tangled.
 * On a curved face, no side between them strays by more than `sag`. */
void kk_facet(kk_faceting *job, int face, double sag);

#endif
