/* The steps of one exponential search, which obey the limit `steps` and let the watcher run. */
#ifndef KIKU_RIGIDITY_BUDGET_H
#define KIKU_RIGIDITY_BUDGET_H

#include "base/context.h"

/* A step, such as one branch of a search, is about this much of kk_work. The default limit then
 * ends a search after some seconds. */
enum { KK_WORK_OF_A_STEP = 10 };

typedef struct {
    kk_context *ctx;
    const char *what; /* for the refusal, such as "steps in finding colourings" */
    double spent;
} kk_budget;

static inline void kk_spend(kk_budget *budget, int64_t steps) {
    budget->spent += (double)steps;
    if (budget->spent > budget->ctx->limits[KK_LIMIT_STEPS])
        kk_check_limit(budget->ctx, KK_LIMIT_STEPS, budget->spent, budget->what);
    kk_work(budget->ctx, KK_WORK_OF_A_STEP * steps);
}

#endif
