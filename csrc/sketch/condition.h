/* A condition is one scalar equation on up to four points a, b, c and d. Every constraint comes
 * down to a few of them. A radius is the x of a point of its own, whose y no condition names. */
#ifndef KIKU_SKETCH_CONDITION_H
#define KIKU_SKETCH_CONDITION_H

#include "sketch/sketch.h"

typedef enum {
    KK_CONDITION_JOIN_X, /* the two halves of a coincidence of a and b */
    KK_CONDITION_JOIN_Y,
    KK_CONDITION_X,           /* a.x = value */
    KK_CONDITION_Y,           /* a.y = value */
    KK_CONDITION_DX,          /* b.x - a.x = value */
    KK_CONDITION_DY,          /* b.y - a.y = value */
    KK_CONDITION_LENGTH,      /* |ab| = value */
    KK_CONDITION_ANGLE,       /* ab turns into cd by value */
    KK_CONDITION_SLANT,       /* the same for lines: by value, or by half a turn more */
    KK_CONDITION_SIDE,        /* c lies value to the left of ab */
    KK_CONDITION_SAME,        /* |ab| = |cd| */
    KK_CONDITION_ABREAST,     /* c and d are equally far along ab */
    KK_CONDITION_MIRROR,      /* the middle of c and d is on the line ab */
    KK_CONDITION_HALFWAY,     /* c is as far along ab as its middle */
    KK_CONDITION_RADIUS,      /* the radius a is value */
    KK_CONDITION_SAME_RADIUS, /* the radii a and b are equal */
    KK_CONDITION_SPOKE        /* |ab| is the radius c */
} kk_condition_kind;

/* The form of an equation, with u = b - a, and v the sum of the points, each times its share. */
typedef enum {
    KK_FORM_X,      /* v.x */
    KK_FORM_Y,      /* v.y */
    KK_FORM_LENGTH, /* |u| - |v| */
    KK_FORM_TURN,   /* arg v - arg u */
    KK_FORM_ACROSS, /* u × v / |u| */
    KK_FORM_ALONG   /* u · v / |u| */
} kk_condition_form;

/* Residuals and gradients are written once for each form, and follow from this for each kind. */
typedef struct {
    kk_condition_form form;
    int shares[4];
    int segments;  /* how many of ab and cd must have a length */
    bool on_sheet; /* it can be judged only on the sheet, not in a rigid part's own frame */
} kk_condition_rule;

extern const kk_condition_rule kk_condition_rules[];

enum { KK_NO_POINT = -1 };      /* as c and d of a slant, it stands for the x axis */
enum { KK_NO_CONSTRAINT = -1 }; /* the owner of an arc's own conditions */

typedef struct {
    kk_condition_kind kind;
    int points[4]; /* each segment ascends; the unused places come last */
    int constraint;
    bool structural; /* a parallel, right angle, incidence or equality: no number to vary */
    float rate;      /* of value, against the constraint's own; 0 where that is no dimension */
    double value;
} kk_sketch_condition;

/* Gives one spelling to all the ways of stating the same thing. */
kk_sketch_condition kk_condition_normalised(kk_sketch_condition condition);

/* What the condition's value would have to be, with its points at `at`. */
double kk_condition_measure(const kk_sketch_condition *condition, const kk_vec2 at[4]);

typedef struct {
    double tolerance; /* relative for lengths, in radians for angles */
    double grain;     /* the shortest length that is stated or drawn */
    double noise;     /* what rounding elsewhere in the figure can add to a coordinate */
} kk_precision;

/* Whether a segment has kept a length, and so a direction. */
bool kk_has_length(kk_vec2 from, kk_vec2 to, const kk_precision *precision);

bool kk_condition_holds(const kk_sketch_condition *condition, const kk_vec2 at[4],
                        const kk_precision *precision);

static inline bool kk_condition_is_turn(const kk_sketch_condition *condition) {
    return condition->kind == KK_CONDITION_ANGLE || condition->kind == KK_CONDITION_SLANT;
}

static inline bool kk_condition_is_fix(const kk_sketch_condition *condition) {
    return condition->kind == KK_CONDITION_X || condition->kind == KK_CONDITION_Y;
}

static inline bool kk_condition_is_level(const kk_sketch_condition *condition) {
    return condition->kind == KK_CONDITION_SLANT && condition->points[2] == KK_NO_POINT;
}

static inline int kk_condition_segments(const kk_sketch_condition *condition) {
    return kk_condition_rules[condition->kind].segments - kk_condition_is_level(condition);
}

static inline kk_sketch_condition kk_sketch_condition_on(kk_condition_kind kind, int a, int b) {
    return (kk_sketch_condition){.kind = kind, .points = {a, b, KK_NO_POINT, KK_NO_POINT}};
}

/* The direction of a, or of the x axis where a has none. */
static inline kk_vec2 kk_sketch_heading(kk_vec2 a) {
    return kk_dot2(a, a) > 0 ? kk_unit2(a) : kk_v2(1, 0);
}
static inline double kk_turn_between(kk_vec2 u, kk_vec2 v) {
    return atan2(kk_cross2(u, v), kk_dot2(u, v));
}

#endif
