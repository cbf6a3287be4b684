/* Solids made by adding and cutting blocks, one after another. */
#ifndef KIKU_SOLID_BLOCKS_H
#define KIKU_SOLID_BLOCKS_H

#include "solid/solid.h"

/* The points that are behind all its walls. Every wall has the box of the whole block. */
typedef struct {
    kk_patches walls;
    bool hollow;
} kk_block;

/* Fails with code "empty" or "degenerate". */
kk_solid *kk_solid_of_blocks(kk_pool *pool, const kk_block *blocks, int count);

#endif
