/* Whether quadratic forms have a common zero. That is NP-hard, so four things are tried in turn:
 * descent from random points, which may find one; a positive sum, which rules one out; a
 * semidefinite sum, whose kernel must hold it (facial reduction); and branch and bound. */
#include "base/vector.h"
#include "mechanics/forms.h"

enum {
    STARTS = 16,
    MOST_STEPS = 100 /* of one descent; at a double zero each step quarters the values */
};
/* A descent has ended in a hollow once a step gains less than this share. */
static const double LEAST_GAIN = 0.01;
/* Eigenvalues from this share of the greatest up are clearly outside the kernel. */
static const double CLEARLY_POSITIVE = 1e-3;

/* Returns the form's value, and sets half of its gradient. */
static double evaluate(const kk_forms *forms, const double *form, const double *x, double *slope) {
    int size = forms->size;
    for (int i = 0; i < size; i++) slope[i] = kk_dot(form + i * size, x, size);
    for (int i = 0; i < forms->squares; i++) slope[size + i] = form[size * size + i] * x[size + i];
    return kk_dot(slope, x, kk_form_variables(forms));
}

static double *sum_of(kk_pool *pool, const kk_forms *forms, double *weights) {
    return kk_product(pool, (kk_matrix){1, forms->each.rows, weights}, forms->each).at;
}

/* Descent */

/* The values of the forms, then the trespass beyond each wall; and their gradients on the sphere,
 * each followed by zeros. Returns the length of the values. */
static double linearise(kk_context *ctx, const kk_forms_question *q, const double *x,
                        double *values, kk_matrix gradients) {
    int count = q->forms.each.rows, variables = kk_form_variables(&q->forms);
    for (int j = 0; j < gradients.rows; j++) {
        double *row = kk_row(gradients, j);
        for (int i = 0; i < gradients.columns; i++) row[i] = 0;
        if (j < count) {
            values[j] = evaluate(&q->forms, kk_row(q->forms.each, j), x, row);
            kk_scale(row, 2, variables);
        } else {
            values[j] = fmin(kk_dot(kk_row(q->walls, j - count), x, q->forms.size), 0);
            kk_add_scaled(row, values[j] < 0, kk_row(q->walls, j - count), q->forms.size);
        }
        kk_reject(row, x, 1, variables);
        kk_work(ctx, q->forms.each.columns);
    }
    return kk_length(values, gradients.rows);
}

/* Levenberg and Marquardt's method. It goes on past the precision, for a sharper zero. */
static bool descend(kk_context *ctx, const kk_forms_question *q, double *x) {
    kk_pool *scratch = kk_scratch(ctx);
    int rows = q->forms.each.rows + q->walls.rows, variables = kk_form_variables(&q->forms);
    kk_matrix gradients = kk_matrix_new(scratch, rows, variables + rows);
    double *values = KK_NEW(scratch, double, rows), *trial = KK_NEW(scratch, double, variables);
    kk_make_unit(x, variables);
    double error = linearise(ctx, q, x, values, gradients), caution = 1;
    for (int step = 0; step < MOST_STEPS && error > q->precision * q->precision; step++) {
        for (int j = 0; j < rows; j++) kk_row(gradients, j)[variables + j] = caution * error;
        kk_matrix spent = {rows, gradients.columns,
                           KK_COPY(scratch, double, gradients.at, rows *gradients.columns)};
        kk_solve_gram(ctx, spent, values);
        kk_free(scratch, spent.at);
        for (int i = 0; i < variables; i++) trial[i] = x[i];
        for (int j = 0; j < rows; j++)
            kk_add_scaled(trial, -values[j], kk_row(gradients, j), variables);
        kk_make_unit(trial, variables);
        double after = linearise(ctx, q, trial, values, gradients);
        if (after >= error) {
            if (error <= q->precision || (caution *= 4) * LEAST_GAIN > 1) break;
            linearise(ctx, q, x, values, gradients);
            continue;
        }
        for (int i = 0; i < variables; i++) x[i] = trial[i];
        bool stalled = after > (1 - LEAST_GAIN) * error;
        error = after;
        if (stalled) break;
    }
    kk_pool_free(scratch);
    return error <= q->precision;
}

static bool search(kk_context *ctx, const kk_forms_question *q, double *zero) {
    kk_random random = {1};
    for (int start = 0; start < STARTS; start++) {
        kk_progress(ctx, "looking for a second-order motion", (double)start / STARTS);
        kk_randomise(&random, zero, kk_form_variables(&q->forms));
        if (descend(ctx, q, zero)) return true;
    }
    return false;
}

/* Branch and bound, over boxes on the faces of a cube */

typedef struct {
    kk_pool *pool;
    const kk_forms_question *q;
    double margin, steps;
    int variables;
    kk_real_list stack; /* each box is its centre, then half of each side */
    double *values, *slope;
} box_search;

static bool is_beyond_a_wall(const box_search *s, const double *centre, const double *reach) {
    for (int w = 0; w < s->q->walls.rows; w++) {
        const double *wall = kk_row(s->q->walls, w);
        double most = kk_dot(wall, centre, s->q->forms.size);
        for (int i = 0; i < s->q->forms.size; i++) most += fabs(wall[i]) * reach[i];
        if (most < -s->margin * sqrt(s->variables)) return true;
    }
    return false;
}

/* The sum that is greatest at the centre is bounded from below over the box. Sets the length of the
 * values at the centre, taken as a unit vector. */
static bool is_clear(box_search *s, const double *centre, const double *reach, double *error) {
    const kk_forms *forms = &s->q->forms;
    for (int j = 0; j < forms->each.rows; j++)
        s->values[j] = evaluate(forms, kk_row(forms->each, j), centre, s->slope);
    *error = kk_make_unit(s->values, forms->each.rows) / kk_dot(centre, centre, s->variables);
    double *sum = sum_of(s->pool, forms, s->values), least = evaluate(forms, sum, centre, s->slope);
    for (int i = 0, size = forms->size; i < s->variables; i++) {
        double far = fabs(centre[i]) + reach[i];
        least -= 2 * fabs(s->slope[i]) * reach[i] + s->margin * far * far;
        least +=
            fmin(sum[i < size ? i * size + i : size * size + i - size], 0) * reach[i] * reach[i];
        for (int k = 0; i < size && k < i; k++)
            least -= 2 * fabs(sum[i * size + k]) * reach[i] * reach[k];
    }
    kk_free(s->pool, sum);
    s->steps -= 100 + 2.0 * (forms->each.rows + 1) * forms->each.columns;
    return least > 0;
}

/* Replaces the top box by its halves. */
static void split(box_search *s) {
    int length = 2 * s->variables, widest = 0;
    KK_RESERVE(s->pool, s->stack, length);
    double *box = s->stack.at + s->stack.count - length, *reach = box + s->variables;
    for (int i = 0; i < s->variables; i++) widest = reach[i] > reach[widest] ? i : widest;
    reach[widest] /= 2;
    for (int i = 0; i < length; i++) box[length + i] = box[i];
    box[widest] -= reach[widest];
    box[length + widest] += reach[widest];
    s->stack.count += length;
}

static kk_forms_verdict search_face(box_search *s, int axis, double side, double *zero) {
    for (int i = 0; i < s->variables; i++) KK_PUSH(s->pool, s->stack, i == axis ? side : 0);
    for (int i = 0; i < s->variables; i++) KK_PUSH(s->pool, s->stack, i == axis ? 0 : 1);
    while (s->stack.count > 0) {
        if (s->steps <= 0) return KK_FORMS_UNKNOWN;
        const double *reach = s->stack.at + s->stack.count - s->variables;
        const double *centre = reach - s->variables;
        double error = 0;
        if (is_beyond_a_wall(s, centre, reach) || is_clear(s, centre, reach, &error)) {
            s->stack.count -= 2 * s->variables;
        } else if (error > s->margin || kk_greatest(reach, s->variables) > sqrt(s->margin)) {
            split(s);
        } else {
            for (int i = 0; i < s->variables; i++) zero[i] = centre[i];
            return descend(s->pool->ctx, s->q, zero) ? KK_FORMS_ZERO : KK_FORMS_UNKNOWN;
        }
    }
    return KK_FORMS_NO_ZERO;
}

static kk_forms_verdict branch(kk_pool *pool, const kk_forms_question *q, double margin,
                               double *zero) {
    int variables = kk_form_variables(&q->forms);
    box_search s = {pool,
                    q,
                    margin,
                    q->steps,
                    variables,
                    .values = KK_NEW(pool, double, q->forms.each.rows),
                    .slope = KK_NEW(pool, double, variables)};
    /* Without walls, opposite faces are alike. */
    for (int face = 0; face < (q->walls.rows ? 2 : 1) * variables; face++) {
        kk_progress(pool->ctx, "ruling out second-order motions", 1 - s.steps / q->steps);
        kk_forms_verdict found = search_face(&s, face % variables, face < variables ? 1 : -1, zero);
        if (found != KK_FORMS_NO_ZERO) return found;
    }
    return KK_FORMS_NO_ZERO;
}

/* Facial reduction */

/* Where one sum of the forms is not clearly positive. */
typedef struct {
    kk_matrix basis;     /* of the first variables */
    kk_int_list squares; /* those of the others that are kept */
    double stray;        /* how far outside it a zero of unit length can lie */
} kernel;

/* The eigenvalues, descending, and their vectors: those of a matrix made positive by a shift. */
static kk_svd eigen(kk_pool *pool, const double *form, int size) {
    kk_matrix shifted = {size, size, KK_COPY(pool, double, form, size *size)};
    double shift = kk_length(form, size * size);
    for (int i = 0; i < size; i++) kk_row(shifted, i)[i] += shift;
    kk_svd svd = kk_svd_of(pool, shifted, KK_SVD_THIN);
    for (int i = 0; i < size; i++) svd.values[i] -= shift;
    return svd;
}

static kernel kernel_of(kk_pool *pool, const kk_forms *forms, const double *sum, double margin) {
    int size = forms->size, gone = 0;
    kk_svd svd = eigen(pool, sum, size);
    const double *factors = sum + size * size;
    double clear = CLEARLY_POSITIVE *
                   fmax(kk_greatest(svd.values, size), kk_greatest(factors, forms->squares));
    double lowest = 0, least_clear = INFINITY;
    kernel found = {.stray = 0};
    for (int i = 0; i < size + forms->squares; i++) {
        double value = i < size ? svd.values[i] : factors[i - size];
        lowest = fmin(lowest, value);
        if (value > clear) least_clear = fmin(least_clear, value), gone += i < size;
        if (value <= clear && i >= size) KK_PUSH(pool, found.squares, i - size);
    }
    found.basis = (kk_matrix){size - gone, size, kk_row(svd.right, gone)};
    bool useful = least_clear < INFINITY && lowest >= -clear;
    found.stray = useful ? sqrt((margin - lowest) / least_clear) : INFINITY;
    return found;
}

static kk_forms restrict_to(kk_pool *pool, const kk_forms *forms, const kernel *to) {
    int size = to->basis.rows, squares = to->squares.count, old = forms->size;
    kk_forms result = {size, squares, kk_matrix_new(pool, forms->each.rows, size * size + squares)};
    for (int j = 0; j < forms->each.rows; j++) {
        double *form = kk_row(forms->each, j), *row = kk_row(result.each, j);
        kk_matrix half = kk_product(pool, to->basis, (kk_matrix){old, old, form});
        for (int i = 0; i < size * size; i++)
            row[i] = kk_dot(kk_row(half, i / size), kk_row(to->basis, i % size), old);
        for (int i = 0; i < squares; i++)
            row[size * size + i] = form[old * old + to->squares.at[i]];
        kk_free(pool, half.at);
    }
    return result;
}

static kk_matrix walls_in(kk_pool *pool, kk_matrix walls, const kernel *within) {
    kk_matrix result = kk_matrix_new(pool, walls.rows, within->basis.rows);
    for (int w = 0; w < walls.rows; w++) {
        for (int i = 0; i < result.columns; i++)
            kk_row(result, w)[i] =
                kk_dot(kk_row(walls, w), kk_row(within->basis, i), walls.columns);
    }
    return result;
}

static kk_forms_verdict decide(kk_pool *pool, const kk_forms_question *q, double margin,
                               double *weights, double *zero);

static kk_forms_verdict decide_in_kernel(kk_pool *pool, const kk_forms_question *q, double margin,
                                         double *weights, double *zero) {
    const kk_forms *forms = &q->forms;
    kk_make_unit(weights, forms->each.rows);
    kernel within = kernel_of(pool, forms, sum_of(pool, forms, weights), margin);
    if (within.stray == INFINITY) return KK_FORMS_UNKNOWN;
    double bound = kk_svd_of(pool, forms->each, KK_SVD_VALUES).values[0], stray = within.stray;
    double wider = stray < 1 ? (margin + fmax(bound, 1) * stray * (2 + stray)) / (1 - stray * stray)
                             : INFINITY;
    kk_forms_question inner = {restrict_to(pool, forms, &within), walls_in(pool, q->walls, &within),
                               q->precision, .steps = wider < bound ? q->steps : 0};
    int size = inner.forms.size;
    double *found = KK_NEW(pool, double, kk_form_variables(&inner.forms));
    kk_forms_verdict verdict = decide(pool, &inner, wider, weights, found);
    if (verdict == KK_FORMS_UNKNOWN) return verdict;
    if (verdict != KK_FORMS_ZERO) return wider < INFINITY ? KK_FORMS_NO_ZERO : KK_FORMS_UNKNOWN;
    const double *lifted = kk_product(pool, (kk_matrix){1, size, found}, within.basis).at;
    for (int i = 0; i < kk_form_variables(forms); i++) zero[i] = i < forms->size ? lifted[i] : 0;
    for (int i = 0; i < within.squares.count; i++)
        zero[forms->size + within.squares.at[i]] = found[size + i];
    return descend(pool->ctx, q, zero) ? KK_FORMS_ZERO : KK_FORMS_UNKNOWN;
}

/* A zero is ruled out only where the values stay above the margin. */
static kk_forms_verdict decide(kk_pool *pool, const kk_forms_question *q, double margin,
                               double *weights, double *zero) {
    if (kk_form_variables(&q->forms) == 0) return KK_FORMS_POSITIVE;
    if (search(pool->ctx, q, zero)) return KK_FORMS_ZERO;
    if (kk_most_positive(pool->ctx, &q->forms, q->precision, weights) > margin)
        return KK_FORMS_POSITIVE;
    kk_forms_verdict verdict = decide_in_kernel(pool, q, margin, weights, zero);
    return verdict == KK_FORMS_UNKNOWN && q->steps > 0 ? branch(pool, q, margin, zero) : verdict;
}

kk_forms_verdict kk_forms_decide(kk_context *ctx, const kk_forms_question *question,
                                 double *weights, double *zero) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_forms_verdict verdict = decide(scratch, question, question->precision, weights, zero);
    kk_pool_free(scratch);
    return verdict;
}
