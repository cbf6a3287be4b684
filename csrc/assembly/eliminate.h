/* Assemblies that series and parallel steps cannot reduce, by sparse QR of their constraints.
 * Body 0 is held still. */
#ifndef KIKU_ASSEMBLY_ELIMINATE_H
#define KIKU_ASSEMBLY_ELIMINATE_H

#include "assembly/assembly.h"

/* What body 1 can do. */
kk_joint kk_eliminate_to_joint(kk_context *ctx, const kk_assembly *assembly);

/* A mate's part in one random self-stress and one random motion, and so in any. */
typedef struct {
    kk_joint idle; /* the twists on which its load does no work: all six if it has none */
    bool still;    /* its bodies do not move against each other */
} kk_mate_state;

/* The number of redundant constraints. `states` may be NULL, or gets one for each mate. */
int kk_eliminate_redundancy(kk_context *ctx, const kk_assembly *assembly, kk_mate_state *states);

/* For each mate, whether its bodies are known to stay together through any finite motion. */
bool *kk_eliminate_welds(kk_pool *pool, const kk_assembly *assembly);

#endif
