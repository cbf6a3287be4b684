/* Moves measured values as little as may be, so that conditions on them hold exactly. */
#ifndef KIKU_VIEWS_ADJUSTMENT_H
#define KIKU_VIEWS_ADJUSTMENT_H

#include "base/pool.h"

enum { KK_MOST_TERMS = 8 };

/* The length by which a condition is missed. It gets its terms' values, and then its constant. */
typedef double kk_misfit(const double *values);

typedef struct {
    kk_misfit *misfit;
    int count, terms[KK_MOST_TERMS]; /* the unknowns that it speaks of; one may be there twice */
    double constant;
} kk_requirement;

typedef struct {
    double value;
    double doubt; /* how far it may be off; 0 if it must stay */
} kk_estimate;

typedef KK_LIST(kk_estimate) kk_estimates;
typedef KK_LIST(kk_requirement) kk_requirements;

/* Earlier conditions have precedence: one is passed over if it would take a value far from its
 * measure, or if those before it leave it no freedom. `tolerance` is the doubt of a usual
 * measurement. It uses up the conditions. False if the values are not to be used: all held already,
 * or the moves did not come to rest. */
bool kk_adjust(kk_context *ctx, kk_estimates *unknowns, kk_requirements *conditions,
               double tolerance);

#endif
