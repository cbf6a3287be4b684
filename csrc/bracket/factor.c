#include "bracket/factor.h"

#include "base/vec.h"
#include "bracket/fit.h"
#include "bracket/split.h"

enum { MOST_BLOCKS_TO_SHORTEN = 8 };

kk_condition *kk_condition_new(kk_pool *pool, const kk_labels *labels) {
    kk_condition *condition = KK_NEW(pool, kk_condition, 1);
    *condition = (kk_condition){.pool = pool,
                                .labels = labels,
                                .weights = KK_NEW(pool, int, labels->count),
                                .numbers = kk_ints(pool, labels->count, -1)};
    return condition;
}

/* Theorem 2.11: an apex goes into every bracket, so each block gets a row for it. */
static kk_block_matrix cone(kk_pool *pool, const kk_block_matrix *base, kk_int_list apexes) {
    int count = base->first[base->rows], row = base->rows;
    kk_block_entries entries = {0};
    KK_RESERVE(pool, entries, count + base->blocks * apexes.count);
    for (int i = 0; i < count; i++) KK_PUSH(pool, entries, base->entries[i]);
    for (int block = 0; block < base->blocks; block++) {
        for (int i = 0; i < apexes.count; i++)
            KK_PUSH(pool, entries, (kk_block_entry){row++, block, apexes.at[i], 1});
    }
    kk_block_matrix matrix = kk_block_matrix_new(pool, base->rank + apexes.count, base->blocks,
                                                 entries.at, entries.count);
    kk_free(pool, entries.at);
    return matrix;
}

/* The points of all the matrices, in the order of their labels. Sets their weights. */
static kk_int_list weigh_points(kk_pool *pool, kk_condition *condition, const kk_lazy *lazy) {
    kk_int_list points = {0};
    for (int i = 0; i < lazy->parts.count; i++) {
        const kk_block_matrix *matrix = &lazy->parts.at[i].matrix;
        kk_part_weigh(pool->ctx, lazy->parts.at + i, condition->weights);
        for (int j = 0; j < matrix->first[matrix->rows]; j++) {
            int point = matrix->entries[j].point;
            if (condition->numbers[point] < 0) KK_PUSH(pool, points, point);
            condition->numbers[point] = 0;
        }
    }
    kk_sort_by_label(pool->ctx, condition->labels, points.at, points.count);
    return points;
}

static void renumber(kk_lazy *lazy, const int *numbers) {
    for (int i = 0; i < lazy->parts.count; i++) {
        kk_block_matrix matrix = lazy->parts.at[i].matrix;
        for (int j = 0; j < matrix.first[matrix.rows]; j++)
            matrix.entries[j].point = numbers[matrix.entries[j].point];
    }
}

/* A copy of the parts, coned over the apexes. */
static kk_lazy lazy_of(kk_pool *pool, const kk_lazy_part *parts, int count, kk_int_list apexes) {
    kk_lazy lazy = {.rank = parts->matrix.rank + apexes.count, .sign = 1};
    for (int i = 0; i < count; i++) {
        kk_lazy_part part = parts[i];
        part.matrix = cone(pool, &part.matrix, apexes);
        if (part.terms) part.coefficients = KK_COPY(pool, int, part.coefficients, part.terms);
        KK_PUSH(pool, lazy.parts, part);
    }
    return lazy;
}

/* Numbers the points from 0, those that do not cancel first. Returns the number that each had. */
static int *localise(kk_pool *pool, kk_condition *condition, kk_lazy *lazy) {
    kk_int_list points = weigh_points(pool, condition, lazy);
    int *originals = KK_NEW(pool, int, points.count);
    lazy->weights = KK_NEW(pool, int, points.count);
    for (int cancelling = 0; cancelling < 2; cancelling++) {
        lazy->named = lazy->point_count;
        for (int i = 0; i < points.count; i++) {
            int point = points.at[i];
            if ((condition->weights[point] == 0) != cancelling) continue;
            lazy->weights[lazy->point_count] = condition->weights[point];
            originals[lazy->point_count] = point;
            condition->numbers[point] = lazy->point_count++;
        }
    }
    renumber(lazy, condition->numbers);
    for (int i = 0; i < points.count; i++) {
        condition->weights[points.at[i]] = 0;
        condition->numbers[points.at[i]] = -1;
    }
    kk_free(pool, points.at);
    return originals;
}

static bool is_short(kk_context *ctx, const kk_block_matrix *matrix) {
    if (matrix->rows > 100 * KK_FEW_TERMS) return false;
    double count = matrix->blocks > 1 ? kk_laplace_count(ctx, matrix, KK_FEW_TERMS) : 1;
    return count <= KK_FEW_TERMS && count <= ctx->limits[KK_LIMIT_TERMS] &&
           count * matrix->rows <= ctx->limits[KK_LIMIT_TERM_POINTS];
}

/* Gives a factor its terms if they are few. It is defined only up to sign, so the first may as well
 * be positive. */
static void expand_if_short(kk_expression *factor, kk_lazy *lazy) {
    kk_pool *pool = factor->pool;
    kk_polynomial terms;
    if (kk_lazy_divides(lazy)) {
        int most = (int)kk_min(KK_FEW_TERMS, pool->ctx->limits[KK_LIMIT_TERMS]);
        if (!kk_fit_lazy(pool, lazy, most, &terms)) return;
    } else {
        if (lazy->parts.at[0].terms > KK_FEW_TERMS ||
            !is_short(pool->ctx, &lazy->parts.at[0].matrix))
            return;
        terms = kk_part_expand(pool, lazy->parts.at);
    }
    if (terms.count > 0 && mpz_sgn(terms.coefficients) < 0) {
        kk_polynomial_negate(pool->ctx, &terms);
        lazy->sign = -1;
    }
    factor->terms = KK_COPY(pool, kk_polynomial, &terms, 1);
    factor->is_short = true;
}

/* A quotient of degree 1 is the bracket of its points, which is quicker to evaluate. */
static void become_bracket(kk_pool *pool, kk_lazy *lazy) {
    lazy->parts.at[0] =
        kk_determinant_part(kk_block_matrix_of(pool, lazy->rank, kk_range(pool, lazy->rank)), 1);
    lazy->parts.count = lazy->sign = 1;
    lazy->point_count = lazy->named;
}

static kk_groups copy_groups(kk_pool *pool, const kk_groups *groups) {
    kk_groups copy = {0};
    for (int i = 0; i < kk_group_count(groups); i++)
        kk_group_add(pool, &copy, kk_group(groups, i), kk_group_size(groups, i));
    return copy;
}

/* Gives the factor its own labels and numbers, so that it outlives the graph. */
static void add_factor(kk_condition *condition, const kk_lazy_part *determinants, int count,
                       kk_factor found) {
    kk_pool *pool = kk_pool_new(condition->pool);
    kk_lazy *lazy = KK_NEW(pool, kk_lazy, 1);
    *lazy = lazy_of(pool, determinants, count, condition->apexes);
    kk_expression *factor = found.expression = KK_NEW(pool, kk_expression, 1);
    *factor = (kk_expression){.pool = pool, .lazy = lazy};
    int *originals = localise(pool, condition, lazy);
    for (int i = 0; i < lazy->named; i++)
        kk_labels_intern(pool, &factor->labels, condition->labels->at[originals[i]]);
    kk_free(pool, originals);
    expand_if_short(factor, lazy);
    if (kk_lazy_degree(lazy) == 1 && kk_lazy_divides(lazy) && factor->is_short)
        become_bracket(pool, lazy);
    KK_PUSH(condition->pool, condition->factors, found);
    kk_work(pool->ctx, 2000);
}

/* A cone splits just as its base does, so the apexes are added afterwards. */
void kk_condition_add(kk_condition *condition, const kk_lazy_part *determinants, int count,
                      const kk_groups *parts, kk_treatment treatment) {
    kk_factor found = {NULL, copy_groups(condition->pool, parts), condition->apexes.count,
                       treatment == KK_IRREDUCIBLE, false};
    if (treatment != KK_TO_SPLIT) {
        add_factor(condition, determinants, count, found);
        return;
    }
    kk_pool *scratch = kk_scratch(condition->pool->ctx);
    kk_lazy whole = lazy_of(scratch, determinants, count, (kk_int_list){0});
    const int *originals = localise(scratch, condition, &whole);
    kk_lazy_factors pieces = {0};
    if (kk_lazy_degree(&whole) > 0) kk_split(scratch, whole, &pieces);
    for (int i = 0; i < pieces.count; i++) {
        const kk_lazy *local = &pieces.at[i].lazy;
        kk_lazy piece = lazy_of(scratch, local->parts.at, local->parts.count, (kk_int_list){0});
        renumber(&piece, originals);
        found.irreducible = pieces.at[i].irreducible;
        found.partial = pieces.count > 1;
        add_factor(condition, piece.parts.at, piece.parts.count, found);
    }
    kk_pool_free(scratch);
}

void kk_condition_add_bracket(kk_condition *condition, const int *points, int rank,
                              const kk_groups *parts) {
    kk_pool *scratch = kk_scratch(condition->pool->ctx);
    kk_lazy_part bracket = kk_determinant_part(kk_block_matrix_of(scratch, rank, points), 1);
    kk_condition_add(condition, &bracket, 1, parts, KK_IRREDUCIBLE);
    kk_pool_free(scratch);
}

kk_block_matrix kk_shortest_form(kk_pool *pool, kk_form_maker *make, const void *data, int count) {
    kk_block_matrix best = make(pool, data, 0);
    if (best.blocks == 1 || best.blocks > MOST_BLOCKS_TO_SHORTEN) return best;
    int fewest = KK_FEW_TERMS + 1;
    /* One term would be a product, so two is the least. */
    for (int form = 0; form < count && fewest > 2; form++) {
        kk_block_matrix matrix = form == 0 ? best : make(pool, data, form);
        int terms = is_short(pool->ctx, &matrix) ? kk_laplace_expand(pool, &matrix).count : fewest;
        if (terms >= fewest) continue;
        fewest = terms;
        best = matrix;
    }
    return best;
}

static void add_end(kk_pool *pool, kk_block_entries *entries, int row, int block, int far_end) {
    if (block >= 0) KK_PUSH(pool, *entries, (kk_block_entry){row, block, far_end, 1});
}

kk_block_matrix kk_pinned_matrix(kk_pool *pool, const kk_pinned_frame *frame) {
    kk_block_entries entries = {0};
    int row = 0;
    for (int block = 0; block < frame->blocks; block++)
        add_end(pool, &entries, row++, block, frame->vertices[block]);
    for (int i = 0; i < frame->tie_count; i++)
        add_end(pool, &entries, row++, frame->block_of[frame->ties[i].a], frame->ties[i].b);
    for (int i = 0; i < frame->bar_count; i++) {
        kk_skeleton_edge bar = frame->bars[i];
        if (frame->block_of[bar.a] < 0 && frame->block_of[bar.b] < 0) continue;
        add_end(pool, &entries, row, frame->block_of[bar.a], bar.b);
        add_end(pool, &entries, row++, frame->block_of[bar.b], bar.a);
    }
    if (row != frame->rank * frame->blocks)
        kk_fail(pool->ctx, "internal", "a tied-down rigidity matrix is not square");
    return kk_block_matrix_new(pool, frame->rank, frame->blocks, entries.at, entries.count);
}
