/* How isostatic graphs grow, one vertex at a time. */
#ifndef KIKU_RIGIDITY_HENNEBERG_H
#define KIKU_RIGIDITY_HENNEBERG_H

#include "rigidity/generic.h"

/* A new vertex, with `count` neighbours among the earlier ones. Where there are three, the edge
 * between the first two goes. */
typedef struct {
    int vertex, count, neighbours[3];
} kk_henneberg_step;

/* In the plane. One step for each vertex: the first has no neighbour, and the second one. Fails
 * with code "not_isostatic". */
kk_henneberg_step *kk_henneberg_sequence(kk_pool *pool, kk_graph *graph);

/* On the vertices 1 .. count, with shuffled edges. About half the steps split an edge. */
kk_graph *kk_random_isostatic(kk_pool *pool, int count, kk_generic_space space);

#endif
