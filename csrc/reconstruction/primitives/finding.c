#include "primitives/finding.h"

/* As a share of the part's diagonal: how far a program's spline strays from the curve it stands for. */
static const double CURVE_SLACK = 1.5e-3;

bool kk_has_free_stroke(const kk_views *views) {
    for (int view = 0; view < 3; view++)
        for (int i = 0; i < views->view[view].strokes.count; i++)
            if (kk_stroke_is_free(&views->view[view].strokes.at[i])) return true;
    return false;
}

kk_finder kk_finder_new(kk_pool *pool, const kk_views *views, const kk_patches *known) {
    kk_finder finder = {.pool = pool, .views = views, .known = known, .exact = 2 * views->tolerance};
    finder.loose = kk_max(finder.exact, CURVE_SLACK * kk_distance3(views->low, views->high));
    for (int view = 0; view < 3; view++) finder.index[view] = kk_index_new(pool, &views->view[view].strokes);
    return finder;
}

bool kk_is_inked(kk_finder *finder, int view, kk_vec2 point, double reach) {
    finder->index[view].found = 0; /* the candidates bound the work */
    kk_index_near(&finder->index[view], point, reach, &finder->near);
    kk_work(finder->pool->ctx, 200);
    return finder->near.count > 0;
}

bool kk_is_traced(kk_finder *finder, int view, const kk_stroke *stroke) {
    enum { SAMPLES = 7, MOST_MISSES = 2 };
    double reach = kk_stroke_is_free(stroke) ? finder->loose : finder->exact;
    int misses = 0;
    for (int i = 0; i < SAMPLES && misses <= MOST_MISSES; i++)
        misses += !kk_is_inked(finder, view, kk_stroke_point(stroke, (i + 0.5) / SAMPLES), reach);
    return misses <= MOST_MISSES;
}

void kk_lines_along(kk_finder *finder, int view, const kk_stroke *line) {
    kk_index *index = &finder->index[view];
    kk_vec2 along = kk_unit2(kk_sub2(line->to, line->from));
    double length = kk_stroke_length(line);
    index->found = 0;
    kk_index_search(index, kk_rect_grown(kk_rect_of(line), finder->exact), &finder->near);
    kk_work(finder->pool->ctx, 100 + 10 * (int64_t)finder->near.count);
    int kept = 0;
    for (int i = 0; i < finder->near.count; i++) {
        const kk_stroke *other = &index->strokes[finder->near.at[i]];
        kk_vec2 from = kk_sub2(other->from, line->from), to = kk_sub2(other->to, line->from);
        double a = kk_dot2(along, from), b = kk_dot2(along, to);
        if (other->shape == KK_LINE && fabs(kk_cross2(along, from)) <= finder->exact &&
            fabs(kk_cross2(along, to)) <= finder->exact &&
            kk_min(kk_max(a, b), length) - kk_max(kk_min(a, b), 0) > 2 * finder->exact)
            finder->near.at[kept++] = finder->near.at[i];
    }
    finder->near.count = kept;
}

void kk_add_clue(kk_finder *finder, kk_finding *finding, kk_clue clue) {
    clue.stroke.linetype = KK_VISIBLE;
    if (finder->views->view[clue.view].present) KK_PUSH(finder->pool, finding->clues, clue);
}

void kk_add_finding(kk_finder *finder, const kk_finding *finding) {
    kk_check_limit(finder->pool->ctx, KK_LIMIT_CANDIDATES, finder->found.count + 1, "candidates");
    KK_PUSH(finder->pool, finder->found, *finding);
}
