/* The distinct coordinates along one of the part's axes, in the two views that show it. */
#ifndef KIKU_VIEWS_LEVELS_H
#define KIKU_VIEWS_LEVELS_H

#include "stroke/rect.h"
#include "stroke/views.h"

#define KK_LEAST_THREAD (1.35 * KK_PI) /* the sweep of a thread's arc is about three quarters */

/* What a view has at a level. */
enum {
    KK_AT_LINE = 1,      /* a line that lies in it */
    KK_AT_END = 2,       /* the end of a line that leaves it */
    KK_AT_ROUND_END = 4, /* the end of an arc or an ellipse */
    KK_AT_CURVE_END = 8,
    KK_AT_TURN = 16, /* the farthest point of an arc or an ellipse */
    KK_AT_CENTRE = 32,
    KK_AT_CORNER = 64 /* two or more ends of lines */
};

typedef struct {
    double low, high; /* of the coordinates that it stands for */
    double value;
    unsigned uses[3];  /* by view */
    double weights[3]; /* by view: how firmly it is drawn */
} kk_level;

typedef KK_LIST(kk_level) kk_levels;

/* Ascending. Coordinates within the views' tolerance of each other make one level. */
kk_levels kk_levels_of(kk_pool *pool, const kk_views *views, int axis);
/* The level nearest to a value. There must be one. */
kk_level *kk_level_near(const kk_levels *levels, double value);

/* True if an arc reaches its least (side 0) or greatest (side 1) coordinate between its ends. */
bool kk_turns_at(const kk_stroke *round, kk_rect box, int coordinate, int side);

#endif
