#include "export/step_geometry.h"

#include "solid/generator.h"

int kk_step_point(kk_step_file *file, kk_vec3 point) {
    return kk_step_record(file, "CARTESIAN_POINT('',(%r,%r,%r))", point.x, point.y, point.z);
}

static int add_direction(kk_step_file *file, kk_vec3 direction) {
    kk_vec3 unit = kk_unit3(direction);
    return kk_step_record(file, "DIRECTION('',(%r,%r,%r))", unit.x, unit.y, unit.z);
}

int kk_step_placement(kk_step_file *file, kk_vec3 origin, kk_vec3 z, kk_vec3 x) {
    int place = kk_step_point(file, origin);
    int axis = add_direction(file, z);
    int reference = add_direction(file, x);
    return kk_step_record(file, "AXIS2_PLACEMENT_3D('',%#,%#,%#)", place, axis, reference);
}

/* An edge, and how far its vertices are from the ends of its curve. Readers cope badly with the
 * least such gap, so each curve is written through its vertices. */
typedef struct {
    kk_span span;
    kk_vec3 vertices[2], misses[2];
    bool is_exact;
} stretch;

static stretch stretch_of(const kk_brep *brep, const kk_edge *edge) {
    const double rounding = KK_EXACT * kk_box_diagonal(brep->box);
    stretch s = {kk_edge_span(edge),
                 {brep->vertices.at[edge->from], brep->vertices.at[edge->to]},
                 .is_exact = true};
    for (int end = 0; end < 2; end++) {
        if (kk_distance3(s.vertices[end], kk_span_point(&s.span, end)) <= rounding) continue;
        kk_span near = kk_edge_span(edge); /* a third of it, and as much beyond if it goes on */
        double third = (edge->end - edge->start) / 3, at = end ? edge->end : edge->start;
        double beyond = kk_curve_is_free(&edge->curve) ? 0 : third;
        near.start = at - (end ? third : beyond);
        near.end = at + (end ? beyond : third);
        double t = kk_span_locate(&near, s.vertices[end]);
        if (t > near.start && t < near.end) *(end ? &s.span.end : &s.span.start) = t;
        s.misses[end] = kk_sub3(s.vertices[end], kk_span_point(&s.span, end));
        s.is_exact &= kk_length3(s.misses[end]) <= rounding;
    }
    return s;
}

static int add_line(kk_step_file *file, const stretch *s) {
    kk_vec3 way = s->is_exact ? s->span.curve.major : kk_sub3(s->vertices[1], s->vertices[0]);
    int start = kk_step_point(file, s->vertices[0]);
    int step = kk_step_record(file, "VECTOR('',%#,1.)", add_direction(file, way));
    return kk_step_record(file, "LINE('',%#,%#)", start, step);
}

/* By the least turn, and the scale, that take `from` to `to`. */
static kk_vec3 carried(kk_vec3 vector, kk_vec3 from, kk_vec3 to) {
    kk_vec3 mirrors[] = {kk_unit3(from), kk_unit3(kk_add3(kk_unit3(from), kk_unit3(to)))};
    for (int i = 0; i < 2; i++)
        vector = kk_step3(vector, mirrors[i], -2 * kk_dot3(vector, mirrors[i]));
    return kk_scale3(vector, kk_length3(to) / kk_length3(from));
}

/* One that is nearly closed is only shifted, since a turn about its ends would swing it far. */
static kk_curve conic_through(const stretch *s) {
    kk_curve curve = s->span.curve;
    if (s->is_exact) return curve;
    kk_vec3 start = kk_span_point(&s->span, 0), from = kk_sub3(kk_span_point(&s->span, 1), start);
    kk_vec3 to = kk_sub3(s->vertices[1], s->vertices[0]), centre = kk_sub3(curve.origin, start);
    if (4 * kk_length3(from) > kk_distance3(start, kk_span_point(&s->span, 0.5)) &&
        kk_length3(to) > 0) {
        centre = carried(centre, from, to);
        curve.major = carried(curve.major, from, to);
        curve.minor = carried(curve.minor, from, to);
    }
    curve.origin = kk_add3(s->vertices[0], centre);
    return curve;
}

static int add_conic(kk_step_file *file, const kk_curve *curve) {
    double a = kk_length3(curve->major), b = kk_length3(curve->minor);
    int place = kk_step_placement(file, curve->origin, kk_cross3(curve->major, curve->minor),
                                  a >= b ? curve->major : curve->minor);
    if (fabs(a - b) < 1e-12 * a) return kk_step_record(file, "CIRCLE('',%#,%r)", place, a);
    return kk_step_record(file, "ELLIPSE('',%#,%r,%r)", place, kk_max(a, b), kk_min(a, b));
}

typedef struct {
    double t;
    kk_vec3 point, tangent;
} knot;

static knot knot_at(const kk_curve *curve, double t) {
    return (knot){t, kk_curve_point(curve, t), kk_curve_tangent(curve, t)};
}

/* The length of a circular arc with these ends. */
static double reach_between(knot a, knot b) {
    double bend = kk_distance3(a.tangent, b.tangent);
    return kk_distance3(a.point, b.point) * (1 + bend * bend / 16);
}

static bool cubic_fits(const kk_curve *curve, knot a, knot b, double tolerance) {
    if (kk_dot3(a.tangent, b.tangent) < 0.9) return false;
    double reach = reach_between(a, b);
    for (int quarter = 1; quarter < 4; quarter++) {
        double s = quarter / 4.0, r = 1 - s;
        kk_vec3 point = kk_lerp3(a.point, b.point, s * s * (3 - 2 * s));
        point = kk_step3(point, a.tangent, reach * s * r * r);
        point = kk_step3(point, b.tangent, -reach * s * s * r);
        for (int i = 0; i < 2; i++) {
            /* Beside a node, the curve itself misses a surface. */
            double own = kk_max(fabs(kk_surface_distance(&curve->on[i], a.point)),
                                fabs(kk_surface_distance(&curve->on[i], b.point)));
            if (fabs(kk_surface_distance(&curve->on[i], point)) > tolerance + 2 * own) return false;
        }
    }
    return true;
}

/* Cubic pieces with a continuous derivative, as a B-spline whose inner knots are double. */
typedef struct {
    kk_pool *pool;
    KK_LIST(kk_vec3) poles;
    kk_real_list knots;
} hermite;

static hermite hermite_from(kk_context *ctx, kk_vec3 start) {
    hermite h = {.pool = kk_scratch(ctx)};
    KK_PUSH(h.pool, h.poles, start);
    KK_PUSH(h.pool, h.knots, 0);
    return h;
}

/* The tangents are derivatives by a parameter that grows by `reach`. */
static void add_piece(hermite *h, knot a, knot b, double reach) {
    KK_PUSH(h->pool, h->poles, kk_step3(a.point, a.tangent, reach / 3));
    KK_PUSH(h->pool, h->poles, kk_step3(b.point, b.tangent, -reach / 3));
    KK_PUSH(h->pool, h->knots, h->knots.at[h->knots.count - 1] + reach);
}

/* The whole curve shares what its ends miss sideways. What they lack in length is added there. */
static void bend_to_vertices(hermite *h, const stretch *s) {
    const double *knots = h->knots.at;
    int last = h->poles.count - 1;
    kk_vec3 aside[] = {kk_flattened(s->misses[0], kk_curve_tangent(&s->span.curve, s->span.start)),
                       kk_flattened(s->misses[1], kk_curve_tangent(&s->span.curve, s->span.end))};
    for (int i = 1; i < last; i++) {
        double u = (2 * knots[i / 2] + knots[i % 2 ? i / 2 + 1 : i / 2 - 1]) / 3;
        h->poles.at[i] =
            kk_add3(h->poles.at[i], kk_lerp3(aside[0], aside[1], u / knots[h->knots.count - 1]));
    }
    h->poles.at[0] = s->vertices[0];
    h->poles.at[last] = s->vertices[1];
}

static int end_hermite(kk_step_file *file, hermite *h, bool is_closed) {
    kk_int_list poles = {0}, multiplicities = {0};
    for (int i = 0; i < h->poles.count; i++)
        KK_PUSH(h->pool, poles, kk_step_point(file, h->poles.at[i]));
    for (int i = 0; i < h->knots.count; i++)
        KK_PUSH(h->pool, multiplicities, i == 0 || i == h->knots.count - 1 ? 4 : 2);
    int record = kk_step_record(
        file, "B_SPLINE_CURVE_WITH_KNOTS('',3,%L,.UNSPECIFIED.,%b,.F.,\n%I,\n%R,.UNSPECIFIED.)",
        &poles, is_closed, &multiplicities, &h->knots);
    kk_pool_free(h->pool);
    return record;
}

/* Its `t` is the profile's u. */
static knot spline_knot(const kk_curve *curve, double t) {
    kk_station at = kk_profile_at(curve->profile, t);
    return (knot){at.u, kk_curve_point(curve, t),
                  kk_step3(kk_scale3(curve->major, at.slope.x), curve->minor, at.slope.y)};
}

/* The profile's own pieces, less any scrap at an end. */
static hermite spline_pieces(kk_context *ctx, const kk_span *span) {
    const double scrap = 1e-3;
    double start = span->start;
    knot at = spline_knot(&span->curve, start);
    hermite h = hermite_from(ctx, at.point);
    for (int station = (int)(start + scrap) + 1; start < span->end; station++) {
        start = station < span->end - scrap ? station : span->end;
        knot next = spline_knot(&span->curve, start);
        add_piece(&h, at, next, next.t - at.t);
        at = next;
    }
    KK_PUSH(h.pool, h.poles, at.point);
    return h;
}

/* Through points and tangents of the curve. */
static hermite traced_pieces(kk_context *ctx, const kk_span *span, double tolerance) {
    knot at = knot_at(&span->curve, span->start);
    double run = span->end - span->start, step = run / 4;
    hermite h = hermite_from(ctx, at.point);
    while (at.t < span->end) {
        knot next = knot_at(&span->curve, at.t + 1.2 * step < span->end ? at.t + step : span->end);
        if (step > run / 2048 && !cubic_fits(&span->curve, at, next, tolerance)) {
            step *= 0.6;
            continue;
        }
        add_piece(&h, at, next, kk_max(reach_between(at, next), 1e-3 * tolerance));
        at = next;
        step = kk_min(1.3 * step, run / 4);
    }
    KK_PUSH(h.pool, h.poles, at.point);
    return h;
}

int kk_step_curve(kk_step_file *file, const kk_brep *brep, const kk_edge *edge) {
    kk_context *ctx = file->text.pool->ctx;
    stretch s = stretch_of(brep, edge);
    if (edge->curve.kind == KK_STRAIGHT) return add_line(file, &s);
    if (edge->curve.kind == KK_ROUND) {
        kk_curve conic = conic_through(&s);
        return add_conic(file, &conic);
    }
    hermite h = edge->curve.kind == KK_SPLINE
                    ? spline_pieces(ctx, &s.span)
                    : traced_pieces(ctx, &s.span, 1e-8 * kk_box_diagonal(brep->box));
    bend_to_vertices(&h, &s);
    return end_hermite(file, &h, edge->from == edge->to);
}

/* How far the face's vertices reach from its surface's origin, along a direction. */
static double reach_of(const kk_brep *brep, const kk_face *face, kk_vec3 direction) {
    double reach = 0;
    for (int i = 0; i < face->loops.count; i++) {
        for (int k = 0; k < face->loops.at[i].count; k++) {
            kk_coedge use = face->loops.at[i].at[k];
            const kk_edge *edge = &brep->edges.at[use.edge];
            kk_vec3 point = brep->vertices.at[use.reversed ? edge->to : edge->from];
            reach = kk_max(reach, kk_dot3(kk_sub3(point, face->surface.origin), direction));
        }
    }
    return reach;
}

/* Placed at its wide end, as the apex of a slender cone is far away. */
static int add_cone(kk_step_file *file, const kk_brep *brep, const kk_face *face, kk_vec3 x) {
    const kk_surface *cone = &face->surface;
    kk_vec3 z = kk_scale3(cone->axis, cone->slope > 0 ? 1 : -1);
    double height = reach_of(brep, face, z);
    int place = kk_step_placement(file, kk_step3(cone->origin, z, height), z, x);
    return kk_step_record(file, "CONICAL_SURFACE('',%#,%r,%r)", place, height * fabs(cone->slope),
                          atan(fabs(cone->slope)));
}

/* The part of the profile in the face's sector. A revolution's is drawn on the side `x`. */
static int add_generator(kk_step_file *file, const kk_face *face, kk_vec3 x) {
    const kk_surface *s = &face->surface;
    const kk_stroke *ellipse = &s->profile->source;
    kk_vec3 y = s->kind == KK_EXTRUSION ? kk_cross3(s->axis, x) : s->axis;
    kk_span span = kk_span_profile(s->profile, s->origin, x, y);
    kk_vec2 range = kk_face_stations(face);
    if (!kk_stroke_is_round(ellipse)) {
        hermite h = spline_pieces(file->text.pool->ctx, &(kk_span){span.curve, range.x, range.y});
        return end_hermite(file, &h, false);
    }
    int conic = add_conic(file, &span.curve), ends[2];
    for (int i = 0; i < 2; i++) {
        kk_vec2 at = s->profile->stations.at[(int)(i ? range.y : range.x)].point;
        ends[i] = kk_step_point(file, kk_step3(kk_step3(s->origin, x, at.x), y, at.y));
    }
    return kk_step_record(file, "TRIMMED_CURVE('',%#,(%#),(%#),.T.,.CARTESIAN.)", conic, ends[0],
                          ends[1]);
}

static int add_extrusion(kk_step_file *file, const kk_face *face) {
    int curve = add_generator(file, face, face->surface.across);
    int step = kk_step_record(file, "VECTOR('',%#,1.)", add_direction(file, face->surface.axis));
    return kk_step_record(file, "SURFACE_OF_LINEAR_EXTRUSION('',%#,%#)", curve, step);
}

static int add_revolution(kk_step_file *file, const kk_face *face, kk_vec3 x) {
    int curve = add_generator(file, face, x), place = kk_step_point(file, face->surface.origin);
    int axis = kk_step_record(file, "AXIS1_PLACEMENT('',%#,%#)", place,
                              add_direction(file, face->surface.axis));
    return kk_step_record(file, "SURFACE_OF_REVOLUTION('',%#,%#)", curve, axis);
}

int kk_step_surface(kk_step_file *file, const kk_brep *brep, const kk_face *face) {
    const kk_surface *surface = &face->surface;
    if (surface->kind == KK_PLANE) {
        kk_vec3 x = kk_perp3(surface->normal);
        int place = kk_step_placement(file, surface->origin, surface->normal, x);
        return kk_step_record(file, "PLANE('',%#)", place);
    }
    if (surface->kind == KK_EXTRUSION) return add_extrusion(file, face);
    /* The turn starts opposite the face, so that readers need not cut it where the turn ends. */
    kk_vec3 x = kk_scale3(surface->across, face->sector & 1 ? -1 : 1);
    if (surface->kind == KK_REVOLUTION) return add_revolution(file, face, x);
    if (surface->kind == KK_CONE) return add_cone(file, brep, face, x);
    int place = kk_step_placement(file, surface->origin, surface->axis, x);
    if (surface->kind == KK_CYLINDER)
        return kk_step_record(file, "CYLINDRICAL_SURFACE('',%#,%r)", place, surface->radius);
    if (surface->kind == KK_SPHERE)
        return kk_step_record(file, "SPHERICAL_SURFACE('',%#,%r)", place, surface->radius);
    const char *pattern = surface->ring < surface->radius
                              ? "DEGENERATE_TOROIDAL_SURFACE('',%#,%r,%r,.T.)"
                              : "TOROIDAL_SURFACE('',%#,%r,%r)";
    return kk_step_record(file, pattern, place, surface->ring, surface->radius);
}
