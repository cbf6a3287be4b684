/* Assemblies that series and parallel steps cannot reduce, by sparse QR of their constraints.
 * Body 0 is held still. */
#ifndef KIKU_ASSEMBLY_ELIMINATE_H
#define KIKU_ASSEMBLY_ELIMINATE_H

#include "assembly/assembly.h"

/* What body 1 can do. */
kk_joint kk_eliminate_to_joint(kk_context *ctx, const kk_assembly *assembly);

/* The number of redundant constraints. If `loads` is not NULL it gets, for each mate, the twists on
 * which the mate's share of a generic self-stress does no work: all six if it has no share. */
int kk_eliminate_redundancy(kk_context *ctx, const kk_assembly *assembly, kk_joint *loads);

#endif
