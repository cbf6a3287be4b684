/* A lazy polynomial near random points, modulo the prime: what it becomes as one point runs along a
 * line. Each such look costs little, however large the polynomial is. */
#ifndef KIKU_BRACKET_PROBE_H
#define KIKU_BRACKET_PROBE_H

#include "bracket/lazy.h"
#include "bracket/univariate.h"

typedef struct kk_probe kk_probe;

/* It follows the polynomial as that gains divisors. */
kk_probe *kk_probe_new(kk_pool *pool, const kk_lazy *lazy, uint64_t seed);

/* Gives a point another random direction to move in. */
void kk_probe_turn(kk_probe *probe, int point);

/* The polynomial, up to a constant, with `running` moved by t times its direction. Another point,
 * unless it is -1, is moved by its direction. The degree is the weight of `running`. */
kk_univariate kk_probe_line(kk_pool *pool, kk_probe *probe, int running, int moved);

/* The vectors of all points, where one, unless it is -1, is moved by its direction. */
kk_residue *kk_probe_vectors(kk_pool *pool, const kk_probe *probe, int moved);

#endif
