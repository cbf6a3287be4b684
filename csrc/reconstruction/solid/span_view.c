#include "solid/span_view.h"

static kk_vec2 seen(const kk_span *span, int view, double part) {
    return kk_view_project(view, kk_span_point(span, part));
}

static bool shows_straight(const kk_span *span, int view, const kk_stroke *chord,
                           double tolerance) {
    for (int i = 1; i <= 3 && span->curve.kind != KK_STRAIGHT; i++)
        if (kk_stroke_distance(chord, seen(span, view, i / 4.0)) > tolerance) return false;
    return true;
}

/* A curve on a cylinder, seen along its axis. */
static kk_stroke as_arc(const kk_span *span, int view, const kk_surface *cylinder) {
    kk_vec2 centre = kk_view_project(view, cylinder->origin), at[3];
    for (int i = 0; i < 3; i++) at[i] = kk_sub2(seen(span, view, i / 2.0), centre);
    double sweep = atan2(kk_cross2(at[0], at[1]), kk_dot2(at[0], at[1])) +
                   atan2(kk_cross2(at[1], at[2]), kk_dot2(at[1], at[2]));
    kk_vec2 first = at[sweep < 0 ? 2 : 0];
    return kk_stroke_arc(centre, cylinder->radius, atan2(first.y, first.x), fabs(sweep),
                         KK_VISIBLE);
}

static kk_stroke as_curve(kk_pool *pool, const kk_span *span, int view) {
    int per_piece =
        span->curve.kind == KK_SPLINE ? 4 : 2; /* a spline is an outline, and shows more */
    int steps = (int)kk_max(ceil(per_piece * (span->end - span->start)), 2);
    kk_stroke curve = kk_stroke_line(seen(span, view, 0), seen(span, view, 1), KK_VISIBLE);
    curve.shape = KK_CURVE;
    curve.point_count = steps + 1;
    curve.points = KK_NEW(pool, kk_vec2, steps + 1);
    for (int i = 0; i <= steps; i++) curve.points[i] = seen(span, view, (double)i / steps);
    return curve;
}

bool kk_span_project(kk_pool *pool, const kk_span *span, int view, double tolerance,
                     kk_stroke *stroke) {
    const kk_curve *curve = &span->curve;
    *stroke = kk_stroke_line(seen(span, view, 0), seen(span, view, 1), KK_VISIBLE);
    for (int i = 0; i < 2 && curve->kind == KK_TRACED; i++) {
        if (curve->on[i].kind != KK_CYLINDER || !kk_surface_edge_on(&curve->on[i], view)) continue;
        *stroke = as_arc(span, view, &curve->on[i]);
        return kk_stroke_length(stroke) > 2 * tolerance;
    }
    if (shows_straight(span, view, stroke, tolerance / 4))
        return kk_distance2(stroke->from, stroke->to) > 2 * tolerance;
    *stroke = kk_curve_is_free(curve)
                  ? as_curve(pool, span, view)
                  : kk_stroke_ellipse(kk_view_project(view, curve->origin),
                                      kk_view_project(view, curve->major),
                                      kk_view_project(view, curve->minor), span->start,
                                      span->end - span->start, KK_VISIBLE);
    return true;
}
