/* A face is no nearer to its viewer than the lowest point of the other views' outlines over it, and
 * is taken to be that near. Where two neighbours could be equally near, the line between them says
 * that one is not, and both are left in doubt. An island is a hole or a boss, and casts no doubt.
 */
#include "views/face_levels.h"

enum {
    CHORDS = 16,
    STATIONS = 4
};              /* of a curved stroke; and across a face, at which it is tried */
#define INSET 2 /* tolerances, so that a wall at the rim of a face is not met */

/* How near to the eye a view across its axis has a line, at one value of coordinate c. */
static double outline_at(const kk_view *across, int c, double value, int eye) {
    double nearest = -INFINITY;
    for (int i = 0; i < across->strokes.count; i++) {
        const kk_stroke *stroke = &across->strokes.at[i];
        int chords = stroke->shape == KK_LINE ? 1 : CHORDS;
        kk_vec2 to = stroke->from;
        for (int k = 1; k <= chords; k++) {
            kk_vec2 from = to;
            to = kk_stroke_point(stroke, (double)k / chords);
            double before = kk_along(from, c) - value, after = kk_along(to, c) - value;
            if (before * after <= 0 && before != after)
                nearest = kk_max(
                    nearest, eye * kk_along(kk_lerp2(from, to, before / (before - after)), 1 - c));
        }
    }
    return nearest;
}

static double nearest_level(kk_context *ctx, const kk_views *views, const kk_view *view,
                            kk_rect box) {
    double level = INFINITY;
    box = kk_rect_grown(box, -INSET * views->tolerance);
    for (int n = 0; n < views->drawn.count; n++) {
        const kk_view *across = &views->drawn.at[n];
        if (across->axis == view->axis || across->cut) continue;
        int shared = 3 - view->axis - across->axis, own = kk_view_coordinate(view->axis, shared);
        for (int k = 0; k <= STATIONS; k++) {
            double value = kk_along(kk_lerp2(box.low, box.high, (double)k / STATIONS), own);
            level = kk_min(level, outline_at(across, kk_view_coordinate(across->axis, shared),
                                             value, view->eye));
        }
        kk_work(ctx, 20 * (int64_t)STATIONS * across->strokes.count);
    }
    return isfinite(level) ? view->eye * level : NAN;
}

double *kk_face_levels(kk_pool *pool, const kk_views *views, const kk_view *view,
                       const kk_strokes *lines, const kk_regions *regions) {
    const bool *is_island = kk_regions_islands(pool, regions, lines);
    double *bounds = KK_NEW(pool, double, regions->count);
    for (int r = 0; r < regions->count; r++)
        bounds[r] = r == KK_OUTER_REGION || is_island[r]
                        ? NAN
                        : nearest_level(pool->ctx, views, view, regions->at[r].box);
    double *levels = KK_COPY(pool, double, bounds, regions->count);
    for (int i = 0; i < lines->count; i++) {
        int sides[2];
        kk_regions_beside(regions, &lines->at[i], 0.5, sides);
        if (sides[0] == sides[1] ||
            !(fabs(bounds[sides[0]] - bounds[sides[1]]) <= views->tolerance))
            continue;
        /* One that lies within the other may be a counterbore. */
        for (int k = 0; k < 2; k++)
            if (!kk_rect_holds(kk_rect_grown(regions->at[sides[k]].box, -INSET * views->tolerance),
                               regions->at[sides[1 - k]].box))
                levels[sides[k]] = NAN;
    }
    return levels;
}
