/* Successive halving: draw many designs, improve each a little, keep the better part, and improve
 * those for longer. A long task is searched at a sample of its stations, and only the finalists
 * meet them all. */
#include "synthesis/search.h"

#include "base/sort.h"
#include "synthesis/descent.h"

/* A heat gives each design so many steps, and then keeps one in so many. */
static const struct { int rounds, one_in; } HEATS[] = {{0, 4}, {6, 4}, {16, 4}, {50, 6}};
#define LEAST_FINALISTS 3
/* With more stations, the finalists converge on the sample, and only a few go on, briefly. */
#define LONG_TASK 48
#define WIDE_FINALISTS 2
#define GOOD_ANGLE (KK_PI / 4) /* of transmission; more would only make the links long */
#define BISECTIONS 4
#define SAMPLED_STATIONS 24 /* far more than a design has freedoms */
/* Designs whose errors agree to this part, or are both below this, are equally good. */
#define SAME_ERROR 1e-6
#define NO_ERROR 1e-20

/* The task at evenly chosen stations, with the first and the last. */
static int sampled_station(const kk_fit_task *task, const kk_fit_task *sample, int i) {
    return (int)((int64_t)i * (task->count - 1) / (sample->count - 1));
}

static kk_fit_task sample_of(kk_pool *pool, const kk_fit_task *task) {
    kk_fit_task sample = *task;
    if (task->count <= SAMPLED_STATIONS) return sample;
    sample.count = SAMPLED_STATIONS;
    kk_vec2 *path = KK_NEW(pool, kk_vec2, sample.count);
    double *directions = KK_NEW(pool, double, sample.count);
    double *timing = KK_NEW(pool, double, sample.count);
    for (int i = 0; i < sample.count; i++) {
        int station = sampled_station(task, &sample, i);
        if (task->path) path[i] = task->path[station];
        if (task->directions) directions[i] = task->directions[station];
        if (task->timing) timing[i] = task->timing[station];
    }
    if (task->path) sample.path = path;
    if (task->directions) sample.directions = directions;
    if (task->timing) sample.timing = timing;
    return sample;
}

static kk_design widened(kk_pool *pool, const kk_fit_kind *kind, const kk_fit_task *task,
                         const kk_fit_task *sample, const kk_design *design) {
    kk_design wide = kk_design_new(pool, kind, task);
    for (int j = 0; j < kind->parameters; j++) wide.x[j] = design->x[j];
    for (int i = 1; i < sample->count; i++) {
        int from = sampled_station(task, sample, i - 1), to = sampled_station(task, sample, i);
        double low = design->places[i - 1], high = design->places[i];
        for (int k = from; k < to; k++)
            wide.places[k] = low + (high - low) * (k - from) / (to - from);
        wide.places[to] = high;
    }
    for (int i = 0; task->timing && i < task->count; i++) wide.places[i] = task->timing[i];
    wide.merit = design->merit;
    return wide;
}

/* Free timing starts between even steps and steps in proportion to the distances. Half the designs
 * take the span that would suit a closed path. */
static void draw_timing(const kk_fit_task *task, kk_random *random, kk_design *design) {
    int last = task->count - 1;
    design->x[KK_FIT_SPAN] = 1;
    for (int i = 0; task->timing && i <= last; i++) design->places[i] = task->timing[i];
    if (task->timing) return;
    double by_distance = kk_random_real(random), length = 0, *places = design->places;
    for (int i = 1; i <= last; i++)
        places[i] = length += kk_distance2(task->path[i - 1], task->path[i]);
    for (int i = 1; i < last; i++) {
        double even = (double)i / last;
        places[i] = length > 0 ? even + by_distance * (places[i] / length - even) : even;
    }
    places[last] = 1;
    double gap = kk_distance2(task->path[last], task->path[0]), turns = kk_random_real(random);
    if (kk_random_below(random, 2) && length > 0) turns = length / (length + gap);
    int sense = task->sense ? task->sense : 1 - 2 * kk_random_below(random, 2);
    design->x[KK_FIT_SPAN] = sense * 2 * KK_PI * kk_max(turns, 0.01);
}

/* Of two that are equally good, the one that runs forwards, and then the one that transmits force
 * better. */
static bool beats(const kk_fit *a, const kk_fit *b) {
    double first = a->design.error, second = b->design.error;
    if (second == INFINITY || fabs(first - second) > SAME_ERROR * first + NO_ERROR)
        return first < second;
    double sense = a->design.x[KK_FIT_SPAN];
    if (sense * b->design.x[KK_FIT_SPAN] < 0) return sense > 0;
    return a->transmission > b->transmission;
}

static kk_fit finish(kk_descent *descent, kk_design design, int rounds) {
    double cosine = kk_descend_to_demands(descent, &design, rounds);
    if (cosine == INFINITY) design.error = design.merit = INFINITY;
    return (kk_fit){design, acos(kk_clamp(cosine, 0, 1))};
}

/* An exact design may have freedom to spare. It is spent on the transmission angle. */
static kk_fit open_up(kk_pool *pool, kk_fit_kind *kind, kk_fit_task task, kk_fit best) {
    kk_descent *descent = kk_descent_new(pool, kind, &task);
    double too_wide = 2 * GOOD_ANGLE - best.transmission;
    for (int i = 0; i < BISECTIONS && best.transmission < GOOD_ANGLE; i++) {
        task.transmission = (best.transmission + too_wide) / 2;
        kk_design copy = widened(pool, kind, &task, &task, &best.design);
        copy.merit = 1;
        kk_fit next = finish(descent, copy, kind->final_rounds / 10);
        if (next.design.error < NO_ERROR) best = next;
        too_wide = next.design.error < NO_ERROR ? too_wide : task.transmission;
    }
    return best;
}

/* The designs still in the race are the first `count` of `ranks`. */
typedef struct {
    kk_context *ctx;
    kk_descent *descent;
    kk_design *designs;
    kk_keyed *ranks;
    int count;
} race;

static void run_heat(race *r, int heat, int rounds, double keep) {
    for (int i = 0; i < r->count; i++) {
        kk_progress(r->ctx, "fitting", (heat + (double)i / r->count) / (KK_COUNT(HEATS) + 1));
        kk_descend(r->descent, &r->designs[r->ranks[i].item], rounds);
        r->ranks[i].key = r->designs[r->ranks[i].item].merit;
    }
    kk_sort_keyed(r->ranks, r->count);
    r->count = (int)kk_min(r->count, keep);
}

kk_fit kk_fit_search(kk_pool *pool, kk_fit_kind *kind, const kk_fit_task *task, double effort,
                     int seed) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_fit_task sample = sample_of(scratch, task);
    int count = (int)ceil(effort * kind->starts), rounds = kind->final_rounds;
    race r = {pool->ctx, kk_descent_new(scratch, kind, &sample), KK_NEW(scratch, kk_design, count),
              KK_NEW(scratch, kk_keyed, count), count};
    kk_random random = {(uint64_t)seed};
    for (int i = 0; i < count; i++) {
        r.designs[i] = kk_design_new(scratch, kind, &sample);
        draw_timing(&sample, &random, &r.designs[i]);
        kind->draw(kind, &sample, i, &random, &r.designs[i]);
        r.ranks[i].item = i;
        kk_work(pool->ctx, 30 * (int64_t)sample.count);
    }
    for (int heat = 0; heat < KK_COUNT(HEATS); heat++)
        run_heat(&r, heat, HEATS[heat].rounds,
                 kk_max(LEAST_FINALISTS, (double)r.count / HEATS[heat].one_in));
    if (task->count > LONG_TASK) {
        run_heat(&r, KK_COUNT(HEATS), rounds, WIDE_FINALISTS);
        rounds /= 10;
    }

    kk_fit best = {kk_design_new(pool, kind, task), 0};
    kk_descent *descent = kk_descent_new(scratch, kind, task);
    for (int i = 0; i < r.count; i++) {
        kk_fit next = finish(
            descent, widened(pool, kind, task, &sample, &r.designs[r.ranks[i].item]), rounds);
        if (next.design.error < INFINITY && beats(&next, &best)) best = next;
    }
    kk_pool_free(scratch);
    return best.design.error < NO_ERROR ? open_up(pool, kind, *task, best) : best;
}
