#include "stroke/views.h"

#include "stroke/rect.h"

void kk_views_measure(kk_views *views) {
    views->low = kk_v3(INFINITY, INFINITY, INFINITY);
    views->high = kk_scale3(views->low, -1);
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &views->view[view].strokes;
        kk_rect box = kk_rect_none();
        for (int i = 0; i < strokes->count; i++)
            box = kk_rect_join(box, kk_rect_of(&strokes->at[i]));
        for (int c = 0; c < 2; c++) {
            int axis = kk_view_axis(view, c);
            views->low.at[axis] = kk_min(views->low.at[axis], kk_along(box.low, c));
            views->high.at[axis] = kk_max(views->high.at[axis], kk_along(box.high, c));
        }
    }
}

/* `sign` is +1 to put the lengths back, and -1 to take them out. */
static kk_vec2 stretched_point(const kk_views *views, int view, kk_vec2 point, int sign) {
    kk_vec2 moved = point;
    for (int i = 0; i < views->stretches.count; i++) {
        kk_stretched gap = views->stretches.at[i];
        int c = kk_view_coordinate(view, gap.axis);
        if (gap.axis == view) continue;
        for (int k = 0; k < views->stretches.count && sign < 0; k++)
            if (views->stretches.at[k].axis == gap.axis &&
                views->stretches.at[k].at < views->stretches.at[i].at)
                gap.at += views->stretches.at[k].by;
        double past = kk_along(point, c) - gap.at;
        /* Lines are joined at the break itself, so rounding must not part their ends. */
        double by = sign > 0 ? (past > 1e-6 * gap.by) * gap.by : -kk_clamp(past, 0, gap.by);
        kk_set_along(&moved, c, kk_along(moved, c) + by);
    }
    return moved;
}

/* Only lines run across a break. Other strokes move whole. */
static kk_stroke stretched(kk_pool *pool, const kk_views *views, int view, kk_stroke stroke,
                           int sign) {
    if (views->stretches.count == 0) return stroke;
    kk_vec2 from = stretched_point(views, view, stroke.from, sign);
    if (stroke.shape == KK_LINE)
        return kk_stroke_line(from, stretched_point(views, view, stroke.to, sign), stroke.linetype);
    return kk_stroke_map(pool, &stroke, (kk_affine){kk_sub2(from, stroke.from), {1, 0}, {0, 1}});
}

kk_stroke kk_view_to_sheet(kk_pool *pool, const kk_views *views, const kk_view *view,
                           const kk_stroke *stroke) {
    kk_stroke shortened = stretched(pool, views, view->axis, *stroke, -1);
    return kk_stroke_map(pool, &shortened, view->to_sheet);
}

kk_stroke kk_view_from_sheet(kk_pool *pool, const kk_views *views, const kk_view *view,
                             const kk_stroke *stroke) {
    return stretched(pool, views, view->axis,
                     kk_stroke_map(pool, stroke, kk_affine_inverse(view->to_sheet)), 1);
}

kk_vec3 kk_view_cut_point(const kk_view *view, kk_vec2 point, double behind) {
    const kk_band *band = kk_band_at(view->cut, point);
    double out = kk_along(point, view->cut->coordinate) - band->pivot;
    kk_set_along(&point, view->cut->coordinate, band->pivot + out * cos(band->turn));
    return kk_view_lift(view->axis, point,
                        band->depth + out * sin(band->turn) - view->eye * behind);
}

bool kk_view_has_hidden_line(const kk_view *view) {
    for (int i = 0; i < view->strokes.count; i++)
        if (view->strokes.at[i].linetype == KK_HIDDEN) return true;
    return false;
}
