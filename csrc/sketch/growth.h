/* The planner's closed-form moves: a cluster takes in all that lines and circles can place. */
#ifndef KIKU_SKETCH_GROWTH_H
#define KIKU_SKETCH_GROWTH_H

#include "sketch/plan.h"

/* The marks are true where they equal `round`, so a new round clears them all. */
typedef struct {
    int inside, waiting;
    kk_sketch_locus locus; /* the first found, if waiting */
} kk_node_marks;

typedef struct {
    int touched, waiting;
    int shared;            /* the node in common with the growing cluster, if touched */
    kk_sketch_locus locus; /* the first found for any of its points, if waiting */
} kk_cluster_marks;

typedef struct {
    kk_pool *pool;
    kk_plan plan;
    kk_groups members, touching; /* nodes by equation, and equations by node */
    int cluster, round;
    bool merging; /* other clusters may be used */
    bool modest;  /* it stops, and counts in `yielded`, rather than take in a far larger one */
    int yielded;
    kk_node_marks *nodes;
    KK_LIST(kk_cluster_marks) clusters;
    kk_int_list queue; /* the growing cluster's nodes */
    int next;          /* the first of them whose consequences are still to be drawn */
} kk_growth;

/* The two nodes of a bar (with its equation) or a point and a direction (with -1). */
typedef struct {
    int nodes[2], equation;
} kk_growth_seed;

kk_growth kk_growth_new(kk_pool *pool, const kk_sketch_system *system);

/* These two make a cluster the growing one. */
void kk_growth_start(kk_growth *growth, kk_growth_seed seed);
void kk_growth_resume(kk_growth *growth, int cluster);

void kk_growth_spread(kk_growth *growth);

/* Adds a step that places the nodes by the equations and by the clusters in `parts`. */
void kk_growth_step(kk_growth *growth, kk_step step, const int *nodes, int node_count,
                    const int *equations, int equation_count, const int *parts, int part_count);

/* Takes back the newest cluster, which must have used no other. */
void kk_growth_undo(kk_growth *growth);

#endif
