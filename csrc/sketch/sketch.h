/* A dimensioned sketch as the user states it. */
#ifndef KIKU_SKETCH_SKETCH_H
#define KIKU_SKETCH_SKETCH_H

#include "base/vec.h"
#include "rigidity/skeleton.h"

typedef enum {
    KK_SKETCH_DISTANCE,
    KK_SKETCH_ANGLE,
    KK_SKETCH_PARALLEL,
    KK_SKETCH_PERPENDICULAR,
    KK_SKETCH_OFFSET,
    KK_SKETCH_GAP,
    KK_SKETCH_ON_LINE,
    KK_SKETCH_EQUAL,
    KK_SKETCH_FIXED,
    KK_SKETCH_HORIZONTAL,
    KK_SKETCH_VERTICAL,
    KK_SKETCH_COINCIDENT,
    KK_SKETCH_DX,
    KK_SKETCH_DY,
    KK_SKETCH_SYMMETRIC,
    KK_SKETCH_MIDPOINT,
    KK_SKETCH_RADIUS,
    KK_SKETCH_DIAMETER,
    KK_SKETCH_EQUAL_RADIUS,
    KK_SKETCH_ON_CIRCLE,
    KK_SKETCH_SWEEP,
    KK_SKETCH_TANGENT,
    KK_SKETCH_TANGENT_CIRCLES,
    KK_SKETCH_SMOOTH,
    KK_SKETCH_SMOOTH_ON,
    KK_SKETCH_SMOOTH_AT,
    KK_SKETCH_NORMAL,
    KK_SKETCH_NORMAL_ON,
    KK_SKETCH_NORMAL_AT,
    KK_SKETCH_ANGLE_AT,
    KK_SKETCH_KIND_COUNT
} kk_sketch_kind;

/* What a constraint's last argument is, if it names no point or curve. */
typedef enum {
    KK_VALUE_NONE,
    KK_VALUE_SIZE, /* a length above zero */
    KK_VALUE_SHIFT,
    KK_VALUE_RADIANS,
    KK_VALUE_PLACE,
    KK_VALUE_SIDE /* 0 for outside, 1 for inside */
} kk_value_kind;

/* A letter of `items` stands for an argument: p for a point, s for a point that ends a segment
 * from the one before, k for a circle or an arc, a for an arc, u for any curve. */
typedef struct {
    const char *name, *items;
    kk_value_kind value;
    const char *usage;
} kk_sketch_form;

extern const kk_sketch_form kk_sketch_forms[KK_SKETCH_KIND_COUNT];

static inline bool kk_item_is_point(char letter) { return letter == 'p' || letter == 's'; }

typedef struct {
    kk_sketch_kind kind;
    int items[4]; /* numbers of points and of curves */
    double values[2];
} kk_sketch_constraint;

/* A line has no centre and a circle no ends: those are -1. An arc runs counter-clockwise. */
typedef struct {
    int centre, from, to;
} kk_sketch_curve;

/* A pose is the points, then for each round curve its radius as the x of a further point. */
typedef struct {
    int point_count, constraint_count;
    int curve_count, round_count; /* circles and arcs come before lines */
    bool is_bare;                 /* it lists no curves, so its constraints imply its lines */
    kk_sketch_curve *curves;
    kk_sketch_constraint *constraints;
    kk_vec2 *pose;
    kk_vec2 *earlier; /* the last pose in which no step was flat, to tell a flat step's side */
    kk_vec2 *rest;    /* the pose before the latest run of edits */
    double tolerance; /* relative for lengths, in radians for angles */
} kk_sketch;

static inline int kk_pose_size(const kk_sketch *sketch) {
    return sketch->point_count + sketch->round_count;
}

/* Makes a solution the sketch's pose. */
void kk_sketch_take(kk_sketch *sketch, const kk_vec2 *solution, bool flat);

/* The curves at each point. */
kk_groups kk_sketch_curves_at(kk_pool *pool, const kk_sketch *sketch);

/* The listed constraints, with only the points and curves on which they bear. */
kk_sketch kk_sketch_part(kk_pool *pool, const kk_sketch *sketch, const kk_groups *curves_at,
                         const kk_int_list *constraints);

void kk_sort_without_repeats(kk_int_list *list);

/* Adds a list of the distinct members among four places, where -1 marks an empty one. */
void kk_group_add_distinct(kk_pool *pool, kk_groups *groups, const int members[4]);

#endif
