/* Makes equal coordinates equal to the last bit. All values go on one binary grid, so that a centre
 * plus a radius is exactly the level that the circle touches. */
#include "base/sort.h"
#include "views/levels.h"
#include "views/mend.h"

typedef struct {
    kk_levels levels[3];
    bool *settled[3]; /* by level: an arc depends on its value */
    double tolerance, noise;
    double step;      /* of the grid */
    double roundness; /* the coarsest decimal step that a value is tried at */
    kk_vec3 origin;
} snapper;

typedef struct {
    kk_stroke *stroke;
    int view;
    double radius;
} arc;

static double on_grid(const snapper *s, double value) { return round(value / s->step) * s->step; }

/* The roundest number that differs only by noise: 24 for 24.0000002. */
static double tidy(const snapper *s, double value) {
    double unit = s->roundness;
    while (unit > 8 * s->noise) {
        double rounded = round(value / unit) * unit;
        if (fabs(rounded - value) <= s->noise) return on_grid(s, rounded);
        unit /= 10;
    }
    return on_grid(s, value);
}

/* Measured from the first firm level, since a stray stroke may start anywhere. */
static void tidy_levels(snapper *s, int axis) {
    kk_levels *levels = &s->levels[axis];
    int anchor = 0;
    for (int i = levels->count - 1, most = 0; i >= 0; i--) {
        int firmness = 0;
        for (int view = 0; view < 3; view++)
            firmness += (levels->at[i].uses[view] & ~(unsigned)KK_AT_CENTRE) != 0;
        if (firmness < most) continue;
        most = firmness;
        anchor = i;
    }
    s->origin.at[axis] = levels->count > 0 ? levels->at[anchor].value : 0;
    for (int i = 0; i < levels->count; i++)
        levels->at[i].value = tidy(s, levels->at[i].value - s->origin.at[axis]);
}

/* Radii that differ by less than the tolerance become that of the longest arc among them. */
static void equate_radii(const snapper *s, kk_pool *pool, arc *arcs, int count) {
    kk_keyed *order = KK_NEW(pool, kk_keyed, count);
    for (int i = 0; i < count; i++) order[i] = (kk_keyed){arcs[i].stroke->radius, i};
    kk_sort_keyed(order, count);
    for (int first = 0, end = 0; first < count; first = end) {
        const kk_stroke *longest = arcs[order[first].item].stroke;
        for (; end < count && order[end].key - order[first].key <= s->tolerance; end++)
            if (arcs[order[end].item].stroke->sweep > longest->sweep)
                longest = arcs[order[end].item].stroke;
        for (int i = first; i < end; i++) arcs[order[i].item].radius = tidy(s, longest->radius);
    }
}

/* Sets an arc's centre and farthest levels one radius apart, starting from one that is settled. */
static void settle_arc(snapper *s, const arc *a, int c) {
    int axis = kk_view_axis(a->view, c);
    const kk_levels *levels = &s->levels[axis];
    kk_rect box = kk_rect_of(a->stroke);
    kk_level *at[3] = {NULL, kk_level_near(levels, kk_along(a->stroke->centre, c)), NULL};
    if (kk_turns_at(a->stroke, box, c, 0)) at[0] = kk_level_near(levels, kk_along(box.low, c));
    if (kk_turns_at(a->stroke, box, c, 1)) at[2] = kk_level_near(levels, kk_along(box.high, c));
    int anchor = 1;
    for (int i = 0; i < 3; i += 2)
        if (at[i] && !s->settled[axis][at[anchor] - levels->at] &&
            (s->settled[axis][at[i] - levels->at] || at[i]->value == 0))
            anchor = i;
    double centre = at[anchor]->value + (1 - anchor) * a->radius;
    for (int i = 0; i < 3; i++) {
        if (!at[i] || s->settled[axis][at[i] - levels->at]) continue;
        at[i]->value = centre + (i - 1) * a->radius;
        s->settled[axis][at[i] - levels->at] = true;
    }
}

static void settle_arcs(snapper *s, kk_pool *pool, kk_views *views, double *radii[3]) {
    KK_LIST(arc) arcs = {0};
    KK_LIST(kk_keyed) order = {0};
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &views->view[view].strokes;
        radii[view] = KK_NEW(pool, double, strokes->count);
        for (int i = 0; i < strokes->count; i++) {
            if (strokes->at[i].shape != KK_ARC) continue;
            KK_PUSH(pool, order, (kk_keyed){-kk_stroke_length(&strokes->at[i]), arcs.count});
            KK_PUSH(pool, arcs, (arc){&strokes->at[i], view, 0});
        }
    }
    equate_radii(s, pool, arcs.at, arcs.count);
    kk_sort_keyed(order.at, order.count);
    for (int i = 0; i < order.count; i++) {
        const arc *next = &arcs.at[order.at[i].item];
        radii[next->view][next->stroke - views->view[next->view].strokes.at] = next->radius;
        for (int c = 0; c < 2; c++) settle_arc(s, next, c);
        kk_work(pool->ctx, 200);
    }
}

/* A point that is at no level only moves with the origin. */
static kk_vec2 snapped(const snapper *s, int view, kk_vec2 point) {
    for (int c = 0; c < 2; c++) {
        int axis = kk_view_axis(view, c);
        double value = kk_along(point, c);
        const kk_level *level = kk_level_near(&s->levels[axis], value);
        bool at_level = value >= level->low - s->tolerance && value <= level->high + s->tolerance;
        kk_set_along(&point, c, at_level ? level->value : value - s->origin.at[axis]);
    }
    return point;
}

kk_stroke kk_arc_between(const kk_stroke *old, kk_vec2 centre, double radius, kk_vec2 from,
                         kk_vec2 to) {
    if (kk_stroke_is_whole(old)) return kk_stroke_arc(centre, radius, 0, 2 * KK_PI, old->linetype);
    double start = atan2(from.y - centre.y, from.x - centre.x);
    double change = atan2(to.y - centre.y, to.x - centre.x) - start - old->sweep;
    double sweep = old->sweep + remainder(change, 2 * KK_PI);
    kk_stroke made = kk_stroke_arc(centre, radius, start, kk_max(sweep, 0), old->linetype);
    if (kk_stroke_is_whole(&made))
        return kk_stroke_arc(centre, radius, 0, 2 * KK_PI, old->linetype);
    made.from = from;
    made.to = to;
    return made;
}

/* An ellipse that is upright within the tolerance becomes so, and reaches its levels exactly. */
static void snap_ellipse(const snapper *s, int view, kk_stroke *ellipse) {
    kk_vec2 centre = snapped(s, view, ellipse->centre);
    int lengthwise = fabs(ellipse->major.y) > fabs(ellipse->major.x);
    kk_rect box = kk_rect_of(ellipse);
    kk_vec2 ends[2] = {snapped(s, view, box.low), snapped(s, view, box.high)};
    kk_vec2 axes[2] = {ellipse->major, ellipse->minor};
    for (int i = 0; i < 2 && fabs(kk_along(ellipse->major, !lengthwise)) <= s->tolerance; i++) {
        int c = i ? !lengthwise : lengthwise;
        double reach = kk_length2(axes[i]);
        for (int side = 0; side < 2; side++)
            if (kk_turns_at(ellipse, box, c, side) && reach > 4 * s->tolerance)
                reach = fabs(kk_along(ends[side], c) - kk_along(centre, c));
        kk_set_along(&axes[i], c, copysign(reach, kk_along(axes[i], c)));
        kk_set_along(&axes[i], !c, 0);
    }
    *ellipse = kk_stroke_ellipse(centre, axes[0], axes[1], ellipse->start, ellipse->sweep,
                                 ellipse->linetype);
}

static void snap_stroke(const snapper *s, int view, kk_stroke *stroke, double radius) {
    kk_vec2 from = snapped(s, view, stroke->from);
    kk_vec2 to = snapped(s, view, stroke->to);
    if (stroke->shape == KK_ARC) {
        if (radius == 0) radius = stroke->radius;
        *stroke = kk_arc_between(stroke, snapped(s, view, stroke->centre), radius, from, to);
        return;
    }
    if (stroke->shape == KK_ELLIPSE) snap_ellipse(s, view, stroke);
    if (kk_stroke_is_whole(stroke)) return;
    stroke->from = from;
    stroke->to = to;
    if (stroke->shape != KK_CURVE) return;
    for (int i = 0; i < stroke->point_count; i++)
        stroke->points[i] = kk_sub2(stroke->points[i], kk_view_project(view, s->origin));
    stroke->points[0] = from;
    stroke->points[stroke->point_count - 1] = to;
}

static void shift_strokes(kk_strokes *strokes, kk_vec2 offset) {
    for (int i = 0; i < strokes->count; i++) {
        kk_stroke *stroke = &strokes->at[i];
        stroke->from = kk_sub2(stroke->from, offset);
        stroke->to = kk_sub2(stroke->to, offset);
        if (kk_stroke_is_round(stroke)) stroke->centre = kk_sub2(stroke->centre, offset);
        for (int k = 0; k < stroke->point_count; k++)
            stroke->points[k] = kk_sub2(stroke->points[k], offset);
    }
}

/* A free curve may overshoot a level by a hair, which must not move the box. */
static double box_side(const snapper *s, int axis, double value) {
    const kk_level *level = kk_level_near(&s->levels[axis], value + s->origin.at[axis]);
    return fabs(level->value - value) <= s->tolerance ? level->value : on_grid(s, value);
}

static kk_vec3 move_to_origin(const snapper *s, kk_views *views) {
    kk_views_measure(views);
    kk_vec3 low;
    for (int axis = 0; axis < 3; axis++) {
        low.at[axis] = box_side(s, axis, views->low.at[axis]);
        views->high.at[axis] = box_side(s, axis, views->high.at[axis]) - low.at[axis];
    }
    views->low = kk_v3(0, 0, 0);
    for (int v = 0; v < 3; v++) {
        kk_view *view = &views->view[v];
        shift_strokes(&view->strokes, kk_view_project(v, low));
        shift_strokes(&view->centre_lines, kk_view_project(v, low));
        kk_vec2 moved = kk_view_project(v, kk_add3(low, s->origin));
        view->to_sheet.origin = kk_affine_apply(view->to_sheet, moved);
    }
    return kk_add3(low, s->origin);
}

kk_vec3 kk_views_snap(kk_pool *pool, kk_views *views, double grain) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    double size = kk_distance3(views->low, views->high);
    snapper s = {.tolerance = views->tolerance, .step = ldexp(1, ilogb(size) - 49)};
    s.noise = kk_max(2e-8 * size, kk_min(kk_max(1.01 * grain, 3e-7), 5e-6 * size));
    s.roundness = pow(10, floor(log10(size)) - 1);
    for (int axis = 0; axis < 3; axis++) {
        s.levels[axis] = kk_levels_of(scratch, views, axis);
        s.settled[axis] = KK_NEW(scratch, bool, s.levels[axis].count);
        tidy_levels(&s, axis);
    }
    double *radii[3];
    settle_arcs(&s, scratch, views, radii);
    for (int v = 0; v < 3; v++) {
        kk_view *view = &views->view[v];
        kk_work(pool->ctx, 100 * ((int64_t)view->strokes.count + view->centre_lines.count));
        for (int i = 0; i < view->strokes.count; i++)
            snap_stroke(&s, v, &view->strokes.at[i], radii[v][i]);
        for (int i = 0; i < view->centre_lines.count; i++)
            snap_stroke(&s, v, &view->centre_lines.at[i], 0);
    }
    kk_vec3 origin = move_to_origin(&s, views);
    kk_pool_free(scratch);
    return origin;
}
