/* SPLINE, by control points or by fit points. Programs disagree on how a closed spline, its knots
 * and its weights are written, so each known habit is read as its authors meant it. */
#include "stroke/spline.h"

#include "dxf/entity.h"
#include "stroke/fit.h"
#include "stroke/rect.h"

enum { CLOSED = 1 | 2 /* or periodic */, KNOT = 40, WEIGHT = 41, CONTROL = 10, FIT_POINT = 11 };
/* Points this near, as a part of the curve's size, were meant to be one. */
#define SAME_POINT 1e-6

typedef struct {
    kk_dxf_entity *entity;
    kk_pool *pool;
    int degree;
    bool closed;
    kk_path controls;
    kk_real_list knots, weights; /* no weights, or one for each control point */
    const char *repair;          /* the last liberty that was taken */
} spline;

/* The points whose x has this code. They become flat, in the entity's plane, which is set here. */
static kk_path points_of(const spline *curve, int code) {
    kk_dxf_entity *entity = curve->entity;
    const kk_dxf_stream *stream = entity->stream;
    KK_LIST(kk_vec3) points = {0};
    bool level = true;
    for (int i = 0; i < stream->tags.count; i++) {
        const kk_dxf_tag *tag = &stream->tags.at[i];
        if (tag->code == code) KK_PUSH(curve->pool, points, kk_v3(kk_dxf_value(stream, tag), 0, 0));
        if (points.count == 0) continue;
        if (tag->code == code + 10) points.at[points.count - 1].y = kk_dxf_value(stream, tag);
        if (tag->code == code + 20) points.at[points.count - 1].z = kk_dxf_height(tag);
    }
    for (int i = 1; i < points.count; i++) level = level && points.at[i].z == points.at[0].z;
    entity->plane = KK_DXF_WORLD;
    if (level && points.count > 0) entity->plane.origin.z = points.at[0].z;
    if (!level && !kk_dxf_plane_through(points.at, points.count, &entity->plane)) {
        /* Along one line any plane will do; a twisted curve is seen from above. */
        kk_vec3 way = kk_sub3(points.at[points.count - 1], points.at[0]);
        kk_vec3 aside = kk_step3(points.at[0], kk_perp3(kk_unit3(way)), kk_length3(way));
        KK_PUSH(curve->pool, points, aside);
        entity->is_twisted = !kk_dxf_plane_through(points.at, points.count--, &entity->plane);
    }
    kk_path flat = {0};
    for (int i = 0; i < points.count; i++)
        KK_PUSH(curve->pool, flat, kk_dxf_flat(kk_dxf_resolve(&entity->plane, points.at[i])));
    return flat;
}

static kk_real_list values_of(const spline *curve, int code) {
    const kk_dxf_stream *stream = curve->entity->stream;
    kk_real_list values = {0};
    for (int i = 0; i < stream->tags.count; i++)
        if (stream->tags.at[i].code == code)
            KK_PUSH(curve->pool, values, kk_dxf_value(stream, &stream->tags.at[i]));
    return values;
}

/* A weight of 1 may be left out, where each of the others follows its own point. */
static bool spread_weights(spline *curve) {
    const kk_dxf_stream *stream = curve->entity->stream;
    bool weighed = true;
    curve->weights.count = 0;
    for (int i = 0; i < stream->tags.count; i++) {
        const kk_dxf_tag *tag = &stream->tags.at[i];
        if (tag->code == CONTROL) {
            KK_PUSH(curve->pool, curve->weights, 1);
            weighed = false;
        } else if (tag->code == WEIGHT) {
            if (weighed) return false;
            curve->weights.at[curve->weights.count - 1] = kk_dxf_value(stream, tag);
            weighed = true;
        }
    }
    return true;
}

static bool all_equal(kk_real_list values) {
    for (int i = 1; i < values.count; i++)
        if (values.at[i] != values.at[0]) return false;
    return true;
}

/* These two return what is wrong, or NULL. */
static const char *read_weights(spline *curve) {
    const double least = 1e-30; /* so that a product with a coordinate stays a normal number */
    curve->weights = values_of(curve, WEIGHT);
    bool even = all_equal(curve->weights);
    bool matched = curve->weights.count == curve->controls.count;
    if (even && curve->weights.count > 0 && curve->weights.at[0] < least) {
        curve->repair = "its weights are not above zero, and were taken as 1";
        curve->weights.count = 0;
    } else if (even && (curve->weights.count == 0 || curve->weights.at[0] == 1)) {
        curve->weights.count = 0;
    } else if (!matched && !spread_weights(curve)) {
        return "its weights do not match its control points";
    }
    for (int i = 0; i < curve->weights.count; i++) {
        if (curve->weights.at[i] == -1) curve->weights.at[i] = 1; /* a mark for "none" */
        if (curve->weights.at[i] < least) return "a weight is not above zero";
    }
    return NULL;
}

static bool coincide(const spline *curve, kk_vec2 a, kk_vec2 b) {
    kk_rect box = kk_rect_of_points(curve->controls.at, curve->controls.count);
    return kk_distance2(a, b) <= SAME_POINT * kk_rect_diagonal(box);
}

static bool is_wrapped(const spline *curve) {
    const kk_vec2 *at = curve->controls.at;
    int last = curve->controls.count - curve->degree;
    for (int i = 0; i < curve->degree; i++)
        if (!coincide(curve, at[i], at[last + i])) return false;
    return true;
}

/* A periodic spline repeats its first points at its end. */
static void wrap_controls(spline *curve) {
    for (int i = 0; i < curve->degree; i++) {
        KK_PUSH(curve->pool, curve->controls, curve->controls.at[i]);
        if (curve->weights.count > 0) KK_PUSH(curve->pool, curve->weights, curve->weights.at[i]);
    }
}

static void make_even_knots(spline *curve, bool periodic) {
    if (periodic && !is_wrapped(curve)) wrap_controls(curve);
    int count = curve->controls.count;
    curve->knots.count = 0;
    for (int i = 0; i <= count + curve->degree; i++)
        KK_PUSH(curve->pool, curve->knots, periodic ? i : kk_clamp(i, curve->degree, count));
}

/* From the knots of one period, with both its ends. */
static void repeat_knots(spline *curve) {
    kk_real_list period = curve->knots;
    int spans = period.count - 1;
    curve->knots = (kk_real_list){0};
    for (int i = -curve->degree; i <= spans + curve->degree; i++) {
        int turns = i < 0 ? -1 : i > spans;
        KK_PUSH(curve->pool, curve->knots,
                period.at[i - turns * spans] + turns * (period.at[spans] - period.at[0]));
    }
}

/* Pinned at both ends, and evenly spaced between. */
static bool has_open_knots(const spline *curve) {
    const double *knots = curve->knots.at;
    int first = curve->degree, last = curve->controls.count;
    double step = (knots[last] - knots[first]) / (last - first);
    for (int i = 0; i < curve->knots.count; i++) {
        double even = knots[first] + step * (kk_clamp(i, first, last) - first);
        if (fabs(knots[i] - even) > 1e-3 * step) return false; /* they are often rounded */
    }
    return true;
}

static const char *read_knots(spline *curve) {
    curve->knots = values_of(curve, KNOT);
    int count = curve->controls.count, given = curve->knots.count, due = count + curve->degree + 1;
    for (int i = 1; i < given; i++)
        if (curve->knots.at[i] < curve->knots.at[i - 1]) return "its knots are out of order";
    bool gaping = curve->closed && count > 2 &&
                  !coincide(curve, curve->controls.at[0], curve->controls.at[count - 1]);
    if (given == 0) {
        make_even_knots(curve, gaping);
    } else if (given == due) {
        if (!gaping || !has_open_knots(curve)) return NULL;
        make_even_knots(curve, true); /* as LibreCAD drew it */
        curve->repair = "it is marked as closed but has the knots of an open one, and was closed";
    } else if (curve->closed && (given == count + 1 || given == due + curve->degree)) {
        if (given == count + 1) repeat_knots(curve);
        wrap_controls(curve);
        curve->repair = "its knots do not match its control points, and were taken as periodic";
    } else if (given == due - 2) { /* openNURBS leaves out the two that have no effect */
        kk_real_list inner = curve->knots;
        curve->knots = (kk_real_list){0};
        for (int i = -1; i <= given; i++)
            KK_PUSH(curve->pool, curve->knots, inner.at[(int)kk_clamp(i, 0, given - 1)]);
        curve->repair = "it lacks two knots, which were taken as the first and the last";
    } else {
        return "its knots do not match its control points";
    }
    return NULL;
}

static const char *add_by_controls(spline *curve) {
    kk_dxf_entity *entity = curve->entity;
    curve->controls = points_of(curve, CONTROL);
    if (curve->controls.count < 2) return "it has too few points";
    double degree = kk_min(kk_dxf_real(entity->stream, 71, 3), curve->controls.count - 1);
    if (degree < 1 || degree > KK_SPLINE_DEGREE) return "its degree is out of range";
    curve->degree = (int)degree;
    const char *problem = read_weights(curve);
    if (!problem) problem = read_knots(curve);
    if (problem) return problem;
    kk_nurbs nurbs = {curve->degree, curve->controls.count, curve->controls.at,
                      curve->weights.count ? curve->weights.at : NULL, curve->knots.at};
    kk_strokes pieces = {0};
    kk_nurbs_strokes(entity->document->pool, &nurbs, &pieces);
    if (pieces.count == 0) return "its knots span nothing";
    if (curve->closed && !coincide(curve, pieces.at[0].from, pieces.at[pieces.count - 1].to))
        curve->repair = "it is marked as closed, but its ends do not meet";
    for (int i = 0; i < pieces.count; i++) kk_dxf_add_stroke(entity, pieces.at[i]);
    kk_free(entity->document->pool, pieces.at);
    return NULL;
}

static void drop_repeats(kk_path *points, double gap) {
    int kept = 1;
    for (int i = 1; i < points->count; i++)
        if (kk_distance2(points->at[i], points->at[kept - 1]) > gap)
            points->at[kept++] = points->at[i];
    points->count = kept;
}

static kk_vec2 tangent_of(const kk_dxf_entity *entity, int code) {
    return kk_unit2(
        kk_dxf_flat(kk_dxf_resolve(&entity->plane, kk_dxf_point(entity->stream, code))));
}

/* Fit points that lie on one circle or ellipse were meant as that. False if there are too few. */
static bool add_by_fit_points(const spline *curve) {
    kk_dxf_entity *entity = curve->entity;
    kk_path points = points_of(curve, FIT_POINT);
    if (points.count < 2) return false;
    double size = kk_rect_diagonal(kk_rect_of_points(points.at, points.count));
    if (curve->closed) KK_PUSH(curve->pool, points, points.at[0]);
    drop_repeats(&points, 1e-9 * size + 1e-100);
    if (points.count < 2) return true;
    kk_stroke stroke = {0};
    if (points.count < 6 ||
        !kk_fit_stroke(curve->pool->ctx, points.at, points.count, KK_FINENESS * size, &stroke))
        stroke = kk_spline_through(entity->document->pool, points.at, points.count,
                                   tangent_of(entity, 12), tangent_of(entity, 13));
    kk_dxf_add_stroke(entity, stroke);
    return true;
}

void kk_dxf_read_spline(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    spline curve = {.entity = entity, .pool = kk_scratch(stream->pool->ctx)};
    curve.closed = kk_dxf_int(stream, 70) & CLOSED;
    const char *problem = add_by_controls(&curve);
    if (problem && !add_by_fit_points(&curve)) {
        kk_dxf_reject(stream, &stream->type, problem);
    } else if (problem && curve.controls.count >= 2) {
        kk_dxf_note_repair(entity, "its control points are unsound, so its fit points were used");
    } else if (curve.repair) {
        kk_dxf_note_repair(entity, curve.repair);
    }
    kk_pool_free(curve.pool);
}
