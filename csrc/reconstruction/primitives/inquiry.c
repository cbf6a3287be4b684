#include "primitives/inquiry.h"

/* An axis that leans less from a plane of the frame lies in it. */
static const double LEAST_LEAN = 1e-3;

kk_vec2 kk_range_along(const kk_stroke *stroke, kk_vec2 origin, kk_vec2 direction) {
    int steps = stroke->shape == KK_CURVE  ? stroke->point_count - 1
                : stroke->shape == KK_LINE ? 1
                                           : 64;
    kk_vec2 range = {INFINITY, -INFINITY};
    for (int i = 0; i <= steps; i++) {
        double x = kk_dot2(kk_sub2(kk_stroke_point(stroke, (double)i / steps), origin), direction);
        range = kk_v2(kk_min(range.x, x), kk_max(range.y, x));
    }
    return range;
}

kk_shadow kk_shadow_of(const kk_surface *s, int view) {
    kk_vec2 along = kk_view_project(view, s->axis);
    return (kk_shadow){kk_view_project(view, s->origin), kk_unit2(along), kk_length2(along)};
}

kk_vec2 kk_shadow_point(kk_shadow axis, double height, double aside) {
    return kk_step2(kk_step2(axis.origin, axis.along, height * axis.scale), kk_perp2(axis.along),
                    aside);
}

/* True for a free stroke between the heights that reaches out from the axis to between the radii.
 */
static bool is_rim(const kk_inquiry *q, const kk_stroke *stroke, kk_shadow axis, kk_vec2 radii,
                   kk_vec2 heights) {
    kk_vec2 across = kk_range_along(stroke, axis.origin, kk_perp2(axis.along));
    double reach = kk_max(-across.x, across.y), widest = kk_max(radii.x, radii.y);
    kk_work(q->seeker->pool->ctx, 500);
    if (reach > widest + q->seeker->loose || reach < kk_min(radii.x, radii.y) - q->seeker->loose ||
        across.y - across.x < reach / 2)
        return false;
    kk_vec2 run = kk_range_along(stroke, axis.origin, axis.along);
    return run.x <= heights.y * axis.scale + widest && run.y >= heights.x * axis.scale - widest;
}

bool kk_is_circle_about(const kk_inquiry *q, const kk_stroke *rim, const kk_surface *s, int view) {
    kk_shadow axis = kk_shadow_of(s, view);
    return rim->shape == KK_ELLIPSE && fabs(kk_dot2(rim->major, axis.along)) < q->seeker->loose &&
           fabs(kk_length2(rim->minor) / rim->radius - fabs(s->axis.at[view])) < KK_RATIO_SLACK;
}

/* An end that is edge-on in no view has no line to give its plane. */
static void add_end(kk_inquiry *q, kk_finding *finding, const kk_stroke *rim, int view) {
    const kk_surface *s = &finding->patches.at[0].surface;
    if (!kk_is_skew(s->axis) || !kk_is_circle_about(q, rim, s, view)) return;
    kk_shadow axis = kk_shadow_of(s, view);
    double height = kk_dot2(kk_sub2(rim->centre, axis.origin), axis.along) / axis.scale;
    kk_patch end = {kk_plane(kk_step3(s->origin, s->axis, height), s->axis),
                    kk_box_grown(kk_surface_box(s, kk_v2(height, height)), q->seeker->loose)};
    for (int i = 1; i < finding->patches.count; i++)
        if (kk_surface_same(&finding->patches.at[i].surface, &end.surface, q->seeker->loose))
            return;
    KK_PUSH(q->seeker->pool, finding->patches, end);
}

bool kk_seek_rims(kk_inquiry *q, kk_finding *finding, kk_vec2 radii, kk_vec2 heights) {
    kk_surface s = finding->patches.at[0].surface;
    kk_patch roomy = {s, q->seeker->box};
    bool has_rim = false;
    for (int view = 0; view < 3; view++) {
        if (s.axis.at[view] == 0) continue;
        kk_shadow axis = kk_shadow_of(&s, view);
        double radius = kk_max(radii.x, radii.y);
        kk_clue clue = {
            "rim", view,
            kk_stroke_ellipse(kk_shadow_point(axis, radii.x >= radii.y ? heights.x : heights.y, 0),
                              kk_scale2(kk_perp2(axis.along), radius),
                              kk_scale2(axis.along, radius * s.axis.at[view]), 0, 2 * KK_PI,
                              KK_VISIBLE),
            false, NULL};
        for (int i = 0; i < q->rims[view].count; i++) {
            const kk_stroke *rim = kk_inquiry_stroke(q, view, q->rims[view].at[i]);
            if (!is_rim(q, rim, axis, radii, heights)) continue;
            if (!kk_lies_on(q->seeker, &roomy, 1, view, rim)) continue;
            if (!clue.found) clue = (kk_clue){"rim", view, *rim, true, NULL};
            if (kk_class_of(&s)->is_ruled) add_end(q, finding, rim, view);
        }
        has_rim |= clue.found;
        kk_add_clue(q->seeker, finding, clue);
    }
    return has_rim;
}

kk_finding kk_start_finding(kk_inquiry *q, const char *kind, kk_surface s, double radius,
                            kk_vec2 heights) {
    kk_finding finding = {
        kind, kk_step3(s.origin, s.axis, heights.x), radius, heights.y - heights.x, {0}, {0}};
    KK_PUSH(q->seeker->pool, finding.patches,
            (kk_patch){s, kk_box_grown(kk_surface_box(&s, heights), q->seeker->loose)});
    return finding;
}

bool kk_is_untried(kk_inquiry *q, const kk_surface *s) {
    kk_work(q->seeker->pool->ctx, 20 * (int64_t)q->tried.count);
    for (int i = 0; i < q->tried.count; i++)
        if (kk_surface_same(&q->tried.at[i], s, q->seeker->loose)) return false;
    KK_PUSH(q->seeker->pool, q->tried, *s);
    return true;
}

static void sort_strokes(kk_inquiry *q, int view) {
    const kk_strokes *strokes = &q->seeker->views->view[view].strokes;
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *stroke = &strokes->at[i];
        kk_vec2 run = kk_sub2(stroke->to, stroke->from);
        double least = kk_max(q->seeker->exact, LEAST_LEAN * kk_length2(run));
        if (kk_stroke_is_free(stroke)) KK_PUSH(q->seeker->pool, q->rims[view], i);
        if (stroke->shape == KK_LINE && kk_min(fabs(run.x), fabs(run.y)) > least)
            KK_PUSH(q->seeker->pool, q->slants[view], i);
    }
}

kk_inquiry kk_inquiry_of(kk_seeker *seeker) {
    kk_inquiry q = {.seeker = seeker};
    for (int view = 0; view < 3; view++) sort_strokes(&q, view);
    return q;
}
