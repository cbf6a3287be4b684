/* A semidefinite programme, by the barrier method (Nesterov and Nemirovski): the greatest t for
 * which S = (the sum of the forms with weights y) - t I is positive, with |y| < 1. Newton's method
 * minimises -t / mu - log det S - log(1 - |y|^2), for ever smaller mu. */
#include "base/vector.h"
#include "mechanics/forms.h"

static const double FALL = 0.1;    /* of mu, from one centre to the next */
static const double CENTRED = 0.1; /* Newton's decrement, squared, that is near enough */
static const double NEAR = 0.1;    /* share of t, or of the precision, that may be left to gain */
enum {
    MOST_STEPS = 100,  /* to one centre; it takes about five, unless rounding has the last word */
    MOST_HALVINGS = 30 /* of a step, likewise */
};

typedef struct {
    kk_context *ctx;
    const kk_forms *forms;
    int count; /* of weights; t comes after them */
    double mu;
    double *at, *trial;
    double *factor; /* L of S = L L^T, then the squares' factors in S, at the point last valued */
    kk_matrix root; /* its rows' products are the Hessian */
} barrier;

/* Infinite outside the region. */
static double value_at(barrier *b, const double *point) {
    const kk_forms *forms = b->forms;
    int size = forms->size, length = forms->each.columns;
    double t = point[b->count], room = 1 - kk_dot(point, point, b->count);
    for (int i = 0; i < length; i++) b->factor[i] = 0;
    for (int j = 0; j < b->count; j++)
        kk_add_scaled(b->factor, point[j], kk_row(forms->each, j), length);
    for (int i = 0; i < size; i++) b->factor[i * size + i] -= t;
    if (!(room > 0) || !kk_factor_positive(b->ctx, (kk_matrix){size, size, b->factor}))
        return INFINITY;
    double value = -t / b->mu - log(room);
    for (int i = 0; i < size; i++) value -= 2 * log(b->factor[i * size + i]);
    for (int i = size * size; i < length; i++) {
        if (!((b->factor[i] -= t) > 0)) return INFINITY;
        value -= log(b->factor[i]);
    }
    kk_work(b->ctx, (int64_t)b->count * length);
    return value;
}

/* Replaces a form A by L^-1 A L^-T, and returns the trace of that. */
static double whiten(const barrier *b, double *form) {
    int size = b->forms->size;
    kk_matrix square = {size, size, form};
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < i; k++)
                kk_add_scaled(kk_row(square, i), -b->factor[i * size + k], kk_row(square, k), size);
            kk_scale(kk_row(square, i), 1 / b->factor[i * size + i], size);
            kk_work(b->ctx, (int64_t)i * size);
        }
        kk_transpose_square(square);
    }
    double trace = 0;
    for (int i = 0; i < size; i++) trace += form[i * size + i];
    for (int i = size * size; i < b->forms->each.columns; i++) trace += form[i] /= b->factor[i];
    return trace;
}

/* Sets `root`, and the negative of the gradient. */
static void differentiate(barrier *b, double *descent) {
    int size = b->forms->size, length = b->forms->each.columns;
    double room = 1 - kk_dot(b->at, b->at, b->count);
    for (int j = 0; j <= b->count; j++) {
        double *row = kk_row(b->root, j);
        for (int i = 0; i < b->root.columns; i++) row[i] = 0;
        if (j < b->count) {
            kk_add_scaled(row, 1, kk_row(b->forms->each, j), length);
            row[length + j] = sqrt(2 / room);
            row[length + b->count] = 2 * b->at[j] / room;
            descent[j] = -row[length + b->count];
        } else {
            for (int i = 0; i < size; i++) row[i * size + i] = -1;
            for (int i = size * size; i < length; i++) row[i] = -1;
            descent[j] = 1 / b->mu;
        }
        descent[j] += whiten(b, row);
    }
}

/* False once there is no more to gain at this mu. */
static bool take_step(barrier *b, double *descent, double *step) {
    int count = b->count + 1;
    double before = value_at(b, b->at);
    differentiate(b, descent);
    for (int j = 0; j < count; j++) step[j] = descent[j];
    kk_solve_gram(b->ctx, b->root, step);
    double decrement = kk_dot(descent, step, count);
    for (int halvings = 0; decrement > CENTRED && halvings < MOST_HALVINGS; halvings++) {
        double share = ldexp(1, -halvings);
        for (int j = 0; j < count; j++) b->trial[j] = b->at[j] + share * step[j];
        if (value_at(b, b->trial) > before - share * decrement / 10) continue;
        for (int j = 0; j < count; j++) b->at[j] = b->trial[j];
        return true;
    }
    return false;
}

double kk_most_positive(kk_context *ctx, const kk_forms *forms, double precision, double *weights) {
    kk_pool *scratch = kk_scratch(ctx);
    int count = forms->each.rows, length = forms->each.columns;
    double terms = kk_form_variables(forms) + 1; /* t is within terms x mu of its best */
    barrier b = {ctx,
                 forms,
                 count,
                 1 / terms,
                 KK_NEW(scratch, double, count + 1),
                 KK_NEW(scratch, double, count + 1),
                 KK_NEW(scratch, double, length),
                 kk_matrix_new(scratch, count + 1, length + count + 1)};
    double *descent = KK_NEW(scratch, double, count + 1),
           *step = KK_NEW(scratch, double, count + 1);
    for (b.at[count] = -1; terms * b.mu > FALL * NEAR * fmax(b.at[count], precision);
         b.mu *= FALL) {
        kk_progress(ctx, "looking for a prestress", -1);
        for (int steps = 0; steps < MOST_STEPS && take_step(&b, descent, step); steps++) continue;
    }
    for (int j = 0; j < count; j++) weights[j] = b.at[j];
    double least = b.at[count];
    kk_pool_free(scratch);
    return least;
}
