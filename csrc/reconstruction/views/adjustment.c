/* Sequential least squares, as in a Kalman filter with a gate. Each condition that is taken gives a
 * gain: the cheapest move that changes its misfit and none of the earlier ones. The gains are kept
 * as sparse vectors, and are used again in sweeps that take out what linearising left. */
#include "views/adjustment.h"

#include "base/vec.h"

#include <string.h>

#define GATE 2.0           /* doubts by which a value may be moved */
#define LEAST_FREEDOM 0.02 /* tolerances: a misfit that is less free follows from the others */
#define NEGLIGIBLE 1e-7    /* of a move by one standard deviation */
#define EXACT 1e-9         /* tolerances: near the last digits of a coordinate */
#define NUDGE 1e-3         /* tolerances: the step of a central difference */

/* A sweep gains a digit or so. Where sweeps stall, a new round linearises afresh. */
enum { MOST_SWEEPS = 20, MOST_ROUNDS = 4 };

typedef struct {
    int at;
    double value;
} entry;

typedef KK_LIST(entry) entries;

/* A sparse vector while it is summed. */
typedef struct {
    double *values;
    bool *is_listed;
    kk_int_list listed;
} tally;

typedef struct {
    const kk_requirement *condition;
    entries gain; /* by unknown, for one standard deviation of the misfit */
    double deviation;
} step;

typedef struct {
    kk_pool *pool;
    kk_estimate *unknowns;
    const kk_estimate *measured;
    double tolerance, entries; /* the last of all gains so far */
    KK_LIST(step) steps;
    entries *gains_of; /* by unknown, and then by step */
    tally overlaps, gain;
} adjuster;

static tally tally_new(kk_pool *pool, int size) {
    return (tally){KK_NEW(pool, double, size), KK_NEW(pool, bool, size), {0}};
}

static void tally_add(kk_pool *pool, tally *sum, int at, double value) {
    if (!sum->is_listed[at]) KK_PUSH(pool, sum->listed, at);
    sum->is_listed[at] = true;
    sum->values[at] += value;
}

static void tally_clear(tally *sum) {
    for (; sum->listed.count > 0; sum->listed.count--) {
        int at = sum->listed.at[sum->listed.count - 1];
        sum->values[at] = 0;
        sum->is_listed[at] = false;
    }
}

/* With term `nudged` moved by so much. */
static double misfit_of(const adjuster *a, const kk_requirement *condition, int nudged, double by) {
    double values[KK_MOST_TERMS + 1] = {0};
    for (int i = 0; i < condition->count; i++) values[i] = a->unknowns[condition->terms[i]].value;
    values[condition->count] = condition->constant;
    values[nudged] += by;
    return condition->misfit(values);
}

/* Sums the gain, and returns the variance that the misfit has left. */
static double find_gain(adjuster *a, const kk_requirement *condition) {
    double variance = 0, nudge = NUDGE * a->tolerance;
    double slopes[KK_MOST_TERMS] = {0};
    tally_clear(&a->overlaps);
    tally_clear(&a->gain);
    for (int i = 0; i < condition->count; i++) {
        int term = condition->terms[i];
        double doubt = a->unknowns[term].doubt;
        if (doubt == 0) continue;
        slopes[i] =
            (misfit_of(a, condition, i, nudge) - misfit_of(a, condition, i, -nudge)) / (2 * nudge);
        tally_add(a->pool, &a->gain, term, slopes[i] * doubt * doubt);
        const entries *earlier = &a->gains_of[term];
        for (int k = 0; k < earlier->count; k++)
            tally_add(a->pool, &a->overlaps, earlier->at[k].at, slopes[i] * earlier->at[k].value);
        kk_work(a->pool->ctx, 100 + 4 * (int64_t)earlier->count);
    }
    for (int i = 0; i < condition->count; i++)
        variance += slopes[i] * a->gain.values[condition->terms[i]];
    for (int i = 0; i < a->overlaps.listed.count; i++)
        variance -= pow(a->overlaps.values[a->overlaps.listed.at[i]], 2);
    return variance;
}

static void keep_earlier_ones(adjuster *a, double deviation) {
    for (int i = 0; i < a->overlaps.listed.count; i++) {
        double overlap = a->overlaps.values[a->overlaps.listed.at[i]];
        const entries *gain = &a->steps.at[a->overlaps.listed.at[i]].gain;
        if (fabs(overlap) < NEGLIGIBLE * deviation) continue;
        for (int k = 0; k < gain->count; k++)
            tally_add(a->pool, &a->gain, gain->at[k].at, -overlap * gain->at[k].value);
        kk_work(a->pool->ctx, 2 * (int64_t)gain->count);
    }
}

static double take(adjuster *a, const step *next) {
    double misfit = misfit_of(a, next->condition, 0, 0);
    for (int i = 0; i < next->gain.count; i++)
        a->unknowns[next->gain.at[i].at].value -= next->gain.at[i].value * misfit / next->deviation;
    kk_work(a->pool->ctx, 20 + 2 * (int64_t)next->gain.count);
    return fabs(misfit);
}

/* Many small moves must not add up to a large one. */
static bool stays_near(const adjuster *a, double share) {
    for (int i = 0; i < a->gain.listed.count; i++) {
        int term = a->gain.listed.at[i];
        double before = a->unknowns[term].value - a->measured[term].value;
        double after = fabs(before - share * a->gain.values[term]);
        if (after > kk_max(GATE * a->unknowns[term].doubt, fabs(before) + NUDGE * a->tolerance))
            return false;
    }
    return true;
}

static void try_condition(adjuster *a, const kk_requirement *condition) {
    step next = {condition, {0}, sqrt(kk_max(0, find_gain(a, condition)))};
    if (!(next.deviation > LEAST_FREEDOM * a->tolerance)) return;
    keep_earlier_ones(a, next.deviation);
    if (!stays_near(a, misfit_of(a, condition, 0, 0) / (next.deviation * next.deviation))) return;
    for (int i = 0; i < a->gain.listed.count; i++) {
        int term = a->gain.listed.at[i];
        double value = a->gain.values[term] / next.deviation;
        if (fabs(value) < NEGLIGIBLE * a->unknowns[term].doubt) continue;
        KK_PUSH(a->pool, next.gain, (entry){term, value});
        KK_PUSH(a->pool, a->gains_of[term], (entry){a->steps.count, value});
    }
    a->entries += next.gain.count;
    kk_check_limit(a->pool->ctx, KK_LIMIT_MATRIX_ENTRIES, a->entries,
                   "entries to make views exact");
    KK_PUSH(a->pool, a->steps, next);
    take(a, &next);
}

/* Returns the largest misfit that it met. */
static double sweep(adjuster *a) {
    double worst = 0;
    for (int i = 0; i < a->steps.count; i++) worst = fmax(worst, take(a, &a->steps.at[i]));
    return worst;
}

static bool all_hold(const adjuster *a, const kk_requirements *conditions) {
    kk_work(a->pool->ctx, 20 * (int64_t)conditions->count);
    for (int i = 0; i < conditions->count; i++)
        if (fabs(misfit_of(a, &conditions->at[i], 0, 0)) > NUDGE * a->tolerance) return false;
    return true;
}

/* Takes those of the conditions that it can, and leaves only them in the list. Returns the largest
 * misfit after the sweeps, which go on while they help. */
static double adjust(adjuster *a, kk_estimates *unknowns, kk_requirements *conditions) {
    a->gains_of = KK_NEW(a->pool, entries, unknowns->count);
    a->steps.count = 0;
    for (int i = 0; i < conditions->count; i++) try_condition(a, &conditions->at[i]);
    double least = INFINITY;
    for (int i = 0; i < MOST_SWEEPS && least > EXACT * a->tolerance; i++) {
        kk_estimate *before = KK_COPY(a->pool, kk_estimate, unknowns->at, unknowns->count);
        double worst = sweep(a);
        if (worst >= least) memcpy(unknowns->at, before, (size_t)unknowns->count * sizeof *before);
        kk_free(a->pool, before);
        if (worst >= least) break;
        least = worst;
    }
    conditions->count = 0;
    for (int i = 0; i < a->steps.count; i++)
        conditions->at[conditions->count++] = *a->steps.at[i].condition;
    return least;
}

bool kk_adjust(kk_context *ctx, kk_estimates *unknowns, kk_requirements *conditions,
               double tolerance) {
    adjuster a = {.pool = kk_scratch(ctx), .unknowns = unknowns->at, .tolerance = tolerance};
    a.measured = KK_COPY(a.pool, kk_estimate, unknowns->at, unknowns->count);
    a.overlaps = tally_new(a.pool, conditions->count);
    a.gain = tally_new(a.pool, unknowns->count);
    double worst = INFINITY;
    int rounds = all_hold(&a, conditions) ? 0 : MOST_ROUNDS;
    for (; rounds > 0 && worst > EXACT * tolerance; rounds--)
        worst = adjust(&a, unknowns, conditions);
    kk_pool_free(a.pool);
    return worst <= NUDGE * tolerance;
}
