#include "bracket/factor.h"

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

typedef struct {
    const kk_lazy_part *part;
    int *weights;
} weighing;

/* Every term holds each point equally often, so one deal tells. */
static bool weigh_deal(void *data, const int *chosen, int sign) {
    (void)sign;
    const weighing *job = data;
    for (int row = 0; row < job->part->matrix.rows; row++)
        job->weights[job->part->matrix.entries[chosen[row]].point] += job->part->exponent;
    return false;
}

/* The points of all the matrices, in the order of their labels. Sets their weights. */
static kk_int_list weigh_points(kk_pool *pool, kk_condition *condition, const kk_lazy *lazy) {
    kk_int_list points = {0};
    for (int i = 0; i < lazy->parts.count; i++) {
        const kk_block_matrix *matrix = &lazy->parts.at[i].matrix;
        weighing job = {lazy->parts.at + i, condition->weights};
        kk_laplace_visit(pool->ctx, matrix, weigh_deal, &job);
        for (int j = 0; j < matrix->first[matrix->rows]; j++) {
            int point = matrix->entries[j].point;
            if (condition->numbers[point] < 0) KK_PUSH(pool, points, point);
            condition->numbers[point] = 0;
        }
    }
    kk_sort_by_label(pool->ctx, condition->labels, points.at, points.count);
    return points;
}

/* Gives the factor its own labels and numbers, so that it outlives the graph. */
static void adopt_points(kk_condition *condition, kk_expression *factor, kk_lazy *lazy) {
    kk_pool *pool = factor->pool;
    kk_int_list points = weigh_points(pool, condition, lazy);
    lazy->weights = KK_NEW(pool, int, points.count);
    for (int i = 0; i < points.count; i++) {
        int point = points.at[i];
        if (condition->weights[point] == 0) continue;
        lazy->weights[lazy->named++] = condition->weights[point];
        condition->numbers[point] =
            kk_labels_intern(pool, &factor->labels, condition->labels->at[point]);
    }
    lazy->point_count = lazy->named;
    for (int i = 0; i < points.count; i++) {
        if (condition->weights[points.at[i]] == 0)
            condition->numbers[points.at[i]] = lazy->point_count++;
    }
    for (int i = 0; i < lazy->parts.count; i++) {
        kk_block_matrix matrix = lazy->parts.at[i].matrix;
        for (int j = 0; j < matrix.first[matrix.rows]; j++)
            matrix.entries[j].point = condition->numbers[matrix.entries[j].point];
    }
    for (int i = 0; i < points.count; i++) {
        condition->weights[points.at[i]] = 0;
        condition->numbers[points.at[i]] = -1;
    }
    kk_free(pool, points.at);
}

/* A quotient of degree 1 can only be the bracket of its points. */
static void become_bracket(kk_pool *pool, kk_lazy *lazy) {
    int *points = KK_NEW(pool, int, lazy->rank);
    for (int i = 0; i < lazy->rank; i++) points[i] = i;
    lazy->parts.at[0].matrix = kk_block_matrix_of(pool, lazy->rank, points);
    lazy->parts.count = 1;
    lazy->point_count = lazy->named;
}

static bool is_short(kk_context *ctx, const kk_block_matrix *matrix) {
    if (matrix->rows > 100 * KK_FEW_TERMS) return false;
    double count = matrix->blocks > 1 ? kk_laplace_count(ctx, matrix, KK_FEW_TERMS) : 1;
    return count <= KK_FEW_TERMS && count <= ctx->limits[KK_LIMIT_TERMS] &&
           count * matrix->rows <= ctx->limits[KK_LIMIT_TERM_POINTS];
}

/* A factor is defined only up to sign, so its first term may as well be positive. */
static void expand_now(kk_expression *factor, kk_lazy *lazy) {
    kk_polynomial terms = kk_laplace_expand(factor->pool, &lazy->parts.at[0].matrix);
    if (terms.count > 0 && mpz_sgn(terms.coefficients) < 0) {
        kk_polynomial_negate(factor->pool->ctx, &terms);
        lazy->sign = -1;
    }
    factor->terms = KK_COPY(factor->pool, kk_polynomial, &terms, 1);
    factor->is_short = true;
}

static kk_groups copy_groups(kk_pool *pool, const kk_groups *groups) {
    kk_groups copy = {0};
    for (int i = 0; i < kk_group_count(groups); i++)
        kk_group_add(pool, &copy, kk_group(groups, i), kk_group_size(groups, i));
    return copy;
}

void kk_condition_add(kk_condition *condition, const kk_lazy_part *determinants, int count,
                      const kk_groups *parts, bool irreducible) {
    kk_pool *pool = kk_pool_new(condition->pool);
    kk_lazy *lazy = KK_NEW(pool, kk_lazy, 1);
    *lazy = (kk_lazy){.rank = determinants->matrix.rank + condition->apexes.count, .sign = 1};
    for (int i = 0; i < count; i++) {
        kk_lazy_part part = {cone(pool, &determinants[i].matrix, condition->apexes),
                             determinants[i].exponent};
        KK_PUSH(pool, lazy->parts, part);
    }
    int degree = kk_lazy_degree(lazy);
    if (degree == 0) return;
    kk_expression *factor = KK_NEW(pool, kk_expression, 1);
    *factor = (kk_expression){.pool = pool, .lazy = lazy};
    adopt_points(condition, factor, lazy);
    if (degree == 1 && kk_lazy_divides(lazy)) become_bracket(pool, lazy);
    if (!kk_lazy_divides(lazy) && is_short(pool->ctx, &lazy->parts.at[0].matrix))
        expand_now(factor, lazy);
    kk_factor found = {factor, copy_groups(condition->pool, parts), condition->apexes.count,
                       irreducible || degree == 1};
    KK_PUSH(condition->pool, condition->factors, found);
    kk_work(pool->ctx, 2000);
}

void kk_condition_add_bracket(kk_condition *condition, const int *points, int rank,
                              const kk_groups *parts) {
    kk_pool *scratch = kk_scratch(condition->pool->ctx);
    kk_lazy_part bracket = {kk_block_matrix_of(scratch, rank, points), 1};
    kk_condition_add(condition, &bracket, 1, parts, true);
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
        kk_edge bar = frame->bars[i];
        if (frame->block_of[bar.a] < 0 && frame->block_of[bar.b] < 0) continue;
        add_end(pool, &entries, row, frame->block_of[bar.a], bar.b);
        add_end(pool, &entries, row++, frame->block_of[bar.b], bar.a);
    }
    if (row != frame->rank * frame->blocks)
        kk_fail(pool->ctx, "internal", "a tied-down rigidity matrix is not square");
    return kk_block_matrix_new(pool, frame->rank, frame->blocks, entries.at, entries.count);
}
