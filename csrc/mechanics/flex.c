/* Continuation by predictor and corrector. Each new pose lies on a sphere about the last one, and
 * is found by damped least squares, which does not mind redundant bars or singular poses. The path
 * goes on as straight as it can, so it passes through a crossing, and with several freedoms it is a
 * geodesic. */
#include "mechanics/flex.h"

#include "base/number.h"
#include "base/vector.h"
#include "mechanics/anchor.h"

#include <limits.h>

/* In sizes of the framework, which is the longest side of its box. A path of one freedom closes
 * long before LONGEST; with more it seldom closes at all. */
static const double USUAL_STEP = 0.03, USUAL_LENGTH = 1, LONGEST = 100;
/* A shaky framework gives way by about the root of the tolerance. So the first step is this many
 * times that, up to a bound; and a path that is stuck within so many such steps is no motion. */
static const double PROBE = 10, LONGEST_PROBE = 0.05, FEWEST_PROBES = 100, SURE_LENGTH = 0.1;
/* The cosines of the turn over one step: past the first it is refused, and within the second the
 * next step is longer. */
static const double SHARPEST = 0.96, GENTLE = 0.995;
/* A stretch that is only rounding; damping that clears such rounding; and a length that stands in
 * for those of shorter bars as a divisor. */
static const double ROUNDING = 1e-15, LEAST_DAMPING = 1e-9, SHORT_BAR = 1e-4;
enum {
    MOST_STALLS = 3, /* corrections that fail to halve the stretch */
    STARTS = 8       /* random motions that are tried where none is given */
};

typedef struct {
    kk_pool *pool;
    kk_bars bars;
    int columns;
    double *lengths;
    kk_rows anchor;
    kk_stages stages;
    double *trial, *heading; /* the corrector's pose, and the tangent there */
    bool single;             /* that pose has one motion only */
    kk_real_list poses, travel;
} tracer;

static double *last_pose(const tracer *t) { return t->poses.at + t->poses.count - t->columns; }

static double fastest_joint(const tracer *t, const double *motion) {
    double fastest = 0;
    for (int i = 0; i < t->columns; i += t->bars.dim)
        fastest = fmax(fastest, kk_length(motion + i, t->bars.dim));
    return fastest;
}

static double *difference(kk_pool *pool, const tracer *t, const double *to, const double *from) {
    double *result = KK_COPY(pool, double, to, t->columns);
    kk_add_scaled(result, -1, from, t->columns);
    return result;
}

/* The gradients of the bars' stretches and of the anchor's slips, whose values go to `errors`. */
static kk_rows linearise(kk_pool *pool, const tracer *t, const double *pose, double *errors) {
    const kk_bars *bars = &t->bars;
    int dim = bars->dim;
    kk_rows rows = {.columns = t->columns};
    double *span = KK_NEW(pool, double, dim);
    for (int e = 0; e < bars->count; e++) {
        double divisor = fmax(t->lengths[e], SHORT_BAR);
        kk_skeleton_edge ends = bars->ends[e];
        kk_bar_span(bars, pose, e, span);
        errors[e] = (kk_dot(span, span, dim) - t->lengths[e] * t->lengths[e]) / (2 * divisor);
        for (int i = 0; i < dim; i++)
            kk_rows_put_real(pool, &rows, ends.a * dim + i, span[i] / divisor);
        for (int i = 0; ends.b < bars->joints && i < dim; i++)
            kk_rows_put_real(pool, &rows, ends.b * dim + i, -span[i] / divisor);
        kk_rows_end(pool, &rows);
    }
    for (int r = 0; r < kk_rows_count(&t->anchor); r++) kk_rows_append(pool, &rows, &t->anchor, r);
    kk_rows_times(pool->ctx, &t->anchor, difference(pool, t, pose, bars->points),
                  errors + bars->count);
    return rows;
}

static int error_count(const tracer *t) { return t->bars.count + kk_rows_count(&t->anchor); }

/* At the trial pose: returns the greatest error, and sets the correction and the heading, which is
 * the motion nearest to `toward`. */
static double solve_at(kk_pool *pool, tracer *t, const double *toward, double *correction) {
    enum { CORRECTION, HEADING, ANY_MOTION };
    double *errors = KK_NEW(pool, double, error_count(t)), *any = KK_NEW(pool, double, t->columns);
    kk_rows rows = linearise(pool, t, t->trial, errors);
    double error = kk_greatest(errors, error_count(t));
    rows = kk_rows_damped(pool, &rows, fmax(error, fmax(LEAST_DAMPING, t->bars.tolerance)));
    kk_qr qr = kk_qr_of(pool, &rows, t->stages, 0);
    kk_octet *by_row = KK_NEW(pool, kk_octet, qr.height),
             *turned = KK_NEW(pool, kk_octet, qr.height);
    kk_octet *by_column = KK_NEW(pool, kk_octet, t->columns);
    kk_randomise(&(kk_random){0}, any, t->columns);
    kk_set_lane(by_column, HEADING, toward, t->columns);
    kk_set_lane(by_column, ANY_MOTION, any, t->columns);
    kk_qr_solve_transposed(&qr, by_column, by_row);
    kk_set_lane(turned, CORRECTION, errors, error_count(t));
    kk_qr_apply_transposed(&qr, turned);
    for (int i = 0; i < qr.height; i++)
        by_row[i].at[CORRECTION].real = -turned[i].at[CORRECTION].real;
    kk_qr_solve(&qr, by_row, by_column);
    kk_get_lane(by_column, CORRECTION, correction, t->columns);
    kk_get_lane(by_column, HEADING, t->heading, t->columns);
    kk_get_lane(by_column, ANY_MOTION, any, t->columns);
    kk_make_unit(t->heading, t->columns);
    kk_make_unit(any, t->columns);
    t->single = fabs(kk_dot(any, t->heading, t->columns)) > 1 - t->bars.slack;
    return error;
}

/* Looks for a pose at that distance from the last one, starting from the unit vector `chord`, which
 * becomes the way to it. */
static bool correct(tracer *t, double radius, double *chord) {
    double least = INFINITY;
    for (int stalls = 0;;) {
        kk_pool *scratch = kk_scratch(t->pool->ctx);
        double *correction = KK_NEW(scratch, double, t->columns);
        for (int i = 0; i < t->columns; i++) t->trial[i] = last_pose(t)[i] + radius * chord[i];
        double error = solve_at(scratch, t, chord, correction);
        stalls += !(error < least / 2);
        least = fmin(least, error);
        bool done = error <= ROUNDING || stalls > (error <= t->bars.tolerance ? 0 : MOST_STALLS);
        if (!done) { /* the heading cancels what would leave the sphere */
            double off =
                kk_dot(chord, correction, t->columns) / kk_dot(chord, t->heading, t->columns);
            kk_add_scaled(correction, -off, t->heading, t->columns);
            kk_add_scaled(chord, 1 / radius, correction, t->columns);
            done = !isfinite(kk_make_unit(chord, t->columns));
        }
        kk_pool_free(scratch);
        if (done) return error <= t->bars.tolerance;
    }
}

/* Sets the tangent of a finite motion, on the side of `wanted`. At a singular pose the corrector
 * slides from an infinitesimal motion to one that goes on. */
static bool start_toward(tracer *t, const double *wanted, double probe, double *tangent) {
    for (int i = 0; i < t->columns; i++) t->trial[i] = t->bars.points[i];
    solve_at(t->pool, t, wanted, tangent);
    for (int i = 0; i < t->columns; i++) tangent[i] = t->heading[i];
    double fastest = fastest_joint(t, tangent);
    return fastest > 0 && correct(t, probe / fastest, tangent) &&
           kk_dot(tangent, wanted, t->columns) >
               probe * kk_length(wanted, t->columns) / sqrt(t->columns);
}

static bool start(tracer *t, const kk_rows *trivial, const double *given, double probe,
                  double *tangent) {
    double *wanted = KK_NEW(t->pool, double, t->columns);
    if (given) {
        double greatest = kk_greatest(given, t->columns);
        for (int i = 0; i < t->columns; i++) wanted[i] = given[i] / greatest;
        kk_anchor_motion(t->pool->ctx, &t->anchor, trivial, wanted);
        return kk_greatest(wanted, t->columns) > t->bars.slack &&
               start_toward(t, wanted, probe, tangent);
    }
    kk_random random = {1};
    for (int k = 0; k < STARTS; k++) {
        kk_randomise(&random, wanted, t->columns);
        if (start_toward(t, wanted, probe, tangent)) return true;
    }
    return false;
}

static void add_pose(tracer *t, const double *pose, double move) {
    kk_check_limit(t->pool->ctx, KK_LIMIT_STEPS, t->travel.count + 1, "poses");
    kk_points_check(t->pool->ctx, t->travel.count + 1, t->columns);
    for (int i = 0; i < t->columns; i++) KK_PUSH(t->pool, t->poses, pose[i]);
    KK_PUSH(t->pool, t->travel, move + (t->travel.count ? t->travel.at[t->travel.count - 1] : 0));
}

static double travelled(const tracer *t) { return t->travel.at[t->travel.count - 1]; }

/* Whether the first pose lies within a step ahead, and the path arrives there as it left. */
static bool closes(tracer *t, const double *tangent, const double *first_tangent, double step) {
    double *chord = difference(t->pool, t, t->bars.points, last_pose(t));
    double move = fastest_joint(t, chord), radius = kk_make_unit(chord, t->columns);
    bool closed = move > 0 && move <= step && kk_dot(chord, tangent, t->columns) > SHARPEST &&
                  kk_dot(chord, first_tangent, t->columns) > SHARPEST;
    if (closed) {
        for (int i = 0; i < t->columns; i++) chord[i] = tangent[i];
        closed = correct(t, radius, chord);
        kk_add_scaled(t->trial, -1, t->bars.points, t->columns);
        closed = closed && fastest_joint(t, t->trial) <= sqrt(t->bars.tolerance);
    }
    kk_free(t->pool, chord);
    if (closed) add_pose(t, t->bars.points, move);
    return closed;
}

/* Tries a step in which the fastest joint moves about that far, and returns the cosine of its turn;
 * -1 if it fails. */
static double advance(tracer *t, double step, double longest, double *tangent) {
    double *chord = KK_COPY(t->pool, double, tangent, t->columns);
    double radius = step / fastest_joint(t, tangent), turn = -1;
    if (correct(t, radius, chord)) {
        double move = radius * fastest_joint(t, chord), half = kk_dot(chord, tangent, t->columns);
        turn = fmin(half * fabs(half) * 2 - 1, kk_dot(t->heading, tangent, t->columns));
        if (turn < SHARPEST || move > longest) turn = -1;
        if (turn > 0) add_pose(t, t->trial, move);
    }
    for (int i = 0; turn > 0 && i < t->columns; i++) tangent[i] = t->heading[i];
    kk_free(t->pool, chord);
    return turn;
}

/* A length of 0 is chosen after the first step. */
static kk_flex_end follow(tracer *t, double *tangent, double longest_step, double length,
                          double size) {
    const double *first_tangent = KK_COPY(t->pool, double, tangent, t->columns);
    double shortest = fmin(sqrt(t->bars.tolerance), longest_step / 100),
           full = SHARPEST * longest_step;
    for (double step = full; step >= shortest;) {
        double left = length > 0 ? length - travelled(t) : INFINITY;
        if (left < shortest && t->travel.count > 1) return KK_FLEX_LENGTH;
        kk_progress(t->pool->ctx, "following the motion", -1);
        if (closes(t, tangent, first_tangent, fmin(step / SHARPEST, left))) return KK_FLEX_CLOSED;
        double turn = advance(t, fmin(step, left), longest_step, tangent);
        step = turn < 0 ? fmin(step, left) / 2 : turn > GENTLE ? fmin(2 * step, full) : step;
        if (turn > 0 && length == 0) length = size * (t->single ? LONGEST : USUAL_LENGTH);
    }
    return KK_FLEX_SINGULAR;
}

static double size_of(const kk_bars *bars) {
    double size = 0;
    for (int axis = 0; axis < bars->dim; axis++) {
        double low = 0, high = 0; /* the first joint is the origin */
        for (int e = -bars->joints; e < bars->count; e++) {
            double x =
                bars->points[(e < 0 ? e + bars->joints : bars->ends[e].b) * bars->dim + axis];
            low = fmin(low, x), high = fmax(high, x);
        }
        size = fmax(size, high - low);
    }
    return size > 0 ? size : 1;
}

static tracer tracer_of(kk_pool *pool, const kk_framework *framework, const bool *held) {
    kk_bars bars = kk_bars_of(pool, framework);
    int columns = bars.joints * bars.dim;
    tracer t = {pool,
                bars,
                columns,
                KK_NEW(pool, double, bars.count),
                kk_anchor(pool, &bars, held),
                .trial = KK_NEW(pool, double, columns),
                .heading = KK_NEW(pool, double, columns)};
    for (int e = 0; e < bars.count; e++) {
        kk_bar_span(&bars, bars.points, e, t.trial);
        t.lengths[e] = kk_length(t.trial, bars.dim);
    }
    kk_rows rows = linearise(pool, &t, bars.points, KK_NEW(pool, double, error_count(&t)));
    t.stages = kk_dissect(pool, &rows.pattern, columns, INT_MAX).columns;
    add_pose(&t, bars.points, 0);
    return t;
}

/* Joints that have not moved keep their given points to the last digit. */
static void leave_frame(tracer *t, const kk_framework *framework, double scale) {
    kk_context *ctx = t->pool->ctx;
    for (int i = 0; i < t->columns; i++) {
        double given = kk_rational_to_real(ctx, framework->points.at + i);
        for (double *x = t->poses.at + i; x < t->poses.at + t->poses.count; x += t->columns) {
            double move = *x - t->bars.points[i];
            *x = given + (fabs(move) > 10 * ROUNDING ? scale * move : 0);
            if (!isfinite(*x))
                kk_fail(ctx, "numeric", "a pose is past the range of floating point");
        }
        kk_work(ctx, 10 * (int64_t)t->travel.count);
    }
    kk_scale(t->travel.at, scale, t->travel.count);
}

kk_flex kk_flex_of(kk_pool *pool, kk_framework *framework, const kk_flex_request *request) {
    kk_context *ctx = pool->ctx;
    if (kk_framework_count(ctx, framework).freedoms == 0)
        kk_fail(ctx, "rigid", "the framework is rigid: it has not even an infinitesimal motion");
    tracer t = tracer_of(pool, framework, request->held);
    double scale = kk_rational_to_real(ctx, t.bars.scale), size = size_of(&t.bars);
    double step = request->step > 0 ? fmin(request->step / scale, size) : USUAL_STEP * size;
    double length = request->length / scale,
           probe = fmin(PROBE * sqrt(t.bars.tolerance), LONGEST_PROBE * size);
    if (fmin(step, request->length > 0 ? length : step) < t.bars.slack)
        kk_misuse(ctx, "the step and the length must be at least %s, or the tolerance hides them",
                  kk_real(t.bars.slack * scale).text);
    kk_points_check(ctx, fmin(length > 0 ? length : size, size) / step, t.columns);
    double *tangent = KK_NEW(pool, double, t.columns);
    bool moves =
        start(&t, &kk_framework_numeric(ctx, framework)->gauge, request->motion, probe, tangent);
    kk_flex_end end = moves ? follow(&t, tangent, step, length, size) : KK_FLEX_SINGULAR;
    if (end == KK_FLEX_SINGULAR && travelled(&t) < fmin(FEWEST_PROBES * probe, SURE_LENGTH * size))
        kk_fail(ctx, "rigid", "no finite motion was found%s",
                request->motion ? " that starts in the given direction" : "");
    leave_frame(&t, framework, scale);
    return (kk_flex){{t.travel.count, t.columns, t.poses.at}, t.travel.at, end};
}
