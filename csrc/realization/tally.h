/* What the two counting recursions share: sets as words, and a memory of the subproblems that
 * were solved. */
#ifndef KIKU_REALIZATION_TALLY_H
#define KIKU_REALIZATION_TALLY_H

#include "base/map.h"
#include "rigidity/budget.h"

typedef uint64_t kk_set;

/* The 2n - 3 edges and the 2n marked points of n joints each fit in a set, and their counts, which
 * are below 4^(n - 2), in a word. */
enum { KK_SET_SIZE = 64, KK_MOST_JOINTS = KK_SET_SIZE / 2 };

static inline kk_set kk_set_of(int member) { return (kk_set)1 << member; }
static inline kk_set kk_set_least(kk_set set) { return set & (~set + 1); }
static inline int kk_set_first(kk_set set) { return __builtin_ctzll(set); }
static inline int kk_set_size(kk_set set) { return __builtin_popcountll(set); }

typedef struct {
    kk_pool *pool;
    kk_map places;         /* in `words`, by the hash of a key */
    KK_LIST(kk_set) words; /* for each subproblem: its count, its key's length, its key */
    kk_budget budget;
} kk_tally;

/* True if the key was known. Either way `place` is where its count is kept. */
bool kk_tally_find(kk_tally *tally, const kk_set *key, int length, int *place);

#endif
