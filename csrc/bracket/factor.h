/* The factors of a pure condition, and what the three ways of finding them share. */
#ifndef KIKU_BRACKET_FACTOR_H
#define KIKU_BRACKET_FACTOR_H

#include "bracket/expression.h"
#include "rigidity/skeleton.h"

typedef struct {
    kk_expression *expression; /* lazy, in a pool of its own */
    /* For each rigid part that it joins, the points or bars by which the others hold that part. */
    kk_groups parts;
    int apex_count;   /* it is the cone of a lower factor over the first so many `apexes` */
    bool irreducible; /* false is "not known" */
    bool partial;     /* other factors come from the same joining of parts */
} kk_factor;

typedef struct {
    kk_pool *pool;
    const kk_labels *labels; /* of the points in brackets */
    KK_LIST(kk_factor) factors;
    kk_int_list apexes;
    int *weights, *numbers; /* working space, for each label; 0 and -1 between uses */
} kk_condition;

kk_condition *kk_condition_new(kk_pool *pool, const kk_labels *labels);

typedef enum { KK_IRREDUCIBLE, KK_TO_SPLIT, KK_AS_IT_IS } kk_treatment;

/* Adds the quotient of the determinants, or its factors, coned over all apexes so far. A constant
 * is left out. */
void kk_condition_add(kk_condition *condition, const kk_lazy_part *determinants, int count,
                      const kk_groups *parts, kk_treatment treatment);
/* Adds one bracket, of as many points as the parts have between them. */
void kk_condition_add_bracket(kk_condition *condition, const int *points, int rank,
                              const kk_groups *parts);

/* Of `count` matrices that have one determinant up to sign, the one with the fewest terms. A large
 * one is not worth the search, and stays as the first form has it. */
typedef kk_block_matrix kk_form_maker(kk_pool *pool, const void *data, int form);
kk_block_matrix kk_shortest_form(kk_pool *pool, kk_form_maker *make, const void *data, int count);

/* The rigidity matrix in homogeneous coordinates. Each free vertex has a block, which takes the
 * vertex itself and the far ends of rank - 1 bars. `block_of` is -1 for a pinned vertex, and bars
 * between two such are left out. A tie leads from its `a` to a fixed copy of its `b`. */
typedef struct {
    int rank, blocks;
    const int *vertices; /* of the blocks */
    const int *block_of;
    const kk_skeleton_edge *bars, *ties;
    int bar_count, tie_count;
} kk_pinned_frame;
kk_block_matrix kk_pinned_matrix(kk_pool *pool, const kk_pinned_frame *frame);

#endif
