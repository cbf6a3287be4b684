/* Random self-stresses of a graph at random points, modulo the prime. */
#ifndef KIKU_RIGIDITY_STRESSES_H
#define KIKU_RIGIDITY_STRESSES_H

#include "rigidity/generic.h"

/* `count` of them, side by side: edge e has its forces at `e * count`. With `bodies` the vertices
 * are bodies, and the edges generic bars between them. */
kk_residue *kk_random_stresses(kk_pool *pool, kk_bar_skeleton graph, bool bodies,
                               kk_generic_space space, int count);

#endif
