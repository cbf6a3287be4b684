/* Graphs as text. Text that is not well formed fails with code "format". */
#ifndef KIKU_RIGIDITY_FORMATS_H
#define KIKU_RIGIDITY_FORMATS_H

#include "base/text.h"
#include "rigidity/graph.h"

/* One graph in nauty's graph6, with or without its header and line end. Vertices are 1 .. n. */
kk_graph *kk_graph6_parse(kk_pool *pool, const char *bytes, size_t length);
kk_text kk_graph6_text(kk_pool *pool, const kk_graph *graph);

/* A line holds two labels for an edge, or one for a vertex, apart by spaces, commas or
 * semicolons; # starts a comment, and "" may enclose a label. A word that is an integer as %d
 * writes it is that integer. */
kk_graph *kk_edge_list_parse(kk_pool *pool, const char *bytes, size_t length);

#endif
