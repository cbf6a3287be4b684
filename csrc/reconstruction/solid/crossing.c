#include "solid/crossing.h"

#include "base/sort.h"

typedef struct {
    kk_pool *pool;
    const kk_span *span;
    const kk_surface *surface;
    double tolerance;
    kk_crossings *found;
} meeting;

/* The distance to the surface at one parameter, and its rate of change per unit length. */
typedef struct {
    double t, distance, rate;
} knot;

static knot knot_at(const meeting *m, double t) {
    kk_vec3 point = kk_curve_point(&m->span->curve, t);
    kk_vec3 normal = kk_surface_normal(m->surface, point);
    return (knot){t, kk_surface_distance(m->surface, point),
                  kk_dot3(normal, kk_curve_tangent(&m->span->curve, t))};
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
    double enough = of_rate ? 1e-11 : 1e-5 * m->tolerance;
    for (int round = 0; round < 60; round++) {
        knot next = knot_at(m, (a.t * at_b - b.t * at_a) / (at_b - at_a));
        double value = of_rate ? next.rate : next.distance;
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
        if (!w->is_on || fabs(here.rate) < fabs(w->turn.rate)) w->turn = here;
        w->is_on = true;
        return;
    }
    if (w->was_clear && (here.distance < 0) != (w->clear.distance < 0)) {
        knot zero = find_zero(m, w->clear, here, false);
        record(m, zero.t, kk_max(fabs(zero.rate), 1e-12));
    } else if (w->was_clear && w->is_on) {
        record(m, w->turn.t, 0);
    }
    *w = (walk){.clear = here, .was_clear = true};
}

static int piece_count(const meeting *m) {
    const kk_span *span = m->span;
    if (span->curve.kind == KK_TRACED) return (int)ceil((span->end - span->start) / 2);
    if (span->curve.kind == KK_ROUND) return (int)ceil((span->end - span->start) * 2.5);
    return m->surface->kind == KK_TORUS ? 24 : 1; /* the other distances are convex on a line */
}

static void by_walking(const meeting *m) {
    const kk_span *span = m->span;
    int pieces = piece_count(m);
    walk w = {0};
    knot last = knot_at(m, span->start);
    visit(m, &w, last);
    for (int i = 1; i <= pieces; i++) {
        knot here = knot_at(m, span->start + (span->end - span->start) * i / pieces);
        bool lies_on = fabs(last.distance) <= m->tolerance && fabs(here.distance) <= m->tolerance &&
                       fabs(last.rate) + fabs(here.rate) < 1e-4;
        bool turns_away = last.distance * last.rate > 0 && here.distance * here.rate < 0 &&
                          kk_min(fabs(last.distance), fabs(here.distance)) > m->tolerance &&
                          last.distance * here.distance > 0;
        if (last.rate * here.rate < 0 && !lies_on && !turns_away)
            visit(m, &w, find_zero(m, last, here, true));
        visit(m, &w, here);
        last = here;
    }
    kk_work(m->pool->ctx, (span->curve.kind == KK_TRACED ? 200 : 50) * (int64_t)pieces);
}

void kk_span_cross(kk_pool *pool, const kk_span *span, const kk_surface *surface, double tolerance,
                   kk_crossings *crossings) {
    meeting m = {pool, span, surface, tolerance, crossings};
    if (surface->kind != KK_PLANE || span->curve.kind == KK_TRACED) {
        by_walking(&m);
    } else if (span->curve.kind == KK_STRAIGHT) {
        line_and_plane(&m);
    } else {
        round_and_plane(&m);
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
