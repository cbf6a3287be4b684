/* The method of Levenberg and Marquardt, with three additions.
 *
 * Each station's own place is eliminated from the normal equations (a Schur complement), so a step
 * takes time in proportion to the stations. Places that would pass each other are pooled.
 *
 * A demand is a one-sided residual. Shifting its zero by what it still misses, as in the augmented
 * Lagrangian method, meets it exactly without making the equations stiff.
 *
 * Good linkages lie in long curved valleys. A step that lands beside the floor is therefore not
 * given up before the next has been tried from there. */
#include "synthesis/descent.h"

#include <string.h>

#define FIRST_DAMPING 1e-2
#define LEAST_DAMPING 1e-15
#define MOST_DAMPING 1e6
#define CONVERGED 1e-9 /* a gain below this part of the merit */
#define EXACT 1e-28    /* a merit that is all rounding */
#define MARGIN 1e-9    /* by which the demands are met, to outlast the rounding of a pose */
#define SWITCHES 6     /* of the set of demands that a step expects to touch */
#define SHIFTS 30

/* A design with its response. */
typedef struct {
    kk_design design;
    kk_response response;
} state;

/* Stations that share one place, and that place's row of the normal equations. */
typedef struct {
    int first, end;
    double *row; /* against each parameter, and then the gradient */
    double square;
} run;

struct kk_descent {
    kk_context *ctx;
    kk_fit_kind *kind;
    const kk_fit_task *task;
    int n, demands;
    int first_output, end_output;
    state now, trial, second;
    double *shifts, weight; /* of the demands */
    bool *touched;
    double *normal, *system, *step;
    run *runs;
    double *run_rows;
    int run_count;
    double *sums; /* for pooling */
    int *sizes;
};

kk_design kk_design_new(kk_pool *pool, const kk_fit_kind *kind, const kk_fit_task *task) {
    double *x = KK_NEW(pool, double, kind->parameters + task->count);
    return (kk_design){x, x + kind->parameters, INFINITY, INFINITY};
}

static state new_state(kk_pool *pool, const kk_descent *d) {
    size_t width = (size_t)d->n + 1;
    return (state){kk_design_new(pool, d->kind, d->task),
                   {d->n + 1, KK_NEW(pool, double, 3 * width * (size_t)d->task->count),
                    KK_NEW(pool, double, width *(size_t)d->demands)}};
}

kk_descent *kk_descent_new(kk_pool *pool, kk_fit_kind *kind, const kk_fit_task *task) {
    kk_descent *d = KK_NEW(pool, kk_descent, 1);
    size_t n = (size_t)kind->parameters;
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES,
                   (double)n * (10.0 * task->count + 3.0 * kind->demands + 2.0 * (double)n),
                   "matrix entries");
    *d = (kk_descent){.ctx = pool->ctx,
                      .kind = kind,
                      .task = task,
                      .n = kind->parameters,
                      .demands = kind->demands + 1,
                      .first_output = task->path ? 0 : 2,
                      .end_output = task->directions ? 3 : 2};
    d->now = new_state(pool, d);
    d->trial = new_state(pool, d);
    d->second = new_state(pool, d);
    d->shifts = KK_NEW(pool, double, d->demands);
    d->touched = KK_NEW(pool, bool, d->demands);
    d->normal = KK_NEW(pool, double, n *(n + 1));
    d->system = KK_NEW(pool, double, n *(n + 1));
    d->step = KK_NEW(pool, double, n);
    d->runs = KK_NEW(pool, run, task->count);
    d->run_rows = KK_NEW(pool, double, (n + 1) * (size_t)task->count);
    d->sums = KK_NEW(pool, double, task->count);
    d->sizes = KK_NEW(pool, int, task->count);
    return d;
}

static void copy_design(const kk_descent *d, kk_design *to, const kk_design *from) {
    memcpy(to->x, from->x, (size_t)(d->n + d->task->count) * sizeof *to->x);
    to->error = from->error;
    to->merit = from->merit;
}

static double excess(const kk_descent *d, const state *s, int demand) {
    return kk_demand_row(&s->response, demand)[d->n] + MARGIN + d->shifts[demand];
}

/* The offset that puts the mean miss of direction at zero. */
static double best_offset(const kk_descent *d, const state *s) {
    kk_vec2 sum = {0, 0};
    for (int i = 0; i < d->task->count; i++) {
        double miss = d->task->directions[i] - kk_output_row(&s->response, i, 2)[d->n];
        sum = kk_add2(sum, kk_v2(cos(miss), sin(miss)));
    }
    return atan2(sum.y, sum.x);
}

/* Turns the outputs of a station into its misses. */
static void subtract_wanted(const kk_descent *d, state *s, int station) {
    const kk_fit_task *task = d->task;
    int n = d->n;
    if (task->path) {
        kk_output_row(&s->response, station, 0)[n] -= task->path[station].x;
        kk_output_row(&s->response, station, 1)[n] -= task->path[station].y;
    }
    if (!task->directions) return;
    double *row = kk_output_row(&s->response, station, 2);
    row[n] = remainder(row[n] + s->design.x[KK_FIT_OFFSET] - task->directions[station], 2 * KK_PI);
    for (int j = 0; j <= n; j++) row[j] *= task->lever;
    row[KK_FIT_OFFSET] = task->lever;
}

static void evaluate(kk_descent *d, state *s) {
    kk_design *design = &s->design;
    bool is_new = design->merit == INFINITY;
    int n = d->n;
    memset(s->response.demands, 0, (size_t)(d->demands * (n + 1)) * sizeof(double));
    kk_work(d->ctx, (int64_t)n * (n + 8) * (d->task->count + n) / 4);
    design->error = design->merit = INFINITY;
    if (!d->kind->respond(d->kind, d->task, design, &s->response)) return;
    double *one_turn = kk_demand_row(&s->response, d->demands - 1), span = design->x[KK_FIT_SPAN];
    bool is_bounded = d->task->cycle > 0 && !d->task->timing;
    one_turn[n] = is_bounded ? fabs(span) - d->task->cycle : -1;
    one_turn[KK_FIT_SPAN] = is_bounded ? copysign(1, span) : 0;

    if (is_new && d->task->directions) design->x[KK_FIT_OFFSET] = best_offset(d, s);
    double error = 0, penalty = 0;
    for (int i = 0; i < d->task->count; i++) {
        subtract_wanted(d, s, i);
        for (int k = d->first_output; k < d->end_output; k++) {
            double *row = kk_output_row(&s->response, i, k);
            row[KK_FIT_SPAN] = row[KK_FIT_START] * design->places[i];
            error += row[n] * row[n];
        }
    }
    for (int k = 0; k < d->demands; k++) {
        double over = excess(d, s, k);
        if (!(over <= 0)) penalty += over * over;
    }
    if (!isfinite(error + penalty)) return;
    design->error = error;
    design->merit = error + d->weight * penalty;
}

/* Adds weight * row^T row to the upper triangle, and the gradient beside it. */
static void add_square(double *restrict sums, const double *restrict row, int n, double weight) {
    for (int a = 0; a < n; a++) {
        double factor = weight * row[a], *line = sums + a * (n + 1);
        for (int b = factor != 0 ? a : n + 1; b <= n; b++) line[b] += factor * row[b];
    }
}

static run run_at(kk_descent *d, const state *s, int station) {
    run r = {station, station + 1, d->run_rows + (size_t)station * (size_t)(d->n + 1), 0};
    memset(r.row, 0, (size_t)(d->n + 1) * sizeof *r.row);
    for (int k = d->first_output; k < d->end_output; k++) {
        const double *row = kk_output_row(&s->response, station, k);
        for (int j = 0; j <= d->n; j++) r.row[j] += row[KK_FIT_START] * row[j];
    }
    r.square = r.row[KK_FIT_START];
    return r;
}

/* The free places. A station joins the run before it if they are level and press on each other;
 * one that presses on the first or the last station stays with it. */
static void find_runs(kk_descent *d, const state *s) {
    const double *places = s->design.places;
    double sense = s->design.x[KK_FIT_SPAN];
    int n = d->n;
    d->run_count = 0;
    for (int i = 1; !d->task->timing && i < d->task->count - 1; i++) {
        run next = run_at(d, s, i), *last = d->runs + d->run_count - (d->run_count > 0);
        double urge = -sense * next.row[n];
        if ((places[i] == 0 && urge < 0) || (places[i] == 1 && urge > 0)) continue;
        if (d->run_count > 0 && last->end == i && places[i - 1] == places[i] &&
            -sense * last->row[n] * next.square > urge * last->square) {
            for (int j = 0; j <= n; j++) last->row[j] += next.row[j];
            last->square += next.square;
            last->end++;
        } else {
            d->runs[d->run_count++] = next;
        }
    }
}

static void form_normal_equations(kk_descent *d, const state *s, double damping) {
    int n = d->n;
    memset(d->normal, 0, (size_t)(n * (n + 1)) * sizeof *d->normal);
    for (int i = 0; i < d->task->count; i++) {
        for (int k = d->first_output; k < d->end_output; k++)
            add_square(d->normal, kk_output_row(&s->response, i, k), n, 1);
    }
    find_runs(d, s);
    for (int i = 0; i < d->run_count; i++)
        add_square(d->normal, d->runs[i].row, n, -1 / (d->runs[i].square + damping));
    for (int j = 0; j < n; j++) d->normal[j * (n + 2)] += damping;
}

static bool is_frozen(const kk_descent *d, int parameter) {
    return d->kind->frozen[parameter] || (parameter == KK_FIT_SPAN && d->task->timing);
}

/* Symmetric elimination of the upper triangle, without the frozen parameters. */
static bool solve_system(kk_descent *d) {
    int n = d->n;
    for (int a = 0; a < n; a++) {
        const double *line = d->system + a * (n + 1);
        if (is_frozen(d, a)) continue;
        if (!(line[a] > 0)) return false;
        for (int b = a + 1; b < n; b++) {
            double factor = line[b] / line[a], *other = d->system + b * (n + 1);
            for (int j = b; j <= n; j++) other[j] -= factor * line[j];
        }
    }
    for (int a = n - 1; a >= 0; a--) {
        const double *line = d->system + a * (n + 1);
        double rest = line[n];
        for (int b = a + 1; b < n; b++) rest += line[b] * d->step[b];
        d->step[a] = is_frozen(d, a) ? 0 : -rest / line[a];
    }
    return true;
}

static double along_step(const kk_descent *d, const double *row) {
    double sum = 0;
    for (int j = 0; j < d->n; j++) sum += row[j] * d->step[j];
    return sum;
}

/* Solves again until the step breaks just those demands that it was solved with. */
static bool find_step(kk_descent *d, const state *s) {
    int n = d->n;
    for (int k = 0; k < d->demands; k++) d->touched[k] = excess(d, s, k) > 0;
    for (int round = 0, changes = 1; changes > 0 && round < SWITCHES; round++) {
        memcpy(d->system, d->normal, (size_t)(n * (n + 1)) * sizeof *d->system);
        for (int k = 0; k < d->demands; k++) {
            const double *row = kk_demand_row(&s->response, k);
            if (!d->touched[k]) continue;
            add_square(d->system, row, n, d->weight);
            for (int j = 0; j < n; j++)
                d->system[j * (n + 1) + n] += d->weight * row[j] * (MARGIN + d->shifts[k]);
        }
        if (!solve_system(d)) return false;
        changes = 0;
        for (int k = 0; k < d->demands; k++) {
            bool touches = excess(d, s, k) + along_step(d, kk_demand_row(&s->response, k)) > 0;
            changes += touches != d->touched[k];
            d->touched[k] = touches;
        }
    }
    return true;
}

/* The nearest ascending places, by pooling adjacent violators. */
static void restore_order(kk_descent *d, double *places) {
    int pools = 0;
    for (int i = 1; i < d->task->count - 1; i++) {
        d->sums[pools] = places[i];
        d->sizes[pools++] = 1;
        while (pools > 1 && d->sums[pools - 2] * d->sizes[pools - 1] >
                                d->sums[pools - 1] * d->sizes[pools - 2]) {
            pools--;
            d->sums[pools - 1] += d->sums[pools];
            d->sizes[pools - 1] += d->sizes[pools];
        }
    }
    for (int k = 0, i = 1; k < pools; k++) {
        for (int end = i + d->sizes[k]; i < end; i++)
            places[i] = kk_clamp(d->sums[k] / d->sizes[k], 0, 1);
    }
}

static void take_step(kk_descent *d, const state *from, state *to, double damping) {
    to->design.merit = INFINITY;
    form_normal_equations(d, from, damping);
    if (!find_step(d, from)) return;
    double span = from->design.x[KK_FIT_SPAN];
    if (!(span * (span + d->step[KK_FIT_SPAN]) > 0)) return;
    copy_design(d, &to->design, &from->design);
    for (int j = 0; j < d->n; j++) to->design.x[j] += d->step[j];
    for (int k = 0; k < d->run_count; k++) {
        const run *r = &d->runs[k];
        double change = -(r->row[d->n] + along_step(d, r->row)) / (r->square + damping);
        for (int i = r->first; i < r->end; i++) to->design.places[i] += change / span;
    }
    if (!d->task->timing) restore_order(d, to->design.places);
    evaluate(d, to);
}

static void improve(kk_descent *d, int rounds, double damping) {
    evaluate(d, &d->now);
    for (int round = 0; round < rounds && damping < MOST_DAMPING; round++) {
        double merit = d->now.design.merit;
        if (merit < EXACT || merit == INFINITY) return;
        state *reached = &d->trial;
        take_step(d, &d->now, reached, damping);
        if (reached->design.merit >= merit && reached->design.merit < INFINITY) {
            reached = &d->second;
            take_step(d, &d->trial, reached, damping);
            round++;
        }
        if (reached->design.merit >= merit) {
            damping *= 8;
            continue;
        }
        state better = *reached;
        *reached = d->now;
        d->now = better;
        if (merit - better.design.merit < CONVERGED * merit && damping < merit) return;
        damping = kk_max(damping / 4, LEAST_DAMPING);
    }
}

/* Damping near the merit suits a design that is already good. */
static double damping_for(const kk_design *design) {
    return kk_clamp(design->merit, LEAST_DAMPING, FIRST_DAMPING);
}

void kk_descend(kk_descent *d, kk_design *design, int rounds) {
    memset(d->shifts, 0, (size_t)d->demands * sizeof *d->shifts);
    d->weight = d->task->count;
    copy_design(d, &d->now.design, design);
    improve(d, rounds, damping_for(design));
    copy_design(d, design, &d->now.design);
}

double kk_descend_to_demands(kk_descent *d, kk_design *design, int rounds) {
    kk_descend(d, design, rounds);
    for (int shift = 0; shift < SHIFTS && design->merit < INFINITY; shift++) {
        double worst = -INFINITY, cosine = -1;
        for (int k = 0; k < d->demands; k++) {
            double value = kk_demand_row(&d->now.response, k)[d->n];
            worst = kk_max(worst, value);
            if (k < d->kind->transmissions) cosine = kk_max(cosine, value);
            d->shifts[k] = kk_max(excess(d, &d->now, k), 0) / 2;
        }
        if (worst <= 0) return cosine + cos(d->task->transmission);
        d->weight *= 2;
        improve(d, 1 + rounds / 8, damping_for(design));
        copy_design(d, design, &d->now.design);
    }
    return INFINITY;
}
