/* Satisfiability by conflict-driven clause learning, under assumptions.
 * A literal is twice its variable, plus one if negated. Variable 0 is always true. */
#ifndef KIKU_LOGIC_SAT_H
#define KIKU_LOGIC_SAT_H

#include "base/pool.h"

enum { KK_TRUE, KK_FALSE };

static inline int kk_not(int literal) { return literal ^ 1; }

typedef enum { KK_NO, KK_YES, KK_UNDECIDED } kk_answer;

/* Shared by all the questions of one search. Steps give the same result on any machine. */
typedef struct {
    int64_t steps;   /* left to spend */
    double deadline; /* on kk_clock */
} kk_effort;

typedef struct kk_sat kk_sat;

kk_sat *kk_sat_new(kk_pool *pool, kk_effort *effort);
/* The literal of a new variable. */
int kk_sat_variable(kk_sat *sat);
void kk_sat_clause(kk_sat *sat, const int *literals, int count);
/* Guesses try this literal first, and before those not asked for. */
void kk_sat_prefer(kk_sat *sat, int literal);

/* Gives up after `conflicts`, or when the effort is spent. With none allowed it makes no guess. */
kk_answer kk_sat_solve(kk_sat *sat, const kk_int_list *assumptions, int conflicts);
/* In the model of the last KK_YES. */
bool kk_sat_holds(const kk_sat *sat, int literal);
/* After KK_NO: assumptions that cannot all hold. */
const kk_int_list *kk_sat_core(const kk_sat *sat);

static inline bool kk_effort_spent(const kk_effort *effort) {
    return effort->steps <= 0 || kk_clock() > effort->deadline;
}

#endif
