#include "assembly/network.h"

static kk_int_list list_of(int *items, int count) { return (kk_int_list){items, count, count}; }

static int side_of(const kk_network_link *link, int body) { return link->mate.ends[1] == body; }

static uint64_t key_of(const kk_network_link *link) {
    return kk_unordered_key(link->mate.ends[0], link->mate.ends[1]);
}

static void attach(kk_network *network, int id, int side) {
    kk_network_link *link = &network->links.at[id];
    kk_network_body *body = &network->bodies[link->mate.ends[side]];
    link->next[side] = body->first_link;
    body->first_link = id;
    body->degree++;
}

static int append_link(kk_network *network, const kk_mate *mate, int made_by, int size) {
    int id = network->links.count;
    KK_PUSH(network->pool, network->links,
            (kk_network_link){.mate = *mate, .made_by = made_by, .size = size, .live = true});
    attach(network, id, 0);
    attach(network, id, 1);
    kk_work(network->pool->ctx, 1000);
    return id;
}

static void retire(kk_network *network, int id) {
    kk_network_link *link = &network->links.at[id];
    link->live = false;
    kk_map_remove(&network->by_ends, key_of(link));
    for (int side = 0; side < 2; side++) {
        network->bodies[link->mate.ends[side]].degree--;
        KK_PUSH(network->pool, network->pending, link->mate.ends[side]);
    }
}

/* Returns the new link, which is not yet in `by_ends`, or -1. */
static int take_step(kk_network *network, kk_reduction_rule rule, const int ends[2],
                     kk_int_list links, kk_int_list bodies, const kk_joint *joint) {
    int first = network->items.count, size = 0;
    kk_reduction_step step = {
        rule, {ends[0], ends[1]}, first, links.count, first + links.count, bodies.count, -1};
    for (int i = 0; i < links.count; i++) {
        KK_PUSH(network->pool, network->items, links.at[i]);
        size += network->links.at[links.at[i]].size;
        retire(network, links.at[i]);
    }
    for (int i = 0; i < bodies.count; i++) {
        KK_PUSH(network->pool, network->items, bodies.at[i]);
        network->bodies[bodies.at[i]].gone = true;
    }
    if (joint) {
        kk_mate mate = {{step.ends[0], step.ends[1]}, *joint};
        step.result = append_link(network, &mate, network->steps.count, size);
    }
    KK_PUSH(network->pool, network->steps, step);
    return step.result;
}

/* Enters the link in `by_ends`, reducing it with the one that is there. */
static void settle(kk_network *network, int id) {
    uint64_t key = key_of(&network->links.at[id]);
    int twin = kk_map_get(&network->by_ends, key);
    if (twin >= 0) {
        const kk_mate *mate = &network->links.at[twin].mate;
        kk_joint joint =
            kk_joint_parallel(&mate->joint, &network->links.at[id].mate.joint, network->tolerance);
        id = take_step(network, KK_RULE_PARALLEL, mate->ends, list_of((int[]){twin, id}, 2),
                       list_of(NULL, 0), &joint);
    }
    kk_map_put(network->pool, &network->by_ends, key, id);
}

void kk_network_replace(kk_network *network, kk_reduction_rule rule, const int ends[2],
                        kk_int_list links, kk_int_list bodies, const kk_joint *joint) {
    int result = take_step(network, rule, ends, links, bodies, joint);
    if (result >= 0) settle(network, result);
}

kk_network kk_network_new(kk_pool *pool, const kk_assembly *assembly) {
    kk_network network = {pool, assembly->tolerance, assembly->body_count,
                          .bodies = KK_NEW(pool, kk_network_body, assembly->body_count)};
    kk_progress(pool->ctx, "reducing joints", -1);
    for (int body = assembly->body_count - 1; body >= 0; body--) {
        network.bodies[body].first_link = -1;
        KK_PUSH(pool, network.pending, body);
    }
    KK_RESERVE(pool, network.links, 2 * (int64_t)assembly->mates.count);
    for (int i = 0; i < assembly->mates.count; i++)
        append_link(&network, &assembly->mates.at[i], -1, 1);
    for (int i = 0; i < assembly->mates.count; i++) settle(&network, i);
    return network;
}

static void remove_thin_body(kk_network *network, int body) {
    int links[2], ends[2] = {-1, -1}, count = network->bodies[body].degree;
    for (int id = network->bodies[body].first_link, left = count; left > 0;) {
        const kk_network_link *link = &network->links.at[id];
        int side = side_of(link, body);
        if (link->live) {
            links[--left] = id;
            ends[left] = link->mate.ends[!side];
        }
        id = link->next[side];
    }
    if (count < 2) {
        kk_network_replace(network, KK_RULE_DROP, ends, list_of(links, count), list_of(&body, 1),
                           NULL);
        return;
    }
    kk_joint joint = kk_joint_series(&network->links.at[links[0]].mate.joint,
                                     &network->links.at[links[1]].mate.joint, network->tolerance);
    kk_network_replace(network, KK_RULE_SERIES, ends, list_of(links, 2), list_of(&body, 1), &joint);
}

void kk_network_thin(kk_network *network) {
    while (network->pending.count > 0) {
        int id = network->pending.at[--network->pending.count];
        const kk_network_body *body = &network->bodies[id];
        if (!body->kept && !body->gone && body->degree <= 2) remove_thin_body(network, id);
        kk_work(network->pool->ctx, 20);
    }
}

void kk_network_merge(kk_network *network, int link, int body, bool welded) {
    const kk_network_link *joining = &network->links.at[link];
    int host = joining->mate.ends[!side_of(joining, body)];
    take_step(network, KK_RULE_MERGE, (int[]){host, -1}, list_of(&link, 1), list_of(&body, 1),
              NULL);
    for (int id = network->bodies[body].first_link, next; id >= 0; id = next) {
        kk_network_link *moved = &network->links.at[id];
        int side = side_of(moved, body);
        next = moved->next[side];
        if (!moved->live) continue;
        kk_map_remove(&network->by_ends, key_of(moved));
        moved->mate.ends[side] = host;
        if (!welded) kk_joint_doubt(&moved->mate.joint);
        attach(network, id, side);
        settle(network, id);
        kk_work(network->pool->ctx, 50);
    }
}

kk_int_list kk_network_live_links(kk_pool *pool, const kk_network *network) {
    kk_int_list live = {0};
    for (int id = 0; id < network->links.count; id++) {
        if (network->links.at[id].live) KK_PUSH(pool, live, id);
    }
    kk_work(pool->ctx, network->links.count);
    return live;
}

void kk_assembly_adopt(kk_pool *pool, kk_assembly *part, kk_mate mate, kk_map *numbers,
                       kk_int_list *bodies) {
    for (int side = 0; side < 2; side++) {
        if (kk_map_get(numbers, mate.ends[side]) < 0) {
            kk_map_put(pool, numbers, mate.ends[side], bodies->count);
            KK_PUSH(pool, *bodies, mate.ends[side]);
        }
        mate.ends[side] = kk_map_get(numbers, mate.ends[side]);
    }
    KK_PUSH(pool, part->mates, mate);
    part->body_count = bodies->count;
    kk_work(pool->ctx, 50);
}

kk_assembly kk_network_part(kk_pool *pool, const kk_network *network, kk_int_list links,
                            kk_int_list *bodies) {
    kk_assembly part = {.body_count = bodies->count, .tolerance = network->tolerance};
    kk_map numbers = {0};
    for (int i = 0; i < bodies->count; i++) kk_map_put(pool, &numbers, bodies->at[i], i);
    KK_RESERVE(pool, part.mates, links.count);
    for (int i = 0; i < links.count; i++)
        kk_assembly_adopt(pool, &part, network->links.at[links.at[i]].mate, &numbers, bodies);
    return part;
}
