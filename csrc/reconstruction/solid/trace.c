#include "solid/trace.h"

#include "solid/crossing.h"

enum { MERIDIANS = 16, MOST_STEPS = 4000 };
static const double MOST_TURN = 0.12; /* radians per step */

typedef KK_LIST(kk_vec3) polyline;

typedef struct {
    kk_pool *pool;
    kk_surface on[2];
    kk_box region;
    double tolerance, longest_step;
    polyline seeds, nodes; /* at a node the surfaces touch, and branches cross */
} tracer;

kk_span kk_span_circle(kk_vec3 centre, int axis, double radius) {
    kk_curve circle = {.kind = KK_ROUND,
                       .origin = centre,
                       .major = kk_scale3(kk_axis_vector((axis + 1) % 3), radius),
                       .minor = kk_scale3(kk_axis_vector((axis + 2) % 3), radius)};
    return (kk_span){circle, 0, 2 * KK_PI};
}

kk_vec3 kk_radial(int axis, double angle) {
    return kk_step3(kk_scale3(kk_axis_vector((axis + 1) % 3), cos(angle)),
                    kk_axis_vector((axis + 2) % 3), sin(angle));
}

kk_span kk_meridian(const kk_surface *surface, kk_vec3 outward, kk_box box) {
    int axis = surface->axis;
    kk_vec3 up = kk_axis_vector(axis);
    double low = box.low.at[axis] - surface->origin.at[axis];
    double high = box.high.at[axis] - surface->origin.at[axis];
    kk_curve curve = {.kind = KK_STRAIGHT, .origin = surface->origin, .major = up};
    if (surface->kind == KK_CYLINDER) {
        curve.origin = kk_step3(surface->origin, outward, surface->radius);
        return (kk_span){curve, low, high};
    }
    if (surface->kind == KK_CONE) {
        double stretch = hypot(1, surface->slope);
        curve.major = kk_unit3(kk_step3(up, outward, surface->slope));
        if (surface->slope > 0) return (kk_span){curve, kk_max(low, 0) * stretch, high * stretch};
        return (kk_span){curve, low * stretch, kk_min(high, 0) * stretch};
    }
    curve = (kk_curve){.kind = KK_ROUND,
                       .origin = kk_step3(surface->origin, outward, surface->ring),
                       .major = kk_scale3(outward, surface->radius),
                       .minor = kk_scale3(up, surface->radius)};
    return (kk_span){curve, 0, 2 * KK_PI};
}

/* The whole revolution over the box's height. A curve closes inside it or leaves by an end. */
static kk_box revolution_box(const kk_surface *surface, kk_box box) {
    int axis = surface->axis;
    double base = surface->origin.at[axis], reach = surface->ring + surface->radius;
    if (surface->kind == KK_CONE)
        reach = kk_max(surface->slope * (box.low.at[axis] - base),
                       surface->slope * (box.high.at[axis] - base));
    kk_box whole = kk_box_grown((kk_box){surface->origin, surface->origin}, 1.01 * reach);
    if (surface->kind == KK_CYLINDER || surface->kind == KK_CONE) {
        whole.low.at[axis] = box.low.at[axis];
        whole.high.at[axis] = box.high.at[axis];
    }
    return whole;
}

/* `before` gives the sense, and the direction too where the surfaces are nearly tangent. */
static kk_vec3 heading(const tracer *t, kk_vec3 point, kk_vec3 before) {
    kk_vec3 along =
        kk_cross3(kk_surface_normal(&t->on[0], point), kk_surface_normal(&t->on[1], point));
    if (kk_length3(along) < 2e-3) return before;
    return kk_unit3(kk_dot3(along, before) < 0 ? kk_scale3(along, -1) : along);
}

static bool passes(kk_vec3 from, kk_vec3 to, kk_vec3 point) {
    kk_vec3 chord = kk_sub3(to, from);
    double along = kk_dot3(kk_sub3(point, from), chord) / kk_dot3(chord, chord);
    return along > -0.01 && along <= 1.01 &&
           kk_distance3(point, kk_lerp3(from, to, along)) < MOST_TURN / 4 * kk_length3(chord);
}

/* The node that the next step would reach. Near it the surfaces place the curve poorly, so a branch
 * goes straight there and ends. */
static const kk_vec3 *node_ahead(const tracer *t, kk_vec3 point, kk_vec3 direction, double step) {
    for (int i = 0; i < t->nodes.count; i++) {
        kk_vec3 way = kk_sub3(t->nodes.at[i], point);
        double distance = kk_length3(way);
        bool is_beside = distance < 8 * sqrt(t->tolerance * t->longest_step);
        if (kk_dot3(way, direction) > (is_beside ? 0.7 : 0.995) * distance &&
            (is_beside || distance < 1.3 * step))
            return &t->nodes.at[i];
    }
    return NULL;
}

/* Extends the line, which holds its seed, until it leaves the region. True if it closes instead. */
static bool march(const tracer *t, polyline *line, kk_vec3 direction) {
    kk_vec3 seed = line->at[0], point = seed;
    double step = t->longest_step / 4;
    for (int round = 0; round < MOST_STEPS && step > 4 * t->tolerance; round++) {
        const kk_vec3 *node = node_ahead(t, point, direction, step);
        if (node) {
            KK_PUSH(t->pool, *line, *node);
            return false;
        }
        kk_vec3 aim = kk_step3(point, direction, step), next = kk_settle(t->on, aim);
        kk_vec3 turned = heading(t, next, direction);
        double turn = kk_max(kk_distance3(turned, direction), 2 * kk_distance3(aim, next) / step);
        kk_work(t->pool->ctx, 100);
        if (!(turn <= MOST_TURN)) {
            step *= 0.55;
            continue;
        }
        bool closes = line->count > 3 && passes(point, next, seed);
        KK_PUSH(t->pool, *line, closes ? seed : next);
        if (closes || !kk_box_holds(&t->region, next)) return closes;
        point = next;
        direction = turned;
        if (turn < 0.6 * MOST_TURN) step = kk_min(1.5 * step, t->longest_step);
    }
    return false;
}

static bool is_traced(const kk_spans *spans, int first, kk_vec3 point) {
    for (int s = first; s < spans->count; s++) {
        const kk_curve *curve = &spans->at[s].curve;
        for (int i = 1; i < curve->point_count; i++)
            if (passes(curve->points[i - 1], curve->points[i], point)) return true;
    }
    return false;
}

static void follow(const tracer *t, kk_vec3 seed, kk_spans *spans) {
    kk_vec3 direction = heading(t, seed, kk_v3(0, 0, 0));
    if (kk_length3(direction) == 0) return;
    polyline ahead = {0}, whole = {0};
    KK_PUSH(t->pool, ahead, seed);
    KK_PUSH(t->pool, whole, seed);
    if (!march(t, &ahead, direction)) march(t, &whole, kk_scale3(direction, -1));
    for (int i = 0, j = whole.count - 1; i < j; i++, j--) {
        kk_vec3 swapped = whole.at[i];
        whole.at[i] = whole.at[j];
        whole.at[j] = swapped;
    }
    for (int i = 1; i < ahead.count; i++) KK_PUSH(t->pool, whole, ahead.at[i]);
    kk_curve curve = {.kind = KK_TRACED,
                      .points = whole.at,
                      .point_count = whole.count,
                      .on = {t->on[0], t->on[1]}};
    if (whole.count > 1) KK_PUSH(t->pool, *spans, (kk_span){curve, 0, whole.count - 1});
}

static void seed_along(tracer *t, kk_span guide, int other) {
    kk_crossings crossings = {0};
    if (guide.start < guide.end)
        kk_span_cross(t->pool, &guide, &t->on[other], t->tolerance, &crossings);
    for (int i = 0; i < crossings.count; i++) {
        kk_vec3 point = kk_curve_point(&guide.curve, crossings.at[i].t);
        double sine = kk_length3(
            kk_cross3(kk_surface_normal(&t->on[0], point), kk_surface_normal(&t->on[1], point)));
        if (crossings.at[i].steepness > 0 && sine > 0.02) KK_PUSH(t->pool, t->seeds, point);
        if (crossings.at[i].steepness == 0 && sine < 1e-3) KK_PUSH(t->pool, t->nodes, point);
    }
    kk_free(t->pool, crossings.at);
}

/* Starts a circle off the planes of symmetry, where crossings tend to be. */
static kk_span off_symmetry(kk_span circle) {
    return (kk_span){circle.curve, 0.3, 0.3 + 2 * KK_PI};
}

static kk_span parallel_through(const kk_surface *surface, kk_vec3 point) {
    kk_vec3 centre = surface->origin;
    centre.at[surface->axis] = point.at[surface->axis];
    return off_symmetry(kk_span_circle(centre, surface->axis, kk_distance3(centre, point)));
}

static void seed_from(tracer *t, int which) {
    const kk_surface *surface = &t->on[which];
    if (surface->kind == KK_PLANE) return;
    kk_span meridian = {0};
    for (int i = 0; i < MERIDIANS; i++) {
        meridian =
            kk_meridian(surface, kk_radial(surface->axis, 2 * KK_PI * i / MERIDIANS), t->region);
        if (meridian.curve.kind == KK_ROUND) meridian = off_symmetry(meridian);
        seed_along(t, meridian, 1 - which);
    }
    for (int i = 0; i <= 4 && meridian.start < meridian.end; i++) {
        double at = meridian.start + (meridian.end - meridian.start) * i / 4;
        seed_along(t, parallel_through(surface, kk_curve_point(&meridian.curve, at)), 1 - which);
    }
}

void kk_trace_meeting(kk_pool *pool, const kk_surface *curved, const kk_surface *other, kk_box box,
                      double tolerance, kk_spans *spans) {
    tracer t = {.pool = pool,
                .on = {*curved, *other},
                .region = revolution_box(curved, box),
                .tolerance = tolerance,
                .longest_step = kk_distance3(box.low, box.high) / 6};
    seed_from(&t, 0);
    seed_from(&t, 1);
    t.region = kk_box_grown(t.region, tolerance);
    int first = spans->count;
    for (int i = 0; i < t.seeds.count; i++)
        if (kk_box_holds(&t.region, t.seeds.at[i]) && !is_traced(spans, first, t.seeds.at[i]))
            follow(&t, t.seeds.at[i], spans);
}
