/* Factoring by the points that each factor holds.
 *
 * Let one point run along a line, so that the polynomial has one unknown. Move a second point: what
 * the two results have in common comes from the factors that do not hold it. Doing so for every
 * second point sorts the factors of the first into strands, each with its own set of points. A
 * strand of just `rank` points is a power of their bracket. Another small one is found from its
 * values, and divided out too.
 *
 * The polynomial is irreducible if some point lies in only one factor, and no factor lacks that
 * point. Both are proved by one instance each, since a factor over the integers stays a factor of
 * the same degree on any line and modulo any prime. So `irreducible` is certain, while a factor
 * that is split off is wrong with a chance of about its degree over 2^61. */
#include "bracket/split.h"

#include "base/sort.h"
#include "bracket/fit.h"
#include "bracket/probe.h"
#include "rigidity/skeleton.h"

#include <string.h>

/* A line shows that an irreducible quadric is so with a chance of a half, and others are alike. */
enum { LINES_FOR_A_PROOF = 40 };
/* Enough for every polynomial of degree 3 in space; fitting takes cubic time. */
enum { MOST_FITTED_TERMS = 500 };

typedef struct {
    kk_pool *pool, *scratch; /* of the result; of one look at the rest */
    kk_lazy rest;
    kk_probe *probe;
    kk_int_list points; /* of the rest, the lightest first */
    kk_lazy_factors *pieces;
} splitter;

typedef struct {
    kk_univariate line;
    kk_int_list points; /* the running one first */
} strand;
typedef KK_LIST(strand) strands;

static kk_int_list lightest_first(kk_pool *pool, const kk_lazy *lazy) {
    kk_keyed *keyed = KK_NEW(pool, kk_keyed, lazy->named);
    kk_int_list points = kk_int_list_new(pool, lazy->named);
    for (int point = 0; point < lazy->named; point++)
        keyed[point] = (kk_keyed){lazy->weights[point], point};
    kk_sort_keyed(keyed, lazy->named);
    for (int i = 0; i < lazy->named; i++) {
        if (keyed[i].key > 0) points.at[points.count++] = keyed[i].item;
    }
    return points;
}

/* Whether just one factor holds the point: no degree of a divisor is possible on all lines. */
static bool is_in_one_factor(splitter *self, int point) {
    int weight = self->rest.weights[point], possible = weight - 1;
    bool *excluded = KK_NEW(self->scratch, bool, weight);
    for (int trial = 0; possible > 0 && trial < LINES_FOR_A_PROOF; trial++) {
        kk_probe_turn(self->probe, point);
        const bool *degrees =
            kk_divisor_degrees(self->scratch, kk_probe_line(self->scratch, self->probe, point, -1));
        for (int degree = 1; degree < weight; degree++) {
            possible -= !degrees[degree] && !excluded[degree];
            excluded[degree] |= !degrees[degree];
        }
    }
    return possible == 0;
}

/* The lightest point, and then points of every factor that lacks it. As a factor has `rank` points
 * or more, the heaviest, which cost the most, need no look. */
static kk_int_list find_suspects(splitter *self) {
    kk_int_list suspects = {0};
    KK_PUSH(self->scratch, suspects, self->points.at[0]);
    for (int i = 1; i <= self->points.count - self->rest.rank; i++) {
        kk_univariate still = kk_probe_line(self->scratch, self->probe, self->points.at[i], -1);
        kk_univariate moved =
            kk_probe_line(self->scratch, self->probe, self->points.at[i], suspects.at[0]);
        if (kk_univariate_gcd(self->scratch, still, moved).degree > 0)
            KK_PUSH(self->scratch, suspects, self->points.at[i]);
    }
    return suspects;
}

static strands strands_at(kk_pool *pool, const splitter *self, kk_probe *probe, int running) {
    strands found = {0};
    KK_PUSH(pool, found, (strand){kk_probe_line(pool, probe, running, -1), {0}});
    KK_PUSH(pool, found.at[0].points, running);
    for (int i = 0; i < self->points.count; i++) {
        if (self->points.at[i] == running) continue;
        kk_univariate moved = kk_probe_line(pool, probe, running, self->points.at[i]);
        for (int s = found.count - 1; s >= 0; s--) {
            strand old = found.at[s];
            kk_univariate common = kk_univariate_gcd(pool, old.line, moved);
            if (common.degree == old.line.degree) continue;
            if (common.degree > 0) {
                int count = old.points.count;
                KK_PUSH(pool, found,
                        (strand){common, {KK_COPY(pool, int, old.points.at, count), count, count}});
                found.at[s].line = kk_univariate_quotient(pool, old.line, common);
            }
            KK_PUSH(pool, found.at[s].points, self->points.at[i]);
        }
    }
    return found;
}

static void split_off(splitter *self, kk_lazy_part part) {
    kk_lazy piece = self->rest;
    memset(&piece.parts, 0, sizeof piece.parts);
    piece.weights = KK_NEW(self->pool, int, piece.point_count);
    KK_PUSH(self->pool, piece.parts, part);
    kk_part_weigh(self->pool->ctx, &part, piece.weights);
    kk_split(self->pool, piece, self->pieces);
    part.exponent = -1;
    KK_PUSH(self->pool, self->rest.parts, part);
    kk_part_weigh(self->pool->ctx, &part, self->rest.weights);
}

static bool takes_bracket(splitter *self, strand found) {
    int rank = self->rest.rank;
    if (found.points.count != rank) return false;
    split_off(self, kk_determinant_part(kk_block_matrix_of(self->pool, rank, found.points.at), 1));
    return true;
}

/* The line of the strand that has these points, at one of them. */
static kk_univariate line_of(kk_pool *pool, const splitter *self, kk_probe *probe,
                             kk_int_list points, int running) {
    bool *held = KK_NEW(pool, bool, self->rest.named);
    for (int i = 0; i < points.count; i++) held[points.at[i]] = true;
    strands found = strands_at(pool, self, probe, running);
    for (int s = 0; s < found.count; s++) {
        int same = 0;
        while (same < found.at[s].points.count && held[found.at[s].points.at[same]]) same++;
        if (same == points.count && same == found.at[s].points.count) return found.at[s].line;
    }
    kk_fail_by_chance(pool->ctx);
}

/* Tells the fit how the strand changes as each of its points moves, from fresh random places. */
static bool observe_strand(splitter *self, kk_fitting *fit, kk_int_list points, uint64_t seed) {
    kk_pool *pool = kk_pool_new(self->scratch);
    kk_probe *probe = kk_probe_new(pool, &self->rest, seed);
    bool news = false;
    for (int i = 0; i < points.count; i++) {
        kk_univariate line = line_of(pool, self, probe, points, points.at[i]);
        kk_known_value still = {kk_probe_vectors(pool, probe, -1), line.at[0]};
        kk_known_value moved = {kk_probe_vectors(pool, probe, points.at[i]), 0};
        for (int k = 0; k <= line.degree; k++) moved.value = kk_mod_add(moved.value, line.at[k]);
        news |= kk_fitting_observe(fit, still, moved);
    }
    kk_pool_free(pool);
    return news;
}

static bool takes_sum(splitter *self, strand found) {
    int rank = self->rest.rank, size = 0;
    if (found.points.count > KK_GREATEST_FITTED_DEGREE * rank) return false;
    int *weights = KK_NEW(self->scratch, int, self->rest.named);
    for (int i = 0; i < found.points.count; i++) {
        int point = found.points.at[i];
        size += weights[point] =
            line_of(self->scratch, self, self->probe, found.points, point).degree;
    }
    if (size == rank * kk_lazy_degree(&self->rest)) return false;
    kk_fitting *fit =
        kk_fitting_new(self->scratch, rank, weights, self->rest.named, MOST_FITTED_TERMS);
    for (uint64_t seed = 1; fit && observe_strand(self, fit, found.points, seed); seed++) continue;
    kk_polynomial terms;
    if (!fit || !kk_fitting_finish(self->scratch, fit, &terms)) return false;
    split_off(self, kk_sum_part(self->pool, &terms, 1));
    return true;
}

static bool takes_any(splitter *self, kk_int_list suspects, bool (*takes)(splitter *, strand)) {
    for (int i = 0; i < suspects.count; i++) {
        strands found = strands_at(self->scratch, self, self->probe, suspects.at[i]);
        for (int s = 0; s < found.count; s++) {
            if (takes(self, found.at[s])) return true;
        }
    }
    return false;
}

void kk_split(kk_pool *pool, kk_lazy whole, kk_lazy_factors *pieces) {
    kk_pool *held = kk_scratch(pool->ctx);
    splitter self = {pool, kk_pool_new(held), whole, .pieces = pieces};
    self.probe = kk_probe_new(held, &self.rest, 0);
    bool irreducible = false;
    while (!(irreducible = kk_lazy_degree(&self.rest) == 1)) {
        kk_pool_clear(self.scratch);
        self.points = lightest_first(self.scratch, &self.rest);
        kk_int_list suspects = find_suspects(&self);
        irreducible = suspects.count == 1 && is_in_one_factor(&self, suspects.at[0]);
        if (irreducible ||
            !(takes_any(&self, suspects, takes_bracket) || takes_any(&self, suspects, takes_sum)))
            break;
    }
    KK_PUSH(pool, *pieces, (kk_lazy_factor){self.rest, irreducible});
    kk_pool_free(held);
}
