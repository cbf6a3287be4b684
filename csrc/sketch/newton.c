#include "sketch/newton.h"

#include <float.h>

enum { MOST_ITERATIONS = 200, MOST_SLIDES = 200, MOST_PROJECTIONS = 12 };

/* No step turns or stretches a segment by more than this, so that the iteration keeps to the branch
 * on which it starts. */
static const double LONGEST_STEP = 0.4;
static const double LEAST_DAMPING = 1e-14, FIRST_DAMPING = 1e-4;
/* In radians: projecting a segment by more than this would cost it a twentieth of its length. */
static const double FAR_TURN = 0.3;
/* Sliding stops before it takes more than the rest of a segment's length. */
static const double LEAST_KEPT = 0.75;
/* Of the whole pull: a rest this small that still dwindles is resisted too. */
static const double UNRESOLVED = 1e-3;
/* A square of a distance, in typical lengths, that no slide is worth. */
static const double AT_TARGET = 1e-22;
/* Directions follow the points at next to no cost. */
static const double DIRECTION_WEIGHT = 1e-7;

kk_newton kk_newton_new(kk_pool *pool, int room) {
    return (kk_newton){.pool = pool, .nodes = {KK_NEW(pool, kk_unknown, room), 0, room}};
}

int kk_newton_add(kk_newton *n, kk_vec2 value, bool direction, bool held) {
    KK_PUSH(n->pool, n->nodes, (kk_unknown){value, value, 1, direction, held, 0});
    return n->nodes.count - 1;
}

static kk_vec2 value_of(const kk_newton *n, const kk_equation *e, int k) {
    return n->nodes.at[e->nodes[k]].value;
}

static kk_vec2 span(const kk_newton *n, const kk_equation *e, int k) {
    return kk_sub2(value_of(n, e, k + 1), value_of(n, e, k));
}

static void put(const kk_newton *n, kk_gradient *row, int node, kk_vec2 slope) {
    const kk_unknown *unknown = n->nodes.at + node;
    if (unknown->held) return;
    for (int i = 0; i < (unknown->direction ? 1 : 2); i++) {
        row->columns[row->count] = unknown->column + i;
        row->values[row->count++] = i ? slope.y : slope.x;
    }
}

static void put_span(const kk_newton *n, kk_gradient *row, const int *ends, kk_vec2 slope) {
    put(n, row, ends[0], kk_scale2(slope, -1));
    put(n, row, ends[1], slope);
}

/* A directed segment is judged by its angle, which unlike its offset can tell it from its reverse.
 */
static double evaluate_line(const kk_newton *n, const kk_equation *e, kk_gradient *row) {
    kk_vec2 u = kk_turned(value_of(n, e, 2), e->turn), w = span(n, e, 0);
    if (e->directed) {
        double square = kk_max(kk_dot2(w, w), 1e-24 * n->length * n->length);
        put_span(n, row, e->nodes, kk_scale2(kk_perp2(w), n->length / square));
        put(n, row, e->nodes[2], kk_v2(-1, 0));
        return n->length * kk_turn_between(u, w);
    }
    if (e->nodes[3] < 0) {
        put_span(n, row, e->nodes, kk_perp2(u));
    } else {
        w = kk_lerp2(w, kk_sub2(value_of(n, e, 3), value_of(n, e, 0)), 0.5);
        put(n, row, e->nodes[0], kk_scale2(kk_perp2(u), -1));
        for (int k = 1; k < 4; k += 2) put(n, row, e->nodes[k], kk_scale2(kk_perp2(u), 0.5));
    }
    put(n, row, e->nodes[2], kk_v2(-kk_dot2(u, w) / n->length, 0));
    return kk_cross2(u, w) - e->value;
}

static double evaluate_equation(const kk_newton *n, const kk_equation *e, kk_gradient *row) {
    row->count = 0;
    if (e->kind == KK_EQUATION_LINE) return evaluate_line(n, e, row);
    if (e->kind == KK_EQUATION_TURN) {
        put_span(n, row, e->nodes, kk_v2(1, 0));
        return n->length *
               kk_turn_between(kk_turned(value_of(n, e, 0), e->turn), value_of(n, e, 1));
    }
    put_span(n, row, e->nodes, kk_sketch_heading(span(n, e, 0)));
    if (e->kind == KK_EQUATION_CIRCLE) return kk_length2(span(n, e, 0)) - e->value;
    put_span(n, row, e->nodes + 2, kk_scale2(kk_sketch_heading(span(n, e, 2)), -1));
    return kk_length2(span(n, e, 0)) - kk_length2(span(n, e, 2));
}

/* Returns the length of the residual vector. */
static double evaluate(kk_newton *n) {
    double sum = 0;
    for (int i = 0; i < n->equations.count; i++) {
        n->residuals[i] = evaluate_equation(n, n->equations.at + i, n->rows + i);
        sum += n->residuals[i] * n->residuals[i];
    }
    kk_work(n->pool->ctx, 30 * (int64_t)n->equations.count + 10);
    return sqrt(sum);
}

static double typical_length(const kk_newton *n) {
    double sum = 0;
    int count = 0;
    for (const kk_equation *e = n->equations.at; e < n->equations.at + n->equations.count; e++) {
        if (e->kind == KK_EQUATION_TURN || e->absolute) continue;
        sum += e->kind == KK_EQUATION_CIRCLE ? e->value
                                             : kk_max(kk_length2(span(n, e, 0)), fabs(e->value));
        count++;
    }
    return sum > 0 ? sum / count : 1;
}

void kk_newton_prepare(kk_newton *n) {
    n->columns = 0;
    for (int i = 0; i < n->nodes.count; i++) {
        kk_unknown *node = n->nodes.at + i;
        node->column = n->columns;
        if (!node->held) n->columns += node->direction ? 1 : 2;
    }
    KK_RESERVE(n->pool, n->equations, 1);
    n->length = typical_length(n);
    n->rows = KK_NEW(n->pool, kk_gradient, n->equations.count);
    n->residuals = KK_NEW(n->pool, double, n->equations.count);
    n->weights = KK_NEW(n->pool, double, n->columns);
    n->step = KK_NEW(n->pool, double, n->columns);
    n->before = KK_NEW(n->pool, kk_vec2, n->nodes.count);
    n->factors = NULL;
}

static void factor(kk_newton *n, double damping) {
    if (!n->factors) n->factors = kk_cholesky_new(n->pool, n->columns, n->rows, n->equations.count);
    for (const kk_unknown *u = n->nodes.at; u < n->nodes.at + n->nodes.count; u++) {
        if (u->held) continue;
        n->weights[u->column] = u->direction ? DIRECTION_WEIGHT : u->weight;
        if (!u->direction) n->weights[u->column + 1] = u->weight;
    }
    n->cost += kk_cholesky_cost(n->factors) + 100.0 * n->equations.count;
    kk_cholesky_factor(n->factors, n->rows, n->equations.count, damping, n->weights);
}

/* The short step that cancels the residuals, to first order. */
static void find_step(kk_newton *n) {
    for (int c = 0; c < n->columns; c++) n->step[c] = 0;
    for (int i = 0; i < n->equations.count; i++) {
        const kk_gradient *row = n->rows + i;
        for (int k = 0; k < row->count; k++)
            n->step[row->columns[k]] -= row->values[k] * n->residuals[i];
    }
    kk_cholesky_solve(n->factors, n->step);
}

static kk_vec2 shift_of(const kk_newton *n, const double *step, int node) {
    const kk_unknown *u = n->nodes.at + node;
    if (u->held) return kk_v2(0, 0);
    return kk_v2(step[u->column], u->direction ? 0 : step[u->column + 1]);
}

/* The greatest change that the step makes in a segment or a direction, against its size. */
static double strain(const kk_newton *n, const double *step) {
    double most = 0;
    for (const kk_equation *e = n->equations.at; e < n->equations.at + n->equations.count; e++) {
        if (e->kind == KK_EQUATION_LINE)
            most = kk_max(most, fabs(shift_of(n, step, e->nodes[2]).x) / n->length);
        if (e->kind == KK_EQUATION_TURN || (e->kind == KK_EQUATION_LINE && !e->directed)) continue;
        double size = kk_max(kk_length2(span(n, e, 0)), 0.1 * kk_max(n->length, e->value));
        double change =
            kk_distance2(shift_of(n, step, e->nodes[0]), shift_of(n, step, e->nodes[1]));
        most = kk_max(most, change / size);
    }
    return most;
}

static void move_node(kk_newton *n, int node, kk_vec2 shift) {
    kk_unknown *u = n->nodes.at + node;
    if (u->held) return;
    double angle = shift.x / n->length;
    u->value = u->direction ? kk_unit2(kk_turned(u->value, kk_v2(cos(angle), sin(angle))))
                            : kk_add2(u->value, shift);
}

/* Takes `scale` times the step, or less if that is too long. Returns the multiple taken. */
static double advance(kk_newton *n, const double *step, double scale, kk_vec2 *before) {
    double change = strain(n, step);
    if (scale * change > LONGEST_STEP) scale = LONGEST_STEP / change;
    for (int i = 0; i < n->nodes.count; i++) {
        before[i] = n->nodes.at[i].value;
        move_node(n, i, kk_scale2(shift_of(n, step, i), scale));
    }
    return scale;
}

static void retreat(kk_newton *n, const kk_vec2 *before) {
    for (int i = 0; i < n->nodes.count; i++) n->nodes.at[i].value = before[i];
    evaluate(n);
}

/* The residual that rounding alone leaves. */
static double rounding(const kk_newton *n) {
    double sum = n->equations.count * n->length * n->length;
    for (const kk_unknown *u = n->nodes.at; u < n->nodes.at + n->nodes.count; u++)
        sum += u->direction ? 0 : kk_dot2(u->value, u->value);
    return DBL_EPSILON * sqrt(sum);
}

/* Damping that falls with the square of the error keeps the convergence quadratic where equations
 * are redundant (Yamashita and Fukushima), and lets linear ones be solved in two or three steps. */
static double damping_for(const kk_newton *n, double error, double most) {
    double relative = error / n->length;
    return kk_min(most, kk_max(relative * relative / n->equations.count, 1e-10));
}

/* Levenberg and Marquardt's method. */
static bool settle(kk_newton *n, double tolerance, double damping) {
    double error = evaluate(n), floor = rounding(n);
    damping = damping_for(n, error, damping);
    n->iterations = 0;
    for (int idle = 0; n->iterations < MOST_ITERATIONS && idle < 6 && error > floor;
         n->iterations++) {
        factor(n, damping);
        find_step(n);
        double taken = advance(n, n->step, 1, n->before), next = evaluate(n);
        bool is_spent = next > error / 2 && error < 32 * floor + 1e-3 * tolerance * n->length;
        if (next < error) {
            idle = next > (taken < 1 ? 1 - 1e-9 : 0.999) * error ? idle + 1 : 0;
            damping = taken < 0.5 ? 4 * damping
                                  : damping_for(n, next, kk_max(damping / 10, LEAST_DAMPING));
            error = next;
        } else {
            retreat(n, n->before);
            is_spent |= damping > 1e6;
            damping *= 20;
        }
        if (is_spent) break;
    }
    return error <= tolerance * n->length + 32 * floor;
}

bool kk_newton_settle(kk_newton *n, double tolerance) {
    return settle(n, tolerance, FIRST_DAMPING);
}

void kk_newton_turn(kk_newton *n) {
    kk_int_list turning = {0};
    for (int i = 0; i < n->equations.count; i++) {
        kk_equation *e = n->equations.at + i;
        if (!kk_is_segment_line(e) || e->directed) continue;
        double turn = kk_turn_between(kk_turned(value_of(n, e, 2), e->turn), span(n, e, 0));
        e->directed = fabs(turn) > FAR_TURN;
        if (e->directed) KK_PUSH(n->pool, turning, i);
    }
    if (turning.count == 0) return;
    kk_vec2 *start = KK_NEW(n->pool, kk_vec2, n->nodes.count);
    for (int i = 0; i < n->nodes.count; i++) start[i] = n->nodes.at[i].value;
    bool turned = kk_newton_settle(n, 1e-3);
    for (int i = 0; i < turning.count; i++) n->equations.at[turning.at[i]].directed = false;
    if (!turned) retreat(n, start);
}

static double displacement(const kk_newton *n) {
    double sum = 0;
    for (const kk_unknown *u = n->nodes.at; u < n->nodes.at + n->nodes.count; u++) {
        kk_vec2 gap = kk_sub2(u->target, u->value);
        if (!u->held && !u->direction) sum += u->weight * kk_dot2(gap, gap);
    }
    return sum;
}

static double inner(const kk_newton *n, const double *a, const double *b) {
    double sum = 0;
    for (int c = 0; c < n->columns; c++) sum += n->weights[c] * a[c] * b[c];
    return sum;
}

/* The pull of the targets, less what the equations resist; returns its square. Damping leaves a
 * part of the resisted pull in each round, and a large part in a long, limp figure. */
static double find_tangent(kk_newton *n, double *tangent, double negligible) {
    double lightest = 1;
    for (const kk_unknown *u = n->nodes.at; u < n->nodes.at + n->nodes.count; u++) {
        if (u->held) continue;
        if (!u->direction) lightest = kk_min(lightest, u->weight);
        tangent[u->column] = u->direction ? 0 : u->target.x - u->value.x;
        if (!u->direction) tangent[u->column + 1] = u->target.y - u->value.y;
    }
    factor(n, 1e-8 / kk_max(lightest, 1e-3)); /* less would let rounding steer the light nodes */
    double pull = INFINITY;
    for (int round = 0; round < MOST_PROJECTIONS && pull > negligible; round++) {
        for (int i = 0; i < n->equations.count; i++) {
            const kk_gradient *row = n->rows + i;
            n->residuals[i] = 0;
            for (int k = 0; k < row->count; k++)
                n->residuals[i] += row->values[k] * tangent[row->columns[k]];
        }
        find_step(n);
        for (int c = 0; c < n->columns; c++) tangent[c] += n->step[c];
        pull = inner(n, tangent, tangent);
        if (inner(n, n->step, n->step) < 1e-8 * pull) return pull;
    }
    return pull > UNRESOLVED * displacement(n) ? pull : 0;
}

static double length_of(const kk_newton *n, int segment) {
    kk_skeleton_edge ends = n->segments.at[segment];
    return kk_distance2(n->nodes.at[ends.a].value, n->nodes.at[ends.b].value);
}

static bool keeps_lengths(const kk_newton *n, const double *lengths) {
    for (int i = 0; i < n->segments.count; i++) {
        if (length_of(n, i) < LEAST_KEPT * lengths[i]) return false;
    }
    return true;
}

/* Returns the multiple of the tangent that brought the targets nearer, or 0. */
static double descend(kk_newton *n, const double *tangent, double scale, double tolerance,
                      const double *lengths, kk_vec2 *before) {
    double start = displacement(n);
    for (int attempt = 0; attempt < 8; attempt++) {
        scale = advance(n, tangent, scale, before);
        if (settle(n, tolerance, 1e-10) && displacement(n) < start && keeps_lengths(n, lengths))
            return scale;
        retreat(n, before);
        scale /= 3;
    }
    return 0;
}

/* Projected gradient descent, with Barzilai and Borwein's step lengths. */
void kk_newton_slide(kk_newton *n, double tolerance) {
    if (!(displacement(n) > AT_TARGET * n->length * n->length)) return;
    kk_pool *scratch = kk_scratch(n->pool->ctx);
    double *lengths = KK_NEW(scratch, double, n->segments.count);
    for (int i = 0; i < n->segments.count; i++) lengths[i] = length_of(n, i);
    double *tangent = KK_NEW(scratch, double, n->columns), taken = 0;
    double *last = KK_NEW(scratch, double, n->columns);
    kk_vec2 *before = KK_NEW(scratch, kk_vec2, n->nodes.count);
    for (int i = 0; i < MOST_SLIDES; i++) {
        evaluate(n);
        double negligible = 1e-15 * displacement(n) + AT_TARGET * n->length * n->length;
        double pull = find_tangent(n, tangent, negligible), scale = 1;
        if (!(pull > negligible)) break;
        double eased = inner(n, last, last) - inner(n, last, tangent);
        if (eased > 0) scale = kk_clamp(taken * inner(n, last, last) / eased, 1e-4, 1e3);
        taken = descend(n, tangent, scale, tolerance, lengths, before);
        if (taken == 0) break;
        for (int c = 0; c < n->columns; c++) last[c] = tangent[c];
    }
    kk_pool_free(scratch);
}

void kk_newton_shake(kk_newton *n, kk_random *random, double amount) {
    for (int i = 0; i < n->nodes.count; i++) {
        double x = 2 * kk_random_real(random) - 1, y = 2 * kk_random_real(random) - 1;
        move_node(n, i, kk_scale2(kk_v2(x, y), amount * n->length));
    }
}

/* By inverse iteration. */
double kk_newton_margin(kk_newton *n) {
    kk_random random = {1};
    double growth = 1;
    evaluate(n);
    factor(n, LEAST_DAMPING);
    for (int c = 0; c < n->columns; c++) n->step[c] = kk_random_real(&random) - 0.5;
    for (int round = 0; round < 8; round++) {
        kk_cholesky_solve(n->factors, n->step);
        double sum = 0;
        for (int c = 0; c < n->columns; c++) sum += n->step[c] * n->step[c];
        growth = sqrt(sum);
        if (!(growth > 1e-50)) return 0;
        for (int c = 0; c < n->columns; c++) n->step[c] /= growth;
    }
    return 1 / sqrt(growth);
}
