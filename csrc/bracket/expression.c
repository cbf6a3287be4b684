#include "bracket/expression.h"

#include "base/sort.h"

typedef struct {
    kk_label label;
    int number;
} numbered_label;

static int compare_labels(const void *a, const void *b) {
    return kk_label_compare(((const numbered_label *)a)->label, ((const numbered_label *)b)->label);
}

void kk_sort_by_label(kk_context *ctx, const kk_labels *labels, int *numbers, int count) {
    numbered_label *items = KK_NEW(ctx->scratch, numbered_label, count);
    for (int i = 0; i < count; i++) items[i] = (numbered_label){labels->at[numbers[i]], numbers[i]};
    kk_sort(items, count, sizeof *items, compare_labels);
    for (int i = 0; i < count; i++) numbers[i] = items[i].number;
    kk_free(ctx->scratch, items);
}

kk_expression *kk_expression_new(kk_pool *pool, const kk_polynomial *p, const kk_labels *labels) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int *numbers = KK_NEW(scratch, int, labels->count), *used = KK_NEW(scratch, int, labels->count);
    int count = 0;
    for (int i = 0; i < p->first[p->count]; i++) {
        if (numbers[p->points[i]]++ == 0) used[count++] = p->points[i];
    }
    kk_sort_by_label(pool->ctx, labels, used, count);
    kk_expression *expression = KK_NEW(pool, kk_expression, 1);
    expression->pool = pool;
    for (int i = 0; i < count; i++)
        numbers[used[i]] = kk_labels_intern(pool, &expression->labels, labels->at[used[i]]);
    kk_polynomial terms = kk_polynomial_renumber(pool, p, numbers);
    expression->terms = KK_COPY(pool, kk_polynomial, &terms, 1);
    kk_pool_free(scratch);
    return expression;
}

int kk_expression_rank(const kk_expression *expression) {
    return expression->lazy ? expression->lazy->rank : expression->terms->rank;
}

int kk_expression_degree(const kk_expression *expression) {
    return expression->lazy ? kk_lazy_degree(expression->lazy)
                            : kk_polynomial_degree(expression->terms);
}

const kk_polynomial *kk_expression_terms(kk_expression *expression) {
    if (!expression->terms) {
        kk_pool *pool = kk_scratch(expression->pool->ctx);
        kk_polynomial terms = kk_lazy_expand(pool, expression->lazy);
        expression->terms = KK_COPY(pool, kk_polynomial, &terms, 1);
        kk_pool_move(pool, expression->pool);
    }
    const kk_polynomial *terms = expression->terms;
    kk_check_terms(expression->pool->ctx, terms->count, terms->first[terms->count]);
    return terms;
}

kk_polynomial kk_expression_terms_in(kk_pool *pool, kk_expression *expression, kk_labels *labels) {
    int *numbers = KK_NEW(pool, int, expression->labels.count);
    for (int i = 0; i < expression->labels.count; i++)
        numbers[i] = kk_labels_intern(pool, labels, expression->labels.at[i]);
    return kk_polynomial_renumber(pool, kk_expression_terms(expression), numbers);
}
