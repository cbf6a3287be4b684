#include "sketch/bodies.h"

/* Welford's update, which loses nothing far from the origin. */
void kk_pairing_add(kk_pairing *p, kk_vec2 from, kk_vec2 to) {
    kk_vec2 from_mean = kk_sub2(from, p->from);
    p->count++;
    p->from = kk_step2(p->from, from_mean, 1.0 / p->count);
    p->to = kk_lerp2(p->to, to, 1.0 / p->count);
    p->spread = kk_add2(p->spread, kk_turned_back(kk_sub2(to, p->to), from_mean));
}

kk_frame_change kk_pairing_fit(const kk_pairing *p) {
    double size = fabs(p->spread.x) + fabs(p->spread.y);
    kk_vec2 turn = size > 0 ? kk_v2(p->spread.x / size, p->spread.y / size) : p->spread;
    return (kk_frame_change){p->from, p->to, kk_sketch_heading(turn)};
}

void kk_add_system_equation(const kk_builder *b, kk_newton *newton, int equation) {
    kk_equation copy = b->system.equations.at[equation];
    for (int k = 0; k < 4 && copy.nodes[k] >= 0; k++) copy.nodes[k] = b->local[copy.nodes[k]];
    KK_PUSH(newton->pool, newton->equations, copy);
}

static void add_tie(kk_newton *newton, kk_equation_kind kind, const int nodes[3], double value,
                    kk_vec2 turn) {
    KK_PUSH(
        newton->pool, newton->equations,
        (kk_equation){kind, {nodes[0], nodes[1], nodes[2], -1}, -1, -1, false, false, value, turn});
}

/* The body's x axis is a new direction, along and across which each point has an offset. */
void kk_add_body(const kk_builder *b, kk_newton *newton, int cluster) {
    const kk_seat *seats = b->plan.seats.at;
    int last = b->plan.clusters.at[cluster].last_seat, anchor = -1;
    int axis = kk_newton_add(newton, kk_v2(1, 0), true, false);
    kk_pairing pairing = {0};
    kk_vec2 turn = {0, 0};
    for (int s = last; s >= 0; s = seats[s].next_in_cluster) {
        int node = b->local[seats[s].node];
        if (node < 0) continue;
        if (newton->nodes.at[node].direction) {
            add_tie(newton, KK_EQUATION_TURN, (int[]){axis, node, -1}, 0, b->values[s]);
            turn = kk_turned_back(newton->nodes.at[node].value, b->values[s]);
            continue;
        }
        kk_pairing_add(&pairing, b->values[s], newton->nodes.at[node].value);
        if (anchor < 0) {
            anchor = s;
            continue;
        }
        kk_vec2 offset = kk_sub2(b->values[s], b->values[anchor]);
        int nodes[3] = {b->local[seats[anchor].node], node, axis};
        add_tie(newton, KK_EQUATION_LINE, nodes, offset.y, kk_v2(1, 0));
        add_tie(newton, KK_EQUATION_LINE, nodes, offset.x, kk_v2(0, -1));
    }
    newton->nodes.at[axis].value = kk_dot2(turn, turn) > 0 ? turn : kk_pairing_fit(&pairing).turn;
    kk_work(newton->pool->ctx, b->plan.clusters.at[cluster].size);
}

bool kk_newton_attempt(kk_builder *b, kk_newton *newton, const kk_unknown *start, int attempt) {
    static const double near[KK_NEAR_ATTEMPTS] = {0, 0.01, 0.05}, far[] = {0.3, 0.8, 1.5, 3};
    kk_random random = {kk_mix((uint64_t)attempt)};
    for (int i = 0; i < newton->nodes.count; i++) newton->nodes.at[i] = start[i];
    if (attempt > 0) {
        kk_newton_shake(newton, &random,
                        attempt < KK_NEAR_ATTEMPTS ? near[attempt] : far[(attempt + 1) % 4]);
    }
    newton->cost = 0;
    bool settled = kk_newton_settle(newton, b->figure->precision.tolerance);
    b->effort += 10 * (int64_t)newton->columns + (int64_t)(newton->cost / 4000);
    return settled;
}
