/* Marching: a step along the cross product of the normals, then Newton's method back onto both
 * surfaces. That product keeps its sense along a branch, so a step that lands on another is seen
 * and halved. It vanishes at a node, where the surfaces touch: branches slow down there, and end.
 */
#include "solid/trace.h"

#include "solid/crossing.h"
#include "solid/generator.h"
#include "solid/touch.h"

enum { MERIDIANS = 16, PARALLELS = 4, RING = 16 };
static const double MOST_TURN = 0.12; /* radians per step */
static const double MARGIN = 0.003;   /* around a surface's box, as a share of its diagonal */
/* A branch runs straight into a node once the sliver beside it is thinner than so many tolerances.
 */
static const double SLIVER = 16;
static const double SHALLOW = 0.4; /* a sine from which a node is sought */

typedef KK_LIST(kk_vec3) polyline;

typedef struct {
    kk_pool *pool;
    kk_surface on[2];
    kk_box region;
    kk_vec2 heights; /* of the box, on the first surface */
    double tolerance, longest_step;
    polyline seeds;
    polyline touches, nodes; /* where the surfaces face each other; and of those, where they meet */
    kk_spans shared;         /* curves of nodes */
    kk_crossings crossings;
} tracer;

/* A curve closes within the whole surface between the two heights, or leaves by an end. */
static bool is_in_region(const tracer *t, kk_vec3 point) {
    double height = kk_dot3(kk_sub3(point, t->on[0].origin), t->on[0].axis);
    return kk_box_holds(&t->region, point) &&
           (!kk_class_of(&t->on[0])->is_ruled ||
            (height >= t->heights.x - t->tolerance && height <= t->heights.y + t->tolerance));
}

/* As long as the sine of the angle between the surfaces. */
static kk_vec3 heading(const tracer *t, kk_vec3 point) {
    return kk_cross3(kk_surface_normal(&t->on[0], point), kk_surface_normal(&t->on[1], point));
}

static bool passes(kk_vec3 from, kk_vec3 to, kk_vec3 point) {
    kk_vec3 chord = kk_sub3(to, from);
    double along = kk_dot3(kk_sub3(point, from), chord) / kk_dot3(chord, chord);
    return along > -0.01 && along <= 1.01 &&
           kk_distance3(point, kk_lerp3(from, to, along)) < MOST_TURN / 4 * kk_length3(chord);
}

static double gap_at(const tracer *t, kk_vec3 point) {
    return kk_surface_distance(&t->on[1], kk_surface_nearest(&t->on[0], point));
}

static double node_reach(const tracer *t, kk_vec3 point) {
    return kk_min(t->longest_step, SLIVER * t->tolerance / kk_length3(heading(t, point)));
}

static const kk_vec3 *node_beside(const tracer *t, kk_vec3 point, kk_vec3 ahead) {
    const kk_vec3 *best = NULL;
    double least = t->nodes.count > 0 ? node_reach(t, point) : 0;
    for (int i = 0; i < t->nodes.count; i++) {
        kk_vec3 way = kk_sub3(t->nodes.at[i], point);
        if (kk_length3(way) >= least || kk_dot3(way, ahead) < 0) continue;
        least = kk_length3(way);
        best = &t->nodes.at[i];
    }
    return best;
}

/* True if a shared curve passes within reach, at `foot`. Rounding parts such a curve into two that
 * run beside it, and a branch that meets it would turn into one of those. */
static bool is_beside_shared(const tracer *t, kk_vec3 point, double reach, kk_vec3 *foot) {
    for (int i = 0; i < t->shared.count; i++) {
        const kk_span *span = &t->shared.at[i];
        *foot = kk_curve_point(&span->curve, kk_span_locate(span, point));
        if (kk_distance3(point, *foot) < reach) return true;
    }
    return false;
}

/* Notes the place near the point where the surfaces face each other, if it is new. */
static void seek_touch(tracer *t, kk_vec3 point, double reach) {
    /* A plane faces a cone only along a whole ruling, which is found in closed form. */
    kk_surface_kind other = t->on[1].kind;
    if (other == KK_HORIZON || (other == KK_PLANE && t->on[0].kind == KK_CONE)) return;
    kk_work(t->pool->ctx, 500);
    if (!kk_find_touch(t->on, reach, &point)) return;
    for (int i = 0; i < t->touches.count; i++)
        if (kk_distance3(t->touches.at[i], point) < sqrt(t->tolerance * t->longest_step)) return;
    KK_PUSH(t->pool, t->touches, point);
    kk_vec3 foot;
    if (fabs(gap_at(t, point)) <= t->tolerance &&
        !is_beside_shared(t, point, node_reach(t, point) / MERIDIANS, &foot))
        KK_PUSH(t->pool, t->nodes, point);
}

typedef enum { LEFT, CLOSED, AT_NODE } ending;

/* Extends the line, which holds its seed, with the heading (sense 1) or against it. */
static ending march(tracer *t, polyline *line, double sense) {
    kk_vec3 seed = line->at[0], point = seed, direction = kk_scale3(heading(t, seed), sense);
    kk_vec3 first = direction;
    double step = t->longest_step / 4;
    while (step > t->tolerance) {
        double sine = kk_length3(direction);
        kk_vec3 aim = kk_step3(point, direction, step / sine), next = kk_settle(t->on, aim, step);
        kk_vec3 turned = kk_scale3(heading(t, next), sense);
        double turn = kk_max(kk_distance3(kk_unit3(turned), kk_unit3(direction)),
                             2 * kk_distance3(aim, next) / step);
        double change = fabs(log2(kk_length3(turned) / sine));
        kk_work(t->pool->ctx, 150);
        if (!(turn <= MOST_TURN && change <= 1 && fabs(gap_at(t, next)) < t->tolerance)) {
            step *= 0.55;
            if (change > 1 && sine * step < SLIVER * t->tolerance)
                seek_touch(t, point, t->longest_step);
        } else if (line->count > 3 && passes(point, next, seed) && kk_dot3(turned, first) > 0) {
            if (kk_distance3(point, seed) < step / 4) line->count--;
            KK_PUSH(t->pool, *line, seed);
            return CLOSED;
        } else {
            kk_check_limit(t->pool->ctx, KK_LIMIT_TRIANGLES, line->count, "points on a curve");
            KK_PUSH(t->pool, *line, point = next);
            if (!is_in_region(t, next)) return LEFT;
            direction = turned;
            if (turn < 0.6 * MOST_TURN && change < 0.5) step = kk_min(1.5 * step, t->longest_step);
        }
        const kk_vec3 *node = node_beside(t, point, direction);
        kk_vec3 foot;
        if (!node && t->shared.count > 0 &&
            is_beside_shared(t, point, node_reach(t, point), &foot)) {
            node = node_beside(t, foot, kk_v3(0, 0, 0));
            if (!node || kk_distance3(*node, foot) > kk_distance3(point, foot)) {
                KK_PUSH(t->pool, t->nodes, foot);
                node = &foot;
            }
        }
        if (node) {
            KK_PUSH(t->pool, *line, *node);
            return AT_NODE;
        }
    }
    return LEFT;
}

static bool is_traced(const tracer *t, const kk_spans *spans, int first, kk_vec3 point) {
    kk_vec3 along = heading(t, point);
    for (int s = first; s < spans->count; s++) {
        const kk_vec3 *at = spans->at[s].curve.points;
        for (int i = 1; i < spans->at[s].curve.point_count; i++)
            if (passes(at[i - 1], at[i], point) && kk_dot3(along, kk_sub3(at[i], at[i - 1])) > 0)
                return true;
    }
    return false;
}

/* True if the surfaces cross there clearly enough to give a branch its direction. */
static bool is_sure(const tracer *t, kk_vec3 seed) {
    for (int i = 0; i < 2; i++)
        if (kk_class_of(&t->on[i])->is_turned && t->on[i].kind != KK_SPHERE &&
            kk_surface_flatten(&t->on[i], seed).x < SLIVER * t->tolerance)
            return false; /* an apex */
    kk_vec3 foot;
    return kk_length3(heading(t, seed)) * t->longest_step > SLIVER * t->tolerance &&
           !is_beside_shared(t, seed, node_reach(t, seed), &foot) &&
           fabs(gap_at(t, seed)) < t->tolerance / SLIVER && !node_beside(t, seed, kk_v3(0, 0, 0));
}

static void follow(tracer *t, kk_vec3 seed, kk_spans *spans) {
    polyline ahead = {0}, whole = {0};
    KK_PUSH(t->pool, ahead, seed);
    KK_PUSH(t->pool, whole, seed);
    ending last = march(t, &ahead, 1), first = last == CLOSED ? CLOSED : march(t, &whole, -1);
    for (int i = 0, j = whole.count - 1; i < j; i++, j--) {
        kk_vec3 swapped = whole.at[i];
        whole.at[i] = whole.at[j];
        whole.at[j] = swapped;
    }
    for (int i = 1; i < ahead.count; i++) KK_PUSH(t->pool, whole, ahead.at[i]);
    kk_curve curve = {.kind = KK_TRACED,
                      .points = whole.at,
                      .point_count = whole.count,
                      .has_node = {first == AT_NODE, last == AT_NODE},
                      .on = {t->on[0], t->on[1]}};
    if (whole.count > 1) KK_PUSH(t->pool, *spans, (kk_span){curve, 0, whole.count - 1});
}

static void seed_along(tracer *t, kk_span guide, int other) {
    t->crossings.count = 0;
    if (guide.start < guide.end)
        kk_span_cross(t->pool, &guide, &t->on[other], t->tolerance, &t->crossings);
    for (int i = 0; i < t->crossings.count; i++) {
        kk_vec3 point = kk_curve_point(&guide.curve, t->crossings.at[i].t);
        if (kk_length3(heading(t, point)) < SHALLOW) seek_touch(t, point, t->longest_step);
        if (t->crossings.at[i].steepness > 0) KK_PUSH(t->pool, t->seeds, point);
    }
}

/* By halving, on the first surface. */
static void seed_between(tracer *t, kk_vec3 a, kk_vec3 b) {
    enum { HALVINGS = 12 };
    double at_a = gap_at(t, a);
    kk_work(t->pool->ctx, 60);
    if (at_a * gap_at(t, b) >= 0) return;
    double reach = kk_distance3(a, b);
    for (int round = 0; round < HALVINGS; round++) {
        kk_vec3 middle = kk_lerp3(a, b, 0.5);
        *(gap_at(t, middle) * at_a > 0 ? &a : &b) = middle;
    }
    KK_PUSH(t->pool, t->seeds, kk_settle(t->on, kk_surface_nearest(&t->on[0], a), reach));
}

/* A loop may be too small for any guide to cross. It then lies round a touch, or leaves a node. */
static void seed_around(tracer *t, kk_vec3 touch) {
    kk_vec3 normal = kk_surface_normal(&t->on[0], touch), u = kk_perp3(normal);
    kk_vec3 v = kk_cross3(normal, u), inner = touch;
    double centre = gap_at(t, touch);
    bool is_node = fabs(centre) <= t->tolerance;
    double least = 4 * sqrt(t->tolerance * t->longest_step);
    for (int ring = 0; ldexp(least, ring) < t->longest_step; ring++) {
        double radius = ldexp(least, ring);
        kk_vec3 last = kk_step3(touch, u, radius);
        for (int i = 1; i <= RING && is_node; i++) {
            double angle = 2 * KK_PI * i / RING;
            kk_vec3 next =
                kk_step3(kk_step3(touch, u, radius * cos(angle)), v, radius * sin(angle));
            seed_between(t, last, next);
            last = next;
        }
        if (!is_node) seed_between(t, inner, last);
        inner = last;
    }
}

/* Starts a circle off the planes of symmetry, where crossings tend to be. */
static kk_span off_symmetry(kk_span span) {
    if (span.curve.kind != KK_ROUND || span.end - span.start < 2 * KK_PI) return span;
    return (kk_span){span.curve, 0.3, 0.3 + 2 * KK_PI};
}

static void seek_touches_along(tracer *t, const kk_span *guide, int other) {
    enum { TRIES = 6 };
    if (guide->start >= guide->end) return;
    double reach = kk_box_diagonal(t->region) / TRIES;
    for (int i = 0; i < TRIES; i++) {
        kk_vec3 point = kk_span_point(guide, (i + 0.5) / TRIES);
        if (fabs(kk_surface_distance(&t->on[other], point)) < reach / 2 &&
            kk_length3(heading(t, point)) < 2 * SHALLOW)
            seek_touch(t, point, reach);
    }
}

static void seed_from_turned(tracer *t, int which, kk_vec2 heights) {
    const kk_surface *s = &t->on[which];
    kk_span meridian = {0};
    for (int i = 0; i < MERIDIANS; i++) {
        double angle = 2 * KK_PI * i / MERIDIANS;
        kk_vec3 outward = kk_surface_vector(s, kk_v3(cos(angle), sin(angle), 0));
        meridian = off_symmetry(kk_meridian(s, outward, heights));
        seed_along(t, meridian, 1 - which);
        if (i % 2 == 0) seek_touches_along(t, &meridian, 1 - which);
    }
    int count = s->profile ? MERIDIANS : PARALLELS;
    for (int i = 0; i <= count && meridian.start < meridian.end; i++)
        seed_along(t, off_symmetry(kk_parallel(s, kk_span_point(&meridian, (double)i / count))),
                   1 - which);
}

static void seed_from_extrusion(tracer *t, int which, kk_vec2 heights) {
    const kk_surface *s = &t->on[which];
    kk_span section = {0};
    for (int i = 0; i <= PARALLELS; i++) {
        double height = heights.x + (heights.y - heights.x) * i / PARALLELS;
        kk_surface level = kk_plane(kk_step3(s->origin, s->axis, height), s->axis);
        section = kk_cross_section(s, &level);
        seed_along(t, off_symmetry(section), 1 - which);
    }
    for (int i = 0; i <= MERIDIANS; i++)
        seed_along(t, kk_ruling(s, kk_span_point(&section, (double)i / MERIDIANS), heights),
                   1 - which);
}

static void seed_from(tracer *t, int which) {
    const kk_surface *s = &t->on[which];
    kk_vec2 heights = which == 0 ? t->heights : kk_surface_heights(s, t->region);
    if (s->kind == KK_EXTRUSION) seed_from_extrusion(t, which, heights);
    if (kk_class_of(s)->is_turned) seed_from_turned(t, which, heights);
}

void kk_trace_meeting(kk_pool *pool, const kk_surface *curved, const kk_surface *other, kk_box box,
                      double tolerance, kk_spans *spans, int first) {
    tracer t = {.pool = pool,
                .on = {*curved, *other},
                .heights = kk_surface_heights(curved, box),
                .tolerance = tolerance,
                .longest_step = kk_box_diagonal(box) / 6};
    t.region = kk_surface_box(curved, t.heights);
    t.region = kk_box_grown(t.region, MARGIN * kk_box_diagonal(t.region));
    for (; first < spans->count; first++) KK_PUSH(pool, t.shared, spans->at[first]);
    seed_from(&t, 0);
    seed_from(&t, 1);
    for (int i = 0, count = t.touches.count; i < count; i++)
        if (fabs(gap_at(&t, t.touches.at[i])) < t.longest_step / MERIDIANS)
            seed_around(&t, t.touches.at[i]);
    for (int i = 0; i < t.seeds.count; i++) {
        kk_vec3 seed = t.seeds.at[i];
        if (is_sure(&t, seed) && is_in_region(&t, seed) && !is_traced(&t, spans, first, seed))
            follow(&t, seed, spans);
    }
}
