/* The (2,3) pebble game that a bar-joint graph keeps from its first question about the plane, and
 * the edits that keep it up to date. An edit that fails leaves the graph as it was. */
#ifndef KIKU_RIGIDITY_PLANE_H
#define KIKU_RIGIDITY_PLANE_H

#include "rigidity/graph.h"
#include "rigidity/pebble.h"

typedef struct kk_plane_rigidity {
    kk_pool *pool;
    kk_game game;              /* may be condensed; others search in a copy */
    KK_LIST(bool) independent; /* of the edges before it */
} kk_plane_rigidity;

const kk_plane_rigidity *kk_graph_plane(kk_graph *graph);

void kk_graph_add_vertex(kk_graph *graph, kk_label label);
/* Adds the vertices that are new. Returns whether the edge raised the rank in the plane. */
bool kk_graph_add_edge(kk_graph *graph, kk_label a, kk_label b);
/* Later edges move down by one. Returns whether the rank in the plane fell. */
bool kk_graph_remove_edge(kk_graph *graph, int edge);

#endif
