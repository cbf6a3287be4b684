/* The orthographic views of one part, in the part's own coordinates. */
#ifndef KIKU_STROKE_VIEWS_H
#define KIKU_STROKE_VIEWS_H

#include "stroke/cut.h"

/* The axes, by the usual view along each. */
enum { KK_SIDE, KK_FRONT, KK_TOP };

/* A view's coordinates are the other two axes, in order: (y, z), (x, z) or (x, y), whichever side
 * it is seen from and however it lies on the sheet. */
static inline int kk_view_axis(int view, int coordinate) {
    return coordinate == 0 ? view == 0 : 2 - (view == 2);
}

/* The reverse: which of a view's coordinates an axis is. */
static inline int kk_view_coordinate(int view, int axis) { return kk_view_axis(view, 1) == axis; }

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
    int axis;
    int eye; /* +1 or -1: the end of the axis that the viewer is at; -1 for the front view */
    bool draws_hidden; /* otherwise it speaks only of what it sees */
    bool is_removed;   /* a section out of projection, which need show only its cut faces */
    int figure;        /* of the sheet's survey */
    /* Visible and hidden strokes only. Those of one line type on one line or circle are merged,
     * and hidden ones are cut away where a visible one covers them. */
    kk_strokes strokes;
    kk_strokes centre_lines, hatching, threads;
    kk_strokes optional; /* thin lines, which need not be edges */
    kk_strokes bounds;   /* between the bands of its cut; not drawn */
    const kk_cut *cut;   /* NULL for an outside view */
    kk_affine to_sheet;  /* of the shortened part; for an absent view too: where it would stand */
} kk_view;

/* A view that is projected from another, along a direction that is inclined in it. Its coordinates
 * are the distance along `across`, and that along the parent's axis. */
typedef struct {
    int parent, figure;
    kk_vec3 across, sight; /* of unit length, in the parent's plane; `sight` points to the viewer */
    kk_strokes strokes;
    kk_affine to_sheet;
} kk_auxiliary;

static inline kk_vec2 kk_auxiliary_project(const kk_auxiliary *view, kk_vec3 point) {
    return kk_v2(kk_dot3(point, view->across), point.at[view->parent]);
}

/* Onto the plane through the origin. */
static inline kk_vec3 kk_auxiliary_lift(const kk_auxiliary *view, kk_vec2 point) {
    kk_vec3 lifted = kk_scale3(view->across, point.x);
    lifted.at[view->parent] = point.y;
    return lifted;
}

/* A length that broken views leave out: what lies past `at` is drawn nearer by so much. */
typedef struct {
    int axis;
    double at, by;
} kk_stretched;

typedef struct {
    KK_LIST(kk_view) drawn;
    kk_view view[3]; /* by axis: the lines of all the views along it, laid over one another */
    KK_LIST(kk_stretched) stretches;
    KK_LIST(kk_auxiliary) auxiliaries;
    kk_vec3 low, high; /* the box around all strokes; low is the origin */
    /* Coordinates along one axis that the draughtsman meant to be equal are equal to the last bit,
     * in every view. What is left to differ by less than this length counts as the same. */
    double tolerance;
    bool is_printed; /* they come from paper, where each was rounded and settled by itself */
    bool first_angle;
    int mended;    /* small disagreements between the views that were closed */
    int threads;   /* screw threads whose lines were left out */
    int cut_count; /* how many ways there are to read the sections */
} kk_views;

bool kk_view_has_hidden_line(const kk_view *view);

kk_stroke kk_view_to_sheet(kk_pool *pool, const kk_views *views, const kk_view *view,
                           const kk_stroke *stroke);
kk_stroke kk_view_from_sheet(kk_pool *pool, const kk_views *views, const kk_view *view,
                             const kk_stroke *stroke);

/* The point of the cutting plane that a section shows at `point`, moved back by `behind`. */
kk_vec3 kk_view_cut_point(const kk_view *view, kk_vec2 point, double behind);

/* Sets `low` and `high` to the box around all visible and hidden strokes. */
void kk_views_measure(kk_views *views);

/* Joins visible or hidden strokes of one type that lie on one line, circle or ellipse, cuts hidden
 * ones away under visible ones, and drops scraps that lie along other strokes. */
void kk_strokes_merge(kk_pool *pool, kk_strokes *strokes, double tolerance);

#endif
