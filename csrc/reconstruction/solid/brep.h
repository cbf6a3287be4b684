/* A solid as its boundary: faces on analytic surfaces, bounded by loops of edges.
 *
 * A face of revolution never closes on itself. It is cut by the plane through its axis that is
 * square to kk_seam_axis, and a torus by the plane of its ring as well, so each face lies in one
 * half (or quarter) of its surface. The cuts are edges like any other. A cone's apex and the two
 * poles of a sphere lie on that cut, and are vertices where a face reaches them. */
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
    bool reversed; /* the material is on the side that the surface's normal points to */
    int sector;    /* bit 0: beyond the seam plane, along kk_seam_axis; bit 1: above the ring */
    KK_LIST(kk_loop) loops; /* the outer one first */
    kk_box box;
} kk_face;

typedef struct {
    KK_LIST(kk_vec3) vertices;
    KK_LIST(kk_edge) edges; /* each in two loops; in four where the solid touches itself */
    KK_LIST(kk_face) faces;
    kk_box box;
    double tolerance; /* vertices, curves and surfaces agree to within this length */
} kk_brep;

static inline int kk_seam_axis(const kk_surface *surface) { return (surface->axis + 1) % 3; }

static inline kk_span kk_edge_span(const kk_edge *edge) {
    return (kk_span){edge->curve, edge->start, edge->end};
}

/* The sector of the surface that a point lies in. */
int kk_surface_sector(const kk_surface *surface, kk_vec3 point);

/* Flat coordinates, one to one on the face's sector, in which the outer loop runs
 * counter-clockwise. */
kk_vec2 kk_face_chart(const kk_face *face, kk_vec3 point);
kk_vec3 kk_face_point(const kk_face *face, kk_vec2 chart);
/* Points out of the solid. */
kk_vec3 kk_face_normal(const kk_face *face, kk_vec3 point);

#endif
