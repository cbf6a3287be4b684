/* A figure's conditions as equations that a plan can take one at a time.
 *
 * Coincident points become one node, and a radius becomes its value or the length of one spoke.
 * Segments tied by angles turn together, so each such family gets one unknown direction, and each
 * of its segments the equation of a line. An angle is then no longer a relation among four points,
 * and the angles that follow from others need no special treatment. */
#ifndef KIKU_SKETCH_SYSTEM_H
#define KIKU_SKETCH_SYSTEM_H

#include "sketch/figure.h"

typedef enum {
    KK_EQUATION_CIRCLE, /* p q:     |pq| = value */
    KK_EQUATION_LINE,   /* p q d:   q lies value to the left of the line from p along d, turned;
                           p q d r: the same of the middle of q and r */
    KK_EQUATION_SAME,   /* p q r s: |pq| = |rs| */
    KK_EQUATION_TURN    /* d e:     e is d, turned */
} kk_equation_kind;

typedef struct {
    kk_equation_kind kind;
    int nodes[4];  /* -1 where unused */
    int condition; /* or -1 for the line of a segment, which stands for the angles that lead to it
                    */
    int segment;   /* the segment that gives a line its direction, or -1 */
    bool directed; /* pq must point along the line, not against it */
    bool absolute; /* p is the origin */
    double value;
    kk_vec2 turn;
} kk_equation;

/* The angles form a forest on the segments. */
typedef struct {
    int ends[2];
    int parent, condition; /* -1 at a root */
    int direction;         /* the node, or -1 where no angle or line names the segment */
    bool directed;
    kk_vec2 turn; /* from that direction to the segment's own */
} kk_family_member;

/* Radii that are equal to each other. The first of them holds the rest of the fields. */
typedef struct {
    int first;
    int spoke[2]; /* the nodes of one, or -1 */
    double value; /* or 0 where none is stated */
} kk_radius_class;

/* Nodes are the places of the points, the sheet's origin, its x axis, then the other directions. A
 * node's value is a position or a unit vector. */
typedef struct {
    const kk_sketch_figure *figure;
    int node_count, origin, axis;
    int *node_of;  /* each of the figure's points; -1 for a radius */
    int *multiple; /* of each place: the points in it */
    kk_radius_class *radii;
    kk_int_list absorbed; /* the conditions that went into places and radii, and have no equation */
    bool *has_offset;     /* of each direction, from the axis on: a line lies off its point */
    KK_LIST(kk_equation) equations;
    KK_LIST(kk_family_member) segments; /* the first is the x axis */
} kk_sketch_system;

/* The conditions that `chosen` marks, or all for NULL. An angle that closes a cycle is dropped, and
 * so is a condition on a segment whose ends coincide. */
kk_sketch_system kk_system_of(kk_pool *pool, const kk_sketch_figure *figure, const bool *chosen);

/* The distinct nodes of each equation. */
kk_groups kk_system_members(kk_pool *pool, const kk_sketch_system *system);

static inline bool kk_is_direction(const kk_sketch_system *system, int node) {
    return node >= system->axis;
}

static inline bool kk_is_segment_line(const kk_equation *equation) {
    return equation->segment >= 0 && equation->condition < 0;
}

#endif
