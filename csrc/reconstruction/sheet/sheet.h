/* The strokes of a drawing that may be edges of the part, on their way to becoming views. */
#ifndef KIKU_DRAWING_SHEET_H
#define KIKU_DRAWING_SHEET_H

#include "sheet/drawing.h"
#include "stroke/rect.h"

/* The first three overrule the line types on a layer. */
typedef enum {
    KK_USE_VISIBLE = KK_VISIBLE,
    KK_USE_HIDDEN = KK_HIDDEN,
    KK_USE_CENTRE = KK_CENTRE,
    KK_USE_IGNORE,
    KK_USE_KEEP, /* as drawn, whatever the layer's name */
    KK_USE_GUESS
} kk_layer_use;

typedef struct {
    kk_pool *pool;
    kk_strokes strokes, centre_lines;
    kk_marks marks;
    double size;  /* of a long stroke */
    double grain; /* the step that coordinates were rounded to, or 0 */
    double touch; /* strokes this close are in contact */
    int guessed;  /* strokes left out for their layer's name */
} kk_sheet;

/* `uses` has an entry for each layer. Without `by_name`, layers' names leave nothing out. */
kk_sheet kk_sheet_of(kk_pool *pool, const kk_drawing *drawing, const kk_layer_use *uses,
                     bool by_name);

/* The distance under which two coordinates of a figure are one, given its size. */
static inline double kk_fine_tolerance(double size, double grain) {
    return kk_max(4e-5 * size, kk_min(2.5 * grain, 5e-4 * size));
}

/* Turns sampled and splined curves into what they stand for. `polylines` numbers the polyline that
 * each stroke was part of, or is -1. */
void kk_sheet_restore_curves(kk_sheet *sheet, const int *polylines);

void kk_sheet_drop_dimensions(kk_sheet *sheet);
/* Turns hatch lines into marks, and unbroken axes and construction lines into centre lines. */
void kk_sheet_drop_guides(kk_sheet *sheet);

int kk_sheet_notes_within(const kk_sheet *sheet, kk_rect box);

/* Sections show no hidden lines, so hatching over those is only shading. */
typedef enum { KK_BARE, KK_SHADED, KK_CUT } kk_hatching;
kk_hatching kk_hatching_of(const kk_sheet *sheet, kk_rect view);

/* True if one of the ascending values is within the tolerance of `value`. */
bool kk_has_near(const kk_real_list *values, double value, double tolerance);

#endif
