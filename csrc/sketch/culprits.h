/* Sets of constraints that are at odds on their own, with nothing in them to spare. */
#ifndef KIKU_SKETCH_CULPRITS_H
#define KIKU_SKETCH_CULPRITS_H

#include "sketch/figure.h"

/* A property of lists that a longer list keeps. */
typedef bool kk_list_test(const void *data, const kk_int_list *list);

/* Drops from a list that passes the test all that it can spare, except its first `kept` items. The
 * dropped items stay in its storage, in their order, after the end. */
void kk_shrink_list(kk_int_list *list, int kept, kk_list_test *passes, const void *data);

typedef struct {
    kk_context *ctx;
    const kk_sketch *sketch;
    kk_groups curves_at;
} kk_trials;

kk_trials kk_trials_of(kk_pool *pool, const kk_sketch *sketch);

/* Whether no solution is found for a sketch of just these constraints. */
bool kk_are_at_odds(const kk_trials *trials, const kk_int_list *constraints);

/* Shrinks a list of constraints that are at odds, and keeps them so. */
void kk_sift_culprits(const kk_trials *trials, kk_int_list *constraints, int kept);

/* For an unsolvable figure: constraints that are at odds, if possible from among the suspects. */
kk_int_list kk_confirm_culprits(kk_pool *pool, const kk_sketch_figure *figure,
                                kk_int_list suspects);

#endif
