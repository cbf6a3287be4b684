/* Improves one design by local steps. */
#ifndef KIKU_SYNTHESIS_DESCENT_H
#define KIKU_SYNTHESIS_DESCENT_H

#include "synthesis/task.h"

typedef struct kk_descent kk_descent;

kk_descent *kk_descent_new(kk_pool *pool, kk_fit_kind *kind, const kk_fit_task *task);
kk_design kk_design_new(kk_pool *pool, const kk_fit_kind *kind, const kk_fit_task *task);

/* Takes up to `rounds` steps, and sets the error and the merit. Demands may be slightly broken. */
void kk_descend(kk_descent *descent, kk_design *design, int rounds);

/* Goes on until every demand is met exactly. Returns the cosine of the worst transmission angle,
 * or infinity if the demands cannot be met. */
double kk_descend_to_demands(kk_descent *descent, kk_design *design, int rounds);

#endif
