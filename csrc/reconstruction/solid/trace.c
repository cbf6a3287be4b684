#include "solid/trace.h"

#include "solid/crossing.h"
#include "solid/generator.h"

enum { MERIDIANS = 16, PARALLELS = 4, MOST_STEPS = 4000 };
static const double MOST_TURN = 0.12; /* radians per step */
static const double MARGIN = 0.003;   /* around a surface's box, as a share of its diagonal */

typedef KK_LIST(kk_vec3) polyline;

typedef struct {
    kk_pool *pool;
    kk_surface on[2];
    kk_box region;
    kk_vec2 heights; /* of the box, on the first surface */
    double tolerance, longest_step;
    polyline seeds, nodes; /* at a node the surfaces touch, and branches cross */
} tracer;

/* A curve closes within the whole surface between the two heights, or leaves by an end. */
static bool is_in_region(const tracer *t, kk_vec3 point) {
    double height = kk_dot3(kk_sub3(point, t->on[0].origin), t->on[0].axis);
    return kk_box_holds(&t->region, point) &&
           (!kk_class_of(&t->on[0])->is_ruled ||
            (height >= t->heights.x - t->tolerance && height <= t->heights.y + t->tolerance));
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
        if (closes || !is_in_region(t, next)) return closes;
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
static kk_span off_symmetry(kk_span span) {
    if (span.curve.kind != KK_ROUND || span.end - span.start < 2 * KK_PI) return span;
    return (kk_span){span.curve, 0.3, 0.3 + 2 * KK_PI};
}

static void seed_from_turned(tracer *t, int which, kk_vec2 heights) {
    const kk_surface *s = &t->on[which];
    kk_span meridian = {0};
    for (int i = 0; i < MERIDIANS; i++) {
        double angle = 2 * KK_PI * i / MERIDIANS;
        kk_vec3 outward = kk_surface_vector(s, kk_v3(cos(angle), sin(angle), 0));
        meridian = off_symmetry(kk_meridian(s, outward, heights));
        seed_along(t, meridian, 1 - which);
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
                      double tolerance, kk_spans *spans) {
    tracer t = {.pool = pool,
                .on = {*curved, *other},
                .heights = kk_surface_heights(curved, box),
                .tolerance = tolerance,
                .longest_step = kk_box_diagonal(box) / 6};
    t.region = kk_surface_box(curved, t.heights);
    t.region = kk_box_grown(t.region, MARGIN * kk_box_diagonal(t.region));
    seed_from(&t, 0);
    seed_from(&t, 1);
    int first = spans->count;
    for (int i = 0; i < t.seeds.count; i++)
        if (is_in_region(&t, t.seeds.at[i]) && !is_traced(spans, first, t.seeds.at[i]))
            follow(&t, t.seeds.at[i], spans);
}
