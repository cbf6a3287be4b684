/* Upright rectangles in the plane. */
#ifndef KIKU_STROKE_RECT_H
#define KIKU_STROKE_RECT_H

#include "stroke/stroke.h"

typedef struct {
    kk_vec2 low, high;
} kk_rect;

/* Coordinate 0 is x, and 1 is y. */
static inline double kk_along(kk_vec2 point, int coordinate) {
    return coordinate ? point.y : point.x;
}

static inline void kk_set_along(kk_vec2 *point, int coordinate, double value) {
    *(coordinate ? &point->y : &point->x) = value;
}

static inline kk_rect kk_rect_none(void) {
    return (kk_rect){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline kk_rect kk_rect_join(kk_rect a, kk_rect b) {
    return (kk_rect){{kk_min(a.low.x, b.low.x), kk_min(a.low.y, b.low.y)},
                     {kk_max(a.high.x, b.high.x), kk_max(a.high.y, b.high.y)}};
}

static inline kk_rect kk_rect_between(kk_vec2 a, kk_vec2 b) {
    return kk_rect_join((kk_rect){a, a}, (kk_rect){b, b});
}

static inline kk_rect kk_rect_grown(kk_rect rect, double margin) {
    return (kk_rect){{rect.low.x - margin, rect.low.y - margin},
                     {rect.high.x + margin, rect.high.y + margin}};
}

static inline kk_rect kk_rect_around(kk_vec2 point, double margin) {
    return kk_rect_grown((kk_rect){point, point}, margin);
}

static inline kk_rect kk_rect_of(const kk_stroke *stroke) {
    kk_rect rect;
    kk_stroke_bounds(stroke, &rect.low, &rect.high);
    return rect;
}

static inline kk_rect kk_rect_of_strokes(const kk_strokes *strokes) {
    kk_rect rect = kk_rect_none();
    for (int i = 0; i < strokes->count; i++) rect = kk_rect_join(rect, kk_rect_of(&strokes->at[i]));
    return rect;
}

static inline kk_rect kk_rect_of_points(const kk_vec2 *points, int count) {
    kk_rect rect = kk_rect_none();
    for (int i = 0; i < count; i++) rect = kk_rect_join(rect, (kk_rect){points[i], points[i]});
    return rect;
}

static inline kk_vec2 kk_rect_centre(kk_rect rect) { return kk_lerp2(rect.low, rect.high, 0.5); }
static inline double kk_rect_diagonal(kk_rect rect) { return kk_distance2(rect.low, rect.high); }

static inline double kk_rect_extent(kk_rect rect, int coordinate) {
    return kk_along(rect.high, coordinate) - kk_along(rect.low, coordinate);
}

/* The length shared along one coordinate; minus the gap where there is one. */
static inline double kk_rect_overlap(kk_rect a, kk_rect b, int coordinate) {
    return kk_min(kk_along(a.high, coordinate), kk_along(b.high, coordinate)) -
           kk_max(kk_along(a.low, coordinate), kk_along(b.low, coordinate));
}

static inline bool kk_rect_meets(kk_rect a, kk_rect b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline bool kk_rect_holds(kk_rect outer, kk_rect inner) {
    return outer.low.x <= inner.low.x && inner.high.x <= outer.high.x &&
           outer.low.y <= inner.low.y && inner.high.y <= outer.high.y;
}

static inline bool kk_rect_has(kk_rect rect, kk_vec2 point) {
    return kk_rect_holds(rect, (kk_rect){point, point});
}

static inline double kk_rect_distance(kk_rect rect, kk_vec2 point) {
    return kk_distance2(point, kk_v2(kk_clamp(point.x, rect.low.x, rect.high.x),
                                     kk_clamp(point.y, rect.low.y, rect.high.y)));
}

/* True for a line all of whose points share that coordinate, within the tolerance. */
static inline bool kk_is_level(const kk_stroke *stroke, int coordinate, double tolerance) {
    return stroke->shape == KK_LINE &&
           fabs(kk_along(stroke->from, coordinate) - kk_along(stroke->to, coordinate)) <= tolerance;
}

#endif
