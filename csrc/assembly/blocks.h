/* The blocks of a graph: its largest parts that no single vertex cuts. Loops lie within blocks. */
#ifndef KIKU_ASSEMBLY_BLOCKS_H
#define KIKU_ASSEMBLY_BLOCKS_H

#include "assembly/network.h"

typedef struct {
    int count;
    int *order; /* the vertices, each after the top of its block */
    int *block; /* of each vertex: the one that leads towards its root, or -1 for a root */
    int *top;   /* of each block: its vertex nearest to the root */
    int *first; /* of each block, and one more: where its edges start in `edges` */
    int *edges;
} kk_blocks;

/* Edge i joins ends[2i] and ends[2i + 1]. Each connected piece gets a root, `root` for one. */
kk_blocks kk_blocks_of(kk_pool *pool, int vertex_count, kk_int_list ends, int root);
/* The blocks of the live links; `edges` holds the links' numbers. */
kk_blocks kk_network_blocks(kk_pool *pool, const kk_network *network, int root);

static inline kk_int_list kk_block_edges(const kk_blocks *blocks, int block) {
    int count = blocks->first[block + 1] - blocks->first[block];
    return (kk_int_list){blocks->edges + blocks->first[block], count, count};
}

#endif
