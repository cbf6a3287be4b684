#include "solid/crossing.h"

#include "base/sort.h"

static const double LEVEL = 1e-11; /* a rate that is only rounding */

typedef struct {
    kk_pool *pool;
    const kk_span *span;
    const kk_surface *surface;
    double tolerance;
    kk_crossings *found;
} meeting;

/* The distance to the surface at one parameter, and its rate of change per unit length. */
typedef struct {
    double t, distance;
    kk_vec3 point, normal;
    double rate; /* NaN until it is needed */
} knot;

static knot knot_at(const meeting *m, double t) {
    knot made = {.t = t, .point = kk_curve_point(&m->span->curve, t), .rate = NAN};
    made.distance = kk_surface_measure(m->surface, made.point, &made.normal);
    return made;
}

static double rate_at(const meeting *m, knot *k) {
    if (isnan(k->rate))
        k->rate = kk_dot3(k->normal, kk_curve_heading(&m->span->curve, k->t, k->point));
    return k->rate;
}

static void record(const meeting *m, double t, double steepness) {
    if (t > m->span->start && t < m->span->end)
        KK_PUSH(m->pool, *m->found, (kk_crossing){t, fabs(steepness), m->surface});
}

static void line_and_plane(const meeting *m) {
    const kk_span *span = m->span;
    double rate = kk_dot3(m->surface->normal, span->curve.major);
    if (fabs(rate) * (span->end - span->start) > m->tolerance)
        record(m, -kk_surface_distance(m->surface, span->curve.origin) / rate, rate);
}

static void record_angle(const meeting *m, double angle, double steepness) {
    record(m, angle - 2 * KK_PI * floor((angle - m->span->start) / (2 * KK_PI)), steepness);
}

static void round_and_plane(const meeting *m) {
    const kk_curve *curve = &m->span->curve;
    kk_vec3 normal = m->surface->normal;
    kk_vec2 swing = kk_v2(kk_dot3(normal, curve->major), kk_dot3(normal, curve->minor));
    double reach = kk_length2(swing), centre = kk_surface_distance(m->surface, curve->origin);
    if (reach <= m->tolerance || fabs(centre) > reach + m->tolerance) return;
    double highest = atan2(swing.y, swing.x);
    if (fabs(centre) >= reach - m->tolerance) {
        record_angle(m, centre < 0 ? highest : highest + KK_PI, 0);
        return;
    }
    double half = acos(-centre / reach);
    double steepness = sqrt(reach * reach - centre * centre) / kk_length3(curve->major);
    record_angle(m, highest - half, steepness);
    record_angle(m, highest + half, steepness);
}

/* The zero of the distance, or of its rate, between two knots of opposite sign (Illinois rule). */
static knot find_zero(const meeting *m, knot a, knot b, bool of_rate) {
    double at_a = of_rate ? a.rate : a.distance, at_b = of_rate ? b.rate : b.distance;
    double enough = of_rate ? LEVEL : 1e-5 * m->tolerance;
    for (int round = 0; round < 60; round++) {
        knot next = knot_at(m, (a.t * at_b - b.t * at_a) / (at_b - at_a));
        double value = of_rate ? rate_at(m, &next) : next.distance;
        if (fabs(value) <= enough || next.t == b.t) return next;
        if ((value < 0) == (at_b < 0)) {
            at_a /= 2;
        } else {
            a = b;
            at_a = at_b;
        }
        b = next;
        at_b = value;
    }
    return b;
}

/* The state of a walk over knots between which the distance is monotone. */
typedef struct {
    knot clear, turn; /* the last knot off the surface; the flattest one on it since then */
    bool was_clear, is_on;
} walk;

static void visit(const meeting *m, walk *w, knot here) {
    if (fabs(here.distance) <= m->tolerance) {
        if (!w->is_on || fabs(rate_at(m, &here)) < fabs(rate_at(m, &w->turn))) w->turn = here;
        w->is_on = true;
        return;
    }
    if (w->was_clear && (here.distance < 0) != (w->clear.distance < 0)) {
        knot zero = find_zero(m, w->clear, here, false);
        record(m, zero.t, kk_max(fabs(rate_at(m, &zero)), 1e-12));
    } else if (w->is_on && (w->was_clear || fabs(rate_at(m, &w->turn)) <= LEVEL)) {
        record(m, w->turn.t, 0);
    }
    *w = (walk){.clear = here, .was_clear = true};
}

/* So many that the distance turns back once at most in each. */
static int piece_count(const meeting *m) {
    enum { ACROSS = 24 }; /* on a line across the whole of a surface that is not convex */
    const kk_span *span = m->span;
    const kk_surface *s = m->surface;
    double run = span->end - span->start, pieces = 1;
    if (kk_curve_is_free(&span->curve)) pieces = run / 2;
    if (span->curve.kind == KK_ROUND) pieces = run * 2.5;
    if (s->kind < KK_TORUS) return (int)ceil(pieces);
    double length = kk_distance3(kk_span_point(span, 0), kk_span_point(span, 0.5)) +
                    kk_distance3(kk_span_point(span, 0.5), kk_span_point(span, 1));
    double size = s->profile ? kk_rect_diagonal(s->profile->rect) : 2 * (s->ring + s->radius);
    double detail = s->profile ? kk_max(ACROSS, kk_profile_end(s->profile) / 4.0) : ACROSS;
    return (int)ceil(kk_max(pieces, detail * kk_min(length / size, 2)));
}

/* A true distance changes no faster than the curve runs. Those to a profile or a horizon may. */
static bool is_metric(const kk_surface *surface) { return surface->kind <= KK_TORUS; }

/* True if the curve may turn back between two knots, near the surface or beyond it. */
static bool may_graze(const meeting *m, knot *a, knot *b) {
    const double most_arc = 1.25; /* in chords, for a piece that turns by two radians at most */
    double near = fabs(a->distance), far = fabs(b->distance);
    bool is_one_side = a->distance * b->distance > 0 && kk_min(near, far) > m->tolerance;
    if (is_one_side && is_metric(m->surface) &&
        near + far > most_arc * kk_distance3(a->point, b->point) + 2 * m->tolerance)
        return false;
    if (rate_at(m, a) * rate_at(m, b) >= 0) return false;
    if (is_one_side) return a->distance * a->rate < 0;
    return kk_max(near, far) > m->tolerance || fabs(a->rate) + fabs(b->rate) >= 1e-4;
}

/* True for a line or a circle that plainly keeps clear of the surface, or keeps its distance. */
static bool stays_aside(const meeting *m) {
    const kk_curve *curve = &m->span->curve;
    const kk_surface *s = m->surface;
    if (kk_curve_is_free(curve) || !is_metric(s)) return false;
    if (curve->kind == KK_STRAIGHT) {
        return (s->kind == KK_CYLINDER && kk_length3(kk_cross3(s->axis, curve->major)) == 0) ||
               fabs(kk_surface_distance(s, kk_span_point(m->span, 0.5))) >
                   (m->span->end - m->span->start) / 2 + m->tolerance;
    }
    double radius = kk_length3(curve->major), other = kk_length3(curve->minor);
    if (fabs(kk_surface_distance(s, curve->origin)) > kk_max(radius, other) + m->tolerance)
        return true;
    return radius == other && kk_dot3(s->axis, curve->major) == 0 &&
           kk_dot3(s->axis, curve->minor) == 0 && kk_surface_flatten(s, curve->origin).x == 0;
}

static void by_walking(const meeting *m) {
    const kk_span *span = m->span;
    int pieces = piece_count(m);
    kk_work(m->pool->ctx, (span->curve.kind == KK_TRACED ? 200 : 50) * (int64_t)pieces);
    if (stays_aside(m)) return;
    kk_work(m->pool->ctx, 3 * (int64_t)pieces * kk_surface_work(m->surface));
    double step = (span->end - span->start) / pieces;
    walk w = {0};
    knot last = knot_at(m, span->start);
    visit(m, &w, last);
    for (int i = 1; i <= pieces; i++) {
        double t = span->start + (span->end - span->start) * i / pieces;
        /* The points of a traced curve at whole parameters are known. */
        if (span->curve.kind == KK_TRACED && step >= 1 && i < pieces) t = round(t);
        knot here = knot_at(m, t);
        if (may_graze(m, &last, &here)) visit(m, &w, find_zero(m, last, here, true));
        visit(m, &w, here);
        last = here;
    }
    /* The span may end, as it may start, before it is clear of a surface that it has touched. */
    if (w.was_clear && w.is_on && fabs(rate_at(m, &w.turn)) <= LEVEL) record(m, w.turn.t, 0);
}

void kk_span_cross(kk_pool *pool, const kk_span *span, const kk_surface *surface, double tolerance,
                   kk_crossings *crossings) {
    meeting m = {pool, span, surface, tolerance, crossings};
    if (surface->kind != KK_PLANE || kk_curve_is_free(&span->curve)) {
        by_walking(&m);
    } else if (span->curve.kind == KK_STRAIGHT) {
        line_and_plane(&m);
    } else {
        round_and_plane(&m);
    }
}

/* The roots of a x^2 + 2 b x + c, by the form that loses no digits. */
static int quadratic_roots(double a, double b, double c, double roots[2]) {
    double square = b * b - a * c;
    if (square <= 0) return 0;
    double q = -(b + copysign(sqrt(square), b));
    roots[0] = c / q;
    roots[1] = a != 0 ? q / a : INFINITY;
    return 2;
}

/* A cylinder, a cone or a sphere is |p|^2 - k h^2 = r^2, with p and h taken from its origin. */
static void pierce_quadric(const meeting *m) {
    const kk_surface *s = m->surface;
    kk_vec3 along = m->span->curve.major, offset = kk_sub3(m->span->curve.origin, s->origin);
    double k = s->kind == KK_SPHERE ? 0 : 1 + s->slope * s->slope, roots[2];
    double rise = kk_dot3(along, s->axis), height = kk_dot3(offset, s->axis);
    int count = quadratic_roots(
        1 - k * rise * rise, kk_dot3(offset, along) - k * height * rise,
        kk_dot3(offset, offset) - k * height * height - s->radius * s->radius, roots);
    for (int i = 0; i < count; i++)
        if (s->slope * (height + rise * roots[i]) >= 0) record(m, roots[i], 1);
}

void kk_surface_pierce(kk_pool *pool, const kk_surface *surface, const kk_span *line,
                       double tolerance, kk_crossings *crossings) {
    meeting m = {pool, line, surface, tolerance / 4, crossings};
    if (surface->kind == KK_PLANE) {
        line_and_plane(&m);
    } else if (kk_class_of(surface)->is_drawn &&
               fabs(kk_dot3(surface->axis, line->curve.major)) == 1) {
        return;
    } else if (surface->kind < KK_TORUS) {
        pierce_quadric(&m);
    } else if (2 * fabs(kk_surface_distance(surface, kk_span_point(line, 0.5))) <
               line->end - line->start) {
        by_walking(&m);
    }
}

static int by_parameter(const void *left, const void *right) {
    const kk_crossing *a = left, *b = right;
    if (a->t != b->t) return a->t < b->t ? -1 : 1;
    return (a->steepness < b->steepness) - (a->steepness > b->steepness);
}

void kk_crossings_sort(kk_crossings *crossings) {
    kk_sort(crossings->at, crossings->count, sizeof *crossings->at, by_parameter);
}
