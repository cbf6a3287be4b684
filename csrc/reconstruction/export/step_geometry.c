#include "export/step_geometry.h"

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

/* Cubic pieces through points and tangents of the curve, with a continuous derivative. */
static int add_spline(kk_step_file *file, const kk_edge *edge, double tolerance) {
    kk_pool *pool = kk_scratch(file->text.pool->ctx);
    kk_int_list poles = {0}, multiplicities = {0};
    kk_real_list knots = {0};
    knot at = knot_at(&edge->curve, edge->start);
    double span = edge->end - edge->start, step = span / 4;
    KK_PUSH(pool, poles, kk_step_point(file, at.point));
    KK_PUSH(pool, knots, 0);
    KK_PUSH(pool, multiplicities, 4);
    while (at.t < edge->end) {
        knot next = knot_at(&edge->curve, at.t + 1.2 * step < edge->end ? at.t + step : edge->end);
        if (step > span / 2048 && !cubic_fits(&edge->curve, at, next, tolerance)) {
            step *= 0.6;
            continue;
        }
        double reach = kk_max(reach_between(at, next), 1e-3 * tolerance);
        KK_PUSH(pool, poles, kk_step_point(file, kk_step3(at.point, at.tangent, reach / 3)));
        KK_PUSH(pool, poles, kk_step_point(file, kk_step3(next.point, next.tangent, -reach / 3)));
        KK_PUSH(pool, knots, knots.at[knots.count - 1] + reach);
        KK_PUSH(pool, multiplicities, next.t < edge->end ? 2 : 4);
        at = next;
        step = kk_min(1.3 * step, span / 4);
    }
    KK_PUSH(pool, poles, kk_step_point(file, at.point));
    int record = kk_step_record(
        file, "B_SPLINE_CURVE_WITH_KNOTS('',3,%L,.UNSPECIFIED.,%b,.F.,\n%I,\n%R,.UNSPECIFIED.)",
        &poles, edge->from == edge->to, &multiplicities, &knots);
    kk_pool_free(pool);
    return record;
}

int kk_step_curve(kk_step_file *file, const kk_brep *brep, const kk_edge *edge) {
    if (edge->curve.kind == KK_STRAIGHT) return add_line(file, edge);
    if (edge->curve.kind == KK_ROUND) return add_conic(file, &edge->curve);
    return add_spline(file, edge, 1e-8 * kk_distance3(brep->box.low, brep->box.high));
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
    kk_vec3 z = kk_scale3(kk_axis_vector(cone->axis), cone->slope > 0 ? 1 : -1);
    double height = reach_of(brep, face, z);
    int place = kk_step_placement(file, kk_step3(cone->origin, z, height), z, x);
    return kk_step_record(file, "CONICAL_SURFACE('',%#,%r,%r)", place, height * fabs(cone->slope),
                          atan(fabs(cone->slope)));
}

int kk_step_surface(kk_step_file *file, const kk_brep *brep, const kk_face *face) {
    const kk_surface *surface = &face->surface;
    if (surface->kind == KK_PLANE) {
        kk_vec3 x = kk_perp3(surface->normal);
        int place = kk_step_placement(file, surface->origin, surface->normal, x);
        return kk_step_record(file, "PLANE('',%#)", place);
    }
    /* The turn starts opposite the face, so that readers need not cut it where the turn ends. */
    kk_vec3 x = kk_scale3(kk_axis_vector(kk_seam_axis(surface)), face->sector & 1 ? -1 : 1);
    if (surface->kind == KK_CONE) return add_cone(file, brep, face, x);
    int place = kk_step_placement(file, surface->origin, kk_axis_vector(surface->axis), x);
    if (surface->kind == KK_CYLINDER)
        return kk_step_record(file, "CYLINDRICAL_SURFACE('',%#,%r)", place, surface->radius);
    if (surface->kind == KK_SPHERE)
        return kk_step_record(file, "SPHERICAL_SURFACE('',%#,%r)", place, surface->radius);
    const char *pattern = surface->ring < surface->radius
                              ? "DEGENERATE_TOROIDAL_SURFACE('',%#,%r,%r,.T.)"
                              : "TOROIDAL_SURFACE('',%#,%r,%r)";
    return kk_step_record(file, pattern, place, surface->ring, surface->radius);
}
