/* The choice among solids of the same cost. */
#ifndef KIKU_SEARCH_RANKING_H
#define KIKU_SEARCH_RANKING_H

#include "search/problem.h"

typedef struct {
    bool *filled;  /* by the position of a variable in problem->variables */
    double score;  /* lower is likelier */
    int pieces;    /* lumps of material, and closed voids */
    bool *watched; /* whether each of the ranking's literals holds */
} kk_choice;

typedef KK_LIST(kk_choice) kk_choices;

typedef struct {
    double per_piece; /* what each piece counts for, where an edge counts 1 */
    bool fullest;     /* of equally plain solids, the one with most material is likeliest */
    const int *watched;
    int watched_count;
} kk_ranking;

/* The models, best first: those in one piece, then those with fewest edges and surfaces. The
 * problem can be asked nothing else afterwards. */
kk_choices kk_rank_choices(kk_problem *problem, kk_ranking ranking, const kk_effort *effort);

/* The variables were made first, one after another. */
static inline bool kk_choice_fills(const kk_problem *problem, const kk_choice *choice,
                                   int literal) {
    return literal != KK_FALSE && choice->filled[(literal - problem->variables.at[0]) / 2];
}

#endif
