/* Solids made by adding and cutting blocks, one after another. */
#ifndef KIKU_SOLID_BLOCKS_H
#define KIKU_SOLID_BLOCKS_H

#include "solid/circuit.h"
#include "solid/solid.h"

/* What a block does to the material so far. */
typedef enum { KK_ADDS, KK_CUTS, KK_TOGGLES } kk_effect;

/* The points of its box that are behind all its walls and, if it has loops, that those sweep. */
typedef struct {
    kk_box box;
    KK_LIST(kk_surface) walls;
    kk_circuits loops;
    kk_surface frame; /* an extrusion or a revolution with no profile */
    kk_vec2 heights;  /* between which an extrusion runs */
    kk_effect effect;
} kk_block;

/* Gives the block those loops, with the box and the flat ends that go with them. */
void kk_block_sweep(kk_pool *pool, kk_block *block, kk_surface frame, kk_circuits loops,
                    kk_vec2 heights);

/* A tolerance for blocks whose lengths and directions were rounded, with errors of this size. */
double kk_rounding_tolerance(const kk_block *blocks, int count, double length, double angle);

/* Lengths below `tolerance` are zero; it is raised to what the numbers allow. Returns NULL if the
 * faces do not close. A solid with no faces is empty. */
kk_solid *kk_solid_of_blocks(kk_pool *pool, const kk_block *blocks, int count, double tolerance);

#endif
