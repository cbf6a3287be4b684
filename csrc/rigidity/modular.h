/* The rank of a large matrix modulo the prime. */
#ifndef KIKU_RIGIDITY_MODULAR_H
#define KIKU_RIGIDITY_MODULAR_H

#include "rigidity/rows.h"

/* The columns come in runs of `width`, one for each joint or body, of which a row touches few. The
 * rank is known not to pass `most`. The answer r is never too high, and too low with a probability
 * of at most r / 2^61. */
int kk_modular_rank(kk_context *ctx, const kk_rows *matrix, int width, int most);

#endif
