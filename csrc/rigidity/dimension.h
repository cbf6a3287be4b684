/* The greatest dimension in which a bar-joint graph is rigid. */
#ifndef KIKU_RIGIDITY_DIMENSION_H
#define KIKU_RIGIDITY_DIMENSION_H

#include "rigidity/skeleton.h"

enum { KK_EVERY_DIMENSION = -1 };

/* 0 for a graph in pieces, and KK_EVERY_DIMENSION for a complete one. */
int kk_max_rigid_dimension(kk_context *ctx, kk_bar_skeleton graph, uint64_t seed);

#endif
