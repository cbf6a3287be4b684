/* A stress w gives a motion u the energy: the sum over the members of w |u_a - u_b|^2. That is a
 * quadratic form in the motion for each stress. The framework is prestress stable if one of them is
 * positive, and second-order rigid if they have no common zero.
 *
 * A cable is a bar whose squared length may fall by z^2, and a strut one whose may grow by that.
 * So each adds a variable z, and the term w z^2 or -w z^2; a positive form is then a proper stress.
 * Members that no proper stress loads are taken out first. They only bar a half of the motions. */
#include "mechanics/stability.h"

#include "base/vector.h"
#include "mechanics/forms.h"

kk_points kk_stress_matrix(kk_pool *pool, const kk_framework *framework, kk_points stress) {
    kk_bars bars = kk_bars_of(pool, framework);
    kk_points matrix = kk_points_new(pool, bars.joints, bars.joints, stress.exact);
    for (int e = 0; e < bars.count; e++) {
        int a = bars.ends[e].a, b = bars.ends[e].b;
        kk_mpq_add(pool->ctx, kk_point(matrix, a) + a, kk_point(matrix, a) + a, stress.at + e);
        if (b >= bars.joints) continue;
        kk_mpq_add(pool->ctx, kk_point(matrix, b) + b, kk_point(matrix, b) + b, stress.at + e);
        kk_mpq_neg(pool->ctx, kk_point(matrix, a) + b, stress.at + e);
        kk_mpq_neg(pool->ctx, kk_point(matrix, b) + a, stress.at + e);
    }
    return matrix;
}

/* Motions are scaled by how they turn the members, which keeps the energies of long frameworks
 * from fading. This much of their own length is added, for those that turn none. */
static const double OWN_LENGTH = 1e-6;

typedef struct {
    kk_pool *pool;
    kk_bars bars;
    const kk_member *members;
    kk_int_list taut;    /* all members but the slack ones */
    kk_int_list one_way; /* the places in `taut` of the cables and struts */
    kk_numeric *numeric; /* of the taut members */
    kk_system_count count;
} analysis;

/* Forms whose weights stand for a stress. */
typedef struct {
    kk_forms forms;
    kk_matrix stresses; /* for each form, as weights of the basis of stresses */
} energies;

static int stress_count(const analysis *a) { return a->taut.count - a->count.rank; }

static const kk_null_space *stress_space(const analysis *a) {
    return kk_numeric_dependencies(a->numeric, a->count.rank);
}

/* A row for each motion: the rates of all members, then OWN_LENGTH times the velocities. */
static kk_matrix scaled_motions(const analysis *a) {
    const kk_null_space *space = kk_numeric_solutions(a->numeric, a->count.rank, a->count.freedoms);
    kk_matrix motions = kk_null_vectors(a->pool, space, 0, space->count);
    int rates = a->bars.count * a->bars.dim;
    kk_matrix rows = kk_matrix_new(a->pool, motions.rows, rates + motions.columns);
    for (int k = 0; k < rows.rows; k++) {
        double *row = kk_row(rows, k);
        for (int e = 0; e < a->bars.count; e++)
            kk_bar_rate(&a->bars, kk_row(motions, k), e, row + e * a->bars.dim);
        kk_add_scaled(row + rates, OWN_LENGTH, kk_row(motions, k), motions.columns);
        kk_reject(row, rows.at, k, rows.columns);
        kk_make_unit(row, rows.columns);
        kk_work(a->pool->ctx, 4 * (int64_t)k * rows.columns);
    }
    return rows;
}

/* The entries that pair motion k with those up to it, in the form of each basic stress. */
static void put_energies(const analysis *a, kk_matrix motions, int k, kk_matrix forms) {
    kk_pool *scratch = kk_scratch(a->pool->ctx);
    kk_matrix terms = kk_matrix_new(scratch, k + 1, a->taut.count);
    for (int l = 0, dim = a->bars.dim; l <= k; l++) {
        for (int i = 0; i < a->taut.count; i++) {
            int at = a->taut.at[i] * dim;
            kk_row(terms, l)[i] = kk_dot(kk_row(motions, k) + at, kk_row(motions, l) + at, dim);
        }
    }
    kk_matrix sums = kk_null_weigh(scratch, stress_space(a), terms);
    for (int l = 0; l <= k; l++) {
        for (int s = 0; s < forms.rows; s++)
            kk_row(forms, s)[k * motions.rows + l] = kk_row(forms, s)[l * motions.rows + k] =
                kk_row(sums, l)[s];
    }
    kk_pool_free(scratch);
}

static void put_signs(const analysis *a, int first_column, kk_matrix forms) {
    kk_matrix units = kk_matrix_new(a->pool, a->one_way.count, a->taut.count);
    for (int k = 0; k < units.rows; k++)
        kk_row(units, k)[a->one_way.at[k]] = a->members[a->taut.at[a->one_way.at[k]]];
    kk_matrix parts = kk_null_weigh(a->pool, stress_space(a), units);
    for (int k = 0; k < units.rows; k++) {
        for (int s = 0; s < forms.rows; s++)
            kk_row(forms, s)[first_column + k] = kk_row(parts, k)[s];
    }
}

/* Most stresses of a large framework do nothing to its motions: only those that do are kept. */
static energies energies_of(const analysis *a, kk_matrix motions) {
    int size = motions.rows, squares = a->one_way.count;
    kk_check_limit(a->pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)size * size + squares,
                   "matrix entries");
    kk_matrix all = kk_matrix_new(a->pool, stress_count(a), size * size + squares);
    if (all.rows > 0) put_signs(a, size * size, all);
    for (int k = 0; all.rows > 0 && k < size; k++) put_energies(a, motions, k, all);
    kk_svd svd = kk_svd_of(a->pool, all, KK_SVD_THIN);
    svd.left.rows = svd.right.rows = kk_svd_rank(&svd, a->bars.slack / 10);
    for (int j = 0; j < svd.right.rows; j++)
        kk_scale(kk_row(svd.right, j), svd.values[j], svd.right.columns);
    return (energies){{size, squares, svd.right}, svd.left};
}

/* For all members, of length 1. */
static double *stress_with(const analysis *a, const energies *found, double *weights) {
    double *stress = KK_NEW(a->pool, double, a->bars.count);
    if (found->stresses.rows == 0) return stress;
    kk_matrix basic =
        kk_product(a->pool, (kk_matrix){1, found->stresses.rows, weights}, found->stresses);
    const double *taut = kk_null_combine(a->pool, stress_space(a), basic).at;
    for (int i = 0; i < a->taut.count; i++) stress[a->taut.at[i]] = taut[i];
    return stress;
}

static void list_signed(analysis *a) {
    a->one_way.count = 0;
    for (int i = 0; i < a->taut.count; i++) {
        if (a->members[a->taut.at[i]] != KK_BAR) KK_PUSH(a->pool, a->one_way, i);
    }
}

static void take_out_unloaded(analysis *a, const double *stress) {
    kk_pool *pool = kk_scratch(a->pool->ctx);
    const kk_rows *all = &a->numeric->rows.matrix;
    kk_rows rest = {.columns = all->columns};
    int kept = 0;
    for (int r = 0; r < a->taut.count; r++) {
        int e = a->taut.at[r];
        if (a->members[e] != KK_BAR && a->members[e] * stress[e] <= 2 * a->bars.slack) continue;
        a->taut.at[kept++] = e;
        kk_rows_append(pool, &rest, all, r);
    }
    a->taut.count = kept;
    a->numeric = kk_numeric_new(pool, rest, a->numeric->gauge, a->bars.tolerance);
    int rank = (int)fmin(kk_numeric_rank(a->numeric), a->count.rank);
    a->count = (kk_system_count){rank, a->count.freedoms + a->count.rank - rank};
}

/* Returns a proper stress that loads every cable and strut that is left; NULL if none is left. */
static double *find_taut_members(analysis *a) {
    for (list_signed(a); a->one_way.count > 0; list_signed(a)) {
        energies signs = energies_of(a, (kk_matrix){0});
        double *weights = KK_NEW(a->pool, double, signs.stresses.rows);
        double least = kk_most_positive(a->pool->ctx, &signs.forms, a->bars.slack, weights);
        double *stress = stress_with(a, &signs, weights);
        int before = a->taut.count;
        if (least <= a->bars.slack) take_out_unloaded(a, stress);
        if (a->taut.count == before) return stress;
    }
    return NULL;
}

/* For each slack member, how each motion slackens it further. */
static kk_matrix walls_of(const analysis *a, kk_matrix motions, kk_int_list slack) {
    int dim = a->bars.dim;
    kk_matrix walls = kk_matrix_new(a->pool, slack.count, motions.rows);
    double *span = KK_NEW(a->pool, double, dim);
    for (int w = 0; w < slack.count; w++) {
        int e = slack.at[w];
        kk_bar_span(&a->bars, a->bars.points, e, span);
        kk_make_unit(span, dim);
        for (int k = 0; k < motions.rows; k++)
            kk_row(walls, w)[k] = -a->members[e] * kk_dot(span, kk_row(motions, k) + e * dim, dim);
    }
    return walls;
}

static void judge_energies(const analysis *a, kk_grade asked, kk_stability *result) {
    kk_context *ctx = a->pool->ctx;
    kk_matrix motions = scaled_motions(a);
    energies found = energies_of(a, motions);
    kk_forms_question question = {found.forms, walls_of(a, motions, result->slack), a->bars.slack,
                                  asked < KK_SECOND_ORDER_RIGID ? 0 : ctx->limits[KK_LIMIT_STEPS]};
    double *weights = KK_NEW(a->pool, double, found.stresses.rows);
    double *zero = KK_NEW(a->pool, double, kk_form_variables(&found.forms));
    static const kk_grade grades[] = {[KK_FORMS_POSITIVE] = KK_PRESTRESS_STABLE,
                                      [KK_FORMS_NO_ZERO] = KK_SECOND_ORDER_RIGID,
                                      [KK_FORMS_ZERO] = KK_SECOND_ORDER_FLEXIBLE,
                                      [KK_FORMS_UNKNOWN] = KK_SECOND_ORDER_UNDECIDED};
    result->grade = grades[kk_forms_decide(ctx, &question, weights, zero)];
    if (result->grade == KK_PRESTRESS_STABLE) result->stress = stress_with(a, &found, weights);
    if (result->grade == KK_SECOND_ORDER_FLEXIBLE)
        result->motion = kk_product(a->pool, (kk_matrix){1, motions.rows, zero}, motions).at +
                         a->bars.count * a->bars.dim;
}

kk_stability kk_stability_of(kk_pool *pool, kk_framework *framework, const kk_member *members,
                             kk_grade asked) {
    kk_bars bars = kk_bars_of(pool, framework);
    analysis a = {pool,
                  bars,
                  members,
                  {kk_range(pool, bars.count), bars.count, bars.count},
                  kk_int_list_new(pool, bars.count),
                  .count = kk_framework_count(pool->ctx, framework),
                  .numeric = kk_framework_numeric(pool->ctx, framework)};
    kk_stability result = {KK_SECOND_ORDER_UNDECIDED, .stress = find_taut_members(&a)};
    result.motions = a.count.freedoms;
    result.stresses = stress_count(&a);
    for (int e = 0, i = 0; e < bars.count; e++) {
        if (i < a.taut.count && a.taut.at[i] == e) {
            i++;
        } else {
            KK_PUSH(pool, result.slack, e);
        }
    }
    if (result.motions == 0) {
        result.grade = KK_FIRST_ORDER_RIGID;
    } else if (result.stresses == 0 && result.slack.count == 0) { /* so nothing blocks any motion */
        result.grade = KK_SECOND_ORDER_FLEXIBLE;
        const kk_null_space *space = kk_numeric_solutions(a.numeric, a.count.rank, result.motions);
        result.motion = kk_null_vectors(pool, space, 0, 1).at;
    } else if (asked > KK_FIRST_ORDER_RIGID) {
        judge_energies(&a, asked, &result);
    }
    if (result.stress) kk_make_unit(result.stress, bars.count);
    if (result.motion) kk_make_unit(result.motion, bars.joints * bars.dim);
    return result;
}
