/* Tells edges from thin lines by the weight of the pen. */
#include "base/sort.h"
#include "sheet/sheet.h"

#define THIN 0.72        /* of the edges' weight; pens come in steps of the square root of two */
#define EDGE_SHARE 0.2   /* of the line on a sheet, at least, is edges */
#define BORDER_SHARE 0.7 /* a line across so much of the sheet may be a border, and has no say */
#define LONG_SHARE 0.1   /* and none has more say than one of this length */

/* The heaviest pen that, with those above it, draws a fair share of the visible lines. */
static double weight_of_edges(const kk_sheet *sheet, kk_pool *scratch) {
    const kk_strokes *strokes = &sheet->strokes;
    kk_rect all = kk_rect_of_strokes(strokes);
    kk_keyed *order = KK_NEW(scratch, kk_keyed, strokes->count);
    double *say = KK_NEW(scratch, double, strokes->count), total = 0, heavier = 0;
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *stroke = &strokes->at[i];
        order[i] = (kk_keyed){-stroke->weight, i};
        if (stroke->linetype != KK_VISIBLE) continue;
        say[i] = kk_min(kk_stroke_length(stroke), LONG_SHARE * kk_rect_diagonal(all));
        for (int c = 0; c < 2 && sheet->frames.count == 0; c++)
            if (kk_is_level(stroke, 1 - c, sheet->touch) && kk_stroke_length(stroke) > BORDER_SHARE * kk_rect_extent(all, c))
                say[i] /= 10;
        total += say[i];
    }
    kk_sort_keyed(order, strokes->count);
    for (int i = 0; i < strokes->count; i++)
        if ((heavier += say[order[i].item]) >= EDGE_SHARE * total) return -order[i].key;
    return 0;
}

void kk_sheet_find_thin_lines(kk_sheet *sheet) {
    kk_pool *scratch = kk_scratch(sheet->pool->ctx);
    bool *is_thin = KK_NEW(scratch, bool, sheet->strokes.count);
    double edges = weight_of_edges(sheet, scratch);
    for (int i = 0; i < sheet->strokes.count; i++) {
        const kk_stroke *stroke = &sheet->strokes.at[i];
        is_thin[i] = stroke->linetype == KK_VISIBLE && stroke->weight > 0 && stroke->weight <= THIN * edges;
    }
    kk_sheet_set_aside(sheet, is_thin, KK_ROLE_TANGENT);
    kk_pool_free(scratch);
}
