/* The curves of a solid's boundary: its edges, seams and outlines, in pieces between vertices. */
#ifndef KIKU_SOLID_WIRE_H
#define KIKU_SOLID_WIRE_H

#include "solid/brep.h"
#include "solid/material.h"

enum { KK_WIRE_SIDES = 6 };

/* A face that a wire bounds. */
typedef struct {
    int surface, sector;
    bool reversed; /* as in kk_face */
    bool backward; /* the face's loop runs against the curve */
} kk_wire_side;

/* The same number for all faces on one side of one sector of one surface. */
static inline int kk_side_key(kk_wire_side side) {
    return 8 * side.surface + 2 * side.sector + side.reversed;
}

typedef struct {
    kk_span span;
    int curve;           /* wires of one curve follow each other */
    double steepness[2]; /* how sharply each end is placed */
    kk_crease crease;
    bool is_edge;     /* false for an outline across the middle of a face */
    unsigned outline; /* bit v: a face is edge-on here in view v */
    unsigned horizon; /* bit v: in view v, what lies behind may come into sight here */
    int side_count;
    kk_wire_side sides[KK_WIRE_SIDES];
} kk_wire;

typedef KK_LIST(kk_wire) kk_wires;

/* Adds the side, or takes its opposite away. False if the wire has no room. */
bool kk_wire_toggle(kk_wire *wire, kk_wire_side side);

/* `surfaces` are those of the space, each with the box of its faces. The wires share their
 * profiles.
 */
kk_wires kk_wires_of(kk_pool *pool, const kk_material *material, const kk_patches *surfaces);

#endif
