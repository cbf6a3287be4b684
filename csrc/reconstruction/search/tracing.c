#include "search/tracing.h"

#include "base/sort.h"

enum { MANY_NEAR = 64 }; /* strokes along a line: with more, each run looks for its own */

static bool is_free(const kk_stroke *stroke) {
    return stroke->shape == KK_CURVE || stroke->shape == KK_ELLIPSE;
}

kk_tracing kk_tracing_new(kk_pool *pool, const kk_strokes *strokes, const kk_views *views,
                          double tolerance) {
    /* On paper, an edge and the line that stands for it are each off by the rounding. */
    double exact = kk_max(3 * tolerance, (views->is_printed ? 2 : 1.01) * views->tolerance);
    bool has_free = false;
    for (int i = 0; i < strokes->count; i++) has_free |= is_free(&strokes->at[i]);
    return (kk_tracing){.has_free = has_free,
                        .index = kk_index_new(pool, strokes),
                        .exact = exact,
                        .loose = kk_max(exact, 1.5e-3 * kk_distance3(views->low, views->high))};
}

kk_tracing kk_tracing_of_view(kk_pool *pool, const kk_view *view, const kk_views *views,
                              double tolerance) {
    kk_strokes all = {0};
    kk_strokes_append(pool, &all, &view->strokes);
    kk_strokes_append(pool, &all, &view->optional);
    kk_strokes_append(pool, &all, &view->threads);
    kk_strokes_append(pool, &all, &view->bounds);
    return kk_tracing_new(pool, &all, views, tolerance);
}

double kk_tracing_reach(const kk_tracing *tracing, const kk_stroke *a, const kk_stroke *b) {
    return is_free(a) || is_free(b) ? tracing->loose : tracing->exact;
}

static double greatest_reach(const kk_tracing *tracing, const kk_stroke *line) {
    return tracing->has_free || is_free(line) ? tracing->loose : tracing->exact;
}

static bool is_within(const kk_tracing *tracing, int stroke, kk_vec2 point, double reach) {
    return kk_rect_has(kk_rect_grown(tracing->index.boxes[stroke], reach), point) &&
           kk_stroke_distance(&tracing->index.strokes[stroke], point) <= reach;
}

/* An edge can pass out of sight only behind a visible line. */
static void cut_at_crossing(kk_tracing *tracing, const kk_stroke *line, const kk_stroke *other) {
    if (line->shape != KK_LINE || other->shape != KK_LINE || other->linetype != KK_VISIBLE) return;
    kk_vec2 along = kk_sub2(line->to, line->from), across = kk_sub2(other->to, other->from);
    kk_vec2 apart = kk_sub2(other->from, line->from);
    double area = kk_cross2(along, across);
    if (fabs(area) < 0.01 * kk_length2(along) * kk_length2(across)) return;
    double t = kk_cross2(apart, across) / area, s = kk_cross2(apart, along) / area;
    if (t > 0 && t < 1 && s > 0 && s < 1) KK_PUSH(tracing->index.pool, tracing->cuts, t);
}

static void cut_at_ends(kk_tracing *tracing, const kk_stroke *line, kk_rect box) {
    kk_pool *pool = tracing->index.pool;
    tracing->cuts.count = 0;
    for (int i = 0; i < 2 * tracing->near.count; i++) {
        const kk_stroke *stroke = &tracing->index.strokes[tracing->near.at[i / 2]];
        kk_vec2 end = i % 2 ? stroke->to : stroke->from;
        if (i % 2 && tracing->cuts_at_crossings) cut_at_crossing(tracing, line, stroke);
        if (kk_stroke_is_whole(stroke) || !kk_rect_has(box, end)) continue;
        double t = kk_stroke_nearest(line, end);
        if (kk_distance2(kk_stroke_point(line, t), end) <= kk_tracing_reach(tracing, line, stroke))
            KK_PUSH(pool, tracing->cuts, t);
    }
    kk_sort_reals(tracing->cuts.at, tracing->cuts.count);
    KK_PUSH(pool, tracing->cuts, 1);
}

static void add_run(kk_tracing *tracing, const kk_stroke *line, double from, double to,
                    double length, kk_overlay *overlay) {
    kk_pool *pool = tracing->index.pool;
    kk_run run = {from, to, overlay->followed.count, 0};
    kk_vec2 points[3];
    for (int k = 0; k < 3; k++)
        points[k] = kk_stroke_point(line, from + (to - from) * (0.1 + 0.4 * k));
    const kk_int_list *near = &tracing->near;
    if (near->count > MANY_NEAR) {
        near = &tracing->near_run;
        kk_index_search(&tracing->index, kk_rect_around(points[1], greatest_reach(tracing, line)),
                        &tracing->near_run);
    }
    kk_work(pool->ctx, 20 * (int64_t)near->count);
    for (int i = 0; i < near->count; i++) {
        int stroke = near->at[i], k = 0;
        double reach = kk_tracing_reach(tracing, line, &tracing->index.strokes[stroke]);
        while (k < 3 && is_within(tracing, stroke, points[k], reach)) k++;
        if (k < 3) continue;
        KK_PUSH(pool, overlay->followed, stroke);
        run.count++;
    }
    if (run.count > 0 || length > 2 * kk_tracing_reach(tracing, line, line))
        KK_PUSH(pool, overlay->runs, run);
}

void kk_lay_over(kk_tracing *tracing, const kk_stroke *line, kk_overlay *overlay) {
    kk_rect box = kk_rect_grown(kk_rect_of(line), greatest_reach(tracing, line));
    double length = kk_stroke_length(line), from = 0;
    tracing->index.found = 0; /* the caller bounds the work */
    kk_index_search(&tracing->index, box, &tracing->near);
    cut_at_ends(tracing, line, box);
    for (int i = 0; i < tracing->cuts.count; i++) {
        double to = tracing->cuts.at[i];
        if ((to - from) * length <= tracing->exact) continue;
        add_run(tracing, line, from, to, (to - from) * length, overlay);
        from = to;
    }
}
