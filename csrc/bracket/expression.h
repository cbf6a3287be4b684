/* A bracket polynomial with the user's labels, held as terms, lazily, or both. */
#ifndef KIKU_BRACKET_EXPRESSION_H
#define KIKU_BRACKET_EXPRESSION_H

#include "base/labels.h"
#include "bracket/lazy.h"

/* A factor with up to this many terms comes expanded. */
enum { KK_FEW_TERMS = 100 };

typedef struct {
    kk_pool *pool;
    kk_labels labels;           /* those that stand in it, in the order of kk_label_compare */
    const kk_polynomial *terms; /* NULL until a lazy one is expanded */
    const kk_lazy *lazy;        /* or NULL */
    bool is_short;              /* lazy, but expanded from the start */
} kk_expression;

/* Copies `p`, whose points are numbers in `labels`. */
kk_expression *kk_expression_new(kk_pool *pool, const kk_polynomial *p, const kk_labels *labels);

int kk_expression_rank(const kk_expression *expression);
int kk_expression_degree(const kk_expression *expression);

/* Expands a lazy one, which then keeps its terms. */
const kk_polynomial *kk_expression_terms(kk_expression *expression);
/* The terms with their points numbered in `labels`, to which the new ones are added. */
kk_polynomial kk_expression_terms_in(kk_pool *pool, kk_expression *expression, kk_labels *labels);

/* Sorts distinct numbers of labels into the order of the labels. */
void kk_sort_by_label(kk_context *ctx, const kk_labels *labels, int *numbers, int count);

#endif
