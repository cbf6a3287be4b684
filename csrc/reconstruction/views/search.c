/* Tries the larger pieces of a sheet as the seeds of views, and keeps the best layout. */
#include "views/layout.h"

enum { SEEDS = 32, PARTNERS = 4, PLAIN_FIGURE = 30 /* strokes, as of a damaged cone or nut */ };

/* A sheet of thousands of pieces gets fewer trials. The largest seeds come first, and views are
 * among those. */
#define MOST_VISITS 2e6

typedef struct {
    const kk_pieces *pieces;
    int seed_count;
    kk_layout best, trial;
    double visits; /* of pieces, by all trials */
} search;

/* True if the views are most of what a frame holds. */
static bool fills(const kk_pieces *pieces, const kk_layout *layout, int frame) {
    double balance = 0;
    for (int i = frame + 1; i < pieces->count; i++)
        if (kk_rect_holds(pieces->at[frame].box, pieces->at[i].box))
            balance += pieces->at[i].length * (layout->place_of[i] == KK_NOWHERE ? -0.7 : 1);
    return balance > 0;
}

/* Holes in one view look like views of a ball or a cube. Real views are enclosed only by a frame,
 * and a bare rectangle is taken for one only around a few figures of unlike shape. */
static bool are_holes(const search *s, const kk_layout *layout, const int seeds[3]) {
    const kk_pieces *pieces = s->pieces;
    kk_rect all = kk_rect_none();
    const kk_piece *sample = NULL;
    bool alike = true;
    for (int place = 0; place < 3; place++) {
        if (seeds[place] < 0) continue;
        const kk_piece *seed = &pieces->at[seeds[place]];
        all = kk_rect_join(all, layout->box[place]);
        alike = alike && (!sample || fabs(sample->length - seed->length) < 1e-3 * seed->length);
        sample = seed;
    }
    for (int i = 0; i < s->seed_count; i++) {
        const kk_piece *outer = &pieces->at[i];
        if (!kk_rect_holds(outer->box, all) || layout->place_of[i] != KK_NOWHERE) continue;
        if (kk_piece_is_closed(outer) &&
            (kk_sheet_notes_within(pieces->sheet, outer->box) == 0 ||
             pieces->sheet->frames.count > 0) &&
            (alike || !kk_piece_is_rectangle(outer) || !fills(pieces, layout, i)))
            return true;
    }
    return false;
}

/* The cells of a title block line up like views, but have writing in them. */
static double discount_tables(const search *s, const kk_layout *layout, const int seeds[3]) {
    double factor = 1;
    for (int place = 0; place < 3 && s->pieces->sheet->frames.count == 0; place++)
        if (seeds[place] >= 0 && s->pieces->at[seeds[place]].slanted == 0 &&
            kk_sheet_notes_within(s->pieces->sheet, layout->box[place]) > 0)
            factor *= 0.35;
    return factor;
}

static bool is_hatched(const search *s, kk_rect box) {
    kk_pool *pool = s->pieces->sheet->pool;
    kk_strokes lines = {0};
    kk_sheet_hatching(s->pieces->sheet, box, pool, &lines);
    kk_free(pool, lines.at);
    return lines.count > 0;
}

/* A lettered section is in projection only with the view that its plane is drawn in. */
static double discount_removed(const search *s, const kk_layout *layout) {
    const kk_sheet *sheet = s->pieces->sheet;
    double factor = 1;
    for (int n = 0; n < 3 * sheet->traces.count; n++) {
        const kk_trace *trace = &sheet->traces.at[n / 3];
        kk_rect box = layout->box[n % 3];
        if (!layout->present[n % 3] ||
            kk_sheet_caption(sheet, box, &(double){0}) != trace->letter || !is_hatched(s, box))
            continue;
        bool is_traced = false;
        for (int place = 0; place < 3; place++)
            is_traced |= layout->present[place] && kk_trace_crosses(trace, layout->box[place]) &&
                         kk_rect_overlap(box, layout->box[place], trace->sight.x != 0) > 0;
        if (!is_traced && kk_layout_views(layout) < 3) factor *= 0.1;
    }
    return factor;
}

/* A copy of the corner view that is not as deep as the third view is a variant of it, no plan.
 * Of two views alone, unlike ones are likelier. */
static double discount_copies(const kk_layout *layout) {
    bool is_pair = kk_layout_views(layout) == 2;
    if (!layout->present[KK_CORNER] || (!is_pair && kk_layout_cover(layout) > KK_FULL_COVER))
        return 1;
    for (int place = KK_COLUMN; place <= KK_ROW; place++) {
        if (!layout->present[place]) continue;
        kk_vec2 misfit = kk_sub2(kk_sub2(layout->box[place].high, layout->box[place].low),
                                 kk_sub2(layout->box[KK_CORNER].high, layout->box[KK_CORNER].low));
        double depths[] = {kk_rect_extent(layout->box[KK_COLUMN], 1),
                           kk_rect_extent(layout->box[KK_ROW], 0)};
        if (kk_length2(misfit) > layout->slack.coarse) continue;
        if (is_pair) return 0.4;
        if (depths[place == KK_COLUMN] < 0.8 * depths[place == KK_ROW]) return 0.1;
    }
    return 1;
}

/* A figure of slanted lines and ellipses is a pictorial, unless it agrees from end to end. */
static double discount_pictorials(const search *s, const kk_layout *layout, const int seeds[3]) {
    double factor = 1;
    for (int place = 0; place < 3 && (layout->shifted || kk_layout_cover(layout) <= KK_FULL_COVER);
         place++)
        if (seeds[place] >= 0 && kk_piece_is_pictorial(&s->pieces->at[seeds[place]]) &&
            s->pieces->at[seeds[place]].count > PLAIN_FIGURE)
            factor *= 0.1;
    return factor;
}

/* Where a sheet has more than three views, the plan and the view to the right are the usual ones.
 */
static double favour_custom(const kk_layout *layout) {
    const kk_rect *box = layout->box;
    if (!layout->present[KK_CORNER]) return box[KK_COLUMN].low.x < box[KK_ROW].low.x ? 1 : 0.9;
    bool above = layout->present[KK_COLUMN] && box[KK_COLUMN].low.y > box[KK_CORNER].low.y;
    bool right = layout->present[KK_ROW] && box[KK_ROW].low.x > box[KK_CORNER].low.x;
    return 1 + 0.02 * above + 0.02 * right;
}

/* Of two views alone, the left or lower one is taken for the corner. */
static bool is_reversed_pair(const kk_layout *layout) {
    if (!layout->present[KK_CORNER] || kk_layout_views(layout) == 3) return false;
    int c = layout->present[KK_COLUMN];
    return kk_along(layout->box[c ? KK_COLUMN : KK_ROW].low, c) <
           kk_along(layout->box[KK_CORNER].low, c);
}

static void try_seeds(search *s, int corner, int column, int row) {
    int seeds[3] = {corner, column, row};
    kk_layout *trial = &s->trial;
    if ((s->visits += s->pieces->count) > MOST_VISITS) return;
    if (!kk_layout_grow(s->pieces, seeds, trial) || is_reversed_pair(trial)) return;
    kk_layout_match(s->pieces, trial);
    trial->score *= favour_custom(trial);
    if (trial->score <= s->best.score || are_holes(s, trial, seeds)) return;
    trial->score *= discount_tables(s, trial, seeds) * discount_removed(s, trial) *
                    discount_copies(trial) * discount_pictorials(s, trial, seeds);
    if (trial->score <= s->best.score) return;
    kk_layout beaten = s->best;
    s->best = *trial;
    *trial = beaten;
}

/* True if a larger piece holds this one, but does not hold `outsider` as a frame would. */
static bool is_inner(const search *s, int piece, int outsider) {
    const kk_piece *at = s->pieces->at;
    for (int i = 0; i < piece; i++)
        if (kk_rect_holds(at[i].box, at[piece].box) &&
            !kk_rect_meets(at[i].box, at[outsider].box) &&
            at[i].length > kk_rect_diagonal(at[i].box) * 1.5)
            return true;
    return false;
}

/* True if an outside view as wide as these two stands between them. */
static bool is_parted(const search *s, int one, int other, int c) {
    const kk_piece *at = s->pieces->at;
    kk_rect both = kk_rect_join(at[one].box, at[other].box);
    for (int i = 0; i < s->seed_count; i++) {
        kk_rect box = at[i].box;
        if (kk_rect_overlap(box, at[one].box, 1 - c) < 0 &&
            kk_rect_overlap(box, at[other].box, 1 - c) < 0 &&
            kk_rect_holds(kk_rect_grown(both, s->pieces->sheet->touch), box) &&
            kk_piece_is_closed(&at[i]) &&
            kk_rect_extent(box, c) > KK_FULL_COVER * kk_rect_extent(both, c) &&
            kk_rect_extent(box, 1 - c) > s->pieces->sheet->touch && !is_hatched(s, box))
            return true;
    }
    return false;
}

/* The pieces that best share coordinate c with the corner, and -1 for none. */
static int find_partners(const search *s, int corner, int c, int *partners) {
    kk_keyed ranked[SEEDS];
    int count = 0;
    kk_rect own = s->pieces->at[corner].box;
    for (int i = 0; i < s->seed_count; i++) {
        kk_rect box = s->pieces->at[i].box;
        double shared = kk_rect_overlap(own, box, c);
        if (kk_rect_overlap(own, box, 1 - c) >= 0 || shared < -s->pieces->sheet->touch) continue;
        if (is_inner(s, i, corner) || is_inner(s, corner, i) || is_parted(s, corner, i, c))
            continue;
        double longer = kk_max(kk_rect_extent(own, c), kk_rect_extent(box, c));
        /* A pictorial that merely stands near a view's row would swallow the view in it. */
        if (s->pieces->at[i].slanted > s->pieces->at[i].length / 2 && shared < longer / 2 &&
            kk_rect_extent(box, c) >= longer)
            continue;
        ranked[count++] = (kk_keyed){longer > 0 ? -floor(20 * shared / longer + 0.5) : 0, i};
    }
    kk_sort_keyed(ranked, count);
    if (count > PARTNERS) count = PARTNERS;
    for (int i = 0; i < count; i++) partners[i] = ranked[i].item;
    partners[count] = -1;
    return count + 1;
}

/* A detail within a view that fits well is not worth trying as a view of its own. */
static bool is_explained(const search *s, int piece) {
    int place = s->best.place_of[piece];
    return s->best.score > 0 && place != KK_NOWHERE && kk_layout_cover(&s->best) > KK_FULL_COVER &&
           kk_rect_diagonal(s->pieces->at[piece].box) < 0.5 * kk_rect_diagonal(s->best.box[place]);
}

static void try_corner(search *s, int corner) {
    int columns[PARTNERS + 1];
    int rows[PARTNERS + 1];
    int column_count = find_partners(s, corner, 0, columns);
    int row_count = find_partners(s, corner, 1, rows);
    for (int i = 0; i < column_count; i++)
        for (int j = 0; j < row_count; j++)
            if (columns[i] >= 0 || rows[j] >= 0) try_seeds(s, corner, columns[i], rows[j]);
}

/* Two views that stand diagonally, because the one at the corner is lost or is a section. */
static void try_diagonals(search *s) {
    const kk_piece *at = s->pieces->at;
    for (int column = 0; column < s->seed_count; column++) {
        for (int row = 0; row < s->seed_count; row++) {
            double depth = kk_rect_extent(at[column].box, 1);
            if (kk_rect_overlap(at[column].box, at[row].box, 0) >= 0 ||
                kk_rect_overlap(at[column].box, at[row].box, 1) >= 0 ||
                fabs(depth - kk_rect_extent(at[row].box, 0)) > 0.02 * depth ||
                is_explained(s, column) || is_inner(s, column, row) || is_inner(s, row, column))
                continue;
            try_seeds(s, -1, column, row);
        }
    }
}

kk_layout kk_layout_search(kk_pool *pool, const kk_pieces *pieces) {
    search s = {.pieces = pieces, .seed_count = pieces->count < SEEDS ? pieces->count : SEEDS};
    s.best.place_of = kk_ints(pool, pieces->count, KK_NOWHERE);
    s.trial.place_of = KK_NEW(pool, int, pieces->count);
    for (int corner = 0; corner < s.seed_count; corner++)
        if (!is_explained(&s, corner)) try_corner(&s, corner);
    if (kk_layout_views(&s.best) < 3) try_diagonals(&s);
    return s.best;
}

/* The main figure is the largest that is measured, or else the largest. A rectangle round a figure
 * that is measured or has a centre line is a bare border. */
static int main_figure(const kk_pieces *pieces) {
    int largest = -1;
    for (int i = 0; i < pieces->count && i < SEEDS; i++) {
        if (!kk_piece_is_closed(&pieces->at[i])) continue;
        for (int k = 0; k < pieces->sheet->strokes.count; k++)
            for (int n = 0; pieces->piece_of[k] == i && n < pieces->sheet->dimensions.count; n++)
                if (kk_stroke_distance(&pieces->sheet->strokes.at[k],
                                       pieces->sheet->dimensions.at[n].to) <=
                        pieces->sheet->touch &&
                    pieces->sheet->dimensions.at[n].kind == KK_LINEAR)
                    return i;
        kk_work(pieces->sheet->pool->ctx,
                (int64_t)pieces->at[i].count * pieces->sheet->dimensions.count * 10);
        if (largest < 0) largest = i;
    }
    return largest;
}

void kk_layout_try_single(kk_pool *pool, const kk_pieces *pieces, kk_layout *layout) {
    int seed = main_figure(pieces), measured = 0;
    if (seed < 0 || (layout->score > 0 && layout->place_of[seed] != KK_NOWHERE)) return;
    kk_rect box = pieces->at[seed].box;
    bool is_larger = true;
    for (int place = 0; place < 3 && layout->score > 0; place++) {
        if (!layout->present[place]) continue;
        measured += kk_rect_holds(box, layout->box[place])
                        ? 0
                        : kk_dimensions_on(pieces->sheet, layout->box[place]);
        is_larger &=
            kk_rect_diagonal(box) > kk_rect_diagonal(layout->box[place]) + layout->slack.coarse;
    }
    if (layout->score > 0 &&
        !(is_larger && kk_dimensions_on(pieces->sheet, box) > measured &&
          (pieces->sheet->frames.count > 0 || !kk_piece_is_rectangle(&pieces->at[seed]))))
        return;
    *layout = (kk_layout){.place_of = KK_NEW(pool, int, pieces->count)};
    kk_layout_grow(pieces, (int[]){seed, -1, -1}, layout);
    kk_layout_match(pieces, layout);
    layout->score = pieces->at[seed].length;
}
