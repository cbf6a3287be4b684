/* The gradients of conditions at a witness. With u = b - a, v = d - c and w = c - a:
 *
 *   length  |u|            u · du                                   times 1 / |u|
 *   turn    arg v - arg u  |u|² v × dv - |v|² u × du                times 1 / |u|²|v|²
 *   side    u × w / |u|    |u|² u × dw - (u · w) u × du             times 1 / |u|³
 *   same    |u| - |v|      u · du - v · dv, where the two are equal times 1 / |u|
 *
 * The signed angle's gradient never vanishes, as that of its cosine does at 0 and π. */
#include "sketch/witness.h"

typedef struct {
    kk_scalar x, y;
} pair;

static pair between(const kk_witness *w, int from, int to) {
    bool exact = w->tolerance == 0;
    if (from == KK_NO_POINT || to == KK_NO_POINT) return (pair){kk_scalar_one(exact), {0}};
    return (pair){kk_scalar_sub(exact, w->at[2 * to], w->at[2 * from]),
                  kk_scalar_sub(exact, w->at[2 * to + 1], w->at[2 * from + 1])};
}

static kk_scalar dot(bool exact, pair a, pair b) {
    return kk_scalar_add(exact, kk_scalar_mul(exact, a.x, b.x), kk_scalar_mul(exact, a.y, b.y));
}

static kk_scalar minus(bool exact, kk_scalar a) { return kk_scalar_sub(exact, (kk_scalar){0}, a); }

/* The vector whose dot product with z is scale · (a × z). */
static pair across(bool exact, pair a, kk_scalar scale) {
    return (pair){minus(exact, kk_scalar_mul(exact, a.y, scale)), kk_scalar_mul(exact, a.x, scale)};
}

static void add_span(kk_short_row *row, bool exact, int from, int to, pair slope) {
    if (from == KK_NO_POINT) return;
    row->at[row->count++] = (kk_term){2 * to, slope.x};
    row->at[row->count++] = (kk_term){2 * to + 1, slope.y};
    row->at[row->count++] = (kk_term){2 * from, minus(exact, slope.x)};
    row->at[row->count++] = (kk_term){2 * from + 1, minus(exact, slope.y)};
}

kk_short_row kk_witness_row(const kk_witness *witness, const kk_condition *condition) {
    bool exact = witness->tolerance == 0;
    const int *p = condition->points;
    if (condition->kind <= KK_CONDITION_Y) {
        int column = 2 * p[0] + (condition->kind == KK_CONDITION_Y);
        return (kk_short_row){1, {{column, kk_scalar_one(exact)}}};
    }
    kk_short_row row = {0};
    pair u = between(witness, p[0], p[1]), v = between(witness, p[2], p[3]);
    if (condition->kind == KK_CONDITION_SIDE) {
        pair w = between(witness, p[0], p[2]);
        add_span(&row, exact, p[0], p[2], across(exact, u, dot(exact, u, u)));
        add_span(&row, exact, p[1], p[0], across(exact, u, dot(exact, u, w)));
    } else if (kk_condition_is_turn(condition)) {
        add_span(&row, exact, p[2], p[3], across(exact, v, dot(exact, u, u)));
        add_span(&row, exact, p[1], p[0], across(exact, u, dot(exact, v, v)));
    } else {
        add_span(&row, exact, p[0], p[1], u);
        add_span(&row, exact, p[3], p[2], v);
    }
    return row;
}

double kk_witness_row_scale(const kk_witness *witness, const kk_condition *condition) {
    const int *p = condition->points;
    if (condition->kind <= KK_CONDITION_Y) return 1;
    pair u = between(witness, p[0], p[1]), v = between(witness, p[2], p[3]);
    double square = dot(false, u, u).real;
    if (kk_condition_is_turn(condition)) return witness->unit * square * dot(false, v, v).real;
    return sqrt(square) * (condition->kind == KK_CONDITION_SIDE ? square : 1);
}
