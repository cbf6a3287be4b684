#include "sheet/pieces.h"

#include "base/sets.h"
#include "stroke/index.h"

int kk_stroke_keys(const kk_stroke *stroke, kk_rect box, int coordinate, double keys[4]) {
    int count = 0;
    keys[count++] = kk_along(box.low, coordinate);
    if (kk_rect_extent(box, coordinate) > 0) keys[count++] = kk_along(box.high, coordinate);
    if (stroke->shape == KK_LINE || kk_stroke_is_whole(stroke)) return count;
    for (int end = 0; end < 2; end++) {
        double value = kk_along(end ? stroke->to : stroke->from, coordinate);
        if (value > keys[0] && value < kk_along(box.high, coordinate)) keys[count++] = value;
    }
    return count;
}

static bool follows_axis(const kk_stroke *stroke, double tolerance) {
    return kk_is_level(stroke, 0, tolerance) || kk_is_level(stroke, 1, tolerance);
}

static bool ends_on(const kk_stroke *stroke, const kk_stroke *other, kk_rect near_other,
                    double touch) {
    for (int end = 0; end < 2; end++) {
        kk_vec2 at = end ? stroke->to : stroke->from;
        if (kk_rect_has(near_other, at) && kk_stroke_distance(other, at) <= touch) return true;
    }
    return false;
}

/* True where one line was drawn in several parts, and this end is only a seam. */
static bool continues(const kk_stroke *line, int end, const kk_stroke *other, double touch) {
    if (line->shape != KK_LINE || other->shape != KK_LINE || line->linetype != other->linetype)
        return false;
    kk_vec2 at = end ? line->to : line->from;
    kk_vec2 out = kk_sub2(at, end ? line->from : line->to);
    kk_vec2 way = kk_sub2(other->to, other->from);
    if (fabs(kk_cross2(out, way)) > 1e-3 * fabs(kk_dot2(out, way))) return false;
    return kk_stroke_distance(other, kk_step2(at, kk_unit2(out), 3 * touch)) <= touch;
}

/* Merely crossing does not join a slanted or round stroke, so stray ones stay on their own. */
static int *join_touching(kk_index *index, double touch, bool *runs_on) {
    int *sets = kk_sets_new(index->pool, index->count);
    kk_int_list found = {0};
    const int *order = kk_index_order(index);
    for (int n = 0; n < index->count; n++) {
        int i = order[n];
        if (index->dropped[i]) continue;
        const kk_stroke *stroke = &index->strokes[i];
        bool plain = follows_axis(stroke, touch);
        for (int end = 0; end < 2; end++) {
            kk_index_search(index, kk_rect_around(end ? stroke->to : stroke->from, touch), &found);
            for (int k = 0; k < found.count; k++) {
                int j = found.at[k];
                if (j != i && continues(stroke, end, &index->strokes[j], touch))
                    runs_on[2 * i + end] = true;
                if (kk_sets_find(sets, i) == kk_sets_find(sets, j)) continue;
                const kk_stroke *other = &index->strokes[j];
                kk_work(index->pool->ctx, 8 + other->point_count);
                if ((plain && follows_axis(other, touch)) ||
                    ends_on(stroke, other, kk_rect_grown(index->boxes[j], touch), touch))
                    kk_sets_join(sets, i, j);
            }
        }
    }
    return sets;
}

static void number_by_size(kk_pool *pool, kk_pieces *pieces, int *sets, const bool *left_out) {
    int count = pieces->sheet->strokes.count;
    kk_rect *boxes = KK_COPY(pool, kk_rect, pieces->boxes, count);
    for (int i = 0; i < count; i++) {
        int root = kk_sets_find(sets, i);
        boxes[root] = kk_rect_join(boxes[root], boxes[i]);
    }
    kk_keys roots = {0};
    for (int i = 0; i < count; i++)
        if (sets[i] == i && !left_out[i])
            KK_PUSH(pool, roots, (kk_keyed){-kk_rect_diagonal(boxes[i]), i});
    kk_sort_keyed(roots.at, roots.count);
    pieces->count = roots.count;
    pieces->at = KK_NEW(pool, kk_piece, roots.count);
    pieces->piece_of = kk_ints(pool, count, -1);
    for (int i = 0; i < roots.count; i++) {
        pieces->at[i].box = boxes[roots.at[i].item];
        pieces->piece_of[roots.at[i].item] = i;
    }
    for (int i = 0; i < count; i++) pieces->piece_of[i] = pieces->piece_of[kk_sets_find(sets, i)];
    kk_free(pool, boxes);
}

static void add_stroke(kk_pool *pool, kk_pieces *pieces, int i, const bool runs_on[2]) {
    const kk_stroke *stroke = &pieces->sheet->strokes.at[i];
    kk_piece *piece = &pieces->at[pieces->piece_of[i]];
    double touch = pieces->sheet->touch;
    double length = kk_stroke_length(stroke);
    piece->count++;
    piece->length += length;
    if (follows_axis(stroke, touch)) {
        if (!kk_rect_meets(kk_rect_grown(piece->box, -2 * touch), pieces->boxes[i]))
            piece->rim += length;
    } else if (stroke->shape != KK_ARC) {
        piece->slanted += length;
    }
    for (int c = 0; c < 2; c++) {
        double keys[4];
        int count = kk_stroke_keys(stroke, pieces->boxes[i], c, keys);
        for (int k = 0; k < count; k++)
            if (!runs_on[keys[k] != kk_along(stroke->from, c)] || kk_is_level(stroke, c, touch))
                KK_PUSH(pool, pieces->keys[c], (kk_keyed){keys[k], pieces->piece_of[i]});
    }
}

kk_pieces kk_pieces_of(kk_pool *pool, const kk_sheet *sheet, const bool *left_out) {
    kk_index index = kk_index_new(pool, &sheet->strokes);
    for (int i = 0; left_out && i < index.count; i++) index.dropped[i] = left_out[i];
    kk_pieces pieces = {.sheet = sheet, .boxes = index.boxes};
    bool *runs_on = KK_NEW(pool, bool, 2 * index.count); /* by end */
    number_by_size(pool, &pieces, join_touching(&index, sheet->touch, runs_on), index.dropped);
    for (int i = 0; i < index.count; i++)
        if (pieces.piece_of[i] >= 0) add_stroke(pool, &pieces, i, &runs_on[2 * i]);
    for (int c = 0; c < 2; c++) {
        kk_work(pool->ctx, 20 * (int64_t)pieces.keys[c].count);
        kk_sort_keyed(pieces.keys[c].at, pieces.keys[c].count);
    }
    return pieces;
}
