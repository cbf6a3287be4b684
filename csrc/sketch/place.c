/* The last stage of a solution: what the plan leaves loose goes as near the drawing as it can. */
#include "sketch/bodies.h"

enum { FAR_ATTEMPTS = 24 };

/* The cluster that holds the sheet's origin, or -1. */
static int ground_of(const kk_builder *b) {
    const kk_plan *plan = &b->plan;
    int seat = plan->last_seat[b->system.origin];
    return seat < 0 ? -1 : plan->seats.at[seat].cluster;
}

static bool is_body(const kk_builder *b, int cluster) {
    return !b->plan.clusters.at[cluster].absorbed && cluster != ground_of(b);
}

bool kk_builder_is_jointed(const kk_builder *b) {
    const kk_plan *plan = &b->plan;
    if (plan->used.count < b->system.equations.count) return true;
    for (int node = 0; node < b->system.node_count; node++) {
        int holders = 0;
        for (int s = plan->last_seat[node]; s >= 0; s = plan->seats.at[s].next_of_node)
            holders += !plan->clusters.at[plan->seats.at[s].cluster].absorbed;
        if (holders > 1 && node != b->system.axis) return true;
    }
    return false;
}

/* The best fit to the drawing that respects the axis, and a held point if there is one. */
static kk_frame_change fit_cluster(const kk_builder *b, int cluster, const kk_vec2 *drawing,
                                   const kk_unknown *nodes) {
    const kk_seat *seats = b->plan.seats.at;
    kk_pairing pairing = {0};
    int pivot = -1, axis = -1;
    for (int s = b->plan.clusters.at[cluster].last_seat; s >= 0; s = seats[s].next_in_cluster) {
        int node = seats[s].node;
        for (int i = 0; node < b->system.origin && i < b->system.multiple[node]; i++)
            kk_pairing_add(&pairing, b->values[s], drawing[node]);
        if (node == b->system.axis) axis = s;
        if (nodes[node].held && !nodes[node].direction) pivot = s;
    }
    if (pivot >= 0) {
        kk_vec2 from = b->values[pivot], to = nodes[seats[pivot].node].value;
        kk_vec2 lever = kk_turned_back(kk_sub2(pairing.to, to), kk_sub2(pairing.from, from));
        pairing = (kk_pairing){1, from, to, kk_step2(pairing.spread, lever, pairing.count)};
    }
    kk_frame_change change = kk_pairing_fit(&pairing);
    if (axis >= 0) change.turn = kk_turned_back(kk_v2(1, 0), b->values[axis]);
    return change;
}

static void lay_cluster(const kk_builder *b, int cluster, const kk_vec2 *drawing,
                        kk_unknown *nodes) {
    const kk_seat *seats = b->plan.seats.at;
    kk_frame_change change = fit_cluster(b, cluster, drawing, nodes);
    for (int s = b->plan.clusters.at[cluster].last_seat; s >= 0; s = seats[s].next_in_cluster) {
        kk_unknown *node = nodes + seats[s].node;
        if (!node->held) node->value = kk_change_frame(change, b->values[s], node->direction);
        node->held |= cluster == ground_of(b);
    }
}

static void lay_out(const kk_builder *b, kk_newton *newton, bool jointed) {
    const kk_sketch_system *system = &b->system;
    const kk_vec2 *drawn = kk_system_places(newton->pool, system, b->figure->points);
    const kk_vec2 *drawing = jointed ? b->guide : drawn;
    for (int i = 0; i < system->node_count; i++) {
        kk_newton_add(newton, i < system->origin ? drawing[i] : b->guide[i],
                      kk_is_direction(system, i), i == system->origin || i == system->axis);
        if (i >= system->origin) continue;
        newton->nodes.at[i].target = drawn[i];
        newton->nodes.at[i].weight = system->multiple[i];
    }
    if (ground_of(b) >= 0) lay_cluster(b, ground_of(b), drawing, newton->nodes.at);
    for (int c = 0; c < b->plan.clusters.count; c++) {
        if (is_body(b, c)) lay_cluster(b, c, drawing, newton->nodes.at);
    }
}

static void add_equations(kk_builder *b, kk_newton *newton) {
    for (int i = 0; i < b->system.node_count; i++) b->local[i] = i;
    for (int e = 0; e < b->system.equations.count; e++) {
        if (!b->plan.spent[e]) kk_add_system_equation(b, newton, e);
    }
    for (int c = 0; c < b->plan.clusters.count; c++) {
        if (is_body(b, c)) kk_add_body(b, newton, c);
    }
    for (int i = 0; i < b->system.node_count; i++) b->local[i] = -1;
    newton->segments = kk_system_segments(newton->pool, &b->system);
    kk_newton_prepare(newton);
}

/* The points of the equations that cannot be met. */
static void note_strain(kk_builder *b, const kk_newton *newton) {
    double worst = 0;
    for (int i = 0; i < newton->equations.count; i++)
        worst = kk_max(worst, fabs(newton->residuals[i]));
    b->strained.count = 0;
    for (int i = 0; i < newton->equations.count; i++) {
        const int *nodes = newton->equations.at[i].nodes;
        for (int k = 0; k < 4 && fabs(newton->residuals[i]) > 0.02 * worst; k++) {
            if (nodes[k] >= 0 && nodes[k] < b->system.origin)
                KK_PUSH(b->pool, b->strained, nodes[k]);
        }
    }
}

static bool read_points(kk_builder *b, kk_newton *newton, kk_vec2 *points) {
    kk_system_tidy(newton->pool, &b->system, newton->nodes.at);
    kk_system_points(&b->system, newton->nodes.at, points);
    b->effort += b->figure->count / 4;
    return kk_figure_accepts(b->pool->ctx, b->figure, points, &b->violated);
}

static bool place_jointed(kk_builder *b, kk_newton *newton, const kk_drag *drag, kk_vec2 *points) {
    double fine = 1e-3 * b->figure->precision.tolerance;
    add_equations(b, newton);
    kk_newton_turn(newton);
    const kk_unknown *start =
        KK_COPY(newton->pool, kk_unknown, newton->nodes.at, newton->nodes.count);
    int attempts = b->searching && newton->columns < 500 ? FAR_ATTEMPTS : KK_NEAR_ATTEMPTS;
    for (int attempt = 0; attempt < attempts; attempt++) {
        if (!kk_newton_attempt(b, newton, start, attempt)) {
            if (attempt == 0) note_strain(b, newton);
            continue;
        }
        if (!read_points(b, newton, points)) continue;
        if (drag) {
            kk_newton_pull(newton, b->system.node_of[drag->point], drag->goal, fine);
        } else {
            kk_newton_slide(newton, fine);
        }
        return read_points(b, newton, points);
    }
    return false;
}

bool kk_builder_place(kk_builder *b, const kk_drag *drag, kk_vec2 *points) {
    kk_newton newton = kk_newton_new(kk_scratch(b->pool->ctx), b->system.node_count);
    bool jointed = drag || kk_builder_is_jointed(b);
    b->violated = -1;
    b->effort += b->system.node_count;
    lay_out(b, &newton, jointed);
    bool placed =
        jointed ? place_jointed(b, &newton, drag, points) : read_points(b, &newton, points);
    kk_pool_free(newton.pool);
    return placed;
}
