#include "solid/project.h"

#include "solid/crossing.h"
#include "solid/fan.h"

static kk_vec2 seen(const kk_span *span, int view, double part) {
    return kk_view_project(
        view, kk_curve_point(&span->curve, span->start + part * (span->end - span->start)));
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
    enum { MOST = 256 };
    kk_vec2 points[MOST + 1];
    int steps = (int)kk_clamp(ceil(2 * (span->end - span->start)), 2, MOST);
    for (int i = 0; i <= steps; i++) points[i] = seen(span, view, (double)i / steps);
    return kk_stroke_curve(pool, points, steps + 1, KK_VISIBLE);
}

bool kk_span_project(kk_pool *pool, const kk_span *span, int view, double tolerance,
                     kk_stroke *stroke) {
    const kk_curve *curve = &span->curve;
    *stroke = kk_stroke_line(seen(span, view, 0), seen(span, view, 1), KK_VISIBLE);
    for (int i = 0; i < 2 && curve->kind == KK_TRACED; i++) {
        if (curve->on[i].kind != KK_CYLINDER || curve->on[i].axis != view) continue;
        *stroke = as_arc(span, view, &curve->on[i]);
        return kk_stroke_length(stroke) > 2 * tolerance;
    }
    if (shows_straight(span, view, stroke, tolerance / 4))
        return kk_distance2(stroke->from, stroke->to) > 2 * tolerance;
    *stroke = curve->kind == KK_TRACED
                  ? as_curve(pool, span, view)
                  : kk_stroke_ellipse(kk_view_project(view, curve->origin),
                                      kk_view_project(view, curve->major),
                                      kk_view_project(view, curve->minor), span->start,
                                      span->end - span->start, KK_VISIBLE);
    return true;
}

/* A line or an arc of the view, behind which an edge may pass, and its surface along the view. */
typedef struct {
    kk_stroke stroke;
    kk_patch wall;
} screen;

typedef struct {
    kk_pool *pool, *scratch;
    const kk_material *material;
    double tolerance;
    int view, eye;
    KK_LIST(screen) screens;
    kk_crossings cuts;
    kk_stretches stretches;
} projector;

static void add_screen(projector *p, kk_stroke stroke) {
    kk_vec2 low, high;
    kk_stroke_bounds(&stroke, &low, &high);
    kk_box box = {kk_view_lift(p->view, low, -INFINITY), kk_view_lift(p->view, high, INFINITY)};
    kk_surface wall = {.kind = KK_CYLINDER,
                       .axis = p->view,
                       .origin = kk_view_lift(p->view, stroke.centre, 0),
                       .radius = stroke.radius};
    if (stroke.shape == KK_LINE)
        wall = kk_plane(kk_view_lift(p->view, stroke.from, 0),
                        kk_view_lift(p->view, kk_perp2(kk_sub2(stroke.to, stroke.from)), 0));
    KK_PUSH(p->scratch, p->screens, (screen){stroke, {wall, kk_box_grown(box, 4 * p->tolerance)}});
}

/* Only where a face turns away from the eye, or is edge-on, can it hide something. */
static bool can_hide(const projector *p, const kk_wire *wire) {
    if (wire->outline >> p->view & 1 || wire->side_count != 2) return true;
    if (wire->crease != KK_SHARP) return false;
    kk_vec3 point = kk_curve_point(&wire->span.curve, (wire->span.start + wire->span.end) / 2);
    double facing = 1;
    for (int i = 0; i < 2; i++) {
        const kk_surface *surface =
            &p->material->space->surfaces.at[wire->sides[i].surface].surface;
        facing *=
            kk_surface_normal(surface, point).at[p->view] * (wire->sides[i].reversed ? -1 : 1);
    }
    return facing < 0;
}

static void find_screens(projector *p, const kk_wires *wires) {
    kk_path path = {0};
    for (int i = 0; i < wires->count; i++) {
        kk_stroke stroke;
        if (!can_hide(p, &wires->at[i]) ||
            !kk_span_project(p->scratch, &wires->at[i].span, p->view, p->tolerance, &stroke))
            continue;
        if (stroke.shape == KK_LINE || stroke.shape == KK_ARC) {
            add_screen(p, stroke);
            continue;
        }
        path.count = 0;
        kk_stroke_flatten(p->scratch, &stroke, 3e-4 * kk_stroke_length(&stroke), &path);
        for (int k = 1; k < path.count; k++)
            add_screen(p, kk_stroke_line(path.at[k - 1], path.at[k], KK_VISIBLE));
    }
}

static void cut_at_screens(projector *p, const kk_span *span) {
    kk_box box = kk_span_box(span);
    kk_crossings *cuts = &p->cuts;
    cuts->count = 0;
    for (int i = 0; i < p->screens.count; i++) {
        const screen *s = &p->screens.at[i];
        if (!kk_boxes_meet(&box, &s->wall.box)) continue;
        int kept = cuts->count;
        kk_span_cross(p->scratch, span, &s->wall.surface, p->tolerance, cuts);
        for (int k = kept; k < cuts->count; k++)
            if (kk_box_holds(&s->wall.box, kk_curve_point(&span->curve, cuts->at[k].t)))
                cuts->at[kept++] = cuts->at[k];
        cuts->count = kept;
    }
    kk_work(p->pool->ctx, 4 * (int64_t)p->screens.count);
    KK_PUSH(p->scratch, *cuts, (kk_crossing){.t = span->end});
    kk_crossings_sort(cuts);
}

static bool is_clear(projector *p, kk_vec3 point) {
    kk_space_look(p->scratch, p->material->space, point, p->view, p->eye, &p->stretches);
    for (int i = 0; i < p->stretches.count; i++)
        if (p->material->at(p->material->data, &p->stretches.at[i].place) == KK_FILLED)
            return false;
    return true;
}

static kk_linetype linetype_at(projector *p, const kk_curve *curve, double t) {
    const kk_space *space = p->material->space;
    kk_fan fan;
    kk_fan_at(space, kk_curve_point(curve, t), kk_curve_tangent(curve, t), &fan);
    kk_vec3 offset = kk_sight_offset(space, fan.tangent, p->view), point = fan.point;
    point.at[p->view] += p->eye * kk_sight_margin(space, &fan, p->view);
    return is_clear(p, kk_add3(point, offset)) || is_clear(p, kk_sub3(point, offset)) ? KK_VISIBLE
                                                                                      : KK_HIDDEN;
}

static void emit(projector *p, const kk_span *run, kk_linetype linetype, kk_strokes *out) {
    kk_stroke stroke;
    if (!kk_span_project(p->pool, run, p->view, p->tolerance, &stroke)) return;
    stroke.linetype = linetype;
    KK_PUSH(p->pool, *out, stroke);
}

static void project_span(projector *p, const kk_span *span, kk_strokes *out) {
    kk_stroke whole;
    if (!kk_span_project(p->scratch, span, p->view, p->tolerance, &whole)) return;
    cut_at_screens(p, span);
    kk_span run = {span->curve, span->start, span->start};
    kk_linetype current = KK_VISIBLE;
    double least = (span->end - span->start) * 8 * p->tolerance / kk_stroke_length(&whole);
    for (int i = 0; i < p->cuts.count; i++) {
        double end = p->cuts.at[i].t;
        bool is_first = run.end == span->start;
        if (end - run.end < least && !(is_first && end == span->end)) continue;
        kk_linetype next = linetype_at(p, &span->curve, run.end + KK_OFF_CENTRE * (end - run.end));
        if (!is_first && next != current) {
            emit(p, &run, current, out);
            run.start = run.end;
        }
        current = next;
        run.end = end;
    }
    run.end = span->end;
    emit(p, &run, current, out);
}

kk_projection kk_project(kk_pool *pool, const kk_material *material, const kk_wires *wires,
                         int view, int eye) {
    projector p = {.pool = pool,
                   .scratch = kk_scratch(pool->ctx),
                   .material = material,
                   .tolerance = material->space->tolerance,
                   .view = view,
                   .eye = eye};
    kk_projection projection = {.eye = eye};
    find_screens(&p, wires);
    for (int i = 0; i < wires->count; i++) {
        const kk_wire *wire = &wires->at[i];
        bool is_line = wire->crease == KK_SHARP || wire->outline >> view & 1;
        project_span(&p, &wire->span, is_line ? &projection.lines : &projection.optional);
    }
    kk_pool_free(p.scratch);
    return projection;
}
