/* Closed loops of strokes in the plane. */
#ifndef KIKU_SOLID_CIRCUIT_H
#define KIKU_SOLID_CIRCUIT_H

#include "solid/box.h"
#include "solid/profile.h"

typedef struct {
    const kk_profile *profile; /* also for a line or an arc */
    bool is_backward;          /* the loop runs against it */
} kk_leg;

/* Counter-clockwise. */
typedef struct {
    KK_LIST(kk_leg) legs;
    kk_rect rect;
} kk_circuit;

typedef struct {
    KK_LIST(kk_circuit) circuits;
    double gap;          /* the widest between two ends that were joined */
    double closed_share; /* of the strokes: those that are on the circuits */
    /* Unless it is NULL, what is wrong with the strokes, and where. */
    const char *flaw;
    kk_vec2 flaw_at;
} kk_circuits;

/* Joins the strokes, in any order and sense, at ends within `tolerance` of each other. Strokes that
 * close no loop are left out. */
kk_circuits kk_circuits_of(kk_pool *pool, const kk_strokes *strokes, double tolerance);

/* The leg's first point (0) or its last (1), with the slope in the loop's direction. */
kk_station kk_leg_end(kk_leg leg, int end);

#endif
