#include "stroke/fit.h"

#include "base/linalg.h"

enum { MOST_TERMS = 5 };

typedef struct {
    kk_context *ctx;
    const kk_vec2 *points;
    int count;
    double tolerance;
    kk_vec2 first, last; /* two points about as far apart as any */
    double width;        /* the greatest distance from the line through them */
} samples;

static kk_vec2 farthest_from(const samples *row, kk_vec2 origin) {
    kk_vec2 farthest = origin;
    for (int i = 0; i < row->count; i++)
        if (kk_distance2(row->points[i], origin) > kk_distance2(farthest, origin))
            farthest = row->points[i];
    return farthest;
}

static void measure(samples *row) {
    row->last = farthest_from(row, row->points[0]);
    row->first = farthest_from(row, row->last);
    kk_vec2 along = kk_unit2(kk_sub2(row->last, row->first));
    for (int i = 0; i < row->count; i++)
        row->width =
            kk_max(row->width, fabs(kk_cross2(along, kk_sub2(row->points[i], row->first))));
}

/* Least squares for x² + y² = k0 x + k1 y + k2 + k3 (x² − y²) + k4 x y, in the coordinates of
 * `frame`. With three terms that is a circle. */
static bool fit_terms(const samples *row, kk_affine frame, int terms, double *k) {
    double normal[MOST_TERMS * MOST_TERMS] = {0};
    kk_affine into = kk_affine_inverse(frame);
    for (int i = 0; i < row->count; i++) {
        kk_vec2 p = kk_affine_apply(into, row->points[i]);
        double term[MOST_TERMS] = {p.x, p.y, 1, p.x * p.x - p.y * p.y, p.x * p.y};
        for (int a = 0; a < terms; a++) {
            k[a] += term[a] * kk_dot2(p, p);
            for (int b = 0; b < terms; b++) normal[a * terms + b] += term[a] * term[b];
        }
    }
    return kk_solve(row->ctx, (kk_matrix){terms, terms, normal}, k);
}

/* The map that takes the unit circle to the conic; false if that is no ellipse. */
static bool conic_map(const double *k, kk_affine *map) {
    double a = 1 - k[3];
    double b = -k[4] / 2;
    double c = 1 + k[3];
    double determinant = a * c - b * b;
    if (!(a > 1e-6 && determinant > 1e-6)) return false;
    kk_vec2 centre = kk_scale2(kk_v2(c * k[0] - b * k[1], a * k[1] - b * k[0]), 0.5 / determinant);
    double level = k[2] + (k[0] * centre.x + k[1] * centre.y) / 2;
    if (!(level > 1e-12 && level < 1e12)) return false;
    double height = sqrt(level * a / determinant);
    *map = (kk_affine){centre, {sqrt(level / a), 0}, {-b / a * height, height}};
    return true;
}

/* The part of the mapped unit circle that the points run over, even if they turn back. */
static kk_stroke covered_part(const samples *row, kk_affine map, kk_linetype linetype) {
    kk_affine into = kk_affine_inverse(map);
    kk_vec2 previous = kk_affine_apply(into, row->points[0]);
    double angle = atan2(previous.y, previous.x);
    double least = angle;
    double most = angle;
    for (int i = 1; i < row->count; i++) {
        kk_vec2 next = kk_affine_apply(into, row->points[i]);
        angle += atan2(kk_cross2(previous, next), kk_dot2(previous, next));
        least = kk_min(least, angle);
        most = kk_max(most, angle);
        previous = next;
    }
    bool whole = (2 * KK_PI - (most - least)) * kk_length2(map.x) < row->tolerance;
    return kk_stroke_ellipse(map.origin, map.x, map.y, least, whole ? 2 * KK_PI : most - least,
                             linetype);
}

static bool fit_conic(const samples *row, bool circle, kk_stroke *stroke) {
    kk_affine frame = {
        kk_lerp2(row->first, row->last, 0.5), kk_sub2(row->last, row->first), {0, 0}};
    frame.y = kk_scale2(kk_perp2(frame.x), circle ? 1 : row->width / kk_length2(frame.x));
    double k[MOST_TERMS] = {0};
    kk_affine map;
    if (!fit_terms(row, frame, circle ? 3 : 5, k) || !conic_map(k, &map)) return false;
    kk_stroke fitted = covered_part(row, kk_affine_compose(frame, map), stroke->linetype);
    if (!kk_stroke_is_round(&fitted)) return false;
    /* Any smooth curve looks like a conic over a short way, so short ones must fit better. */
    double share = kk_min(1, fitted.sweep / (circle ? 1 : 2.5));
    double tolerance = row->tolerance * kk_max(share * share, 0.02);
    for (int i = 0; i < row->count; i++)
        if (!(kk_stroke_distance(&fitted, row->points[i]) <= tolerance)) return false;
    *stroke = fitted;
    return true;
}

bool kk_fit_stroke(kk_context *ctx, const kk_vec2 *points, int count, double tolerance,
                   kk_stroke *stroke) {
    samples row = {.ctx = ctx, .points = points, .count = count, .tolerance = tolerance};
    kk_work(ctx, 100 * (int64_t)count);
    measure(&row);
    double length = kk_distance2(row.first, row.last);
    if (row.width <= kk_max(tolerance, 1e-9 * length) || length < 1e-100) {
        *stroke = kk_stroke_line(row.first, row.last, stroke->linetype);
        return true;
    }
    return (count >= 5 && fit_conic(&row, true, stroke)) ||
           (count >= 8 && fit_conic(&row, false, stroke));
}
