#include "sketch/plan.h"

#include "base/sort.h"
#include "sketch/blocks.h"

typedef KK_LIST(kk_growth_seed) seed_list;

/* Bars, and the foot of each offset: a figure may take its size from offsets alone. */
static seed_list find_seeds(kk_pool *pool, const kk_sketch_system *system) {
    seed_list seeds = {0};
    for (int e = 0; e < system->equations.count; e++) {
        const kk_equation *equation = system->equations.at + e;
        const int *nodes = equation->nodes;
        if (equation->kind == KK_EQUATION_CIRCLE) {
            KK_PUSH(pool, seeds, (kk_growth_seed){{nodes[0], nodes[1]}, e});
        } else if (equation->value != 0 && !equation->absolute) {
            KK_PUSH(pool, seeds, (kk_growth_seed){{nodes[0], nodes[2]}, -1});
        }
    }
    return seeds;
}

static bool is_complete(const kk_plan *plan) {
    int left = 0;
    if (plan->used.count < plan->system->equations.count) return false;
    for (int c = 0; c < plan->clusters.count; c++) left += !plan->clusters.at[c].absorbed;
    return left <= 1;
}

static bool share_cluster(const kk_plan *plan, int a, int b) {
    const kk_seat *seats = plan->seats.at;
    for (int s = plan->last_seat[a]; s >= 0; s = seats[s].next_of_node) {
        for (int t = plan->last_seat[b]; t >= 0; t = seats[t].next_of_node) {
            if (seats[s].cluster == seats[t].cluster) return true;
        }
    }
    return false;
}

static bool is_fresh(const kk_plan *plan, kk_growth_seed seed) {
    return seed.equation >= 0 ? !plan->spent[seed.equation]
                              : !share_cluster(plan, seed.nodes[0], seed.nodes[1]);
}

/* Tries each seed, to put first those that grow furthest. A seed inside an earlier trial can do no
 * better. Returns NULL if a trial drew the whole figure, and keeps it. */
static kk_keyed *rank_seeds(kk_growth *g, kk_pool *pool, seed_list seeds) {
    kk_keyed *order = KK_NEW(pool, kk_keyed, seeds.count);
    bool *reached = KK_NEW(pool, bool, g->plan.system->equations.count);
    for (int i = 0; i < seeds.count; i++) {
        kk_growth_seed seed = seeds.at[i];
        order[i] = (kk_keyed){0, i};
        if (!is_fresh(&g->plan, seed) || (seed.equation >= 0 && reached[seed.equation])) continue;
        int first = g->plan.used.count;
        kk_growth_start(g, seed);
        kk_growth_spread(g);
        if (g->plan.used.count == g->plan.system->equations.count) return NULL;
        order[i].key = -g->queue.count;
        for (int k = first; k < g->plan.used.count; k++) reached[g->plan.used.at[k]] = true;
        kk_growth_undo(g);
    }
    kk_sort_keyed(order, seeds.count);
    return order;
}

static void grow_seeds(kk_growth *g, kk_pool *pool, seed_list seeds) {
    const kk_keyed *order = rank_seeds(g, pool, seeds);
    for (int i = 0; order && i < seeds.count; i++) {
        kk_growth_seed seed = seeds.at[order[i].item];
        if (!is_fresh(&g->plan, seed)) continue;
        kk_growth_start(g, seed);
        kk_growth_spread(g);
        if (g->queue.count == 2) kk_growth_undo(g);
    }
}

/* Taking a cluster in seats all its nodes again. So the small ones wait for the large to take them,
 * in another pass. */
static void merge_clusters(kk_growth *g) {
    g->merging = g->modest = true;
    do {
        g->yielded = 0;
        for (int c = 0; c < g->plan.clusters.count; c++) {
            if (g->plan.clusters.at[c].absorbed) continue;
            kk_growth_resume(g, c);
            kk_growth_spread(g);
        }
    } while (g->yielded > 0);
    g->modest = false;
}

static void add_block(kk_growth *g, const kk_sketch_block *block) {
    if (block->base.cluster < 0) {
        kk_growth_start(g, block->base.seed);
    } else if (block->base.cluster != g->cluster) {
        kk_growth_resume(g, block->base.cluster);
    }
    kk_growth_step(g, (kk_step){.kind = KK_STEP_TOGETHER}, block->nodes.at, block->nodes.count,
                   block->equations.at, block->equations.count, block->parts.at,
                   block->parts.count);
    kk_growth_spread(g);
}

/* Merging changes nothing about what is rigid with what, so one pass over the bases is enough. */
static void add_blocks(kk_growth *g, kk_pool *pool, seed_list seeds) {
    kk_sketch_blocks *blocks = kk_blocks_new(pool, g);
    for (int c = 0, s = 0; c < g->plan.clusters.count || s < seeds.count;) {
        bool is_cluster = c < g->plan.clusters.count;
        kk_base base = is_cluster ? (kk_base){.cluster = c} : (kk_base){-1, seeds.at[s]};
        bool usable = is_cluster ? !g->plan.clusters.at[c].absorbed : is_fresh(&g->plan, base.seed);
        const kk_sketch_block *block = usable ? kk_blocks_find(blocks, base) : NULL;
        if (block) {
            add_block(g, block);
        } else {
            c += is_cluster, s += !is_cluster;
        }
    }
}

kk_plan kk_plan_of(kk_pool *pool, const kk_sketch_system *system) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_progress(pool->ctx, "planning", -1);
    kk_growth g = kk_growth_new(pool, system);
    seed_list seeds = find_seeds(scratch, system);
    for (int e = 0; e < system->equations.count && g.plan.clusters.count == 0; e++) {
        if (!system->equations.at[e].absolute) continue;
        kk_growth_start(&g, (kk_growth_seed){{system->origin, system->axis}, -1});
        kk_growth_spread(&g);
    }
    grow_seeds(&g, scratch, seeds);
    if (!is_complete(&g.plan)) merge_clusters(&g);
    if (!is_complete(&g.plan)) add_blocks(&g, scratch, seeds);
    kk_pool_free(scratch);
    return g.plan;
}

/* Makes a segment the root of its family's tree. */
static void reroot(kk_family_member *members, int segment) {
    for (int parent = -1, condition = -1; segment >= 0;) {
        kk_family_member old = members[segment];
        members[segment].parent = parent;
        members[segment].condition = condition;
        parent = segment, condition = old.condition, segment = old.parent;
    }
}

typedef struct {
    kk_pool *pool;
    const kk_sketch_system *system;
    kk_family_member *members;
    bool *rooted, *reached; /* of each direction, and of each segment */
    kk_groups lists;
} attribution;

/* A line stands for the angles that lead from its segment to one that the plan has met before. */
static void attribute(attribution *a, int e) {
    const kk_equation *equation = a->system->equations.at + e;
    if (equation->condition >= 0) KK_PUSH(a->pool, a->lists.items, equation->condition);
    if (equation->segment < 0) return;
    if (!a->rooted[equation->nodes[2]]) reroot(a->members, equation->segment);
    a->rooted[equation->nodes[2]] = true;
    for (int s = equation->segment; a->members[s].parent >= 0 && !a->reached[s];
         s = a->members[s].parent) {
        a->reached[s] = true;
        KK_PUSH(a->pool, a->lists.items, a->members[s].condition);
    }
}

/* A coincidence goes with the step that first seats its place. What sets a radius goes with the one
 * that first seats a centre of that radius, as no step can use it sooner. */
static kk_groups absorbed_by_step(kk_pool *pool, const kk_plan *plan) {
    const kk_sketch_system *system = plan->system;
    const kk_sketch_figure *figure = system->figure;
    int last = plan->steps.count, radii = figure->end_radius - figure->first_radius;
    int *of_node = kk_ints(pool, system->node_count, last), *of_class = kk_ints(pool, radii, last);
    for (int k = last - 1; k >= 0; k--) {
        for (int s = plan->steps.at[k].first_seat; s < plan->steps.at[k].end_seat; s++)
            of_node[plan->seats.at[s].node] = k;
    }
    for (int r = 0; r < radii; r++) {
        int step = of_node[system->node_of[figure->sketch->curves[r].centre]];
        if (step < of_class[system->radii[r].first]) of_class[system->radii[r].first] = step;
    }
    int *steps = kk_ints(pool, figure->count, -1);
    for (int i = 0; i < system->absorbed.count; i++) {
        const kk_sketch_condition *c = figure->conditions + system->absorbed.at[i];
        int point = c->points[c->kind == KK_CONDITION_SPOKE ? 2 : 0];
        steps[system->absorbed.at[i]] =
            kk_is_radius(figure, point)
                ? of_class[system->radii[point - figure->first_radius].first]
                : of_node[system->node_of[point]];
    }
    return kk_groups_by_key(pool, steps, figure->count, last + 1);
}

static void close_step(attribution *a, const kk_groups *absorbed) {
    int step = kk_group_count(&a->lists);
    kk_group_add(a->pool, &a->lists, kk_group(absorbed, step), kk_group_size(absorbed, step));
}

kk_groups kk_plan_conditions(kk_pool *pool, const kk_plan *plan) {
    const kk_sketch_system *system = plan->system;
    attribution a = {
        .pool = pool,
        .system = system,
        .members = KK_COPY(pool, kk_family_member, system->segments.at, system->segments.count),
        .rooted = KK_NEW(pool, bool, system->node_count),
        .reached = KK_NEW(pool, bool, system->segments.count)};
    kk_groups absorbed = absorbed_by_step(pool, plan);
    a.rooted[system->axis] = true;
    KK_RESERVE(pool, a.lists.items, 1);
    for (const kk_step *step = plan->steps.at; step < plan->steps.at + plan->steps.count; step++) {
        for (int i = step->first_equation; i < step->end_equation; i++)
            attribute(&a, plan->used.at[i]);
        close_step(&a, &absorbed);
    }
    for (int e = 0; e < system->equations.count; e++) {
        if (!plan->spent[e]) attribute(&a, e);
    }
    close_step(&a, &absorbed);
    return a.lists;
}

static bool is_known_before(const kk_plan *plan, const kk_step *step, int node) {
    for (int s = plan->last_seat[node]; s >= 0; s = plan->seats.at[s].next_of_node) {
        if (plan->seats.at[s].cluster == step->cluster) return s < step->first_seat;
    }
    return false;
}

/* Lines of known direction give linear equations, however many must be taken together. */
bool kk_step_is_constructible(const kk_plan *plan, const kk_step *step) {
    if (step->kind != KK_STEP_TOGETHER) return true;
    for (int i = step->first_equation; i < step->end_equation; i++) {
        const kk_equation *equation = plan->system->equations.at + plan->used.at[i];
        if (equation->kind != KK_EQUATION_LINE || !is_known_before(plan, step, equation->nodes[2]))
            return false;
    }
    for (int i = step->first_part; i < step->end_part; i++) {
        int s = plan->clusters.at[plan->parts.at[i]].last_seat;
        for (; s >= 0; s = plan->seats.at[s].next_in_cluster) {
            int node = plan->seats.at[s].node;
            if (kk_is_direction(plan->system, node) && is_known_before(plan, step, node)) break;
        }
        if (s < 0) return false;
    }
    return true;
}
