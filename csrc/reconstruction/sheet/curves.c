/* Finds the curves that were drawn as splines or as runs of short lines. */
#include "base/sort.h"
#include "sheet/sheet.h"
#include "stroke/fit.h"
#include "stroke/index.h"
#include "stroke/spline.h"

#define DEGREE (KK_PI / 180)

/* A run may be a conic if it keeps to the wide bounds, and a free curve if to the narrow ones. */
#define WIDE_TURN (70 * DEGREE)
#define WIDE_RATIO 4
#define NARROW_TURN (32 * DEGREE)
#define NARROW_RATIO 2.5
#define USUAL_TURN (23 * DEGREE) /* a 16-sided polygon is round, and a 12-sided one is not */

enum { FEWEST_SEGMENTS = 4, FEWEST_FOR_CONIC = 8 };

/* End 2i is the start of stroke i, and end 2i + 1 is its finish. */
typedef struct {
    kk_sheet *sheet;
    kk_pool *scratch;
    kk_index index;
    const int *polylines;
    int *partner; /* the end that each end runs on into, or -1 */
    kk_int_list found, members;
    kk_path points; /* of the run in hand: member i joins points i and i + 1 */
    kk_strokes curves;
    kk_real_list levels[2]; /* the x of each upright line, and the y of each flat one */
} finder;

static kk_vec2 end_point(const finder *f, int end) {
    const kk_stroke *stroke = &f->sheet->strokes.at[end / 2];
    return end % 2 ? stroke->to : stroke->from;
}

static double turn_between(kk_vec2 in, kk_vec2 out) {
    return atan2(fabs(kk_cross2(in, out)), kk_dot2(in, out));
}

static bool lengths_agree(kk_vec2 a, kk_vec2 b, double ratio) {
    return kk_dot2(a, a) < ratio * ratio * kk_dot2(b, b) &&
           kk_dot2(b, b) < ratio * ratio * kk_dot2(a, a);
}

static bool may_join(const finder *f, int a, int b) {
    const kk_stroke *strokes = f->sheet->strokes.at;
    return a != b && strokes[b].shape == KK_LINE && strokes[a].linetype == strokes[b].linetype &&
           f->polylines[a] == f->polylines[b];
}

static void find_partner(finder *f, int end) {
    kk_vec2 at = end_point(f, end);
    kk_vec2 in = kk_sub2(at, end_point(f, end ^ 1));
    double reach = kk_clamp(2 * f->sheet->grain, 1e-3 * kk_length2(in), 0.05 * kk_length2(in));
    kk_index_search(&f->index, kk_rect_around(at, reach), &f->found);
    double least = WIDE_TURN;
    int best = -1;
    for (int i = 0; i < 2 * f->found.count; i++) {
        int other = 2 * f->found.at[i / 2] + i % 2;
        if (f->partner[other] >= 0 || !may_join(f, end / 2, other / 2)) continue;
        kk_vec2 out = kk_sub2(end_point(f, other ^ 1), at);
        if (kk_dot2(in, out) <= 0 || kk_distance2(end_point(f, other), at) > reach) continue;
        double turn = turn_between(in, out);
        if (turn >= least || !lengths_agree(in, out, WIDE_RATIO)) continue;
        least = turn;
        best = other;
    }
    if (best < 0) return;
    f->partner[end] = best;
    f->partner[best] = end;
}

static kk_vec2 segment(const finder *f, int i) {
    return kk_sub2(f->points.at[i + 1], f->points.at[i]);
}

static void gather_levels(finder *f) {
    for (int c = 0; c < 2; c++) {
        KK_PUSH(f->scratch, f->levels[c], INFINITY);
        for (int i = 0; i < f->sheet->strokes.count; i++) {
            const kk_stroke *stroke = &f->sheet->strokes.at[i];
            if (kk_is_level(stroke, c, 1e-6 * kk_distance2(stroke->from, stroke->to)))
                KK_PUSH(f->scratch, f->levels[c], kk_along(stroke->from, c));
        }
        kk_sort_reals(f->levels[c].at, f->levels[c].count);
    }
}

/* The corners of a real polygon are edges in the view beside it. */
static bool is_polygon(finder *f, int first, int count, double tolerance) {
    if (f->levels[0].count == 0) gather_levels(f);
    for (int c = 0; c < 2; c++) {
        int drawn = 0;
        int counted = 0;
        for (int i = first + 1; i < first + count; i++) {
            kk_vec2 in = segment(f, i - 1);
            if (fabs(kk_along(in, c)) < 4 * tolerance) continue;
            counted++;
            drawn += kk_has_near(&f->levels[c], kk_along(f->points.at[i], c), tolerance / 2);
        }
        if (counted >= 3 && 4 * drawn > 3 * counted) return true;
    }
    return false;
}

/* True if most of the corners are gentle, but are corners. */
static bool bends_gently(const finder *f, int first, int count) {
    int gentle = 0;
    for (int i = first + 1; i < first + count; i++) {
        double turn = turn_between(segment(f, i - 1), segment(f, i));
        gentle += turn > 1e-5 && turn < USUAL_TURN;
    }
    return 3 * gentle >= 2 * (count - 1) - (count >= FEWEST_FOR_CONIC) * (count / 2);
}

static double fit_tolerance(const finder *f, const kk_vec2 *points, int count) {
    return kk_fine_tolerance(kk_rect_diagonal(kk_rect_of_points(points, count)), f->sheet->grain);
}

static void replace_members(finder *f, int first, int count, kk_stroke curve) {
    curve.linetype = f->sheet->strokes.at[f->members.at[first]].linetype;
    curve.weight = f->sheet->strokes.at[f->members.at[first]].weight;
    KK_PUSH(f->scratch, f->curves, curve);
    for (int i = first; i < first + count; i++) f->index.dropped[f->members.at[i]] = true;
}

static bool is_sampled_curve(finder *f, int first, int count) {
    return count >= FEWEST_SEGMENTS && bends_gently(f, first, count) &&
           !is_polygon(f, first, count, fit_tolerance(f, f->points.at + first, count + 1));
}

static bool restore_conic(finder *f, int first, int count) {
    const kk_vec2 *points = f->points.at + first;
    kk_stroke conic = {0};
    if (!is_sampled_curve(f, first, count) ||
        !kk_fit_stroke(f->scratch->ctx, points, count + 1, fit_tolerance(f, points, count + 1),
                       &conic))
        return false;
    replace_members(f, first, count, conic);
    return true;
}

/* The tangent at `a` of the parabola through three points. */
static kk_vec2 leaving(kk_vec2 a, kk_vec2 b, kk_vec2 c) {
    kk_vec2 first = kk_unit2(kk_sub2(b, a));
    double share = kk_distance2(a, b) / (kk_distance2(a, b) + kk_distance2(b, c));
    return kk_unit2(kk_step2(first, kk_sub2(first, kk_unit2(kk_sub2(c, b))), share));
}

static void restore_smooth(finder *f, int first, int count) {
    /* A straight neighbour of about a segment's length may have been taken into the run. */
    for (int trim = 0; trim < (count > FEWEST_FOR_CONIC ? 4 : 1); trim++)
        if ((trim == 0 || f->polylines[f->members.at[first]] < 0) &&
            restore_conic(f, first + trim % 2, count - trim % 2 - trim / 2))
            return;
    if (!is_sampled_curve(f, first, count)) return;
    const kk_vec2 *p = f->points.at + first;
    kk_vec2 arriving = kk_scale2(leaving(p[count], p[count - 1], p[count - 2]), -1);
    replace_members(
        f, first, count,
        kk_spline_through(f->sheet->pool, p, count + 1, leaving(p[0], p[1], p[2]), arriving));
}

/* A sharp bend that its neighbours lead up to is the tip of a curve, as on a hyperbola. */
static bool is_corner(const finder *f, int i) {
    if (!lengths_agree(segment(f, i - 1), segment(f, i), NARROW_RATIO)) return true;
    double turn = turn_between(segment(f, i - 1), segment(f, i));
    if (turn < NARROW_TURN || i < 2 || i + 1 >= f->members.count) return turn >= NARROW_TURN;
    double before = turn_between(segment(f, i - 2), segment(f, i - 1));
    double after = turn_between(segment(f, i), segment(f, i + 1));
    return kk_min(before, after) < turn / 4 || kk_min(before, after) > 0.9 * turn;
}

static void restore_run(finder *f) {
    int count = f->members.count;
    if (count < FEWEST_SEGMENTS || (count >= FEWEST_FOR_CONIC && restore_conic(f, 0, count)))
        return;
    for (int i = 1, first = 0; i <= count; i++) {
        if (i < count && !is_corner(f, i)) continue;
        restore_smooth(f, first, i - first);
        first = i;
    }
}

static void follow_run(finder *f, int end, bool *seen) {
    f->members.count = f->points.count = 0;
    KK_PUSH(f->scratch, f->points, end_point(f, end));
    for (; end >= 0 && !seen[end / 2]; end = f->partner[end ^ 1]) {
        seen[end / 2] = true;
        KK_PUSH(f->scratch, f->members, end / 2);
        KK_PUSH(f->scratch, f->points, end_point(f, end ^ 1));
    }
    if (end >= 0) f->points.at[f->points.count - 1] = f->points.at[0];
    restore_run(f);
}

static void restore_runs(finder *f) {
    const kk_strokes *strokes = &f->sheet->strokes;
    f->partner = kk_ints(f->scratch, 2 * strokes->count, -1);
    bool *seen = KK_NEW(f->scratch, bool, strokes->count);
    const int *order = kk_index_order(&f->index);
    for (int n = 0; n < 2 * strokes->count; n++) {
        int end = 2 * order[n / 2] + n % 2;
        const kk_stroke *stroke = &strokes->at[end / 2];
        /* Lines along the axes start no run, so that plain outlines cost nothing. */
        if (stroke->shape == KK_LINE && f->partner[end] < 0 && !kk_is_level(stroke, 0, 0) &&
            !kk_is_level(stroke, 1, 0))
            find_partner(f, end);
    }
    for (int loops = 0; loops < 2; loops++)
        for (int end = 0; end < 2 * strokes->count; end++)
            if (!seen[end / 2] && f->partner[end ^ 1] >= 0 && (loops || f->partner[end] < 0))
                follow_run(f, end, seen);
}

void kk_sheet_restore_curves(kk_sheet *sheet, const int *polylines) {
    kk_context *ctx = sheet->pool->ctx;
    finder f = {.sheet = sheet, .scratch = kk_scratch(ctx), .polylines = polylines};
    f.index = kk_index_new(f.scratch, &sheet->strokes);
    restore_runs(&f);
    kk_index_sweep(&f.index, &sheet->strokes);
    for (int i = 0; i < sheet->strokes.count; i++) {
        kk_stroke *stroke = &sheet->strokes.at[i];
        if (stroke->shape != KK_CURVE) continue;
        /* Splines only come near to the conics that they stand for. */
        double tolerance = 2e-4 * kk_rect_diagonal(kk_rect_of(stroke));
        float weight = stroke->weight;
        kk_fit_stroke(ctx, stroke->points, stroke->point_count, tolerance, stroke);
        stroke->weight = weight;
    }
    for (int i = 0; i < f.curves.count; i++) KK_PUSH(sheet->pool, sheet->strokes, f.curves.at[i]);
    kk_pool_free(f.scratch);
}
