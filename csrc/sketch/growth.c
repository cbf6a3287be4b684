#include "sketch/growth.h"

kk_growth kk_growth_new(kk_pool *pool, const kk_sketch_system *system) {
    kk_growth g = {.pool = pool,
                   .plan = {.system = system,
                            .last_seat = kk_ints(pool, system->node_count, -1),
                            .spent = KK_NEW(pool, bool, system->equations.count)},
                   .members = kk_system_members(pool, system),
                   .nodes = KK_NEW(pool, kk_node_marks, system->node_count)};
    g.touching = kk_groups_transpose(pool, &g.members, system->node_count);
    KK_RESERVE(pool, g.plan.steps, system->node_count);
    KK_RESERVE(pool, g.plan.used, system->equations.count + 1);
    KK_RESERVE(pool, g.plan.parts, 1);
    return g;
}

static bool is_inside(const kk_growth *g, int node) { return g->nodes[node].inside == g->round; }

static void enter(kk_growth *g, int node) {
    g->nodes[node].inside = g->round;
    KK_PUSH(g->pool, g->queue, node);
}

static void seat_node(kk_growth *g, int node) {
    kk_plan *plan = &g->plan;
    kk_sketch_cluster *cluster = plan->clusters.at + g->cluster;
    KK_PUSH(g->pool, plan->seats,
            (kk_seat){node, g->cluster, plan->last_seat[node], cluster->last_seat});
    plan->last_seat[node] = cluster->last_seat = plan->seats.count - 1;
    cluster->size++;
    enter(g, node);
}

void kk_growth_step(kk_growth *g, kk_step step, const int *nodes, int node_count,
                    const int *equations, int equation_count, const int *parts, int part_count) {
    kk_plan *plan = &g->plan;
    step.cluster = g->cluster;
    step.first_seat = plan->seats.count;
    step.first_equation = plan->used.count;
    step.first_part = plan->parts.count;
    for (int i = 0; i < node_count; i++) seat_node(g, nodes[i]);
    for (int i = 0; i < equation_count; i++) {
        if (equations[i] < 0) continue;
        plan->spent[equations[i]] = true;
        KK_PUSH(g->pool, plan->used, equations[i]);
    }
    for (int i = 0; i < part_count; i++) {
        if (parts[i] >= 0) KK_PUSH(g->pool, plan->parts, parts[i]);
    }
    step.end_seat = plan->seats.count;
    step.end_equation = plan->used.count;
    step.end_part = plan->parts.count;
    KK_PUSH(g->pool, plan->steps, step);
}

static void begin_round(kk_growth *g, int cluster) {
    g->cluster = cluster;
    g->round++;
    g->queue.count = g->next = 0;
}

void kk_growth_start(kk_growth *g, kk_growth_seed seed) {
    begin_round(g, g->plan.clusters.count);
    KK_PUSH(g->pool, g->plan.clusters, (kk_sketch_cluster){.last_seat = -1});
    KK_PUSH(g->pool, g->clusters, (kk_cluster_marks){0});
    kk_growth_step(g, (kk_step){.kind = KK_STEP_START}, seed.nodes, 2, &seed.equation, 1, NULL, 0);
}

void kk_growth_resume(kk_growth *g, int cluster) {
    const kk_seat *seats = g->plan.seats.at;
    begin_round(g, cluster);
    for (int s = g->plan.clusters.at[cluster].last_seat; s >= 0; s = seats[s].next_in_cluster)
        enter(g, seats[s].node);
}

void kk_growth_undo(kk_growth *g) {
    kk_plan *plan = &g->plan;
    while (plan->steps.at[--plan->steps.count].kind != KK_STEP_START) continue;
    const kk_step *start = plan->steps.at + plan->steps.count;
    while (plan->used.count > start->first_equation)
        plan->spent[plan->used.at[--plan->used.count]] = false;
    while (plan->seats.count > start->first_seat) {
        const kk_seat *seat = plan->seats.at + --plan->seats.count;
        plan->last_seat[seat->node] = seat->next_of_node;
    }
    plan->clusters.count--;
    g->clusters.count--;
}

static bool is_other(const kk_growth *g, int cluster) {
    return cluster != g->cluster && !g->plan.clusters.at[cluster].absorbed;
}

static bool is_same_locus(kk_sketch_locus a, kk_sketch_locus b) {
    return a.equation == b.equation && a.cluster == b.cluster;
}

static void place_point(kk_growth *g, kk_sketch_locus first, kk_sketch_locus second, int slider) {
    kk_step step = {.kind = KK_STEP_POINT, .loci = {first, second}, .other = slider};
    if (slider >= 0) step.anchors[0] = g->clusters.at[slider].shared;
    kk_growth_step(g, step, &first.point, 1, (int[]){first.equation, second.equation}, 2,
                   (int[]){first.cluster, second.cluster, slider}, 3);
}

/* A cluster that shares a direction can only slide, so a locus of each of two points places it. */
static void offer_to_slider(kk_growth *g, int cluster, kk_sketch_locus locus) {
    kk_cluster_marks *marks = g->clusters.at + cluster;
    if (marks->waiting != g->round) {
        marks->waiting = g->round;
        marks->locus = locus;
    } else if (!is_inside(g, marks->locus.point) && marks->locus.point != locus.point) {
        place_point(g, locus, marks->locus, cluster);
    }
}

static void offer(kk_growth *g, kk_sketch_locus locus) {
    kk_node_marks *marks = g->nodes + locus.point;
    if (marks->waiting == g->round) {
        if (!is_same_locus(marks->locus, locus)) place_point(g, marks->locus, locus, -1);
        return;
    }
    marks->waiting = g->round;
    marks->locus = locus;
    if (!g->merging) return;
    for (int s = g->plan.last_seat[locus.point]; s >= 0 && !is_inside(g, locus.point);
         s = g->plan.seats.at[s].next_of_node) {
        int cluster = g->plan.seats.at[s].cluster;
        if (is_other(g, cluster) && g->clusters.at[cluster].touched == g->round &&
            kk_is_direction(g->plan.system, g->clusters.at[cluster].shared))
            offer_to_slider(g, cluster, locus);
    }
}

static void try_equation(kk_growth *g, int equation) {
    int unknown = -1;
    for (int i = kk_group_start(&g->members, equation); i < g->members.ends.at[equation]; i++) {
        if (is_inside(g, g->members.items.at[i])) continue;
        if (unknown >= 0) return;
        unknown = g->members.items.at[i];
    }
    if (unknown < 0) return;
    if (kk_is_direction(g->plan.system, unknown)) {
        kk_growth_step(g, (kk_step){.kind = KK_STEP_DIRECTION}, &unknown, 1, &equation, 1, NULL, 0);
    } else {
        offer(g, (kk_sketch_locus){unknown, equation, -1, -1});
    }
}

static void attach(kk_growth *g, int cluster, int first, int second) {
    kk_pool *scratch = kk_scratch(g->pool->ctx);
    const kk_seat *seats = g->plan.seats.at;
    kk_int_list nodes = {0};
    for (int s = g->plan.clusters.at[cluster].last_seat; s >= 0; s = seats[s].next_in_cluster) {
        if (!is_inside(g, seats[s].node)) KK_PUSH(scratch, nodes, seats[s].node);
    }
    kk_step step = {.kind = KK_STEP_ATTACH,
                    .other = cluster,
                    .anchors = {first < second ? first : second, first < second ? second : first}};
    kk_growth_step(g, step, nodes.at, nodes.count, NULL, 0, &cluster, 1);
    g->plan.clusters.at[cluster].absorbed = true;
    kk_pool_free(scratch);
}

static int second_shared_node(const kk_growth *g, int cluster, int node) {
    const kk_sketch_system *system = g->plan.system;
    const kk_seat *seats = g->plan.seats.at;
    kk_work(g->pool->ctx, g->plan.clusters.at[cluster].size);
    for (int s = g->plan.clusters.at[cluster].last_seat; s >= 0; s = seats[s].next_in_cluster) {
        int other = seats[s].node;
        if (other != node && is_inside(g, other) &&
            !(kk_is_direction(system, node) && kk_is_direction(system, other)))
            return other;
    }
    return -1;
}

static void meet_cluster(kk_growth *g, int cluster, int node) {
    const kk_sketch_system *system = g->plan.system;
    int second = second_shared_node(g, cluster, node);
    if (second >= 0 && g->modest && g->plan.clusters.at[cluster].size > 2 * g->queue.count) {
        g->yielded++;
        return;
    }
    if (second >= 0) {
        attach(g, cluster, node, second);
        return;
    }
    g->clusters.at[cluster].touched = g->round;
    g->clusters.at[cluster].shared = node;
    int size = g->plan.seats.count; /* once a point is placed, attaching does the rest */
    for (int s = g->plan.clusters.at[cluster].last_seat; s >= 0 && size == g->plan.seats.count;
         s = g->plan.seats.at[s].next_in_cluster) {
        int point = g->plan.seats.at[s].node;
        if (point == node || kk_is_direction(system, point)) continue;
        if (!kk_is_direction(system, node)) {
            offer(g, (kk_sketch_locus){point, -1, cluster, node});
        } else if (g->nodes[point].waiting == g->round) {
            offer_to_slider(g, cluster, g->nodes[point].locus);
        }
    }
}

void kk_growth_spread(kk_growth *g) {
    int yielded = g->yielded;
    while (g->next < g->queue.count) {
        int node = g->queue.at[g->next++];
        for (int s = g->plan.last_seat[node]; g->merging && s >= 0;
             s = g->plan.seats.at[s].next_of_node) {
            int cluster = g->plan.seats.at[s].cluster;
            if (is_other(g, cluster)) meet_cluster(g, cluster, node);
            if (g->yielded > yielded) return;
        }
        for (int i = kk_group_start(&g->touching, node); i < g->touching.ends.at[node]; i++) {
            if (!g->plan.spent[g->touching.items.at[i]]) try_equation(g, g->touching.items.at[i]);
        }
        kk_work(g->pool->ctx, 20 + 5 * kk_group_size(&g->touching, node));
    }
}
