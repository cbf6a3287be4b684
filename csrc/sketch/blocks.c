/* On the board, an equation of k nodes is itself a node with k - 1 slots, joined to each of them.
 * So just one of its edges takes a pebble from a point (which has two) or a direction (one). */
#include "sketch/blocks.h"

#include "hierarchy/strong.h"

struct kk_sketch_blocks {
    kk_pool *pool;
    const kk_growth *growth;
    const kk_plan *plan;
    int node_count;
    kk_orientation board;
    kk_strong strong;
    kk_int_list base; /* its nodes */
    kk_sketch_block best, trial;
    int round, *meetings; /* of each node: 1 for each part there, 2 for each equation */
    kk_int_list met, cluster_round, cluster_nodes;
};

static bool fetch(kk_sketch_blocks *b, const int *sources, int count) {
    bool found = kk_orientation_fetch(&b->board, sources, count);
    kk_work(b->pool->ctx, 5 * (int64_t)b->board.reached_count);
    return found;
}

static void add_equation(kk_sketch_blocks *b, int equation) {
    const int *nodes = kk_group(&b->growth->members, equation);
    int count = kk_group_size(&b->growth->members, equation), self = b->node_count + equation;
    for (int i = count - 1; i < b->board.width; i++) kk_slots(&b->board, self)[i].head = KK_NO_SLOT;
    int owner = -1;
    do {
        for (int i = 0; i < count; i++) {
            if (kk_pebbles_at(&b->board, nodes[i]) > 0) owner = nodes[i];
        }
    } while (owner < 0 && fetch(b, nodes, count));
    if (owner < 0) kk_fail(b->pool->ctx, "numeric", "rounding hides a dependency in the sketch");
    for (int i = 0; i < count; i++) {
        bool owns = nodes[i] == owner;
        kk_orientation_link(&b->board, owns ? owner : self, owns ? self : nodes[i], equation);
    }
}

kk_sketch_blocks *kk_blocks_new(kk_pool *pool, const kk_growth *growth) {
    const kk_plan *plan = &growth->plan;
    int nodes = plan->system->node_count, total = nodes + plan->system->equations.count;
    kk_sketch_blocks *b = KK_NEW(pool, kk_sketch_blocks, 1);
    *b = (kk_sketch_blocks){.pool = pool,
                            .growth = growth,
                            .plan = plan,
                            .node_count = nodes,
                            .board = kk_orientation_new(pool, total, 3),
                            .strong = kk_strong_new(pool, total),
                            .meetings = KK_NEW(pool, int, nodes)};
    for (int node = 0; node < nodes; node++) {
        kk_slots(&b->board, node)[2].head = KK_NO_SLOT;
        if (kk_is_direction(plan->system, node)) kk_slots(&b->board, node)[1].head = KK_NO_SLOT;
    }
    for (int i = 0; i < plan->used.count; i++) add_equation(b, plan->used.at[i]);
    for (int e = 0; e < plan->system->equations.count; e++) {
        if (!plan->spent[e]) add_equation(b, e);
    }
    return b;
}

/* Gathers the base's three pebbles and walls it in. */
static void pin(kk_sketch_blocks *b, kk_base base) {
    const kk_seat *seats = b->plan->seats.at;
    b->base.count = 0;
    if (base.cluster < 0) {
        for (int i = 0; i < 2; i++) KK_PUSH(b->pool, b->base, base.seed.nodes[i]);
    } else {
        for (int s = b->plan->clusters.at[base.cluster].last_seat; s >= 0;
             s = seats[s].next_in_cluster)
            KK_PUSH(b->pool, b->base, seats[s].node);
    }
    int pebbles = 0;
    for (int i = 0; i < b->base.count; i++) pebbles += kk_pebbles_at(&b->board, b->base.at[i]);
    while (pebbles < 3 && fetch(b, b->base.at, b->base.count)) pebbles++;
    for (int i = 0; i < b->base.count; i++) kk_orientation_wall(&b->board, b->base.at[i], true);
}

static void unpin(kk_sketch_blocks *b) {
    for (int i = 0; i < b->base.count; i++) kk_orientation_wall(&b->board, b->base.at[i], false);
}

/* Counts, for each cluster, its nodes in the block and the base. */
static void count_seats(kk_sketch_blocks *b, int node, int base) {
    for (int s = b->plan->last_seat[node]; s >= 0; s = b->plan->seats.at[s].next_of_node) {
        int cluster = b->plan->seats.at[s].cluster;
        if (cluster == base || b->plan->clusters.at[cluster].absorbed) continue;
        if (b->cluster_round.at[cluster] != b->round) b->cluster_nodes.at[cluster] = 0;
        b->cluster_round.at[cluster] = b->round;
        if (++b->cluster_nodes.at[cluster] == 2) KK_PUSH(b->pool, b->trial.parts, cluster);
    }
}

static void find_parts(kk_sketch_blocks *b, int base) {
    while (b->cluster_round.count < b->plan->clusters.count) {
        KK_PUSH(b->pool, b->cluster_round, 0);
        KK_PUSH(b->pool, b->cluster_nodes, 0);
    }
    for (int i = 0; i < b->met.count; i++) count_seats(b, b->met.at[i], base);
    for (int i = 0; i < b->base.count; i++) count_seats(b, b->base.at[i], base);
    for (int i = 0; i < b->met.count; i++) {
        int node = b->met.at[i];
        for (int s = b->plan->last_seat[node]; s >= 0; s = b->plan->seats.at[s].next_of_node) {
            int cluster = b->plan->seats.at[s].cluster;
            b->meetings[node] +=
                b->cluster_round.at[cluster] == b->round && b->cluster_nodes.at[cluster] >= 2;
        }
    }
}

static void find_equations(kk_sketch_blocks *b, int node) {
    for (const kk_slot *slot = kk_slots(&b->board, node); slot->head >= 0; slot++) {
        if (b->plan->spent[slot->edge]) continue;
        KK_PUSH(b->pool, b->trial.equations, slot->edge);
        for (int i = 0; i < kk_group_size(&b->growth->members, slot->edge); i++)
            b->meetings[kk_group(&b->growth->members, slot->edge)[i]] += 2;
    }
}

/* Describes the nodes in `met` as the trial block. Those inside one part are left to attaching. */
static void describe(kk_sketch_blocks *b, kk_base base) {
    kk_sketch_block *block = &b->trial;
    block->base = base;
    block->nodes.count = block->equations.count = block->parts.count = 0;
    b->round++;
    for (int i = 0; i < b->met.count; i++) b->meetings[b->met.at[i]] = 0;
    for (int i = 0; i < b->met.count; i++) find_equations(b, b->met.at[i]);
    find_parts(b, base.cluster);
    for (int i = 0; i < b->met.count; i++) {
        if (b->meetings[b->met.at[i]] >= 2) KK_PUSH(b->pool, block->nodes, b->met.at[i]);
    }
    kk_work(b->pool->ctx, 20 * ((int64_t)b->met.count + b->base.count));
}

/* If the root cannot move against the base, a least block lies among what it reaches. */
static bool try_root(kk_sketch_blocks *b, kk_base base, int root) {
    if (kk_is_walled(&b->board, root) || kk_pebbles_at(&b->board, root) > 0 || fetch(b, &root, 1))
        return false;
    kk_strong_find(&b->strong, &b->board, &root, 1);
    const kk_groups *components = &b->strong.components;
    b->met.count = 0;
    for (int c = 0; b->met.count == 0; c++) {
        for (int i = kk_group_start(components, c); i < components->ends.at[c]; i++) {
            if (components->items.at[i] < b->node_count)
                KK_PUSH(b->pool, b->met, components->items.at[i]);
        }
    }
    describe(b, base);
    return true;
}

static bool try_neighbours(kk_sketch_blocks *b, kk_base base) {
    const kk_groups *touching = &b->growth->touching, *members = &b->growth->members;
    for (int i = 0; i < b->base.count; i++) {
        for (int j = 0; j < kk_group_size(touching, b->base.at[i]); j++) {
            int equation = kk_group(touching, b->base.at[i])[j];
            for (int k = 0; k < kk_group_size(members, equation); k++) {
                if (try_root(b, base, kk_group(members, equation)[k])) return true;
            }
            kk_work(b->pool->ctx, 10);
        }
    }
    return false;
}

static int pieces(const kk_sketch_block *block) {
    return block->equations.count + block->parts.count;
}

static void accept_trial(kk_sketch_blocks *b) {
    kk_sketch_block old = b->best;
    b->best = b->trial;
    b->trial = old;
}

/* The i-th piece of the best block as a base; false unless it is a cluster or a bar. */
static bool piece_as_base(const kk_sketch_blocks *b, int i, kk_base *base) {
    if (i < b->best.parts.count) {
        *base = (kk_base){.cluster = b->best.parts.at[i]};
        return true;
    }
    int e = b->best.equations.at[i - b->best.parts.count];
    const kk_equation *bar = b->plan->system->equations.at + e;
    *base = (kk_base){-1, {{bar->nodes[0], bar->nodes[1]}, e}};
    return bar->kind == KK_EQUATION_CIRCLE;
}

/* A block is least for its base, but some of its other pieces may be rigid without the base. */
static void shrink(kk_sketch_blocks *b) {
    for (int i = 0; i < pieces(&b->best); i++) {
        kk_base base;
        if (!piece_as_base(b, i, &base)) continue;
        pin(b, base);
        bool found = false;
        for (int k = 0; k < b->best.nodes.count && !found; k++)
            found = try_root(b, base, b->best.nodes.at[k]);
        unpin(b);
        if (found && pieces(&b->trial) < pieces(&b->best)) {
            accept_trial(b);
            i = -1;
        }
    }
}

const kk_sketch_block *kk_blocks_find(kk_sketch_blocks *b, kk_base base) {
    pin(b, base);
    bool found = try_neighbours(b, base);
    unpin(b);
    if (!found) return NULL;
    accept_trial(b);
    shrink(b);
    return &b->best;
}
