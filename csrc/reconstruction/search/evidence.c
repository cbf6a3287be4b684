#include "search/evidence.h"

#include "base/sort.h"

bool kk_is_echoed(const kk_evidence *evidence, int view, int coordinate, double value) {
    int axis = kk_view_axis(view, coordinate), other = 3 - view - axis;
    const kk_real_list *marks = &evidence->marks[other][axis];
    int next = kk_first_at_least(marks->at, marks->count, value - evidence->tracing[view].exact);
    return !evidence->views->view[other].draws_hidden ||
           (next < marks->count && marks->at[next] <= value + evidence->tracing[view].exact);
}

static void find_marks(kk_pool *pool, kk_evidence *e, int view) {
    const kk_index *index = &e->tracing[view].index;
    for (int c = 0; c < 2; c++) {
        kk_real_list *marks = &e->marks[view][kk_view_axis(view, c)];
        for (int i = 0; i < index->count; i++) {
            const kk_stroke *stroke = &index->strokes[i];
            kk_vec2 points[] = {index->boxes[i].low, index->boxes[i].high, stroke->from,
                                stroke->to};
            int count = stroke->shape == KK_LINE || kk_stroke_is_whole(stroke) ? 2 : 4;
            for (int k = 0; k < count; k++) KK_PUSH(pool, *marks, kk_along(points[k], c));
        }
        kk_sort_reals(marks->at, marks->count);
    }
}

static int echoes(const kk_evidence *e, int view, kk_vec2 point) {
    return kk_is_echoed(e, view, 0, point.x) + kk_is_echoed(e, view, 1, point.y);
}

static bool is_free_end(kk_evidence *e, int view, int stroke, kk_vec2 end) {
    kk_tracing *tracing = &e->tracing[view];
    tracing->index.found = 0; /* one search for each end */
    kk_index_near(&tracing->index, end, tracing->loose, &tracing->near);
    for (int i = 0; i < tracing->near.count; i++) {
        const kk_stroke *other = &tracing->index.strokes[tracing->near.at[i]];
        double reach = kk_tracing_reach(tracing, &tracing->index.strokes[stroke], other);
        if (tracing->near.at[i] != stroke && kk_stroke_distance(other, end) <= reach) return false;
    }
    return true;
}

/* An arc that stops in the open, heading along an axis, went on as a level line. */
static void run_on(kk_pool *pool, kk_evidence *e, int view, const kk_stroke *arc, int end) {
    kk_vec2 tip = end ? arc->to : arc->from, far = tip;
    kk_vec2 ahead = kk_scale2(kk_perp2(kk_sub2(tip, arc->centre)), end ? 1 : -1);
    for (int c = 0; c < 2; c++) {
        if (fabs(kk_along(ahead, !c)) > e->tracing[view].exact) continue;
        kk_set_along(
            &far, c,
            (kk_along(ahead, c) > 0 ? e->views->high : e->views->low).at[kk_view_axis(view, c)]);
        KK_PUSH(pool, e->bridges[view], kk_stroke_line(tip, far, KK_VISIBLE));
    }
}

static void judge_stroke(kk_pool *pool, kk_evidence *e, int view, int number) {
    const kk_index *index = &e->tracing[view].index;
    const kk_stroke *stroke = &index->strokes[number];
    bool *stray = &e->stray[view][number];
    if (kk_distance2(stroke->from, stroke->to) <= e->tolerance) {
        kk_rect box = index->boxes[number];
        int echoed = echoes(e, view, box.low) + echoes(e, view, box.high);
        *stray = stroke->shape == KK_ARC && echoed == 0;
        e->has_fault |= stroke->shape == KK_ARC && echoed < 4;
        return;
    }
    kk_vec2 ends[] = {stroke->from, stroke->to};
    bool is_free[2];
    for (int k = 0; k < 2; k++) is_free[k] = is_free_end(e, view, number, ends[k]);
    *stray = is_free[0] && is_free[1] && echoes(e, view, ends[0]) + echoes(e, view, ends[1]) < 2;
    for (int k = 0; k < 2 && !*stray; k++) {
        if (!is_free[k]) continue;
        KK_PUSH(pool, e->loose_ends[view], ends[k]);
        if (stroke->shape == KK_ARC) run_on(pool, e, view, stroke, k);
    }
}

static void find_bridges(kk_pool *pool, kk_evidence *e, int view, int coordinate) {
    const kk_points2 *ends = &e->loose_ends[view];
    kk_keyed *order = KK_NEW(pool, kk_keyed, ends->count);
    for (int i = 0; i < ends->count; i++)
        order[i] = (kk_keyed){kk_along(ends->at[i], coordinate), i};
    kk_sort_keyed(order, ends->count);
    for (int first = 0, end = 0; first < ends->count; first = end) {
        kk_rect span = kk_rect_none();
        for (; end < ends->count && order[end].key - order[first].key <= e->tolerance; end++)
            span = kk_rect_join(span, kk_rect_around(ends->at[order[end].item], 0));
        if (end - first > 1)
            KK_PUSH(pool, e->bridges[view], kk_stroke_line(span.low, span.high, KK_VISIBLE));
    }
}

kk_evidence *kk_evidence_of(kk_pool *pool, const kk_views *views, double tolerance) {
    kk_evidence *e = KK_NEW(pool, kk_evidence, 1);
    e->views = views;
    e->tolerance = tolerance;
    for (int view = 0; view < 3; view++) {
        e->tracing[view] = kk_tracing_new(pool, &views->view[view].strokes, views, tolerance);
        e->stray[view] = KK_NEW(pool, bool, views->view[view].strokes.count);
        e->disowned[view] = KK_NEW(pool, bool, views->view[view].strokes.count);
        find_marks(pool, e, view);
    }
    for (int view = 0; view < 3; view++) {
        for (int i = 0; i < views->view[view].strokes.count; i++) {
            judge_stroke(pool, e, view, i);
            e->has_fault |= e->stray[view][i];
        }
        for (int c = 0; c < 2; c++) find_bridges(pool, e, view, c);
    }
    return e;
}

int kk_evidence_stroke(kk_evidence *evidence, int view, const kk_stroke *stroke) {
    kk_tracing *tracing = &evidence->tracing[view];
    tracing->index.found = 0;
    kk_index_near(&tracing->index, kk_stroke_point(stroke, 0.5), tracing->exact, &tracing->near);
    for (int i = 0; i < tracing->near.count; i++) {
        const kk_stroke *other = &tracing->index.strokes[tracing->near.at[i]];
        if (other->shape == stroke->shape &&
            kk_stroke_distance(other, stroke->from) <= tracing->exact &&
            kk_stroke_distance(other, stroke->to) <= tracing->exact)
            return tracing->near.at[i];
    }
    return -1;
}

void kk_disown(kk_evidence *evidence, int view, const kk_strokes *lines) {
    kk_tracing *tracing = &evidence->tracing[view];
    kk_affine from_sheet = kk_affine_inverse(evidence->views->view[view].to_sheet);
    for (int i = 0; i < lines->count; i++) {
        kk_stroke line = kk_stroke_map(tracing->index.pool, &lines->at[i], from_sheet);
        kk_index_search(&tracing->index, kk_rect_grown(kk_rect_of(&line), tracing->loose),
                        &tracing->near);
        for (int k = 0; k < tracing->near.count; k++) {
            const kk_stroke *stroke = &tracing->index.strokes[tracing->near.at[k]];
            int within = 0;
            for (int step = 0; step <= 4; step++)
                within += kk_stroke_distance(&line, kk_stroke_point(stroke, step / 4.0)) <=
                          tracing->loose;
            evidence->disowned[view][tracing->near.at[k]] |= within == 5;
        }
    }
}

bool kk_is_centre_marked(const kk_evidence *evidence, int view, int stroke) {
    const kk_view *drawn = &evidence->views->view[view];
    const kk_stroke *circle = &drawn->strokes.at[stroke];
    double reach = evidence->tracing[view].loose;
    int marks = 0;
    if (!kk_stroke_is_whole(circle) || circle->linetype != KK_VISIBLE) return false;
    for (int i = 0; i < drawn->centre_lines.count; i++)
        marks += kk_stroke_distance(&drawn->centre_lines.at[i], circle->centre) <= reach;
    for (int i = 0; i < drawn->strokes.count && marks >= 2; i++) {
        const kk_stroke *other = &drawn->strokes.at[i];
        if (i != stroke && kk_stroke_is_whole(other) &&
            kk_distance2(other->centre, circle->centre) <= reach)
            return false;
    }
    kk_work(evidence->tracing[view].index.pool->ctx,
            10 * ((int64_t)drawn->centre_lines.count + drawn->strokes.count));
    return marks >= 2;
}
