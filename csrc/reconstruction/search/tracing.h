/* The drawn views, ready to have lines laid over them. */
#ifndef KIKU_SEARCH_TRACING_H
#define KIKU_SEARCH_TRACING_H

#include "stroke/index.h"
#include "stroke/views.h"

/* One set of strokes, and how closely a line must follow one of them to be the same. */
typedef struct {
    kk_index index;
    double exact;           /* for lines and arcs */
    double loose;           /* where either is a free curve, which programs only approximate */
    bool has_free;          /* among the strokes */
    bool cuts_at_crossings; /* runs end there too, so that each is visible or hidden throughout */
    kk_int_list near, near_run;
    kk_real_list cuts;
} kk_tracing;

/* `tolerance` is that of the space whose lines will be laid over the strokes. */
kk_tracing kk_tracing_new(kk_pool *pool, const kk_strokes *strokes, const kk_views *views,
                          double tolerance);
/* Of a view's strokes, and after those of the lines in it that need not be edges. */
kk_tracing kk_tracing_of_view(kk_pool *pool, const kk_view *view, const kk_views *views,
                              double tolerance);
double kk_tracing_reach(const kk_tracing *tracing, const kk_stroke *a, const kk_stroke *b);

/* A part of a line that follows the same strokes all along. */
typedef struct {
    double from, to;
    int first, count; /* in kk_overlay.followed */
} kk_run;

typedef struct {
    KK_LIST(kk_run) runs;
    kk_int_list followed; /* numbers of strokes */
} kk_overlay;

/* Appends the runs of the line. Those too short to judge are left out. */
void kk_lay_over(kk_tracing *tracing, const kk_stroke *line, kk_overlay *overlay);

#endif
