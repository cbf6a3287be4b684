/* A graph from a table with an edge on each row, or with a vertex and its neighbours on each. */
#ifndef KIKU_RIGIDITY_EDGE_LIST_H
#define KIKU_RIGIDITY_EDGE_LIST_H

#include "rigidity/graph.h"

typedef enum { KK_HEADER_UNKNOWN, KK_HEADER_ABSENT, KK_HEADER_PRESENT } kk_header;

/* A cell that is an integer as %d writes it is that integer. Fails with code "format". */
kk_graph *kk_edge_list_parse(kk_pool *pool, const char *bytes, size_t length, kk_header header);

#endif
