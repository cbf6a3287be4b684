/* Hidden-line removal after Appel: a curve can pass out of sight only where it goes behind a
 * horizon, so it is cut there, and one look decides each piece. */
#include "solid/project.h"

#include "solid/crossing.h"
#include "solid/fan.h"
#include "solid/section.h"
#include "solid/span_view.h"

/* How far the chords of a horizon that is no line or arc may stray, as a share of its length. */
static const double SCREEN_CHORD = 3e-4;

typedef struct {
    kk_pool *pool, *scratch;
    const kk_solid *solid;
    kk_locator *locator;
    kk_sight sight;
    kk_surface plane; /* of the cut, facing the viewer */
    double tolerance;
    kk_strokes horizons;
    kk_patches screens; /* the horizons, drawn out along the view */
    kk_box_tree tree;   /* of the screens */
    kk_int_list near;
    kk_crossings cuts;
} projector;

static void add_horizon(projector *p, const kk_span *span) {
    kk_stroke stroke;
    if (kk_span_project(p->scratch, span, p->sight.axis, p->tolerance, &stroke))
        KK_PUSH(p->scratch, p->horizons, stroke);
}

static void add_screen(projector *p, kk_stroke stroke) {
    int view = p->sight.axis;
    kk_vec2 low, high;
    kk_stroke_bounds(&stroke, &low, &high);
    kk_box box = {kk_view_lift(view, low, p->solid->brep.box.low.at[view]),
                  kk_view_lift(view, high, p->solid->brep.box.high.at[view])};
    kk_surface wall =
        kk_cylinder(kk_view_lift(view, stroke.centre, 0), kk_axis_vector(view), stroke.radius);
    if (stroke.shape == KK_LINE)
        wall = kk_plane(kk_view_lift(view, stroke.from, 0),
                        kk_view_lift(view, kk_perp2(kk_sub2(stroke.to, stroke.from)), 0));
    KK_PUSH(p->scratch, p->screens, (kk_patch){wall, kk_box_grown(box, 4 * p->tolerance)});
}

static void raise_screens(projector *p) {
    kk_path path = {0};
    kk_strokes_merge(p->scratch, &p->horizons, p->tolerance);
    for (int i = 0; i < p->horizons.count; i++) {
        const kk_stroke *stroke = &p->horizons.at[i];
        if (stroke->shape == KK_LINE || stroke->shape == KK_ARC) {
            add_screen(p, *stroke);
            continue;
        }
        path.count = 0;
        kk_stroke_flatten(p->scratch, stroke, SCREEN_CHORD * kk_stroke_length(stroke), &path);
        for (int k = 1; k < path.count; k++)
            add_screen(p, kk_stroke_line(path.at[k - 1], path.at[k], KK_VISIBLE));
    }
    p->tree = kk_patches_tree(p->scratch, &p->screens);
}

static void cut_at_screens(projector *p, const kk_span *span) {
    kk_crossings *cuts = &p->cuts;
    cuts->count = 0;
    kk_box_tree_search(p->scratch, &p->tree, kk_span_box(span), &p->near);
    for (int i = 0; i < p->near.count; i++) {
        const kk_patch *screen = &p->screens.at[p->near.at[i]];
        int kept = cuts->count;
        kk_span_cross(p->scratch, span, &screen->surface, p->tolerance, cuts);
        for (int k = kept; k < cuts->count; k++)
            if (kk_box_holds(&screen->box, kk_curve_point(&span->curve, cuts->at[k].t)))
                cuts->at[kept++] = cuts->at[k];
        cuts->count = kept;
    }
    KK_PUSH(p->scratch, *cuts, (kk_crossing){.t = span->end});
    kk_crossings_sort(cuts);
}

static bool is_clear(projector *p, kk_vec3 point) {
    kk_sight sight = p->sight;
    double reach = sight.is_cut ? -kk_surface_distance(&p->plane, point) - p->tolerance : INFINITY;
    return reach <= 0 || !kk_locator_is_blocked(p->locator, point, sight.axis, sight.eye, reach);
}

static kk_linetype linetype_at(projector *p, const kk_wire *wire, double t) {
    const kk_curve *curve = &wire->span.curve;
    int axis = p->sight.axis;
    kk_vec3 point = kk_curve_point(curve, t), normals[KK_WIRE_SIDES];
    kk_vec3 offset = kk_sight_offset(p->tolerance, kk_curve_tangent(curve, t), axis);
    for (int i = 0; i < wire->side_count; i++)
        normals[i] =
            kk_surface_normal(&p->solid->surfaces.at[wire->sides[i].surface].surface, point);
    point.at[axis] += p->sight.eye * kk_sight_margin(p->tolerance, normals, wire->side_count, axis);
    return is_clear(p, kk_add3(point, offset)) || is_clear(p, kk_sub3(point, offset)) ? KK_VISIBLE
                                                                                      : KK_HIDDEN;
}

static void emit(projector *p, const kk_span *run, kk_linetype linetype, kk_strokes *out) {
    kk_stroke stroke;
    if (!kk_span_project(p->pool, run, p->sight.axis, p->tolerance, &stroke)) return;
    stroke.linetype = linetype;
    KK_PUSH(p->pool, *out, stroke);
}

static void project_wire(projector *p, const kk_wire *wire, kk_strokes *out) {
    const kk_span *span = &wire->span;
    kk_stroke whole;
    if (!kk_span_project(p->scratch, span, p->sight.axis, p->tolerance, &whole)) return;
    cut_at_screens(p, span);
    kk_span run = {span->curve, span->start, span->start};
    kk_linetype current = KK_VISIBLE;
    double least = (span->end - span->start) * 8 * p->tolerance / kk_stroke_length(&whole);
    for (int i = 0; i < p->cuts.count; i++) {
        double end = p->cuts.at[i].t;
        bool is_first = run.end == span->start;
        if (end - run.end < least && !(is_first && end == span->end)) continue;
        kk_linetype next = linetype_at(p, wire, run.end + KK_OFF_CENTRE * (end - run.end));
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

/* Of the wires in the plane only tangent edges stay, since the rim has the others that show. */
static kk_wires wires_behind(projector *p) {
    kk_wires kept = {0};
    for (int i = 0; i < p->solid->wires.count; i++) {
        const kk_wire *whole = &p->solid->wires.at[i];
        kk_wire piece = *whole;
        p->cuts.count = 0;
        kk_span_cross(p->scratch, &whole->span, &p->plane, p->tolerance, &p->cuts);
        KK_PUSH(p->scratch, p->cuts, (kk_crossing){.t = whole->span.end});
        kk_crossings_sort(&p->cuts);
        for (int k = 0; k < p->cuts.count; k++) {
            piece.span.end = p->cuts.at[k].t;
            double height =
                kk_surface_distance(&p->plane, kk_span_point(&piece.span, KK_OFF_CENTRE));
            bool is_tangent = piece.crease != KK_SHARP && !(piece.outline >> p->sight.axis & 1);
            if (height < (is_tangent ? p->tolerance : -p->tolerance))
                KK_PUSH(p->scratch, kept, piece);
            piece.span.start = piece.span.end;
        }
    }
    return kept;
}

static void add_rim(projector *p, kk_projection *projection) {
    kk_spans rim = kk_section_rim(p->scratch, p->solid, p->locator, &p->plane);
    for (int i = 0; i < rim.count; i++) emit(p, &rim.at[i], KK_VISIBLE, &projection->rim);
    for (int i = 0; i < projection->rim.count; i++) {
        KK_PUSH(p->pool, projection->lines, projection->rim.at[i]);
        KK_PUSH(p->scratch, p->horizons, projection->rim.at[i]);
    }
}

static kk_projection project(kk_pool *pool, const kk_solid *solid, kk_sight sight) {
    kk_vec3 axis = kk_axis_vector(sight.axis);
    projector p = {.pool = pool,
                   .scratch = kk_scratch(pool->ctx),
                   .solid = solid,
                   .sight = sight,
                   .plane = kk_plane(kk_scale3(axis, sight.depth), kk_scale3(axis, sight.eye)),
                   .tolerance = solid->tolerance};
    p.locator = kk_locator_new(p.scratch, &solid->brep);
    kk_projection projection = {.tolerance = solid->tolerance};
    kk_wires wires = sight.is_cut ? wires_behind(&p) : solid->wires;
    if (sight.is_cut) add_rim(&p, &projection);
    for (int i = 0; i < wires.count; i++)
        if (wires.at[i].horizon >> sight.axis & 1) add_horizon(&p, &wires.at[i].span);
    raise_screens(&p);
    for (int i = 0; i < wires.count; i++) {
        const kk_wire *wire = &wires.at[i];
        if (wire->side_count == 0) continue;
        bool is_line = wire->crease == KK_SHARP || wire->outline >> sight.axis & 1;
        project_wire(&p, wire, is_line ? &projection.lines : &projection.optional);
    }
    kk_pool_free(p.scratch);
    return projection;
}

kk_projection kk_solid_project(kk_pool *pool, const kk_solid *solid, kk_sight sight) {
    if (sight.is_cut) return project(pool, solid, sight);
    const kk_projection **kept = &solid->sights->from[sight.axis][sight.eye > 0];
    if (!*kept) {
        kk_pool *own = kk_scratch(pool->ctx);
        kk_projection made = project(own, solid, sight);
        *kept = KK_COPY(own, kk_projection, &made, 1);
        kk_pool_move(own, solid->sights->pool);
    }
    return **kept;
}

kk_strokes kk_projection_lines(kk_pool *pool, const kk_projection *projection) {
    const kk_strokes *pieces = &projection->lines;
    kk_strokes lines = {KK_COPY(pool, kk_stroke, pieces->at, pieces->count), pieces->count,
                        pieces->count};
    kk_strokes_merge(pool, &lines, 3 * projection->tolerance);
    return lines;
}
