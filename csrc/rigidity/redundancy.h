/* How many edges, vertices or hinges a graph can lose and stay rigid. Every search here obeys the
 * limit `steps`. */
#ifndef KIKU_RIGIDITY_REDUNDANCY_H
#define KIKU_RIGIDITY_REDUNDANCY_H

#include "rigidity/generic.h"

/* What is lost at a time is called a member. */
typedef struct {
    const kk_graph *graph;
    kk_generic_space space;
    int bundle;    /* edges come in runs of so many that go together: 1, or the bars of a hinge */
    bool vertices; /* the members are the vertices of a bar-joint graph, and not the bundles */
} kk_loss;

/* A least set of members, ascending, without which the graph is flexible. False if there is none.
 */
bool kk_weakest_members(kk_pool *pool, kk_loss loss, kk_int_list *members);

/* Rigid, and still so without any k members or fewer. */
bool kk_survives(kk_context *ctx, kk_loss loss, int k);
/* The same, but not if any one bundle is left out from the start. */
bool kk_barely_survives(kk_context *ctx, kk_loss loss, int k);

#endif
