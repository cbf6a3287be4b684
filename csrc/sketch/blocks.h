/* Finds the least groups of clusters and equations that are rigid only as a whole. Among
 * independent equations that is a matter of counting, which the pebble game does. */
#ifndef KIKU_SKETCH_BLOCKS_H
#define KIKU_SKETCH_BLOCKS_H

#include "sketch/growth.h"

/* What a block is built on: a cluster, or else (-1) a seed that is not yet one. */
typedef struct {
    int cluster;
    kk_growth_seed seed;
} kk_base;

typedef struct {
    kk_base base;
    kk_int_list nodes; /* those outside the base at which the equations and parts meet */
    kk_int_list equations, parts;
} kk_sketch_block;

typedef struct kk_sketch_blocks kk_sketch_blocks;

kk_sketch_blocks *kk_blocks_new(kk_pool *pool, const kk_growth *growth);

/* NULL if nothing is rigid with the base. The block may lie on another base nearby, where that
 * makes it smaller. It lasts until the next call. */
const kk_sketch_block *kk_blocks_find(kk_sketch_blocks *blocks, kk_base base);

#endif
