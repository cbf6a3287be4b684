/* Mobility and redundancy. A redundant constraint is a self-stress: wrenches in the joints that
 * balance on every body. Each shows up in a parallel step, or in a block that no step reduces. */
#include "assembly/blocks.h"
#include "assembly/eliminate.h"
#include "base/sets.h"
#include "base/sort.h"

/* A link under load. The wrenches are told by the twists on which they do no work. */
typedef struct {
    int link;
    kk_joint idle;
} load;

typedef struct {
    kk_pool *pool;
    const kk_network *network;
    KK_LIST(load) loads;
    bool locate;
    double listed; /* mates in all places so far */
    kk_mobility found;
} survey;

static void put_load(survey *s, int link, const kk_joint *idle) {
    if (idle->dof < 6) KK_PUSH(s->network->pool, s->loads, (load){link, *idle});
}

/* If one of two parallel links can bear the load alone it does, the smaller for choice. If not,
 * each bears what makes up the load together with some wrench of the other. */
static void share_load(survey *s, const int pair[2], const kk_joint *idle) {
    const kk_network_link *links = s->network->links.at;
    double tolerance = s->network->tolerance;
    int smaller = links[pair[1]].size < links[pair[0]].size;
    for (int i = 0; i < 2; i++) {
        int link = pair[i ^ smaller];
        if (!kk_joint_contains(idle, &links[link].mate.joint, tolerance)) continue;
        put_load(s, link, idle);
        return;
    }
    for (int i = 0; i < 2; i++) {
        kk_joint common = kk_joint_parallel(idle, &links[pair[!i]].mate.joint, tolerance);
        kk_joint share = kk_joint_series(&common, &links[pair[i]].mate.joint, tolerance);
        put_load(s, pair[i], &share);
    }
}

/* Follows the loads back through the steps, down to the assembly's own mates. */
static void add_place(survey *s, kk_overconstraint place) {
    const kk_network *network = s->network;
    while (s->loads.count > 0) {
        load next = s->loads.at[--s->loads.count];
        int made_by = network->links.at[next.link].made_by;
        kk_work(s->pool->ctx, 500);
        if (made_by < 0) {
            KK_PUSH(s->pool, place.mates, next.link);
            continue;
        }
        const kk_reduction_step *step = &network->steps.at[made_by];
        const int *pair = network->items.at + step->first_link;
        if (step->rule == KK_RULE_PARALLEL) {
            share_load(s, pair, &next.idle);
        } else {
            put_load(s, pair[0], &next.idle);
            put_load(s, pair[1], &next.idle);
        }
    }
    s->listed += place.mates.count;
    kk_check_limit(s->pool->ctx, KK_LIMIT_EDGES, s->listed, "joints in overconstrained loops");
    kk_sort_ints(place.mates.at, place.mates.count);
    KK_PUSH(s->pool, s->found.places, place);
}

static void survey_loop(survey *s, const kk_reduction_step *step) {
    const kk_network_link *links = s->network->links.at;
    const int *pair = s->network->items.at + step->first_link;
    const kk_joint *a = &links[pair[0]].mate.joint, *b = &links[pair[1]].mate.joint;
    int count = 6 - (a->dof + b->dof - links[step->result].mate.joint.dof);
    s->found.redundant += count;
    if (count == 0 || !s->locate) return;
    kk_joint play = kk_joint_series(a, b, s->network->tolerance);
    put_load(s, pair[0], &play);
    put_load(s, pair[1], &play);
    add_place(s, (kk_overconstraint){.count = count, .is_loop = true, .play = play});
}

static void survey_block(survey *s, kk_int_list links) {
    kk_pool *pool = kk_scratch(s->pool->ctx);
    kk_int_list bodies = {0};
    kk_assembly part = kk_network_part(pool, s->network, links, &bodies);
    kk_mate_state *states = s->locate ? KK_NEW(pool, kk_mate_state, links.count) : NULL;
    int count = kk_eliminate_redundancy(pool->ctx, &part, states);
    s->found.redundant += count;
    if (count > 0 && states) {
        for (int i = 0; i < links.count; i++) put_load(s, links.at[i], &states[i].idle);
        add_place(s, (kk_overconstraint){.count = count});
    }
    kk_pool_free(pool);
}

static int count_pieces(kk_pool *pool, const kk_assembly *assembly) {
    int *sets = kk_sets_new(pool, assembly->body_count), pieces = assembly->body_count;
    for (int i = 0; i < assembly->mates.count; i++)
        pieces -= kk_sets_join(sets, assembly->mates.at[i].ends[0], assembly->mates.at[i].ends[1]);
    return pieces;
}

kk_mobility kk_assembly_mobility(kk_pool *pool, const kk_assembly *assembly, bool locate) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_network network = kk_network_new(scratch, assembly);
    kk_network_thin(&network);
    survey s = {.pool = pool, .network = &network, .locate = locate};
    for (int i = 0; i < network.steps.count; i++) {
        if (network.steps.at[i].rule == KK_RULE_PARALLEL) survey_loop(&s, &network.steps.at[i]);
    }
    kk_blocks blocks = kk_network_blocks(scratch, &network, 0);
    for (int block = 0; block < blocks.count; block++) {
        kk_int_list links = kk_block_edges(&blocks, block);
        if (links.count > 1) survey_block(&s, links);
    }

    int rank = -s.found.redundant;
    for (int i = 0; i < assembly->mates.count; i++) rank += 6 - assembly->mates.at[i].joint.dof;
    s.found.mobility = assembly->body_count > 0 ? 6 * (assembly->body_count - 1) - rank : 0;
    s.found.pieces = count_pieces(scratch, assembly);
    s.found.loops = assembly->mates.count - assembly->body_count + s.found.pieces;
    kk_pool_free(scratch);
    return s.found;
}
