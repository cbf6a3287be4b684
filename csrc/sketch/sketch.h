/* A dimensioned sketch as the user states it, and the normal form on which the engine works. */
#ifndef KIKU_SKETCH_SKETCH_H
#define KIKU_SKETCH_SKETCH_H

#include "base/vec.h"
#include "rigidity/skeleton.h"

typedef enum {
    KK_SKETCH_DISTANCE,      /* a b length */
    KK_SKETCH_ANGLE,         /* a b c d radians, from ab to cd */
    KK_SKETCH_PARALLEL,      /* a b c d */
    KK_SKETCH_PERPENDICULAR, /* a b c d */
    KK_SKETCH_OFFSET,        /* p a b distance, positive to the left of ab */
    KK_SKETCH_GAP,           /* a b c d distance: cd is parallel to ab, so far to its left */
    KK_SKETCH_ON_LINE,       /* p a b */
    KK_SKETCH_EQUAL,         /* a b c d */
    KK_SKETCH_FIXED,         /* p x y */
    KK_SKETCH_HORIZONTAL,    /* a b */
    KK_SKETCH_VERTICAL       /* a b */
} kk_sketch_kind;

typedef struct {
    kk_sketch_kind kind;
    int points[4];
    double values[2];
} kk_sketch_constraint;

typedef struct {
    int point_count, constraint_count;
    kk_vec2 *points;
    kk_vec2 *earlier; /* the last points in which no step was flat, to tell a flat step's side */
    kk_sketch_constraint *constraints;
    double tolerance; /* relative for lengths, in radians for angles */
} kk_sketch;

/* A condition is one scalar equation; a constraint is one or two of them. */
typedef enum {
    KK_CONDITION_X,      /* a.x = value */
    KK_CONDITION_Y,      /* a.y = value */
    KK_CONDITION_LENGTH, /* |ab| = value */
    KK_CONDITION_ANGLE,  /* ab turns into cd by value */
    KK_CONDITION_SLANT,  /* the same for lines: by value, or by half a turn more */
    KK_CONDITION_SIDE,   /* c lies value to the left of ab */
    KK_CONDITION_SAME    /* |ab| = |cd| */
} kk_condition_kind;

enum { KK_NO_POINT = -1 }; /* as c and d of a slant, it stands for the x axis */

typedef struct {
    kk_condition_kind kind;
    int points[4]; /* each segment ascends; the unused places come last */
    int constraint;
    bool structural; /* a parallel, right angle, incidence or equality: no number to vary */
    int sign;        /* of value, against the constraint's own */
    double value;
} kk_condition;

/* The conditions are sorted by content, so nothing computed from a figure can depend on the order
 * in which the user wrote them. */
typedef struct {
    int point_count, count;
    const kk_vec2 *points, *earlier;
    kk_condition *conditions;
    double tolerance;
} kk_figure;

/* It borrows the sketch's points. */
kk_figure kk_figure_of(kk_pool *pool, const kk_sketch *sketch);

/* The listed conditions with only the points that they name. */
kk_figure kk_figure_part(kk_pool *pool, const kk_figure *figure, const int *conditions, int count);

void kk_sort_without_repeats(kk_int_list *list);

/* Replaces numbers of conditions by those of their constraints, ascending and without repeats. */
void kk_figure_name_constraints(const kk_figure *figure, kk_int_list *list);

/* Adds a list of the distinct members among four places, where -1 marks an empty one. */
void kk_group_add_distinct(kk_pool *pool, kk_groups *groups, const int members[4]);

/* The conditions at each point. */
kk_groups kk_figure_touching(kk_pool *pool, const kk_figure *figure);

/* Whether the condition holds with its points at `at`. A segment of no length has no direction. */
bool kk_condition_holds(const kk_condition *condition, const kk_vec2 at[4], double tolerance);
bool kk_figure_holds(const kk_figure *figure, int condition, const kk_vec2 *points);

static inline bool kk_condition_is_turn(const kk_condition *condition) {
    return condition->kind == KK_CONDITION_ANGLE || condition->kind == KK_CONDITION_SLANT;
}

/* Whether it ties the figure to the sheet. */
static inline bool kk_condition_is_grounded(const kk_condition *condition) {
    return condition->kind <= KK_CONDITION_Y ||
           (condition->kind == KK_CONDITION_SLANT && condition->points[2] == KK_NO_POINT);
}

static inline kk_condition kk_bar_condition(int a, int b) {
    return (kk_condition){.kind = KK_CONDITION_LENGTH, .points = {a, b, KK_NO_POINT, KK_NO_POINT}};
}

/* Rotations are unit vectors, multiplied as complex numbers. */
static inline kk_vec2 kk_turned(kk_vec2 a, kk_vec2 turn) {
    return kk_v2(a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x);
}
static inline kk_vec2 kk_turned_back(kk_vec2 a, kk_vec2 turn) {
    return kk_turned(a, kk_v2(turn.x, -turn.y));
}
/* The direction of a, or of the x axis where a has none. */
static inline kk_vec2 kk_heading(kk_vec2 a) {
    return kk_dot2(a, a) > 0 ? kk_unit2(a) : kk_v2(1, 0);
}

#endif
