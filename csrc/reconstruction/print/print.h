/* A printed page on its way back to being a drawing. The stages are declared in the order that
 * they run. Lengths are millimetres of paper. */
#ifndef KIKU_PRINT_PRINT_H
#define KIKU_PRINT_PRINT_H

#include "print/page.h"
#include "sheet/drawing.h"
#include "stroke/index.h"

/* How a stroke was put on the paper. */
typedef struct {
    int pen;
    double gap; /* between the separate dashes that it was joined from, or 0 */
    kk_role role;
} kk_inking;

/* A letter that is drawn and not typed: filled areas, or a few strokes. */
typedef struct {
    kk_path sides; /* in pairs */
    kk_rect box;
    bool filled;
} kk_figure;

typedef struct {
    kk_pool *pool;
    kk_page *page;
    double grain;     /* the step that coordinates were rounded to */
    double tolerance; /* how far that may have moved a point */
    kk_strokes strokes;
    KK_LIST(kk_inking) inkings; /* by stroke */
    kk_real_list periods;       /* by pen: a dash and a gap of its hidden lines, or 0 */
    kk_index index;             /* of the strokes, once all are there */
    KK_LIST(kk_figure) figures;
    kk_marks marks;
    kk_real_list widths; /* by mark */
} kk_print;

static inline const kk_pen *kk_pen_of(const kk_print *print, int stroke) {
    return &print->page->pens.at[print->inkings.at[stroke].pen];
}

static inline void kk_print_add(kk_print *print, kk_stroke stroke, kk_inking inking) {
    KK_PUSH(print->pool, print->strokes, stroke);
    KK_PUSH(print->pool, print->inkings, inking);
}

static inline void kk_print_mark(kk_print *print, kk_mark mark, double width) {
    KK_PUSH(print->pool, print->marks, mark);
    KK_PUSH(print->pool, print->widths, width);
}

/* Makes lines of the filled bars that stand for them, and leaves those areas with no nodes. */
void kk_page_find_bars(kk_page *page);
double kk_grain_of(const kk_page *page);
/* Makes strokes of the page's lines: joins dashes, and fits curves to chords. */
void kk_restore_strokes(kk_print *print);
/* Gives an arc the flat pieces that were drawn apart from it. */
void kk_join_scraps(kk_print *print);
/* Tells arrowheads, dots, hatching and letters apart among the filled areas. */
void kk_sort_areas(kk_print *print);
/* Takes the strokes that are letters out of the geometry, as figures. */
void kk_find_lettering(kk_print *print);
/* Adds a glyph for each sign, such as Ø, that is drawn in strokes before a number. */
void kk_read_signs(kk_print *print);
/* Adds a note for each line of glyphs. */
void kk_join_words(kk_print *print);
/* Takes the roles from the drawing, which has the same strokes and whose dimensions were found, and
 * draws conclusions about the other strokes of each pen. */
void kk_tell_roles(kk_print *print, const kk_drawing *drawing);
/* Carries a dashed line that stops in a gap on to the line that it runs into. */
void kk_finish_dashed_lines(kk_print *print);

#endif
