/* The orthographic views of one part, in the part's own coordinates. */
#ifndef KIKU_DRAWING_VIEWS_H
#define KIKU_DRAWING_VIEWS_H

#include "stroke/stroke.h"

/* A view is numbered by the axis that it looks along. */
enum { KK_SIDE, KK_FRONT, KK_TOP };

/* A view's coordinates are the other two axes, in order: (y, z), (x, z) or (x, y), whichever side
 * it is seen from and however it lies on the sheet. */
static inline int kk_view_axis(int view, int coordinate) {
    return coordinate == 0 ? view == 0 : 2 - (view == 2);
}

static inline kk_vec2 kk_view_project(int view, kk_vec3 point) {
    return kk_v2(point.at[kk_view_axis(view, 0)], point.at[kk_view_axis(view, 1)]);
}

static inline kk_vec3 kk_view_lift(int view, kk_vec2 point, double depth) {
    kk_vec3 lifted;
    lifted.at[view] = depth;
    lifted.at[kk_view_axis(view, 0)] = point.x;
    lifted.at[kk_view_axis(view, 1)] = point.y;
    return lifted;
}

typedef struct {
    bool present;
    int eye; /* +1 or -1: the end of the axis that the viewer is at; -1 for the front view */
    /* Visible and hidden strokes only. Those of one line type on one line or circle are merged,
     * and hidden ones are cut away where a visible one covers them. */
    kk_strokes strokes;
    kk_strokes centre_lines;
    kk_affine to_sheet; /* for an absent view too: where it would stand */
} kk_view;

typedef struct {
    kk_view view[3];
    kk_vec3 low, high; /* the box around all strokes; low is the origin */
    /* Coordinates along one axis that the draughtsman meant to be equal are equal to the last bit,
     * in every view. What is left to differ by less than this length counts as the same. */
    double tolerance;
    bool first_angle;
    const struct kk_survey *survey; /* of the sheet, where it has other readings; or NULL */
    int mended;                     /* small disagreements between the views that were closed */
    int threads;                    /* screw threads whose lines were left out */
} kk_views;

/* Sets `low` and `high` to the box around all visible and hidden strokes. */
void kk_views_measure(kk_views *views);

/* Joins visible or hidden strokes of one type that lie on one line, circle or ellipse, cuts hidden
 * ones away under visible ones, and drops scraps that lie along other strokes. */
void kk_strokes_merge(kk_pool *pool, kk_strokes *strokes, double tolerance);

#endif
