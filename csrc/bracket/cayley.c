/* White's algorithm, with values at random points modulo the prime in place of straightening, so
 * that it needs no terms.
 *
 * Points belong to one atom if the polynomial vanishes when they coincide; it then depends only on
 * their join. Where it depends on two atoms only through their meet, new points that span the meet
 * take their place, and may fall into an atom with others. An atom that fills a bracket is a
 * factor. No such step can spoil a factorisation, so there is one just if nothing else is left in
 * the end.
 */
#include "bracket/cayley.h"

#include "bracket/value.h"
#include "rigidity/budget.h"

#include <string.h>

typedef struct {
    kk_int_list points, flats; /* that span it; whose join it is */
} atom;

/* Two atoms are given as X + M and M + Y, which meet in [X M Y] M. */
typedef struct {
    kk_int_list first, second, meet;
} reduction;

typedef struct {
    kk_pool *pool;
    const kk_expression *expression;
    int rank, point_count;
    kk_residue *vectors, *placed; /* random for each point; as the reductions then place them */
    kk_random random;
    KK_LIST(reduction) reductions;
    KK_LIST(atom) atoms; /* no two of the first `settled` reduce */
    int settled;
    kk_cayley_form form;
    kk_budget budget;
} reducer;

static void copy_vector(const reducer *self, kk_residue *vectors, int to, int from) {
    memcpy(vectors + to * self->rank, vectors + from * self->rank,
           (size_t)self->rank * sizeof *vectors);
}

/* X, M and Y, in that order. */
static void list_frame(const reduction *step, int *frame) {
    for (int i = 0; i < step->first.count; i++) *frame++ = step->first.at[i];
    for (int i = step->meet.count; i < step->second.count; i++) *frame++ = step->second.at[i];
}

/* The reduced polynomial, where point `twin` coincides with `point`; the two may be the same. */
static kk_residue reduced_value(reducer *self, int point, int twin) {
    kk_context *ctx = self->pool->ctx;
    double before = kk_work_done(ctx);
    memcpy(self->placed, self->vectors,
           (size_t)self->point_count * (size_t)self->rank * sizeof(kk_residue));
    if (twin != point) copy_vector(self, self->placed, twin, point);
    kk_residue scale = 1;
    int frame[KK_LONGEST_BRACKET];
    for (int r = self->reductions.count - 1; r >= 0; r--) {
        const reduction *step = self->reductions.at + r;
        for (int i = 0, spare = step->first.count - step->meet.count; i < step->meet.count; i++) {
            copy_vector(self, self->placed, step->first.at[spare + i], step->meet.at[i]);
            copy_vector(self, self->placed, step->second.at[i], step->meet.at[i]);
        }
        list_frame(step, frame);
        scale = kk_mod_mul(scale, kk_bracket_residue(ctx, self->rank, frame, self->placed));
    }
    kk_residue value = kk_expression_residue(self->expression, self->placed);
    kk_spend(&self->budget, 1 + (int64_t)(kk_work_done(ctx) - before) / KK_WORK_OF_A_STEP);
    return kk_mod_mul(value, kk_mod_inverse(scale));
}

static void append_all(kk_pool *pool, kk_int_list *to, kk_int_list from) {
    for (int i = 0; i < from.count; i++) KK_PUSH(pool, *to, from.at[i]);
}

static atom take_atom(reducer *self, int place) {
    atom taken = self->atoms.at[place];
    memmove(self->atoms.at + place, self->atoms.at + place + 1,
            (size_t)(--self->atoms.count - place) * sizeof taken);
    self->settled -= place < self->settled;
    return taken;
}

static int flat_of(reducer *self, atom whole) {
    if (whole.flats.count == 1) return whole.flats.at[0];
    return kk_construction_add(self->pool, &self->form.construction, false, whole.flats.at,
                               whole.flats.count);
}

/* Joins a new atom to the one that it belongs with, if any. */
static void add_atom(reducer *self, atom fresh) {
    for (int i = self->atoms.count - 1; i >= 0; i--) {
        if (reduced_value(self, fresh.points.at[0], self->atoms.at[i].points.at[0]) != 0) continue;
        atom old = take_atom(self, i);
        append_all(self->pool, &old.points, fresh.points);
        append_all(self->pool, &old.flats, fresh.flats);
        fresh = old;
        break;
    }
    KK_PUSH(self->pool, self->atoms, fresh);
}

static void stir(reducer *self, kk_int_list points) {
    for (int i = 0; i < points.count * self->rank; i++)
        self->vectors[points.at[i / self->rank] * self->rank + i % self->rank] =
            kk_mod_random(&self->random);
}

/* Keeps the reduction if the value does not depend on X and Y. */
static bool reduces(reducer *self, const atom *first, const atom *second) {
    int step = first->points.count + second->points.count - self->rank;
    if (step <= 0 || first->points.count == self->rank || second->points.count == self->rank)
        return false;
    reduction trial = {first->points, second->points, kk_int_list_new(self->pool, step)};
    while (trial.meet.count < step) trial.meet.at[trial.meet.count++] = self->point_count++;
    KK_PUSH(self->pool, self->reductions, trial);
    kk_residue value = reduced_value(self, 0, 0);
    stir(self, trial.first);
    stir(self, trial.second);
    if (reduced_value(self, 0, 0) == value) return true;
    self->reductions.count--;
    self->point_count -= step;
    kk_free(self->pool, trial.meet.at);
    return false;
}

static void settle_next(reducer *self) {
    int next = self->settled;
    for (int i = 0; i < next; i++) {
        if (!reduces(self, self->atoms.at + i, self->atoms.at + next)) continue;
        atom second = take_atom(self, next), first = take_atom(self, i), meet = {{0}, {0}};
        int operands[] = {flat_of(self, first), 0};
        operands[1] = flat_of(self, second);
        int flat = kk_construction_add(self->pool, &self->form.construction, true, operands, 2);
        append_all(self->pool, &meet.points, self->reductions.at[self->reductions.count - 1].meet);
        KK_PUSH(self->pool, meet.flats, flat);
        add_atom(self, meet);
        return;
    }
    self->settled++;
}

/* With unit vectors for all points, placed from the top down, the construction is 1 or -1. */
static void find_coefficient(reducer *self, const kk_expression *expression) {
    kk_pool *pool = self->pool;
    int rank = self->rank, sign = 1, *axis = KK_NEW(pool, int, self->point_count),
        frame[KK_LONGEST_BRACKET];
    for (int i = 0; i < self->atoms.count * rank; i++)
        axis[self->atoms.at[i / rank].points.at[i % rank]] = i % rank;
    for (int r = self->reductions.count - 1; r >= 0; r--) {
        const reduction *step = self->reductions.at + r;
        int spare = step->first.count - step->meet.count, *used = KK_NEW(pool, int, rank);
        for (int i = 0; i < step->meet.count; i++)
            used[axis[step->first.at[spare + i]] = axis[step->second.at[i]] =
                     axis[step->meet.at[i]]] = true;
        list_frame(step, frame);
        for (int i = 0, unused = 0; i < rank; i++) {
            if (i < spare || i >= step->first.count) {
                while (used[unused]) unused++;
                axis[frame[i]] = unused++;
            }
            frame[i] = axis[frame[i]];
        }
        sign *= kk_permutation_sign(frame, rank);
    }
    mpq_ptr vectors = kk_rationals(pool, (size_t)expression->labels.count * (size_t)rank),
            value = kk_rationals(pool, 1);
    for (int i = 0; i < expression->labels.count; i++)
        kk_mpq_set_si(pool->ctx, vectors + i * rank + axis[i], 1, 1);
    kk_expression_value(expression, vectors, value);
    (sign > 0 ? kk_mpz_set : kk_mpz_neg)(pool->ctx, self->form.coefficient, mpq_numref(value));
}

/* A label that does not stand just once in every term, or -1. */
static int find_nonlinear(kk_pool *pool, const kk_expression *expression) {
    int count = expression->labels.count;
    if (expression->lazy) {
        for (int point = 0; point < count; point++) {
            if (expression->lazy->weights[point] != 1) return point;
        }
        return -1;
    }
    const kk_polynomial *p = expression->terms;
    int *seen = KK_NEW(pool, int, count);
    for (int term = 0; term < p->count; term++) {
        for (int at = p->first[term]; at < p->first[term + 1]; at++) {
            if (seen[p->points[at]]++ != term) return p->points[at];
        }
    }
    for (int point = 0; point < count; point++) {
        if (seen[point] != p->count) return point;
    }
    return -1;
}

/* The same without a common factor of the coefficients, which the prime might divide. */
static const kk_expression *primitive_part(kk_pool *pool, const kk_expression *expression) {
    if (expression->lazy) return expression;
    kk_polynomial p = kk_polynomial_renumber(pool, expression->terms, NULL);
    mpz_ptr content = kk_integers(pool, 1);
    for (int i = 0; i < p.count; i++) kk_mpz_gcd(pool->ctx, content, content, p.coefficients + i);
    for (int i = 0; i < p.count; i++)
        kk_mpz_divexact(pool->ctx, p.coefficients + i, p.coefficients + i, content);
    return kk_expression_new(pool, &p, &expression->labels);
}

kk_cayley_form kk_cayley_factor(kk_pool *pool, const kk_expression *expression) {
    kk_context *ctx = pool->ctx;
    int count = expression->labels.count, rank = kk_expression_rank(expression),
        odd = find_nonlinear(pool, expression);
    if (odd >= 0)
        kk_fail(ctx, "not_multilinear", "the label %s does not stand just once in every term",
                kk_label_quote(expression->labels.at[odd]).text);
    kk_progress(ctx, "factoring", -1);
    reducer self = {pool,
                    primitive_part(pool, expression),
                    rank,
                    count,
                    .form = {{.point_count = count}, .coefficient = kk_integers(pool, 1)},
                    .budget = {ctx, "steps in Cayley factorisation", 0}};
    /* Each reduction stands for a bracket, and adds fewer points than that holds. */
    self.vectors = kk_random_vectors(pool, 2 * count + rank, rank, &self.random);
    self.placed = KK_NEW(pool, kk_residue, (2 * count + rank) * rank);
    if (reduced_value(&self, 0, 0) == 0) return self.form;
    for (int point = 0; point < count; point++) {
        atom single = {{0}, {0}};
        KK_PUSH(pool, single.points, point);
        KK_PUSH(pool, single.flats, point);
        add_atom(&self, single);
    }
    while (self.settled < self.atoms.count) settle_next(&self);
    for (int i = 0; i < self.atoms.count; i++) {
        if (self.atoms.at[i].points.count != rank)
            kk_fail(ctx, "not_factorable",
                    "the polynomial is no product of joins and meets of its points");
        int factor = flat_of(&self, self.atoms.at[i]);
        KK_PUSH(pool, self.form.factors, factor);
    }
    find_coefficient(&self, expression);
    return self.form;
}
