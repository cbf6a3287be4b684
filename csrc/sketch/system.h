/* A figure's conditions as equations that a plan can take one at a time.
 *
 * Segments tied by angles turn together, so each such family gets one unknown direction, and each
 * of its segments the equation of a line. An angle is then no longer a relation among four points,
 * and the angles that follow from others need no special treatment. */
#ifndef KIKU_SKETCH_SYSTEM_H
#define KIKU_SKETCH_SYSTEM_H

#include "sketch/sketch.h"

typedef enum {
    KK_EQUATION_CIRCLE, /* p q:     |pq| = value */
    KK_EQUATION_LINE,   /* p q d:   q lies value to the left of the line from p along d, turned */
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

/* Nodes are the points, the sheet's origin, its x axis, then the other directions. A node's value
 * is a position or a unit vector. */
typedef struct {
    int node_count, origin, axis;
    bool *has_offset; /* of each direction, from the axis on: a line lies off its point */
    KK_LIST(kk_equation) equations;
    KK_LIST(kk_family_member) segments; /* the first is the x axis */
} kk_system;

/* The conditions that `chosen` marks, or all for NULL. An angle that closes a cycle is dropped. */
kk_system kk_system_of(kk_pool *pool, const kk_figure *figure, const bool *chosen);

/* The values of all nodes in a drawing. */
kk_vec2 *kk_system_nodes(kk_pool *pool, const kk_system *system, const kk_vec2 *points);

/* As kk_system_nodes, with a drawing of quite the wrong size scaled to fit its lengths. */
kk_vec2 *kk_system_guide(kk_pool *pool, const kk_system *system, const kk_vec2 *points);

/* Whether points fall together, or neighbouring segments of different families fall in line. That
 * is how a contradiction escapes: any four lengths fit a parallelogram that is flat. */
bool kk_system_is_collapsed(kk_context *ctx, const kk_system *system, const kk_vec2 *points);

/* The distinct nodes of each equation. */
kk_groups kk_system_members(kk_pool *pool, const kk_system *system);

static inline bool kk_is_direction(const kk_system *system, int node) {
    return node >= system->axis;
}

static inline bool kk_is_segment_line(const kk_equation *equation) {
    return equation->segment >= 0 && equation->condition < 0;
}

#endif
