/* Bodies held together by joints, analysed to first order at the given pose. */
#ifndef KIKU_ASSEMBLY_ASSEMBLY_H
#define KIKU_ASSEMBLY_ASSEMBLY_H

#include "assembly/joint.h"
#include "base/pool.h"

typedef struct {
    int ends[2]; /* two different bodies */
    kk_joint joint;
} kk_mate;

typedef struct {
    int body_count;
    KK_LIST(kk_mate) mates;
    double tolerance;
} kk_assembly;

/* Constraints that repeat one another. */
typedef struct {
    int count;
    kk_int_list mates; /* those that they can strain, ascending */
    bool is_loop;      /* they lie in one loop, and are the wrenches of `play` */
    kk_joint play;     /* what the loop could do if it were cut */
} kk_overconstraint;

typedef struct {
    int mobility, redundant, loops, pieces;
    KK_LIST(kk_overconstraint) places;
} kk_mobility;

/* Finds the places only if asked to `locate` them. */
kk_mobility kk_assembly_mobility(kk_pool *pool, const kk_assembly *assembly, bool locate);
kk_joint kk_assembly_between(kk_context *ctx, const kk_assembly *assembly, int a, int b);

/* The dimension of the finite motion. Fails with "instantaneous" if that of a mate is unknown. */
int kk_assembly_finite_mobility(kk_context *ctx, const kk_assembly *assembly);

#endif
