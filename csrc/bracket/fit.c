/* The standard monomials of given weights are a basis, so each ratio of values is a linear equation
 * in their coefficients. Residues near zero are then taken for the integers that they are near; a
 * residue that is none lies so near with a chance of 2^-40. */
#include "bracket/fit.h"

#include "base/sort.h"
#include "bracket/sum.h"
#include "rigidity/reducer.h"

#include <stdlib.h>

struct kk_fitting {
    kk_pool *pool;
    int rank, degree, count;
    kk_sum *brackets;      /* numbers those that occur */
    kk_int_list monomials; /* `degree` numbers of brackets for each */
    kk_reducer *equations;
    kk_term *row;
};

/* A table with a row for each bracket, filled point by point. The heavy points go first, which
 * leaves few dead ends. */
typedef struct {
    kk_fitting *fit;
    int most, *cells, lengths[KK_GREATEST_FITTED_DEGREE];
    kk_keyed *points; /* by minus their weights, and then one of no weight */
} tableau;

static void add_monomial(tableau *table) {
    kk_fitting *fit = table->fit;
    for (int row = 0; row < fit->degree; row++) {
        int *bracket = kk_sum_draft(fit->brackets, fit->rank);
        for (int k = 0; k < fit->rank; k++) bracket[k] = table->cells[row * fit->rank + k];
        kk_sort_ints(bracket, fit->rank);
        int number = kk_sum_find(fit->brackets, (kk_monomial){bracket, fit->rank});
        KK_PUSH(fit->pool, fit->monomials, number);
    }
    fit->count++;
}

/* Writes a point `left` more times, in the rows from `first` on, and then all later points. No row
 * may outgrow the one above it. */
static void fill(tableau *table, const kk_keyed *point, int left, int first) {
    kk_fitting *fit = table->fit;
    kk_work(fit->pool->ctx, 20);
    if (left == 0) {
        left = (int)-(++point)->key;
        first = 0;
        if (left == 0) add_monomial(table);
    }
    for (int row = first; left > 0 && row + left <= fit->degree && fit->count <= table->most;
         row++) {
        if (table->lengths[row] == (row > 0 ? table->lengths[row - 1] : fit->rank)) continue;
        table->cells[row * fit->rank + table->lengths[row]++] = point->item;
        fill(table, point, left - 1, row + 1);
        table->lengths[row]--;
    }
}

kk_fitting *kk_fitting_new(kk_pool *pool, int rank, const int *weights, int count, int most) {
    int size = 0;
    for (int point = 0; point < count; point++) size += weights[point];
    if (size > KK_GREATEST_FITTED_DEGREE * rank) return NULL;
    kk_fitting *fit = KK_NEW(pool, kk_fitting, 1);
    *fit = (kk_fitting){pool, rank, size / rank, .brackets = kk_sum_new(pool->ctx, rank)};
    kk_pool_move(fit->brackets->pool, pool);
    tableau table = {fit, most, KK_NEW(pool, int, size),
                     .points = KK_NEW(pool, kk_keyed, count + 1)};
    for (int point = 0; point < count; point++)
        table.points[point] = (kk_keyed){-weights[point], point};
    kk_sort_keyed(table.points, count);
    fill(&table, table.points, (int)-table.points->key, 0);
    if (fit->count > most) return NULL;
    fit->equations = kk_reducer_ordered(pool, fit->count);
    fit->row = KK_NEW(pool, kk_term, fit->count);
    return fit;
}

/* Adds `times` the value of each monomial to the row. */
static void add_values(kk_fitting *fit, const kk_residue *vectors, kk_residue times) {
    int rank = fit->rank;
    kk_residue *values = KK_NEW(fit->pool, kk_residue, fit->brackets->count);
    for (int i = 0; i < fit->brackets->count; i++)
        values[i] =
            kk_bracket_residue(fit->pool->ctx, rank, kk_sum_term(fit->brackets, i).points, vectors);
    for (int i = 0; i < fit->count; i++) {
        kk_residue product = times;
        for (int k = 0; k < fit->degree; k++)
            product = kk_mod_mul(product, values[fit->monomials.at[i * fit->degree + k]]);
        fit->row[i].value.residue = kk_mod_add(fit->row[i].value.residue, product);
    }
    kk_free(fit->pool, values);
}

bool kk_fitting_observe(kk_fitting *fit, kk_known_value first, kk_known_value second) {
    for (int i = 0; i < fit->count; i++) fit->row[i] = (kk_term){i, {0}};
    add_values(fit, first.vectors, second.value);
    add_values(fit, second.vectors, kk_mod_sub(0, first.value));
    return kk_reducer_add(fit->equations, fit->row, fit->count, 0);
}

static int64_t nearest_zero(kk_residue value) {
    return value > KK_PRIME / 2 ? -(int64_t)(KK_PRIME - value) : (int64_t)value;
}

static bool is_small(kk_residue value) {
    return llabs(nearest_zero(value)) < 1 << KK_COEFFICIENT_BITS;
}

/* The multiple that makes one coefficient 1 and all of them small, or 0. */
static kk_residue scale_of(const kk_scalar *solution, int count) {
    for (int unit = 0; unit < count; unit++) {
        kk_residue scale = kk_mod_inverse(solution[unit].residue);
        int small = 0;
        while (scale && small < count && is_small(kk_mod_mul(scale, solution[small].residue)))
            small++;
        if (small == count) return scale;
    }
    return 0;
}

bool kk_fitting_finish(kk_pool *pool, kk_fitting *fit, kk_polynomial *result) {
    if (kk_reducer_rank(fit->equations) != fit->count - 1) return false;
    const kk_scalar *solution = kk_reducer_solution(fit->pool, fit->equations, &(kk_random){0});
    kk_residue scale = scale_of(solution, fit->count);
    if (!scale) return false;
    kk_sum *sum = kk_sum_new(pool->ctx, fit->rank);
    mpz_ptr coefficient = kk_integers(sum->pool, 1);
    for (int i = 0; i < fit->count; i++) {
        if (!solution[i].residue) continue;
        int size = fit->degree * fit->rank, *draft = kk_sum_draft(sum, size);
        for (int k = 0; k < size; k++)
            draft[k] =
                kk_sum_term(fit->brackets, fit->monomials.at[i * fit->degree + k / fit->rank])
                    .points[k % fit->rank];
        kk_mpz_set_si(pool->ctx, coefficient, nearest_zero(kk_mod_mul(scale, solution[i].residue)));
        kk_sum_add_draft(sum, coefficient, 1);
    }
    *result = kk_sum_finish(pool, sum);
    return true;
}

static kk_known_value sample_of(kk_pool *pool, const kk_lazy *lazy, kk_random *random) {
    kk_residue *vectors = kk_random_vectors(pool, lazy->named, lazy->rank, random);
    return (kk_known_value){vectors, kk_lazy_residue(pool->ctx, lazy, vectors, KK_PRIME)};
}

bool kk_fit_lazy(kk_pool *pool, const kk_lazy *lazy, int most, kk_polynomial *result) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_fitting *fit = kk_fitting_new(scratch, lazy->rank, lazy->weights, lazy->named, most);
    bool found = false;
    if (fit) {
        kk_random random = {0};
        kk_known_value first = sample_of(scratch, lazy, &random);
        while (kk_fitting_observe(fit, first, sample_of(scratch, lazy, &random))) continue;
        if (kk_fitting_finish(pool, fit, result)) {
            kk_residue value = kk_polynomial_residue(pool->ctx, result, first.vectors);
            if (value != first.value) kk_polynomial_negate(pool->ctx, result);
            found = value == first.value || kk_mod_add(value, first.value) == 0;
        }
    }
    kk_pool_free(scratch);
    return found;
}
