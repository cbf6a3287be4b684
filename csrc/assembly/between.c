/* The equivalent joint between two bodies: the series of the blocks that lie between them. */
#include "assembly/blocks.h"
#include "assembly/eliminate.h"
#include "base/sets.h"

static bool ends_are_welded(kk_pool *pool, const kk_assembly *part) {
    const bool *welded = kk_eliminate_welds(pool, part);
    int *sets = kk_sets_new(pool, part->body_count);
    for (int i = 0; i < part->mates.count; i++) {
        if (welded[i]) kk_sets_join(sets, part->mates.at[i].ends[0], part->mates.at[i].ends[1]);
    }
    return !kk_sets_join(sets, 0, 1);
}

static kk_joint across_block(const kk_network *network, kk_int_list links, int from, int to) {
    if (links.count == 1) return network->links.at[links.at[0]].mate.joint;
    kk_pool *pool = kk_scratch(network->pool->ctx);
    kk_int_list bodies = {0};
    KK_PUSH(pool, bodies, from);
    KK_PUSH(pool, bodies, to);
    kk_assembly part = kk_network_part(pool, network, links, &bodies);

    /* The other blocks no longer hold this one's bodies, so more of them may go by simple steps. */
    kk_network alone = kk_network_new(pool, &part);
    alone.bodies[0].kept = alone.bodies[1].kept = true;
    kk_network_thin(&alone);
    kk_int_list live = kk_network_live_links(pool, &alone);
    bodies = (kk_int_list){0};
    KK_PUSH(pool, bodies, 0);
    KK_PUSH(pool, bodies, 1);
    part = kk_network_part(pool, &alone, live, &bodies);
    kk_joint joint =
        live.count == 1 ? part.mates.at[0].joint : kk_eliminate_to_joint(pool->ctx, &part);
    if (joint.dof == 0 && joint.singular && ends_are_welded(pool, &part))
        joint = kk_joint_plain(KK_JOINT_FIXED);
    kk_pool_free(pool);
    return joint;
}

kk_joint kk_assembly_between(kk_context *ctx, const kk_assembly *assembly, int a, int b) {
    kk_pool *pool = kk_scratch(ctx);
    kk_network network = kk_network_new(pool, assembly);
    network.bodies[a].kept = network.bodies[b].kept = true;
    kk_network_thin(&network);
    kk_blocks blocks = kk_network_blocks(pool, &network, a);
    kk_joint joint = kk_joint_plain(KK_JOINT_FIXED);
    while (blocks.block[b] >= 0) {
        int block = blocks.block[b];
        kk_joint next =
            across_block(&network, kk_block_edges(&blocks, block), blocks.top[block], b);
        joint = kk_joint_series(&next, &joint, assembly->tolerance);
        b = blocks.top[block];
    }
    kk_pool_free(pool);
    return a == b ? joint : kk_joint_plain(KK_JOINT_FREE);
}
