/* NAC-colourings: the edges in red and blue, both used, so that no cycle has just one edge of a
 * colour. A connected graph has one just if some choice of lengths lets it move in the plane. */
#ifndef KIKU_REALIZATION_COLOURING_H
#define KIKU_REALIZATION_COLOURING_H

#include "rigidity/skeleton.h"

enum { KK_RED, KK_BLUE };

/* `colours` holds one for each edge. Returns whether to go on. */
typedef bool kk_colouring_visitor(void *data, const int *colours);

/* Visits one of each two that differ by swapping the colours. Obeys the limit `steps`. */
void kk_visit_nac_colourings(kk_context *ctx, kk_bar_skeleton graph, kk_colouring_visitor *visit,
                             void *data);

#endif
