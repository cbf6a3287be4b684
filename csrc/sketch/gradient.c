/* The gradients of conditions at a witness, by form. None needs a root or a division:
 *
 *   length  |u| - |v|      u · du - v · dv, where v is 0 or as long as u    times 1 / |u|
 *   turn    arg v - arg u  |u|² v × dv - |v|² u × du                        times 1 / |u|²|v|²
 *   across  u × v / |u|    |u|² u × dv - (u · v) u × du                     times 1 / |u|³
 *   along   u · v / |u|    |u|² u · dv + (u × v) u × du                     times 1 / |u|³
 *
 * The signed angle's gradient never vanishes, as that of its cosine does at 0 and π. */
#include "sketch/witness.h"

typedef struct {
    kk_scalar x, y;
} pair;

static kk_scalar minus(bool exact, kk_scalar a) { return kk_scalar_sub(exact, (kk_scalar){0}, a); }

/* sum + share · a */
static pair plus_share(bool exact, pair sum, pair a, int share) {
    for (; share > 0; share--)
        sum = (pair){kk_scalar_add(exact, sum.x, a.x), kk_scalar_add(exact, sum.y, a.y)};
    for (; share < 0; share++)
        sum = (pair){kk_scalar_sub(exact, sum.x, a.x), kk_scalar_sub(exact, sum.y, a.y)};
    return sum;
}

static pair combination(const kk_witness *w, const kk_sketch_condition *c, const int shares[4]) {
    pair sum = {0};
    for (int k = 0; k < 4 && c->points[k] >= 0; k++) {
        pair point = {w->at[2 * c->points[k]], w->at[2 * c->points[k] + 1]};
        sum = plus_share(w->tolerance == 0, sum, point, shares[k]);
    }
    return sum;
}

static kk_scalar dot(bool exact, pair a, pair b) {
    return kk_scalar_add(exact, kk_scalar_mul(exact, a.x, b.x), kk_scalar_mul(exact, a.y, b.y));
}

static pair times(bool exact, pair a, kk_scalar scale) {
    return (pair){kk_scalar_mul(exact, a.x, scale), kk_scalar_mul(exact, a.y, scale)};
}

/* The vector whose dot product with z is a × z. */
static pair across(bool exact, pair a) { return (pair){minus(exact, a.y), a.x}; }

static const int FIRST_SHARES[4] = {-1, 1};

static pair second_vector(const kk_witness *w, const kk_sketch_condition *c) {
    if (kk_condition_is_level(c)) return (pair){kk_scalar_one(w->tolerance == 0), {0}};
    return combination(w, c, kk_condition_rules[c->kind].shares);
}

static kk_short_row linear_row(bool exact, const kk_sketch_condition *c) {
    const kk_condition_rule *rule = kk_condition_rules + c->kind;
    kk_short_row row = {0};
    for (int k = 0; k < 4 && c->points[k] >= 0; k++) {
        kk_scalar one = kk_scalar_one(exact);
        row.at[row.count++] = (kk_term){2 * c->points[k] + (rule->form == KK_FORM_Y),
                                        rule->shares[k] > 0 ? one : minus(exact, one)};
    }
    return row;
}

kk_short_row kk_witness_row(const kk_witness *witness, const kk_sketch_condition *condition) {
    bool exact = witness->tolerance == 0;
    const kk_condition_rule *rule = kk_condition_rules + condition->kind;
    if (rule->form <= KK_FORM_Y) return linear_row(exact, condition);
    pair u = combination(witness, condition, FIRST_SHARES), v = second_vector(witness, condition);
    pair by_u = u, by_v = plus_share(exact, (pair){0}, v, -1), left = across(exact, u);
    if (rule->form == KK_FORM_TURN) {
        by_u = times(exact, left, minus(exact, dot(exact, v, v)));
        by_v = times(exact, across(exact, v), dot(exact, u, u));
    } else if (rule->form == KK_FORM_ACROSS) {
        by_u = times(exact, left, minus(exact, dot(exact, u, v)));
        by_v = times(exact, left, dot(exact, u, u));
    } else if (rule->form == KK_FORM_ALONG) {
        by_u = times(exact, left, dot(exact, left, v));
        by_v = times(exact, u, dot(exact, u, u));
    }
    kk_short_row row = {0};
    for (int k = 0; k < 4 && condition->points[k] >= 0; k++) {
        pair slope = plus_share(exact, plus_share(exact, (pair){0}, by_u, FIRST_SHARES[k]), by_v,
                                rule->shares[k]);
        row.at[row.count++] = (kk_term){2 * condition->points[k], slope.x};
        row.at[row.count++] = (kk_term){2 * condition->points[k] + 1, slope.y};
    }
    return row;
}

double kk_witness_row_scale(const kk_witness *witness, const kk_sketch_condition *condition) {
    kk_condition_form form = kk_condition_rules[condition->kind].form;
    if (form <= KK_FORM_Y) return 1;
    pair u = combination(witness, condition, FIRST_SHARES), v = second_vector(witness, condition);
    double square = dot(false, u, u).real;
    if (form == KK_FORM_TURN) return witness->unit * square * dot(false, v, v).real;
    return sqrt(square) * (form == KK_FORM_LENGTH ? 1 : square);
}

bool kk_witness_aligns(const kk_witness *witness, const kk_skeleton_edge segments[2], bool square) {
    bool exact = witness->tolerance == 0;
    pair vectors[2];
    for (int i = 0; i < 2; i++) {
        kk_sketch_condition bar =
            kk_sketch_condition_on(KK_CONDITION_LENGTH, segments[i].a, segments[i].b);
        vectors[i] = segments[i].a < 0 ? (pair){kk_scalar_one(exact), {0}}
                                       : combination(witness, &bar, FIRST_SHARES);
    }
    pair u = vectors[0], v = vectors[1];
    kk_scalar product = dot(exact, square ? u : across(exact, u), v);
    if (exact) return product.residue == 0;
    return fabs(product.real) <=
           witness->tolerance * sqrt(dot(false, u, u).real * dot(false, v, v).real);
}
