/* Parts views that are tied together by projection lines or by a stray stroke. Between two views
 * lies a band in which no stroke ends, so the widest such bands are cut through in turn. */
#include "views/layout.h"

enum { CUTS = 7, TIED_PIECES = 2, MOST_TIES = 200, MOST_STROKES = 1500 };

typedef struct {
    const kk_pieces *whole;
    int piece;
    bool *left_out;
    kk_pool *best_pool; /* holds the best pieces and layout */
    kk_pieces best_pieces;
    kk_layout best;
    int best_cut_count;
} cutter;

/* The middles of the widest bands, and NAN for no cut. */
static int find_cuts(kk_pool *pool, const cutter *k, int c, double *cuts) {
    const kk_keys *keys = &k->whole->keys[c];
    kk_keys bands = {0};
    for (int i = 0, previous = -1; i < keys->count; i++) {
        if (!kk_rect_holds(k->whole->at[k->piece].box, k->whole->at[keys->at[i].item].box))
            continue;
        double width = previous < 0 ? 0 : keys->at[i].key - keys->at[previous].key;
        if (width > 10 * k->whole->sheet->touch) KK_PUSH(pool, bands, (kk_keyed){-width, i});
        previous = i;
    }
    kk_sort_keyed(bands.at, bands.count);
    int count = 0;
    for (; count < bands.count && count < CUTS; count++)
        cuts[count] = keys->at[bands.at[count].item].key + bands.at[count].key / 2;
    cuts[count] = NAN;
    return count + 1;
}

static bool straddles(kk_rect box, kk_vec2 cut) {
    return (box.low.x < cut.x && cut.x < box.high.x) || (box.low.y < cut.y && cut.y < box.high.y);
}

/* Returns how many strokes the cut crosses, or 0 if one of them is no line. */
static int mark_crossing(cutter *k, kk_vec2 cut) {
    const kk_strokes *strokes = &k->whole->sheet->strokes;
    int count = 0;
    for (int i = 0; i < strokes->count; i++) {
        k->left_out[i] = k->whole->piece_of[i] == k->piece && straddles(k->whole->boxes[i], cut);
        if (k->left_out[i] && strokes->at[i].shape != KK_LINE) return 0;
        count += k->left_out[i];
    }
    return count;
}

static int views_met(const kk_layout *layout, kk_rect box) {
    int count = 0;
    for (int place = 0; place < 3; place++)
        count += layout->present[place] && kk_rect_meets(layout->box[place], box);
    return count;
}

/* The cut must have parted two views, and left nothing over but a mitre line. */
static bool is_clean_cut(const cutter *k, const kk_pieces *pieces, const kk_layout *layout) {
    const kk_sheet *sheet = pieces->sheet;
    double reach = 0;
    for (int place = 0; place < 3; place++)
        if (layout->present[place])
            reach = kk_max(reach, 0.1 * kk_rect_diagonal(layout->box[place]));
    bool parted = false;
    int left_over = 0;
    for (int i = 0; i < sheet->strokes.count; i++) {
        if (k->left_out[i]) {
            parted = parted || views_met(layout, kk_rect_grown(pieces->boxes[i], reach)) > 1;
        } else if (k->whole->piece_of[i] == k->piece &&
                   layout->place_of[pieces->piece_of[i]] == KK_NOWHERE) {
            left_over += sheet->strokes.at[i].shape == KK_LINE ? 1 : 2;
        }
    }
    return parted && left_over <= 1;
}

/* Cutting up a single view must not pass for success, so the views have to agree fully, and unless
 * the tie was one stroke there must be three of them. */
static bool convinces(const kk_layout *layout, kk_vec2 cut, int cut_count) {
    if (layout->score == 0 || layout->shifted || !layout->present[KK_CORNER]) return false;
    bool is_full = kk_layout_cover(layout) > KK_FULL_COVER;
    if (kk_layout_views(layout) < 3) return cut_count == 1 && is_full;
    for (int place = 0; place < 3 && cut_count > 1; place++)
        if (straddles(layout->box[place], cut)) return false;
    return cut_count <= 2 || is_full;
}

static void try_cut(cutter *k, kk_vec2 cut) {
    int count = mark_crossing(k, cut);
    if (count == 0 || count > MOST_TIES) return;
    kk_pool *pool = kk_scratch(k->whole->sheet->pool->ctx);
    kk_pieces pieces = kk_pieces_of(pool, k->whole->sheet, k->left_out);
    kk_layout layout = kk_layout_search(pool, &pieces);
    if (layout.score <= k->best.score || !convinces(&layout, cut, count) ||
        !is_clean_cut(k, &pieces, &layout)) {
        kk_pool_free(pool);
        return;
    }
    if (k->best_pool) kk_pool_free(k->best_pool);
    k->best_pool = pool;
    k->best_pieces = pieces;
    k->best = layout;
    k->best_cut_count = count;
}

static int busiest_piece(const kk_pieces *pieces, int except) {
    int busiest = -1;
    for (int i = 0; i < pieces->count; i++)
        if (i != except && (busiest < 0 || pieces->at[i].count > pieces->at[busiest].count))
            busiest = i;
    return busiest;
}

/* Views that disagree much, or two that leave out the sheet's main figure, may be tied ones. */
static bool is_suspect(const kk_pieces *pieces, const kk_layout *layout) {
    if (layout->score == 0) return true;
    if (kk_layout_views(layout) == 3) return kk_layout_cover(layout) < 0.7;
    int busiest = busiest_piece(pieces, -1);
    return kk_layout_cover(layout) <= KK_FULL_COVER || layout->shifted ||
           (layout->place_of[busiest] == KK_NOWHERE &&
            !(layout->present[KK_CORNER] &&
              kk_dimensions_on(pieces->sheet, layout->box[KK_CORNER]) > 0) &&
            kk_sheet_notes_within(pieces->sheet, pieces->at[busiest].box) == 0);
}

int kk_layout_cut_ties(kk_pool *pool, kk_pieces *pieces, kk_layout *layout) {
    int count = pieces->sheet->strokes.count;
    if (count > MOST_STROKES || !is_suspect(pieces, layout)) return 0;
    cutter k = {.whole = pieces, .piece = -1, .left_out = KK_NEW(pool, bool, count)};
    k.best.score = kk_layout_cover(layout) > KK_FULL_COVER ? layout->score : 0;
    for (int n = 0; n < TIED_PIECES && !k.best_pool; n++) {
        k.piece = busiest_piece(pieces, k.piece);
        if (k.piece < 0) break;
        double cuts[2][CUTS + 1];
        int columns = find_cuts(pool, &k, 0, cuts[0]);
        int rows = find_cuts(pool, &k, 1, cuts[1]);
        for (int i = 0; i < columns * rows; i++)
            try_cut(&k, kk_v2(cuts[0][i % columns], cuts[1][i / columns]));
    }
    if (!k.best_pool) return 0;
    kk_pool_move(k.best_pool, pool);
    *pieces = k.best_pieces;
    *layout = k.best;
    return k.best_cut_count;
}
