/* A solid as its boundary: faces on true surfaces, bounded by loops of edges.
 *
 * A face never closes on itself. A turned one is cut by the plane through its axis that is square
 * to its frame's x, and one whose generator is closed is cut where that is widest and narrowest. So
 * each face lies in one half or quarter of its surface. The cuts are edges like any other. Where a
 * surface meets its axis, as at a cone's apex, a face that reaches that point has a vertex. */
#ifndef KIKU_SOLID_BREP_H
#define KIKU_SOLID_BREP_H

#include "solid/curve.h"

typedef enum {
    KK_SHARP,
    KK_SMOOTH, /* between two surfaces that are tangent there */
    KK_SEAM    /* between two faces of one surface */
} kk_crease;

typedef struct {
    kk_curve curve;
    double start, end; /* ascending parameters */
    int from, to;      /* vertices; the same one for a closed curve */
    kk_crease crease;
} kk_edge;

typedef struct {
    int edge;
    bool reversed;
} kk_coedge;

/* Seen from outside the solid, the face is on the left of its loops. */
typedef KK_LIST(kk_coedge) kk_loop;

typedef struct {
    kk_surface surface;
    int number;    /* the same for all faces on that surface */
    bool reversed; /* the material is on the side that the surface's normal points to */
    int sector;    /* bit 0: at positive x in the frame; bit 1: on the generator's first half */
    KK_LIST(kk_loop) loops; /* the outer one first */
    kk_box box;
} kk_face;

typedef struct {
    KK_LIST(kk_vec3) vertices;
    KK_LIST(kk_edge) edges; /* each in two loops; in four where the solid touches itself */
    KK_LIST(kk_face) faces;
    kk_box box;
    double tolerance; /* vertices, curves and surfaces agree to within this length */
    double gap;       /* but for where a sliver was folded away, which was this wide at most */
} kk_brep;

/* As a share of the diagonal: a wider gap is no sliver, but means that a face is missing. */
#define KK_WIDEST_SLIVER 5e-3
/* As a share of the diagonal: a curve that misses its vertex by less passes through it. */
#define KK_EXACT 1e-10

/* A vertex gathers the errors of several surfaces, which is why the model's tolerance is wider. */
enum { KK_VERTEX_SLACK = 8 };

/* How well its surfaces are placed. */
static inline double kk_brep_accuracy(const kk_brep *brep) {
    return brep->tolerance / KK_VERTEX_SLACK;
}

static inline kk_span kk_edge_span(const kk_edge *edge) {
    return (kk_span){edge->curve, edge->start, edge->end};
}

static inline int kk_tail_of(const kk_brep *brep, kk_coedge coedge) {
    return coedge.reversed ? brep->edges.at[coedge.edge].to : brep->edges.at[coedge.edge].from;
}

/* The sector of the surface that a point lies in. */
int kk_surface_sector(const kk_surface *surface, kk_vec3 point);

/* Flat coordinates, one to one on the face's sector, in which the outer loop runs
 * counter-clockwise. */
kk_vec2 kk_face_chart(const kk_face *face, kk_vec3 point);
kk_vec3 kk_face_point(const kk_face *face, kk_vec2 chart);
/* The first and the last station of the profile in the face's sector. */
kk_vec2 kk_face_stations(const kk_face *face);
/* Points out of the solid. */
kk_vec3 kk_face_normal(const kk_face *face, kk_vec3 point);

/* Those of all its loops. */
kk_loop kk_face_coedges(kk_pool *pool, const kk_face *face);
/* The edge keeps the part before t, and a new last edge takes the rest. The model's lists and loops
 * must be in `pool`. */
void kk_split_edge(kk_pool *pool, kk_brep *brep, int edge, double t, int vertex);

/* The sets of faces that edges join, as in base/sets.h. */
int *kk_connected_faces(kk_pool *pool, const kk_brep *brep);

#endif
