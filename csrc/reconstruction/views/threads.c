/* Takes out the thin lines that stand for a screw thread, which leaves the plain hole or shank.
 * From its end, a thread is three quarters of a circle next to a whole one. From the side, it is
 * two lines level with that arc, and one across where the thread stops. */
#include "stroke/index.h"
#include "views/mend.h"

typedef struct {
    kk_pool *scratch;
    double tolerance;
    kk_index index[3];
    kk_int_list found, crossing;
} finder;

/* The radius of the whole circle that goes with a thread's arc; 0 if the arc is no thread. */
static double plain_radius(finder *f, int view, const kk_stroke *arc) {
    kk_index *index = &f->index[view];
    if (kk_index_count_near(index, arc->from, f->tolerance) > 1 ||
        kk_index_count_near(index, arc->to, f->tolerance) > 1)
        return 0;
    double best = 0;
    kk_index_search(index, kk_rect_around(arc->centre, f->tolerance), &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *circle = &index->strokes[f->found.at[i]];
        if (circle->shape != KK_ARC || !kk_stroke_is_whole(circle) ||
            kk_distance2(circle->centre, arc->centre) > f->tolerance)
            continue;
        double ratio = kk_min(circle->radius, arc->radius) / kk_max(circle->radius, arc->radius);
        if (ratio > 0.7 && fabs(circle->radius - arc->radius) < fabs(best - arc->radius))
            best = circle->radius;
    }
    return best;
}

/* The thread as a side view shows it: `c` is the coordinate across the axis. */
typedef struct {
    int view, c;
    double middle, thread, plain;
} profile;

static bool runs_on_past(finder *f, kk_index *index, int own, kk_vec2 point) {
    kk_index_near(index, point, f->tolerance, &index->spare);
    for (int i = 0; i < index->spare.count; i++) {
        const kk_stroke *other = &index->strokes[index->spare.at[i]];
        if (index->spare.at[i] != own && (kk_distance2(other->from, point) <= f->tolerance ||
                                          kk_distance2(other->to, point) <= f->tolerance))
            return false;
    }
    return true;
}

/* The line across has the thread's full width, and the outline does not change where it meets it.
 */
static void drop_thread_end(finder *f, const profile *p, kk_vec2 end) {
    kk_index *index = &f->index[p->view];
    double half = kk_max(p->thread, p->plain);
    kk_index_near(index, end, f->tolerance, &f->crossing);
    for (int i = 0; i < f->crossing.count; i++) {
        int k = f->crossing.at[i];
        const kk_stroke *line = &index->strokes[k];
        if (kk_is_level(line, 1 - p->c, 0) &&
            fabs(kk_along(index->boxes[k].low, p->c) - (p->middle - half)) <= f->tolerance &&
            fabs(kk_along(index->boxes[k].high, p->c) - (p->middle + half)) <= f->tolerance &&
            runs_on_past(f, index, k, line->from) && runs_on_past(f, index, k, line->to))
            index->dropped[k] = true;
    }
}

/* The line that faces `line` across the axis, or -1. */
static int opposite_line(finder *f, const profile *p, int line) {
    kk_index *index = &f->index[p->view];
    kk_rect mirrored = index->boxes[line];
    kk_set_along(&mirrored.low, p->c, p->middle + p->thread);
    kk_set_along(&mirrored.high, p->c, p->middle + p->thread);
    kk_rect around = kk_rect_grown(mirrored, f->tolerance);
    kk_index_search(index, around, &f->crossing);
    for (int i = 0; i < f->crossing.count; i++) {
        kk_rect box = index->boxes[f->crossing.at[i]];
        if (kk_rect_holds(around, box) && kk_rect_holds(kk_rect_grown(box, f->tolerance), mirrored))
            return f->crossing.at[i];
    }
    return -1;
}

static void drop_from_side(finder *f, const profile *p) {
    kk_index *index = &f->index[p->view];
    kk_rect strip = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
    kk_set_along(&strip.low, p->c, p->middle - p->thread - f->tolerance);
    kk_set_along(&strip.high, p->c, p->middle - p->thread + f->tolerance);
    kk_index_search(index, strip, &f->found);
    for (int i = 0; i < f->found.count; i++) {
        int line = f->found.at[i];
        if (!kk_is_level(&index->strokes[line], p->c, 0)) continue;
        int opposite = opposite_line(f, p, line);
        if (opposite < 0) continue;
        index->dropped[line] = index->dropped[opposite] = true;
        drop_thread_end(f, p, index->strokes[line].from);
        drop_thread_end(f, p, index->strokes[line].to);
    }
}

static bool may_be_thread(const kk_stroke *stroke) {
    return stroke->shape == KK_ARC && stroke->sweep > 1.35 * KK_PI && stroke->sweep < 1.75 * KK_PI;
}

static bool drop_thread(finder *f, int view, int i) {
    const kk_stroke *arc = &f->index[view].strokes[i];
    double plain = may_be_thread(arc) ? plain_radius(f, view, arc) : 0;
    if (plain == 0) return false;
    f->index[view].dropped[i] = true;
    for (int c = 0; c < 2; c++) {
        int side = kk_view_axis(view, 1 - c);
        int across = kk_view_axis(side, 1) == kk_view_axis(view, c);
        drop_from_side(f, &(profile){side, across, kk_along(arc->centre, c), arc->radius, plain});
    }
    return true;
}

int kk_views_drop_threads(kk_context *ctx, kk_views *views) {
    bool any = false;
    for (int v = 0; v < 3; v++)
        for (int i = 0; i < views->view[v].strokes.count; i++)
            any = any || may_be_thread(&views->view[v].strokes.at[i]);
    if (!any) return 0;
    finder f = {.scratch = kk_scratch(ctx), .tolerance = views->tolerance};
    int count = 0;
    for (int v = 0; v < 3; v++) f.index[v] = kk_index_new(f.scratch, &views->view[v].strokes);
    for (int v = 0; v < 3; v++)
        for (int i = 0; i < f.index[v].count; i++) count += drop_thread(&f, v, i);
    for (int v = 0; v < 3; v++) kk_index_sweep(&f.index[v], &views->view[v].strokes);
    kk_pool_free(f.scratch);
    return count;
}
