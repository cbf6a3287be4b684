/* What the views say of each other, before any solid is tried. */
#ifndef KIKU_SEARCH_EVIDENCE_H
#define KIKU_SEARCH_EVIDENCE_H

#include "search/tracing.h"
#include "solid/surface.h"

typedef KK_LIST(kk_vec2) kk_points2;

typedef struct {
    const kk_views *views;
    double tolerance;
    kk_tracing tracing[3];
    /* By view and axis: the ascending coordinates at which a stroke ends or turns. */
    kk_real_list marks[3][3];
    bool *stray[3];    /* by stroke: it ends, or lies, where nothing else gives it a reason to */
    bool *disowned[3]; /* by stroke: the user turned down the primitive that it showed */
    kk_points2 loose_ends[3]; /* of other strokes, that touch nothing */
    kk_strokes bridges[3];    /* level lines between loose ends, which may have been left out */
    bool has_fault;           /* no solid fits: a stroke is a stray, or a circle lacks an outline */
    int spindle;              /* 1 + the axis that all flat faces are square to; 0 for any part */
    kk_patches floors; /* faces square to an axis that a script offers, though no line shows them */
} kk_evidence;

kk_evidence *kk_evidence_of(kk_pool *pool, const kk_views *views, double tolerance);

/* The number, among all the strokes along an axis, of the one that holds this; or -1. */
int kk_evidence_stroke(kk_evidence *evidence, int view, const kk_stroke *stroke);

/* Marks the strokes that lie within any of these, which are in sheet coordinates. */
void kk_disown(kk_evidence *evidence, int view, const kk_strokes *lines);

/* True for a circle with a centre mark of its own: a hole, though its other views be left out. */
bool kk_is_centre_marked(const kk_evidence *evidence, int view, int stroke);

/* True if the other view along that coordinate has a mark there, or need not show one. */
bool kk_is_echoed(const kk_evidence *evidence, int view, int coordinate, double value);

#endif
