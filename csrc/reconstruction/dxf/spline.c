/* SPLINE, by control points or by fit points. */
#include "stroke/spline.h"

#include "dxf/entity.h"
#include "stroke/fit.h"
#include "stroke/rect.h"

enum { CLOSED = 1 };

static kk_real_list values_of(const kk_dxf_stream *stream, kk_pool *pool, int code) {
    kk_real_list values = {0};
    for (int i = 0; i < stream->tags.count; i++)
        if (stream->tags.at[i].code == code)
            KK_PUSH(pool, values, kk_dxf_value(stream, &stream->tags.at[i]));
    return values;
}

/* Some programs leave the knots out; then they are taken as even, with the ends pinned. */
static const double *knots_of(const kk_dxf_stream *stream, kk_pool *pool, int degree, int count) {
    kk_real_list knots = values_of(stream, pool, 40);
    if (knots.count == 0)
        for (int i = 0; i <= count + degree; i++) KK_PUSH(pool, knots, kk_clamp(i, degree, count));
    if (knots.count != count + degree + 1)
        kk_dxf_reject(stream, &stream->type, "its knots do not match its control points");
    for (int i = 1; i < knots.count; i++)
        if (knots.at[i] < knots.at[i - 1])
            kk_dxf_reject(stream, &stream->type, "its knots are out of order");
    return knots.at;
}

static const double *weights_of(const kk_dxf_stream *stream, kk_pool *pool, int count) {
    kk_real_list weights = values_of(stream, pool, 41);
    if (weights.count != count) return NULL;
    for (int i = 0; i < count; i++)
        if (!(weights.at[i] > 1e-30))
            kk_dxf_reject(stream, &stream->type, "a weight is not above zero");
    return weights.at;
}

static void add_by_controls(kk_dxf_entity *entity, const kk_path *controls) {
    const kk_dxf_stream *stream = entity->stream;
    kk_pool *pool = entity->document->pool;
    kk_pool *scratch = kk_scratch(pool->ctx);
    double degree = kk_min(kk_dxf_real(stream, 71, 3), controls->count - 1);
    if (degree < 1 || degree > KK_SPLINE_DEGREE)
        kk_dxf_reject(stream, &stream->type, "its degree is out of range");
    kk_nurbs nurbs = {.degree = (int)degree, .count = controls->count, .controls = controls->at};
    nurbs.knots = knots_of(stream, scratch, nurbs.degree, nurbs.count);
    nurbs.weights = weights_of(stream, scratch, nurbs.count);
    kk_strokes pieces = {0};
    kk_nurbs_strokes(pool, &nurbs, &pieces);
    for (int i = 0; i < pieces.count; i++) kk_dxf_add_stroke(entity, pieces.at[i]);
    kk_free(pool, pieces.at);
    kk_pool_free(scratch);
}

static void drop_repeats(kk_path *points, double gap) {
    int kept = 1;
    for (int i = 1; i < points->count; i++)
        if (kk_distance2(points->at[i], points->at[kept - 1]) > gap)
            points->at[kept++] = points->at[i];
    points->count = kept;
}

/* Fit points that lie on one circle or ellipse were meant as that. */
static void add_by_fit_points(kk_dxf_entity *entity, kk_path *points) {
    kk_pool *pool = entity->document->pool;
    double size = kk_rect_diagonal(kk_rect_of_points(points->at, points->count));
    if (kk_dxf_int(entity->stream, 70) & CLOSED) KK_PUSH(pool, *points, points->at[0]);
    drop_repeats(points, 1e-9 * size + 1e-100);
    if (points->count < 2) return;
    kk_vec2 start = kk_unit2(kk_dxf_flat_point(entity, 12));
    kk_vec2 end = kk_unit2(kk_dxf_flat_point(entity, 13));
    kk_stroke stroke = {0};
    if (points->count < 6 ||
        !kk_fit_stroke(pool->ctx, points->at, points->count, KK_FINENESS * size, &stroke))
        stroke = kk_spline_through(pool, points->at, points->count, start, end);
    kk_dxf_add_stroke(entity, stroke);
}

void kk_dxf_read_spline(kk_dxf_entity *entity) {
    kk_path controls = kk_dxf_points(entity, 10);
    kk_path fit_points = kk_dxf_points(entity, 11);
    if (controls.count >= 2) {
        add_by_controls(entity, &controls);
    } else if (fit_points.count >= 2) {
        add_by_fit_points(entity, &fit_points);
    }
    kk_free(entity->stream->pool, controls.at);
    kk_free(entity->stream->pool, fit_points.at);
}
