#include "primitives/finding.h"

/* As a share of the part's diagonal: how far a program's spline strays from the curve it stands
 * for. */
static const double CURVE_SLACK = 1.5e-3;

/* Points of a stroke that are looked at, and how many of them may fail. */
enum { SAMPLES = 7, MOST_MISSES = 2 };

bool kk_has_free_stroke(const kk_views *views) {
    for (int view = 0; view < 3; view++)
        for (int i = 0; i < views->view[view].strokes.count; i++)
            if (kk_stroke_is_free(&views->view[view].strokes.at[i])) return true;
    return false;
}

kk_seeker kk_seeker_new(kk_pool *pool, const kk_views *views, const kk_patches *known) {
    kk_seeker seeker = {
        .pool = pool, .views = views, .known = known, .exact = 2 * views->tolerance};
    seeker.loose = kk_max(seeker.exact, CURVE_SLACK * kk_distance3(views->low, views->high));
    seeker.box = kk_box_grown((kk_box){views->low, views->high}, seeker.loose);
    for (int view = 0; view < 3; view++) {
        seeker.index[view] = kk_index_new(pool, &views->view[view].strokes);
        seeker.has_hidden[view] = kk_view_has_hidden_line(&views->view[view]);
    }
    return seeker;
}

bool kk_is_inked(kk_seeker *seeker, int view, kk_vec2 point, double reach) {
    seeker->index[view].found = 0; /* the candidates bound the work */
    kk_index_near(&seeker->index[view], point, reach, &seeker->near);
    kk_work(seeker->pool->ctx, 200);
    return seeker->near.count > 0;
}

bool kk_is_traced(kk_seeker *seeker, int view, const kk_stroke *stroke) {
    double reach = kk_stroke_is_free(stroke) ? seeker->loose : seeker->exact;
    int misses = 0;
    for (int i = 0; i < SAMPLES && misses <= MOST_MISSES; i++)
        misses += !kk_is_inked(seeker, view, kk_stroke_point(stroke, (i + 0.5) / SAMPLES), reach);
    return misses <= MOST_MISSES;
}

void kk_lines_along(kk_seeker *seeker, int view, const kk_stroke *line) {
    kk_index *index = &seeker->index[view];
    kk_vec2 along = kk_unit2(kk_sub2(line->to, line->from));
    double length = kk_stroke_length(line);
    index->found = 0;
    kk_index_search(index, kk_rect_grown(kk_rect_of(line), seeker->exact), &seeker->near);
    kk_work(seeker->pool->ctx, 100 + 10 * (int64_t)seeker->near.count);
    int kept = 0;
    for (int i = 0; i < seeker->near.count; i++) {
        const kk_stroke *other = &index->strokes[seeker->near.at[i]];
        kk_vec2 from = kk_sub2(other->from, line->from), to = kk_sub2(other->to, line->from);
        double a = kk_dot2(along, from), b = kk_dot2(along, to);
        if (other->shape == KK_LINE && fabs(kk_cross2(along, from)) <= seeker->exact &&
            fabs(kk_cross2(along, to)) <= seeker->exact &&
            kk_min(kk_max(a, b), length) - kk_max(kk_min(a, b), 0) > 2 * seeker->exact)
            seeker->near.at[kept++] = seeker->near.at[i];
    }
    seeker->near.count = kept;
}

/* A view that sees the surface edge-on has all of it on one line, and one that leaves hidden lines
 * out need not show the point. */
static bool shows_elsewhere(kk_seeker *f, const kk_surface *s, int view, kk_vec3 point) {
    bool is_seen = false;
    for (int k = 1; k < 3; k++) {
        const int other = (view + k) % 3;
        if (!f->views->view[other].present) continue;
        bool is_inked = kk_is_inked(f, other, kk_view_project(other, point), 2 * f->loose);
        if (!is_inked && f->has_hidden[other]) return false;
        is_seen |= is_inked && !kk_surface_edge_on(s, other);
    }
    return is_seen;
}

/* True if the line of sight comes as near to a tube as its outline does. It is followed in steps as
 * long as its distance. */
static bool grazes(kk_seeker *f, const kk_surface *tube, kk_vec3 point, int view) {
    double least = INFINITY;
    for (point.at[view] = f->box.low.at[view];
         point.at[view] < f->box.high.at[view] && least > -f->loose;) {
        double distance = kk_surface_distance(tube, point);
        least = kk_min(least, distance);
        point.at[view] += kk_max(distance, 2 * f->loose);
        kk_work(f->pool->ctx, 20);
    }
    return fabs(least) <= f->loose;
}

static bool is_seen_on(kk_seeker *f, const kk_patch *patch, int view, kk_vec2 seen) {
    const kk_surface *s = &patch->surface;
    kk_box box = kk_box_grown(patch->box, f->loose);
    kk_vec3 point = kk_view_lift(view, seen, kk_box_centre(box).at[view]);
    if (!kk_box_holds(&box, point) || s->kind == KK_PLANE) return false;
    point.at[view] = s->origin.at[view];
    if (s->profile && fabs(kk_surface_distance(s, point)) <= f->loose) return true;
    if (s->kind == KK_TORUS && kk_axis_of(s->axis) < 0 && grazes(f, s, point, view)) return true;
    double reach = kk_box_diagonal(box);
    kk_span line = kk_span_along(point, view, box.low.at[view] - reach, box.high.at[view] + reach);
    f->hits.count = 0;
    kk_span_cross(f->pool, &line, s, f->loose / 4, &f->hits);
    for (int i = 0; i < f->hits.count; i++) {
        point.at[view] = f->hits.at[i].t;
        if (kk_box_holds(&box, point) &&
            (f->hits.at[i].steepness == 0 || shows_elsewhere(f, s, view, point)))
            return true;
    }
    return false;
}

bool kk_lies_on(kk_seeker *seeker, const kk_patch *patches, int count, int view,
                const kk_stroke *stroke) {
    int misses = 0;
    for (int i = 0; i < SAMPLES && misses <= MOST_MISSES; i++) {
        kk_vec2 point = kk_stroke_point(stroke, (i + 0.5) / SAMPLES);
        int k = 0;
        while (k < count && !is_seen_on(seeker, &patches[k], view, point)) k++;
        kk_work(seeker->pool->ctx, 10 * (int64_t)k);
        misses += k == count;
    }
    return misses <= MOST_MISSES;
}

void kk_add_clue(kk_seeker *seeker, kk_finding *finding, kk_clue clue) {
    clue.stroke.linetype = KK_VISIBLE;
    if (seeker->views->view[clue.view].present) KK_PUSH(seeker->pool, finding->clues, clue);
}

void kk_add_finding(kk_seeker *seeker, const kk_finding *finding) {
    kk_check_limit(seeker->pool->ctx, KK_LIMIT_CANDIDATES, seeker->found.count + 1, "candidates");
    KK_PUSH(seeker->pool, seeker->found, *finding);
}
