/* The solid's edges, hidden or not, are laid over the picture from each of the 48 isometric poses,
 * and scaled to its box. */
#include "search/pictorial.h"

#include "stroke/index.h"

enum { SAMPLES = 1000 };

#define NEAR 0.004      /* of the picture's diagonal */
#define PROPORTION 0.03 /* by which the boxes may differ, as outlines are no edges */

typedef KK_LIST(kk_vec3) segments; /* as pairs of points */

static segments edges_of(kk_pool *pool, const kk_brep *brep) {
    segments all = {0};
    kk_real_list steps = {0};
    for (int i = 0; i < brep->edges.count; i++) {
        const kk_edge *edge = &brep->edges.at[i];
        steps.count = 0;
        kk_curve_sample(pool, &edge->curve, edge->start, edge->end,
                        NEAR / 4 * kk_distance3(brep->box.low, brep->box.high), &steps);
        for (int k = 2; k < 2 * steps.count; k++)
            KK_PUSH(pool, all, kk_curve_point(&edge->curve, steps.at[(k - 1) / 2]));
    }
    return all;
}

static kk_path samples_of(kk_pool *pool, const kk_strokes *picture) {
    kk_path points = {0};
    double total = 0, next = 0, done = 0;
    for (int i = 0; i < picture->count; i++) total += kk_stroke_length(&picture->at[i]);
    for (int i = 0; i < picture->count; i++) {
        double length = kk_stroke_length(&picture->at[i]);
        while (next < done + length) {
            KK_PUSH(pool, points, kk_stroke_point(&picture->at[i], (next - done) / length));
            next += total / SAMPLES;
        }
        done += length;
    }
    return points;
}

/* The bits of a pose give the corner, whether the upright axis points down, and that axis. */
static kk_strokes seen_in(kk_pool *pool, const segments *edges, int pose) {
    kk_vec3 eye = kk_v3(pose & 1 ? 1 : -1, pose & 2 ? 1 : -1, pose & 4 ? 1 : -1);
    kk_vec3 right =
        kk_unit3(kk_cross3(kk_scale3(kk_axis_vector(pose / 16), pose & 8 ? -1 : 1), eye));
    kk_vec3 up = kk_unit3(kk_cross3(eye, right));
    kk_strokes lines = {0};
    for (int i = 0; i < edges->count; i += 2) {
        const kk_vec3 *ends = edges->at + i;
        KK_PUSH(pool, lines,
                kk_stroke_line(kk_v2(kk_dot3(ends[0], right), kk_dot3(ends[0], up)),
                               kk_v2(kk_dot3(ends[1], right), kk_dot3(ends[1], up)), KK_VISIBLE));
    }
    kk_work(pool->ctx, 30 * (int64_t)edges->count);
    return lines;
}

/* Counts no further than `least`. */
static double misfit_of(kk_pool *pool, const kk_strokes *lines, const kk_path *points,
                        kk_rect picture, double least) {
    kk_rect box = kk_rect_of_strokes(lines);
    double size = kk_rect_diagonal(box), scale = size / kk_rect_diagonal(picture);
    if (!(fabs(scale * kk_rect_extent(picture, 0) - kk_rect_extent(box, 0)) <= PROPORTION * size))
        return 1;
    kk_index index = kk_index_new(pool, lines);
    int off = 0;
    for (int i = 0; i < points->count && off < least * points->count; i++)
        off += !kk_index_count_near(
            &index,
            kk_step2(kk_rect_centre(box), kk_sub2(points->at[i], kk_rect_centre(picture)), scale),
            NEAR * size);
    return (double)off / points->count;
}

double kk_pictorial_misfit(kk_context *ctx, const kk_strokes *picture, const kk_brep *brep) {
    enum { POSES = 48 };
    segments edges = edges_of(ctx->scratch, brep);
    kk_path points = samples_of(ctx->scratch, picture);
    double least = 1;
    for (int pose = 0; pose < POSES && points.count > 0; pose++) {
        kk_pool *pool = kk_scratch(ctx);
        kk_strokes lines = seen_in(pool, &edges, pose);
        least = kk_min(least, misfit_of(pool, &lines, &points, kk_rect_of_strokes(picture), least));
        kk_pool_free(pool);
    }
    return least;
}
