/* What is drawn in one view, arranged for recognition's questions, and which of it accepted
 * candidates have used. Line types play no part: they may be wrong. */
#ifndef KIKU_PRIMITIVES_INK_H
#define KIKU_PRIMITIVES_INK_H

#include "primitives/template.h"
#include "stroke/index.h"
#include "stroke/views.h"

typedef enum { KK_LEVEL, KK_UPRIGHT, KK_SLANTED, KK_CIRCULAR } kk_course;

/* A line or an arc. */
typedef struct {
    kk_stroke stroke;
    kk_course course;
    double key; /* y if level, x if upright, the centre's x if round */
    double length;
    int order;            /* in the drawing, which settles ties */
    int last_use;         /* -1 for none */
    bool explained;       /* some of it belongs to a convincing candidate */
    signed char loose[2]; /* for each end: 1, -1, or 0 until it is asked */
} kk_ink_run;

/* Sorted by course, then by key. */
typedef KK_LIST(kk_ink_run) kk_runs;

typedef struct {
    double start, length, strength;
    int previous;
} kk_use;

typedef struct {
    kk_pool *pool;
    const kk_view *view;
    double tolerance;
    kk_runs runs;         /* as long as they can be, across changes of line type */
    kk_runs seeds;        /* the runs, and the lines of one type that they were joined from */
    kk_real_list ends[2]; /* the x and the y at which strokes end or turn back, sorted */
    kk_real_list slanted_ends[2]; /* the same for the slanted seeds, */
    kk_int_list slanted[2];       /* and their numbers */
    kk_index *index;              /* of the view's strokes */
    KK_LIST(kk_use) uses;
} kk_ink;

kk_ink kk_ink_of(kk_pool *pool, const kk_view *view, double tolerance);

/* The first run at or after this course and key. */
int kk_runs_from(const kk_runs *runs, kk_course course, double key);
/* The run on which a line or an arc is drawn, or -1. */
int kk_ink_find(const kk_ink *ink, const kk_stroke *stroke, kk_coverage match);
/* True if a stroke other than a level or upright line passes within `reach` of the point. */
bool kk_ink_curves_through(const kk_ink *ink, kk_vec2 point, double reach);
/* True if this end (0 or 1) of a seed touches no other stroke. */
bool kk_ink_is_loose(const kk_ink *ink, kk_ink_run *seed, int end);
/* True if an open stroke ends or turns back at this value of the view's coordinate 0 or 1. */
bool kk_ink_ends_at(const kk_ink *ink, int coordinate, double value);

/* Fills an empty list, in order, with the slanted seeds with an end at about this value of the
 * coordinate. */
void kk_ink_slanted_at(const kk_ink *ink, int coordinate, double value, kk_int_list *seeds);

/* Marks every run that the stroke overlaps. */
void kk_ink_explain(kk_ink *ink, const kk_stroke *stroke);
/* `stroke` is the part of the run in question. */
void kk_ink_use(kk_ink *ink, int run, const kk_stroke *stroke, double strength);
bool kk_ink_is_used(const kk_ink *ink, int run, const kk_stroke *stroke, double least_strength);

#endif
