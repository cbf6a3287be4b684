/* The smallest model for the kept bodies: every rule is applied until none applies. */
#include "assembly/blocks.h"
#include "assembly/eliminate.h"

enum { NONE = -1, LOOSE = -2 };

/* For each body, the one that alone ties it to the kept bodies once `without` is taken away:
 * NONE if it is kept or lies between kept bodies, LOOSE if nothing ties it. */
static int *find_anchors(kk_pool *pool, const kk_network *network, kk_int_list links, int without) {
    int root = network->body_count; /* an extra vertex, joined to each kept body */
    kk_int_list ends = {.at = KK_NEW(pool, int, 2 * ((size_t)links.count + (size_t)root))};
    for (int i = 0; i < links.count; i++) {
        const int *pair = network->links.at[links.at[i]].mate.ends;
        if (pair[0] == without || pair[1] == without) continue;
        ends.at[ends.count++] = pair[0];
        ends.at[ends.count++] = pair[1];
    }
    for (int body = 0; body < root; body++) {
        if (!network->bodies[body].kept || body == without) continue;
        ends.at[ends.count++] = root;
        ends.at[ends.count++] = body;
    }
    kk_blocks blocks = kk_blocks_of(pool, root + 1, ends, root);
    int *anchors = kk_ints(pool, root + 1, NONE);
    for (int i = 1; i <= root; i++) {
        int body = blocks.order[i], block = blocks.block[body];
        if (body == without || network->bodies[body].gone) continue;
        if (block < 0) {
            anchors[body] = LOOSE;
        } else if (blocks.top[block] != root) {
            int top = blocks.top[block];
            anchors[body] = anchors[top] == NONE ? top : anchors[top];
        }
    }
    return anchors;
}

/* The joint that the links make between two bodies. */
static kk_joint equivalent(const kk_network *network, kk_int_list links, const int ends[2]) {
    kk_pool *pool = kk_scratch(network->pool->ctx);
    kk_int_list bodies = {0};
    KK_PUSH(pool, bodies, ends[0]);
    KK_PUSH(pool, bodies, ends[1]);
    kk_assembly part = kk_network_part(pool, network, links, &bodies);
    kk_joint joint = kk_assembly_between(pool->ctx, &part, 0, 1);
    kk_pool_free(pool);
    return joint;
}

typedef struct {
    kk_int_list links, bodies;
} hanging_part;

static void fold_part(kk_network *network, hanging_part part, int anchor, int other) {
    int ends[2] = {anchor, other};
    if (anchor == NONE || other == NONE) {
        ends[0] = anchor == NONE ? other : anchor;
        ends[1] = NONE;
        kk_network_replace(network, KK_RULE_DROP, ends, part.links, part.bodies, NULL);
        return;
    }
    kk_joint joint = equivalent(network, part.links, ends);
    kk_network_replace(network, KK_RULE_NETWORK, ends, part.links, part.bodies, &joint);
}

/* Folds the parts that hang between `body` and one other; with NONE, those that hang from one. */
static void fold_parts_at(kk_network *network, int body) {
    kk_pool *pool = kk_scratch(network->pool->ctx);
    kk_int_list links = kk_network_live_links(pool, network);
    const int *anchors = find_anchors(pool, network, links, body);
    hanging_part *parts = NULL; /* by anchor; the last is the loose one */
    int loose = network->body_count;
    for (int i = 0; i < network->body_count; i++) {
        if (anchors[i] == NONE) continue;
        if (!parts) parts = KK_NEW(pool, hanging_part, loose + 1);
        KK_PUSH(pool, parts[anchors[i] == LOOSE ? loose : anchors[i]].bodies, i);
    }
    for (int i = 0; parts && i < links.count; i++) {
        const int *ends = network->links.at[links.at[i]].mate.ends;
        int anchor = anchors[ends[anchors[ends[0]] == NONE]];
        if (anchor == NONE) continue;
        KK_PUSH(pool, parts[anchor == LOOSE ? loose : anchor].links, links.at[i]);
    }
    for (int i = 0; parts && i <= loose; i++) {
        if (parts[i].bodies.count > 0) fold_part(network, parts[i], i == loose ? NONE : i, body);
    }
    kk_pool_free(pool);
    kk_network_thin(network);
}

static void merge_ends(kk_network *network, int link, bool welded) {
    const int *ends = network->links.at[link].mate.ends;
    const kk_network_body *a = &network->bodies[ends[0]], *b = &network->bodies[ends[1]];
    if (a->kept && b->kept) return;
    kk_network_merge(network, link, ends[a->kept || (!b->kept && b->degree < a->degree)], welded);
}

static bool drop_if_implied(kk_network *network, int link, kk_int_list block) {
    kk_pool *pool = kk_scratch(network->pool->ctx);
    kk_mate mate = network->links.at[link].mate;
    kk_int_list rest = {0};
    for (int i = 0; i < block.count; i++) {
        if (block.at[i] != link && network->links.at[block.at[i]].live)
            KK_PUSH(pool, rest, block.at[i]);
    }
    kk_joint around = equivalent(network, rest, mate.ends);
    kk_pool_free(pool);
    if (!kk_joint_contains(&mate.joint, &around, network->tolerance)) return false;
    kk_network_replace(network, KK_RULE_IMPLIED, mate.ends, (kk_int_list){&link, 1, 1},
                       (kk_int_list){0}, NULL);
    return true;
}

/* Merges come first, as they are cheap and shrink the block. A link can be implied only if it
 * forbids nothing, or bears a self-stress and forbids no more than is still redundant. */
static void simplify_block(kk_network *network, kk_int_list links) {
    kk_pool *pool = kk_scratch(network->pool->ctx);
    kk_int_list bodies = {0};
    kk_assembly part = kk_network_part(pool, network, links, &bodies);
    kk_mate_state *states = KK_NEW(pool, kk_mate_state, links.count);
    int redundant = kk_eliminate_redundancy(pool->ctx, &part, states);
    int before = network->steps.count;
    const bool *welded = NULL;
    for (int i = 0; i < links.count; i++) {
        if (!states[i].still || !network->links.at[links.at[i]].live) continue;
        if (!welded) welded = kk_eliminate_welds(pool, &part);
        merge_ends(network, links.at[i], welded[i]);
    }
    bool merged = network->steps.count > before;
    for (int i = links.count - 1; i >= 0 && !merged; i--) {
        int forbidden = 6 - part.mates.at[i].joint.dof;
        if (forbidden > redundant || (forbidden > 0 && states[i].idle.dof == 6)) continue;
        if (drop_if_implied(network, links.at[i], links)) redundant -= forbidden;
    }
    kk_pool_free(pool);
}

static void simplify_links(kk_network *network) {
    kk_pool *pool = kk_scratch(network->pool->ctx);
    kk_blocks blocks = kk_network_blocks(pool, network, 0);
    for (int block = 0; block < blocks.count; block++)
        simplify_block(network, kk_block_edges(&blocks, block));
    kk_pool_free(pool);
    kk_network_thin(network);
}

/* A part that thinning leaves between two bodies holds a block with loops, which itself hangs
 * between two of its own bodies. So only bodies on loops need to be tried, and of those only the
 * ones at a link to or from a body that may go. */
static bool *bodies_on_loops(kk_pool *pool, const kk_network *network) {
    kk_blocks blocks = kk_network_blocks(pool, network, 0);
    bool *on_loop = KK_NEW(pool, bool, network->body_count);
    for (int block = 0; block < blocks.count; block++) {
        kk_int_list links = kk_block_edges(&blocks, block);
        for (int i = 0; links.count > 1 && i < links.count; i++) {
            const int *ends = network->links.at[links.at[i]].mate.ends;
            if (network->bodies[ends[0]].kept && network->bodies[ends[1]].kept) continue;
            on_loop[ends[0]] = on_loop[ends[1]] = true;
        }
    }
    return on_loop;
}

static void fold_parts(kk_network *network) {
    fold_parts_at(network, NONE);
    kk_pool *pool = kk_scratch(network->pool->ctx);
    const bool *on_loop = bodies_on_loops(pool, network);
    for (int kept = 1; kept >= 0; kept--) { /* parts at kept bodies tend to be the largest */
        for (int i = 0; i < network->body_count; i++) {
            const kk_network_body *body = &network->bodies[i];
            if (body->kept == kept && !body->gone && on_loop[i]) fold_parts_at(network, i);
        }
    }
    kk_pool_free(pool);
}

void kk_network_minimise(kk_network *network) {
    kk_network_thin(network);
    for (int before = -1; before < network->steps.count;) {
        before = network->steps.count;
        fold_parts(network);
        simplify_links(network);
    }
}
