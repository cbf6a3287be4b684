#include "stroke/spline.h"

#include "stroke/rect.h"

enum { MOST_STEPS = 256 }; /* in one span */

/* The steps that bring a span's bulge, which falls with their square, under `chord`. */
static int steps_for(double bulge, double chord) {
    return bulge > chord ? (int)kk_min(ceil(sqrt(bulge / chord)), MOST_STEPS) : 1;
}

static void make_room(kk_pool *pool, kk_path *path, int steps) {
    kk_check_limit(pool->ctx, KK_LIMIT_VERTICES, (double)path->count + steps, "points on a curve");
    KK_RESERVE(pool, *path, steps + 1);
}

/* De Boor's algorithm, at the share `t` of the span that starts at knot `span`. */
static kk_vec2 nurbs_point(const kk_nurbs *nurbs, int span, double t) {
    kk_vec3 work[KK_SPLINE_DEGREE + 1] = {0};
    int degree = nurbs->degree;
    const double *knots = nurbs->knots + span - degree;
    double u = knots[degree] + t * (knots[degree + 1] - knots[degree]);
    for (int i = 0; i <= degree; i++) {
        kk_vec2 control = nurbs->controls[span - degree + i];
        double weight = nurbs->weights ? nurbs->weights[span - degree + i] : 1;
        work[i] = kk_v3(control.x * weight, control.y * weight, weight);
    }
    for (int round = 1; round <= degree; round++)
        for (int i = degree; i >= round; i--)
            work[i] = kk_lerp3(work[i - 1], work[i],
                               (u - knots[i]) / (knots[i + 1 + degree - round] - knots[i]));
    return kk_v2(work[degree].x / work[degree].z, work[degree].y / work[degree].z);
}

static int span_steps(const kk_nurbs *nurbs, int span, double chord) {
    kk_vec2 at[5];
    for (int i = 0; i < 5; i++) at[i] = nurbs_point(nurbs, span, i / 4.0);
    kk_stroke line = kk_stroke_line(at[0], at[4], KK_VISIBLE);
    double bulge = 0;
    double stray = 0;
    for (int i = 1; i < 4; i++) {
        bulge = kk_max(bulge, 4 * kk_distance2(at[i], kk_lerp2(at[i - 1], at[i + 1], 0.5)));
        stray = kk_max(stray, kk_stroke_distance(&line, at[i]));
    }
    return stray < 1e-3 * chord ? 1 : steps_for(bulge, chord);
}

static void end_piece(kk_pool *pool, kk_path *path, kk_strokes *strokes) {
    if (path->count == 2) {
        KK_PUSH(pool, *strokes, kk_stroke_line(path->at[0], path->at[1], KK_VISIBLE));
    } else if (path->count > 2) {
        KK_PUSH(pool, *strokes, kk_stroke_curve(pool, path->at, path->count, KK_VISIBLE));
    }
    path->count = 0;
}

/* Only a knot repeated as often as the degree can make a corner. */
static bool is_joint(const kk_nurbs *nurbs, int span) {
    return nurbs->knots[span - nurbs->degree + 1] == nurbs->knots[span];
}

static bool turns_sharply(const kk_nurbs *nurbs, int before, int after) {
    kk_vec2 in = kk_sub2(nurbs_point(nurbs, before, 1), nurbs_point(nurbs, before, 0.999));
    kk_vec2 out = kk_sub2(nurbs_point(nurbs, after, 0.001), nurbs_point(nurbs, after, 0));
    return kk_dot2(kk_unit2(in), kk_unit2(out)) < 0.999;
}

void kk_nurbs_strokes(kk_pool *pool, const kk_nurbs *nurbs, kk_strokes *strokes) {
    double chord = KK_FINENESS * kk_rect_diagonal(kk_rect_of_points(nurbs->controls, nurbs->count));
    kk_path path = {0};
    int previous = -1;
    bool was_straight = false;
    double curved = 0; /* points, in all the pieces */
    for (int span = nurbs->degree; span < nurbs->count; span++) {
        if (nurbs->knots[span] == nurbs->knots[span + 1]) continue;
        int steps = span_steps(nurbs, span, chord);
        if (previous >= 0 && is_joint(nurbs, span) &&
            (steps == 1 || was_straight || turns_sharply(nurbs, previous, span)))
            end_piece(pool, &path, strokes);
        kk_work(pool->ctx, (int64_t)(steps + 8) * nurbs->degree * nurbs->degree);
        if (steps > 1)
            kk_check_limit(pool->ctx, KK_LIMIT_VERTICES, curved += steps, "points on a curve");
        make_room(pool, &path, steps);
        for (int i = path.count > 0; i <= steps; i++)
            path.at[path.count++] = nurbs_point(nurbs, span, (double)i / steps);
        previous = span;
        was_straight = steps == 1;
    }
    end_piece(pool, &path, strokes);
    kk_free(pool, path.at);
}

/* Derivatives by chord length that make the curvature continuous: a tridiagonal system. */
static kk_vec2 *slopes_at(kk_pool *pool, const kk_vec2 *points, int count, const kk_vec2 ends[2]) {
    kk_vec2 *slopes = KK_NEW(pool, kk_vec2, count);
    double *upper = KK_NEW(pool, double, count);
    for (int i = 0; i < count; i++) {
        kk_vec2 in = i > 0 ? kk_sub2(points[i], points[i - 1]) : kk_v2(0, 0);
        kk_vec2 out = i + 1 < count ? kk_sub2(points[i + 1], points[i]) : kk_v2(0, 0);
        double after = kk_length2(in) / (kk_length2(in) + kk_length2(out));
        double lower = i == 0 ? 0 : i + 1 == count ? 1 : 1 - after;
        kk_vec2 right = kk_step2(kk_scale2(kk_unit2(in), 3 * lower), kk_unit2(out), 3 - 3 * lower);
        if ((i == 0 || i + 1 == count) && kk_length2(ends[i > 0]) > 0) {
            slopes[i] = ends[i > 0];
            continue;
        }
        double pivot = 2 - (i > 0 ? lower * upper[i - 1] : 0);
        upper[i] = (1 - lower) / pivot;
        slopes[i] = kk_scale2(i > 0 ? kk_step2(right, slopes[i - 1], -lower) : right, 1 / pivot);
    }
    for (int i = count - 2; i >= 0; i--) slopes[i] = kk_step2(slopes[i], slopes[i + 1], -upper[i]);
    kk_free(pool, upper);
    return slopes;
}

static void add_cubic(kk_pool *pool, const kk_vec2 *ends, const kk_vec2 *slopes, double chord,
                      kk_path *path) {
    kk_vec2 across = kk_sub2(ends[1], ends[0]);
    kk_vec2 lead = kk_sub2(kk_scale2(slopes[0], kk_length2(across)), across);
    kk_vec2 trail = kk_sub2(across, kk_scale2(slopes[1], kk_length2(across)));
    int steps = steps_for(kk_max(kk_length2(lead), kk_length2(trail)) / 4, chord);
    kk_work(pool->ctx, 10 * steps);
    make_room(pool, path, steps);
    for (int i = 1; i < steps; i++) {
        double t = (double)i / steps;
        path->at[path->count++] =
            kk_step2(kk_step2(ends[0], across, t), kk_lerp2(lead, trail, t), t * (1 - t));
    }
    path->at[path->count++] = ends[1];
}

const kk_vec2 *kk_spline_slopes(kk_pool *pool, const kk_vec2 *points, int count,
                                const kk_vec2 tangents[2]) {
    /* An end's effect fades nearly fourfold with each point, so a loop is run on a little. */
    int run_on = count > 3 && kk_distance2(points[0], points[count - 1]) == 0 ? 16 : 0;
    kk_vec2 *row = KK_NEW(pool, kk_vec2, count + 2 * run_on);
    for (int i = 0; i < count + 2 * run_on; i++)
        row[i] = points[run_on ? (i + run_on * (int64_t)(count - 2)) % (count - 1) : i];
    return slopes_at(pool, row, count + 2 * run_on, tangents) + run_on;
}

kk_stroke kk_spline_through(kk_pool *pool, const kk_vec2 *points, int count, kk_vec2 start_tangent,
                            kk_vec2 end_tangent) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    const kk_vec2 *slopes =
        kk_spline_slopes(scratch, points, count, (const kk_vec2[]){start_tangent, end_tangent});
    double chord = KK_FINENESS * kk_rect_diagonal(kk_rect_of_points(points, count));
    kk_path path = {0};
    KK_PUSH(scratch, path, points[0]);
    for (int i = 0; i + 1 < count; i++) add_cubic(scratch, points + i, slopes + i, chord, &path);
    kk_stroke curve = kk_stroke_curve(pool, path.at, path.count, KK_VISIBLE);
    kk_pool_free(scratch);
    return curve;
}
