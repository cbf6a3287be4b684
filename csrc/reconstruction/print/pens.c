/* The pen of the edges is the one that dimensions point at. A pen of another colour or layer that
 * draws dimensions draws other annotation too; and a pen that draws hidden lines in dashes draws
 * those that are too short for a gap unbroken. */
#include "print/print.h"

#define SMALLEST_RING 1.0 /* mm in radius: a smaller circle marks the zero of ordinates */

static bool is_plain(const kk_print *print, int i) {
    return print->strokes.at[i].linetype == KK_VISIBLE &&
           print->inkings.at[i].role == KK_ROLE_UNKNOWN;
}

/* -1 where no dimension tells. */
static int pen_of_edges(kk_print *print, const kk_drawing *drawing, kk_int_list *found) {
    int *votes = KK_NEW(print->pool, int, print->page->pens.count);
    int best = -1;
    for (int i = 0; i < 2 * drawing->dimensions.count; i++) {
        const kk_dimension *dimension = &drawing->dimensions.at[i / 2];
        kk_index_near(&print->index, i % 2 ? dimension->to : dimension->from, KK_EXTENSION_GAP,
                      found);
        int heaviest = -1;
        for (int k = 0; k < found->count; k++)
            if (is_plain(print, found->at[k]) &&
                (heaviest < 0 ||
                 kk_pen_of(print, found->at[k])->width > kk_pen_of(print, heaviest)->width))
                heaviest = found->at[k];
        if (heaviest < 0) continue;
        int pen = print->inkings.at[heaviest].pen;
        if (++votes[pen] > (best < 0 ? 0 : votes[best])) best = pen;
    }
    return best;
}

/* How many of the stroke's ends are on edges, or with `hidden` on hidden lines. */
static int ends_on_edges(kk_print *print, int i, int edges, bool hidden, kk_int_list *found) {
    int count = 0;
    for (int end = 0; end < 2; end++) {
        const kk_stroke *own = &print->strokes.at[i];
        double reach = 2 * print->tolerance +
                       (hidden ? print->periods.at[print->inkings.at[i].pen] / 3 : 0.05);
        kk_index_near(&print->index, end ? own->to : own->from, reach, found);
        bool is_on = false;
        for (int k = 0; k < found->count; k++)
            is_on |= print->inkings.at[found->at[k]].pen == edges ||
                     (hidden && print->strokes.at[found->at[k]].linetype == KK_HIDDEN);
        count += is_on;
    }
    return count;
}

static bool *annotating_pens(const kk_print *print, int edges) {
    const kk_pen *pens = print->page->pens.at;
    bool *annotates = KK_NEW(print->pool, bool, print->page->pens.count);
    double *claimed = KK_NEW(print->pool, double, print->page->pens.count);
    double *rest = KK_NEW(print->pool, double, print->page->pens.count);
    for (int i = 0; i < print->strokes.count; i++) {
        double length = kk_stroke_length(&print->strokes.at[i]);
        if (is_plain(print, i)) rest[print->inkings.at[i].pen] += length;
        if (print->inkings.at[i].role == KK_ROLE_DIMENSION && length > KK_LARGEST_SIGN / 2)
            claimed[print->inkings.at[i].pen] += length;
    }
    for (int p = 0; p < print->page->pens.count; p++)
        annotates[p] =
            claimed[p] > 0 && (pens[p].colour != pens[edges].colour ||
                               (pens[p].layer != pens[edges].layer && claimed[p] > rest[p] / 2));
    return annotates;
}

static void follow_pens(kk_print *print, int edges, kk_int_list *found) {
    const bool *annotates = annotating_pens(print, edges);
    /* The same pen may hatch, or ring a detail. */
    for (int i = 0; i < print->strokes.count; i++) {
        const kk_stroke *stroke = &print->strokes.at[i];
        bool is_ring = stroke->sweep > KK_PI && stroke->radius > SMALLEST_RING;
        if (annotates[print->inkings.at[i].pen] && is_plain(print, i) && !is_ring &&
            ends_on_edges(print, i, edges, false, found) < 2)
            print->inkings.at[i].role = KK_ROLE_DIMENSION;
    }
}

/* Strokes of another pen that are smaller than it is broad make a blot: the dot of a leader. */
static void drop_blots(kk_print *print, int edges) {
    for (int i = 0; i < print->strokes.count; i++)
        if (is_plain(print, i) && kk_pen_of(print, i)->width > print->page->pens.at[edges].width &&
            kk_rect_diagonal(print->index.boxes[i]) < 1.5 * kk_pen_of(print, i)->width)
            print->inkings.at[i].role = KK_ROLE_DIMENSION;
}

static bool is_short_dash(const kk_print *print, int i, int edges) {
    const kk_stroke *stroke = &print->strokes.at[i];
    int pen = print->inkings.at[i].pen;
    bool is_thread = stroke->shape == KK_ARC && stroke->sweep > 1.1 * KK_PI;
    return is_plain(print, i) && pen != edges && !is_thread &&
           kk_stroke_length(stroke) < 1.5 * print->periods.at[pen];
}

static void find_short_hidden_lines(kk_print *print, int edges, kk_int_list *found) {
    enum { ROUNDS = 3 /* such lines may lead on from one another */ };
    for (int k = 0; k < ROUNDS * print->strokes.count; k++) {
        int i = k % print->strokes.count;
        if (!is_short_dash(print, i, edges)) continue;
        kk_stroke *stroke = &print->strokes.at[i];
        bool is_level = kk_is_level(stroke, 0, 2 * print->tolerance) ||
                        kk_is_level(stroke, 1, 2 * print->tolerance);
        /* What runs aslant from one edge to another is hatching. */
        if (!is_level && stroke->shape == KK_LINE &&
            ends_on_edges(print, i, edges, false, found) == 2)
            continue;
        if (ends_on_edges(print, i, edges, true, found) == 0) continue;
        stroke->linetype = KK_HIDDEN;
        print->inkings.at[i].gap = print->periods.at[print->inkings.at[i].pen] / 3;
    }
}

void kk_tell_roles(kk_print *print, const kk_drawing *drawing) {
    kk_int_list found = {0};
    for (int i = 0; i < print->strokes.count; i++)
        print->inkings.at[i].role = drawing->entries.at[i].role;
    int edges = pen_of_edges(print, drawing, &found);
    if (edges < 0) return;
    follow_pens(print, edges, &found);
    drop_blots(print, edges);
    find_short_hidden_lines(print, edges, &found);
}
