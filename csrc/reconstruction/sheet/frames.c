/* Finds borders, title blocks and tables: rulings with writing in them, which no dimension
 * measures. */
#include "sheet/pieces.h"

enum {
    TABLE_NOTES = 2, /* at least; a plate may have one note on it */
    MOST_TRIED = 64  /* of the largest pieces */
};

#define INNER_BORDER 0.8 /* of the outer one's size, at least */

static bool is_measured(const kk_pieces *pieces, int piece) {
    const kk_sheet *sheet = pieces->sheet;
    for (int i = 0; i < sheet->strokes.count; i++) {
        if (pieces->piece_of[i] != piece) continue;
        for (int k = 0; k < sheet->dimensions.count; k++)
            if (kk_stroke_distance(&sheet->strokes.at[i], sheet->dimensions.at[k].to) <=
                sheet->touch)
                return true;
        kk_work(sheet->pool->ctx, 10 * (int64_t)sheet->dimensions.count);
    }
    return false;
}

/* Of the other strokes, how many are within the piece's box and how many are not. */
typedef struct {
    int rulings, curves; /* its own */
    int figures_within, strokes_within, strokes_without;
} census;

static census census_of(const kk_pieces *pieces, int piece) {
    const kk_sheet *sheet = pieces->sheet;
    census found = {0};
    kk_rect box = kk_rect_grown(pieces->at[piece].box, sheet->touch);
    for (int i = 0; i < sheet->strokes.count; i++) {
        const kk_stroke *stroke = &sheet->strokes.at[i];
        bool is_ruled = stroke->linetype == KK_VISIBLE && (kk_is_level(stroke, 0, sheet->touch) ||
                                                           kk_is_level(stroke, 1, sheet->touch));
        if (pieces->piece_of[i] == piece) *(is_ruled ? &found.rulings : &found.curves) += 1;
    }
    for (int i = 0; i < pieces->count; i++) {
        const kk_piece *other = &pieces->at[i];
        if (i == piece) continue;
        bool is_within = kk_rect_holds(box, other->box);
        *(is_within ? &found.strokes_within : &found.strokes_without) += other->count;
        found.figures_within += is_within && other->count >= 4 && kk_piece_is_closed(other);
    }
    kk_work(sheet->pool->ctx, 10 * (int64_t)sheet->strokes.count);
    return found;
}

static bool holds_all_dimensions(const kk_sheet *sheet, kk_rect box) {
    for (int i = 0; i < sheet->dimensions.count; i++)
        if (!kk_rect_has(box, sheet->dimensions.at[i].label)) return false;
    return true;
}

static bool has_paper_shape(kk_rect box) {
    double width = kk_rect_extent(box, 0), height = kk_rect_extent(box, 1);
    double ratio = kk_max(width, height) / kk_min(width, height);
    return ratio > 1.2 && ratio < 1.7; /* from Letter to Tabloid, less their margins */
}

/* A border may have ticks and arrows outside it, so its sides need only run near its box. */
static bool has_four_sides(const kk_pieces *pieces, int piece) {
    const double margin = 0.1; /* of the box */
    kk_rect box = pieces->at[piece].box;
    double sides[4] = {0};
    for (int i = 0; i < pieces->sheet->strokes.count; i++) {
        for (int k = 0; k < 4 && pieces->piece_of[i] == piece; k++) {
            int c = k % 2;
            double side = kk_along(k < 2 ? box.low : box.high, c),
                   reach = margin * kk_rect_extent(box, c);
            if (kk_is_level(&pieces->sheet->strokes.at[i], c, reach / 10) &&
                fabs(kk_along(pieces->boxes[i].low, c) - side) < reach)
                sides[k] += kk_rect_extent(pieces->boxes[i], 1 - c) / kk_rect_extent(box, 1 - c);
        }
    }
    kk_work(pieces->sheet->pool->ctx, 4 * (int64_t)pieces->sheet->strokes.count);
    return kk_min(kk_min(sides[0], sides[1]), kk_min(sides[2], sides[3])) > 1 - 2 * margin;
}

static bool is_ruling(const kk_pieces *pieces, int number) {
    const kk_sheet *sheet = pieces->sheet;
    const kk_piece *piece = &pieces->at[number];
    int notes = kk_sheet_notes_within(sheet, piece->box);
    if (notes == 0 || !(kk_piece_is_rectangle(piece) || has_four_sides(pieces, number)))
        return false;
    census found = census_of(pieces, number);
    bool has_cells = found.rulings > 4;
    if (found.curves > found.rulings / 2) return false;
    bool is_table =
        notes >= TABLE_NOTES && has_cells && found.curves == 0 && 2 * found.strokes_within < notes;
    bool is_outermost =
        found.strokes_without < found.strokes_within && holds_all_dimensions(sheet, piece->box) &&
        (sheet->frames.count == 0 ||
         kk_rect_diagonal(piece->box) > INNER_BORDER * kk_rect_diagonal(sheet->frames.at[0]));
    bool is_border =
        found.figures_within > 0 &&
        (is_outermost ? has_cells || sheet->dimensions.count > 0 || notes > 2 * TABLE_NOTES
                      : has_cells && has_paper_shape(piece->box) && notes > 2 * TABLE_NOTES);
    return (is_table || is_border) && !is_measured(pieces, number);
}

/* A view that touches the border is one piece with it, until the border's long sides are gone. */
static bool cut_border_loose(kk_sheet *sheet, const kk_pieces *pieces) {
    if (pieces->count == 0 || sheet->dimensions.count == 0) return false;
    kk_rect box = pieces->at[0].box;
    if (!has_paper_shape(box) || !holds_all_dimensions(sheet, box) ||
        kk_sheet_notes_within(sheet, box) <= 2 * TABLE_NOTES || !has_four_sides(pieces, 0) ||
        !is_measured(pieces, 0) || census_of(pieces, 0).figures_within == 0)
        return false;
    bool *is_side = KK_NEW(sheet->pool, bool, sheet->strokes.count);
    for (int i = 0; i < sheet->strokes.count; i++)
        is_side[i] = pieces->piece_of[i] == 0 &&
                     !kk_rect_holds(kk_rect_grown(box, -kk_rect_diagonal(box) / 25),
                                    kk_rect_around(kk_rect_centre(pieces->boxes[i]), 0)) &&
                     kk_rect_diagonal(pieces->boxes[i]) > kk_rect_diagonal(box) / 3;
    kk_sheet_set_aside(sheet, is_side, KK_ROLE_FRAME);
    KK_PUSH(sheet->pool, sheet->frames, box);
    return true;
}

void kk_sheet_find_frames(kk_sheet *sheet) {
    if (kk_sheet_notes_within(sheet, kk_rect_around(kk_v2(0, 0), INFINITY)) == 0) return;
    kk_pool *scratch = kk_scratch(sheet->pool->ctx);
    kk_pieces pieces = kk_pieces_of(scratch, sheet, NULL);
    if (cut_border_loose(sheet, &pieces)) pieces = kk_pieces_of(scratch, sheet, NULL);
    bool *is_frame = KK_NEW(scratch, bool, pieces.count);
    bool *doomed = KK_NEW(scratch, bool, sheet->strokes.count);
    for (int i = 0; i < pieces.count && i < MOST_TRIED; i++) {
        is_frame[i] = is_ruling(&pieces, i);
        if (is_frame[i]) KK_PUSH(sheet->pool, sheet->frames, pieces.at[i].box);
    }
    for (int i = 0; i < sheet->strokes.count; i++) doomed[i] = is_frame[pieces.piece_of[i]];
    kk_sheet_set_aside(sheet, doomed, KK_ROLE_FRAME);
    kk_pool_free(scratch);
}
