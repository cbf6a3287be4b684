/* Tells edges from thin lines by the weight of the pen. */
#include "base/sort.h"
#include "sheet/sheet.h"
#include "stroke/index.h"

#define THIN 0.75        /* of the edges' weight; pens come in steps of the square root of two */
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
            if (kk_is_level(stroke, 1 - c, sheet->touch) &&
                kk_stroke_length(stroke) > BORDER_SHARE * kk_rect_extent(all, c))
                say[i] /= 10;
        total += say[i];
    }
    kk_sort_keyed(order, strokes->count);
    for (int i = 0; i < strokes->count; i++)
        if ((heavier += say[order[i].item]) >= EDGE_SHARE * total) return -order[i].key;
    return 0;
}

/* Hatching stops part-way along an edge, where the thin line of a fillet stops at a corner. */
static bool stops_on_edge(const kk_sheet *sheet, kk_index *edges, kk_vec2 end) {
    kk_index_near(edges, end, sheet->touch, &edges->spare);
    for (int i = 0; i < edges->spare.count; i++) {
        const kk_stroke *edge = &edges->strokes[edges->spare.at[i]];
        if (kk_min(kk_distance2(edge->from, end), kk_distance2(edge->to, end)) <= 2 * sheet->touch)
            return false;
    }
    return edges->spare.count > 0;
}

/* In whole degrees; 0 unless it is a line well off both axes. */
static int slant_of(const kk_stroke *stroke) {
    enum { LEAST = 10 };
    if (stroke->shape != KK_LINE) return 0;
    int slant = (int)lround(kk_angle_wrap(atan2(stroke->to.y - stroke->from.y,
                                                stroke->to.x - stroke->from.x)) *
                            180 / KK_PI) %
                180;
    return slant % 90 >= LEAST && slant % 90 <= 90 - LEAST ? slant : 0;
}

/* Thin lines of one slant are hatching however they are spaced, as in the patterns for steel or
 * brass, if several run from edge to edge. Those that are dashed may stop in the open. */
static void find_thin_hatching(kk_sheet *sheet, kk_pool *scratch) {
    enum { FEWEST = 3, SPREAD = 2 /* degrees, by which rounding turns a short line */ };
    kk_strokes *thin = &sheet->by_role[KK_ROLE_TANGENT];
    kk_index edges = kk_index_new(scratch, &sheet->strokes);
    int spanning[180] = {0}, kept = 0;
    kk_rect areas[180];
    for (int i = 0; i < 180; i++) areas[i] = kk_rect_none();
    for (int i = 0; i < thin->count; i++) {
        const kk_stroke *line = &thin->at[i];
        int slant = slant_of(line);
        if (!slant || !stops_on_edge(sheet, &edges, line->from) ||
            !stops_on_edge(sheet, &edges, line->to))
            continue;
        for (int k = slant - SPREAD; k <= slant + SPREAD; k++) {
            spanning[k]++;
            areas[k] = kk_rect_join(areas[k], kk_rect_of(line));
        }
    }
    const kk_strokes *hatch = &sheet->by_role[KK_ROLE_HATCH];
    for (int i = 0; i < hatch->count; i++) {
        int slant = slant_of(&hatch->at[i]);
        spanning[slant]++;
        areas[slant] = kk_rect_join(areas[slant], kk_rect_of(&hatch->at[i]));
    }
    for (int i = 0; i < thin->count; i++) {
        kk_stroke line = thin->at[i];
        int slant = slant_of(&line);
        if (slant && spanning[slant] >= FEWEST && kk_rect_meets(areas[slant], kk_rect_of(&line))) {
            KK_PUSH(sheet->pool, sheet->by_role[KK_ROLE_HATCH], line);
        } else {
            thin->at[kept++] = line;
        }
    }
    thin->count = kept;
}

void kk_sheet_find_thin_lines(kk_sheet *sheet) {
    kk_pool *scratch = kk_scratch(sheet->pool->ctx);
    bool *is_thin = KK_NEW(scratch, bool, sheet->strokes.count);
    double edges = weight_of_edges(sheet, scratch);
    for (int i = 0; i < sheet->strokes.count; i++) {
        const kk_stroke *stroke = &sheet->strokes.at[i];
        is_thin[i] =
            stroke->linetype == KK_VISIBLE && stroke->weight > 0 && stroke->weight <= THIN * edges;
    }
    kk_sheet_set_aside(sheet, is_thin, KK_ROLE_TANGENT);
    find_thin_hatching(sheet, scratch);
    kk_pool_free(scratch);
}
