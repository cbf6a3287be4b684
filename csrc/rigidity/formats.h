/* Graphs in nauty's codes. Text that is not well formed fails with code "format". */
#ifndef KIKU_RIGIDITY_FORMATS_H
#define KIKU_RIGIDITY_FORMATS_H

#include "base/text.h"
#include "rigidity/graph.h"

/* One graph in graph6 or sparse6, with or without its header and line end. Vertices are 1 .. n. */
kk_graph *kk_graph6_parse(kk_pool *pool, const char *bytes, size_t length);
kk_text kk_graph6_text(kk_pool *pool, const kk_graph *graph);

#endif
