/* The step whose nodes must be solved together. */
#include "sketch/bodies.h"

typedef struct {
    kk_builder *builder;
    const kk_step *step;
    kk_newton newton;
    kk_int_list nodes; /* those with local numbers: the step's own, then the known ones */
} problem;

static void number_node(problem *p, int node, int seat) {
    kk_builder *b = p->builder;
    KK_PUSH(p->newton.pool, p->nodes, node);
    b->local[node] = kk_newton_add(&p->newton, b->values[seat], kk_is_direction(&b->system, node),
                                   seat < p->step->first_seat);
}

static void number_if_known(problem *p, int node) {
    if (p->builder->local[node] >= 0) return;
    int seat = kk_seat_of(p->builder, p->step->cluster, node);
    if (seat >= 0 && seat < p->step->first_seat) number_node(p, node, seat);
}

static void number_nodes(problem *p) {
    const kk_plan *plan = &p->builder->plan;
    const kk_step *step = p->step;
    for (int s = step->first_seat; s < step->end_seat; s++)
        number_node(p, plan->seats.at[s].node, s);
    for (int i = step->first_equation; i < step->end_equation; i++) {
        const int *nodes = plan->system->equations.at[plan->used.at[i]].nodes;
        for (int k = 0; k < 4 && nodes[k] >= 0; k++) number_if_known(p, nodes[k]);
    }
    for (int i = step->first_part; i < step->end_part; i++) {
        int s = plan->clusters.at[plan->parts.at[i]].last_seat;
        for (; s >= 0; s = plan->seats.at[s].next_in_cluster)
            number_if_known(p, plan->seats.at[s].node);
    }
}

/* The first guess is the drawing, laid over the nodes that are known. */
static void guess(problem *p) {
    const kk_vec2 *guide = p->builder->guide;
    kk_unknown *unknowns = p->newton.nodes.at;
    int direction = -1;
    kk_pairing pairing = {0};
    for (int i = 0; i < p->nodes.count; i++) {
        if (!unknowns[i].held) continue;
        if (unknowns[i].direction) {
            direction = i;
        } else {
            kk_pairing_add(&pairing, guide[p->nodes.at[i]], unknowns[i].value);
        }
    }
    kk_frame_change change = kk_pairing_fit(&pairing);
    if (direction >= 0)
        change.turn = kk_turned_back(unknowns[direction].value, guide[p->nodes.at[direction]]);
    for (int i = 0; i < p->nodes.count && !unknowns[i].held; i++)
        unknowns[i].value = kk_change_frame(change, guide[p->nodes.at[i]], unknowns[i].direction);
}

static void set_up(problem *p) {
    kk_builder *b = p->builder;
    number_nodes(p);
    guess(p);
    for (int i = p->step->first_equation; i < p->step->end_equation; i++)
        kk_add_system_equation(b, &p->newton, b->plan.used.at[i]);
    for (int i = p->step->first_part; i < p->step->end_part; i++)
        kk_add_body(b, &p->newton, b->plan.parts.at[i]);
    for (int i = 0; i < p->nodes.count; i++) b->local[p->nodes.at[i]] = -1;
    kk_newton_prepare(&p->newton);
}

static bool is_new_root(const kk_newton *newton, const kk_roots *roots, int size) {
    for (int first = 0; first < roots->values.count; first += size) {
        int i = 0;
        while (i < size && kk_distance2(newton->nodes.at[i].value, roots->values.at[first + i]) <
                               1e-5 * (newton->nodes.at[i].direction ? 1 : newton->length))
            i++;
        if (i == size) return false;
    }
    return true;
}

/* No method gives every root of such a step cheaply, so the others are sought from random starts.
 */
static int most_starts(const kk_builder *b, const kk_step *step) {
    if (kk_step_is_constructible(&b->plan, step)) return 1;
    if (!b->searching) return KK_NEAR_ATTEMPTS;
    return (int)kk_clamp(1200.0 / (step->end_seat - step->first_seat), 8, 200);
}

bool kk_construct_together(kk_builder *b, int k, int root) {
    const kk_step *step = b->plan.steps.at + k;
    kk_roots *roots = b->roots + k;
    if (root == 0) roots->values.count = roots->starts = 0;
    int size = step->end_seat - step->first_seat;
    problem p = {
        .builder = b, .step = step, .newton = kk_newton_new(kk_scratch(b->pool->ctx), size)};
    set_up(&p);
    const kk_unknown *start =
        KK_COPY(p.newton.pool, kk_unknown, p.newton.nodes.at, p.newton.nodes.count);
    int most = most_starts(b, step);
    bool found = false;
    while (!found && roots->starts < most && !(b->searching && b->effort > b->budget)) {
        found = kk_newton_attempt(b, &p.newton, start, roots->starts++) &&
                is_new_root(&p.newton, roots, size);
    }
    for (int i = 0; found && i < size; i++) {
        b->values[step->first_seat + i] = p.newton.nodes.at[i].value;
        KK_PUSH(b->pool, roots->values, p.newton.nodes.at[i].value);
    }
    if (found) b->margins[k] = kk_newton_margin(&p.newton);
    kk_pool_free(p.newton.pool);
    return found;
}

double kk_together_margin(kk_builder *b, int k) {
    problem p = {.builder = b,
                 .step = b->plan.steps.at + k,
                 .newton = kk_newton_new(kk_scratch(b->pool->ctx), 1)};
    set_up(&p);
    double margin = kk_newton_margin(&p.newton);
    kk_pool_free(p.newton.pool);
    return margin;
}
