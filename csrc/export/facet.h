/* Covers one face with triangles, between the points already placed on its edges. */
#ifndef KIKU_EXPORT_FACET_H
#define KIKU_EXPORT_FACET_H

#include "base/map.h"
#include "export/mesh.h"

typedef struct {
    kk_pool *pool; /* of the mesh */
    kk_pool *scratch;
    const kk_brep *brep;
    kk_mesh mesh;
    kk_map joined; /* pairs of points on edges, which a side of some triangle joins */
    /* Pairs of points on an edge that are too far apart: their segment crosses another of its
     * face, as happens where two edges meet at a cusp or pass close by. */
    kk_map tangled;
} kk_faceting;

/* Appends triangles whose rim is exactly the face's sampled loops, even where those are tangled.
 * On a curved face, no side between them strays by more than `sag`. */
void kk_facet(kk_faceting *job, int face, double sag);

#endif
