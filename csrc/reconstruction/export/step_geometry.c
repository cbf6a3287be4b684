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

static int add_line(kk_step_file *file, const kk_edge *edge) {
    int start = kk_step_point(file, kk_curve_point(&edge->curve, edge->start));
    int step = kk_step_record(file, "VECTOR('',%#,1.)", add_direction(file, edge->curve.major));
    return kk_step_record(file, "LINE('',%#,%#)", start, step);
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
            if (fabs(kk_surface_distance(&curve->on[i], point)) > tolerance) return false;
        }
    }
    return true;
}

/* Cubic pieces with a continuous derivative, as a B-spline whose inner knots are double. */
typedef struct {
    kk_step_file *file;
    kk_pool *pool;
    kk_int_list poles, multiplicities;
    kk_real_list knots;
} hermite;

static hermite hermite_from(kk_step_file *file, kk_vec3 start) {
    hermite h = {.file = file, .pool = kk_scratch(file->text.pool->ctx)};
    KK_PUSH(h.pool, h.poles, kk_step_point(file, start));
    KK_PUSH(h.pool, h.knots, 0);
    KK_PUSH(h.pool, h.multiplicities, 4);
    return h;
}

/* The tangents are derivatives by a parameter that grows by `reach`. */
static void add_piece(hermite *h, knot a, knot b, double reach) {
    KK_PUSH(h->pool, h->poles, kk_step_point(h->file, kk_step3(a.point, a.tangent, reach / 3)));
    KK_PUSH(h->pool, h->poles, kk_step_point(h->file, kk_step3(b.point, b.tangent, -reach / 3)));
    KK_PUSH(h->pool, h->knots, h->knots.at[h->knots.count - 1] + reach);
    KK_PUSH(h->pool, h->multiplicities, 2);
}

static int end_hermite(hermite *h, kk_vec3 end, bool is_closed) {
    KK_PUSH(h->pool, h->poles, kk_step_point(h->file, end));
    h->multiplicities.at[h->multiplicities.count - 1] = 4;
    int record = kk_step_record(
        h->file, "B_SPLINE_CURVE_WITH_KNOTS('',3,%L,.UNSPECIFIED.,%b,.F.,\n%I,\n%R,.UNSPECIFIED.)",
        &h->poles, is_closed, &h->multiplicities, &h->knots);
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
static int add_spline(kk_step_file *file, const kk_curve *curve, double start, double end) {
    const double scrap = 1e-3;
    knot at = spline_knot(curve, start);
    hermite h = hermite_from(file, at.point);
    for (int station = (int)(start + scrap) + 1; start < end; station++) {
        start = station < end - scrap ? station : end;
        knot next = spline_knot(curve, start);
        add_piece(&h, at, next, next.t - at.t);
        at = next;
    }
    return end_hermite(&h, at.point, false);
}

/* Through points and tangents of the curve. */
static int add_traced(kk_step_file *file, const kk_edge *edge, double tolerance) {
    knot at = knot_at(&edge->curve, edge->start);
    double span = edge->end - edge->start, step = span / 4;
    hermite h = hermite_from(file, at.point);
    while (at.t < edge->end) {
        knot next = knot_at(&edge->curve, at.t + 1.2 * step < edge->end ? at.t + step : edge->end);
        if (step > span / 2048 && !cubic_fits(&edge->curve, at, next, tolerance)) {
            step *= 0.6;
            continue;
        }
        add_piece(&h, at, next, kk_max(reach_between(at, next), 1e-3 * tolerance));
        at = next;
        step = kk_min(1.3 * step, span / 4);
    }
    return end_hermite(&h, at.point, edge->from == edge->to);
}

int kk_step_curve(kk_step_file *file, const kk_brep *brep, const kk_edge *edge) {
    if (edge->curve.kind == KK_STRAIGHT) return add_line(file, edge);
    if (edge->curve.kind == KK_ROUND) return add_conic(file, &edge->curve);
    if (edge->curve.kind == KK_SPLINE)
        return add_spline(file, &edge->curve, edge->start, edge->end);
    return add_traced(file, edge, 1e-8 * kk_distance3(brep->box.low, brep->box.high));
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
    if (!kk_stroke_is_round(ellipse)) return add_spline(file, &span.curve, range.x, range.y);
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
