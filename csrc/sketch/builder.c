#include "sketch/builder.h"

/* Only the conditions that can be judged in a cluster's own frame. */
static kk_groups conditions_by_place(kk_pool *pool, const kk_sketch_system *system) {
    const kk_sketch_figure *figure = system->figure;
    kk_groups places = {0};
    for (const kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count;
         c++) {
        int nodes[4] = {-1, -1, -1, -1};
        bool on_sheet = kk_condition_rules[c->kind].on_sheet || kk_condition_is_level(c);
        for (int k = 0; k < 4 && c->points[k] >= 0 && !on_sheet; k++)
            nodes[k] = system->node_of[c->points[k]];
        kk_group_add_distinct(pool, &places, nodes);
    }
    return kk_groups_transpose(pool, &places, system->origin);
}

kk_builder *kk_builder_new(kk_pool *pool, const kk_sketch_figure *figure, const bool *basis) {
    kk_builder *b = KK_NEW(pool, kk_builder, 1);
    b->pool = pool;
    b->figure = figure;
    b->system = kk_system_of(pool, figure, basis);
    b->plan = kk_plan_of(pool, &b->system);
    b->guide = kk_system_guide(pool, &b->system, figure->points);
    b->values = KK_NEW(pool, kk_vec2, b->plan.seats.count);
    b->margins = KK_NEW(pool, double, b->plan.steps.count);
    b->roots = KK_NEW(pool, kk_roots, b->plan.steps.count);
    b->local = kk_ints(pool, b->system.node_count, -1);
    b->violated = -1;
    return b;
}

int kk_seat_of(const kk_builder *b, int cluster, int node) {
    const kk_seat *seats = b->plan.seats.at;
    int seat = b->plan.last_seat[node], passed = 0;
    for (; seat >= 0 && seats[seat].cluster != cluster; seat = seats[seat].next_of_node) passed++;
    kk_work(b->pool->ctx, passed);
    return seat;
}

/* A condition is checked at the seat that brings the last of its points into a cluster. */
static bool holds_by_now(const kk_builder *b, int condition, int seat) {
    const kk_sketch_condition *c = b->figure->conditions + condition;
    kk_vec2 at[4] = {0};
    for (int k = 0; k < 4 && c->points[k] >= 0; k++) {
        int other = kk_seat_of(b, b->plan.seats.at[seat].cluster, b->system.node_of[c->points[k]]);
        if (other < 0 || other > seat) return true;
        at[k] = b->values[other];
    }
    return kk_condition_holds(c, at, &b->figure->precision);
}

kk_outcome kk_builder_step(kk_builder *b, int k, int root) {
    const kk_step *step = b->plan.steps.at + k;
    b->effort += 1 + step->end_seat - step->first_seat;
    b->violated = -1;
    if (!b->touching.ends.at) b->touching = conditions_by_place(b->pool, &b->system);
    kk_work(b->pool->ctx, 100);
    if (!(step->kind == KK_STEP_TOGETHER ? kk_construct_together : kk_construct)(b, k, root))
        return KK_NO_ROOT;
    for (int seat = step->first_seat; seat < step->end_seat; seat++) {
        int point = b->plan.seats.at[seat].node;
        if (point >= b->system.origin) continue;
        kk_work(b->pool->ctx, 20 * (int64_t)kk_group_size(&b->touching, point));
        for (int i = kk_group_start(&b->touching, point); i < b->touching.ends.at[point]; i++) {
            if (holds_by_now(b, b->touching.items.at[i], seat)) continue;
            b->violated = b->touching.items.at[i];
            return KK_ROOT_UNFIT;
        }
    }
    return KK_ROOT_TAKEN;
}
