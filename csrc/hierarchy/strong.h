/* Strongly connected components on the board of a pebble game. With three pebbles held on a rigid
 * part, they are the least groups that become rigid with it, one after another. */
#ifndef KIKU_HIERARCHY_STRONG_H
#define KIKU_HIERARCHY_STRONG_H

#include "rigidity/orientation.h"
#include "rigidity/skeleton.h"

typedef struct {
    kk_groups components; /* each after all that it points to */
    kk_pool *pool;
    int *number, *low, *next_slot, *path, *open; /* working space */
} kk_strong;

kk_strong kk_strong_new(kk_pool *pool, int node_count);

/* Sets `components` to those of all that the roots reach, walled nodes left out. */
void kk_strong_find(kk_strong *strong, const kk_orientation *board, const int *roots, int count);

#endif
