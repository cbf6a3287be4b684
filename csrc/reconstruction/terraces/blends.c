#include "terraces/blends.h"

static bool leaves_outline_square(const kk_floor_plan *plan, int half) {
    int one = kk_plan_beside(plan, half), other = kk_plan_beside(plan, one);
    kk_vec2 along = kk_plan_departure(plan, one);
    return one != half && other != half && kk_plan_beside(plan, other) == half &&
           kk_length2(kk_add2(along, kk_plan_departure(plan, other))) < KK_PLAN_SMOOTH &&
           fabs(kk_dot2(along, kk_plan_departure(plan, half))) < KK_PLAN_SMOOTH;
}

/* The first edge after the half-edge, or before it, that is more than a scrap. */
static const kk_stroke *flank_of(const kk_floor_plan *plan, int half, bool is_after, double least) {
    int flank = is_after ? plan->next[half] : kk_plan_beside(plan, kk_plan_beside(plan, half));
    if (kk_stroke_length(&plan->edges.at[flank / 2].stroke) < least) flank = plan->next[flank];
    return &plan->edges.at[flank / 2].stroke;
}

/* On one side of a rung, the two outlines are arcs about one centre. On the other they are not. */
static bool leads_into_bend(const kk_floor_plan *plan, int half) {
    double width = kk_stroke_length(&plan->edges.at[half / 2].stroke);
    const kk_stroke *one = flank_of(plan, half, true, width / 8),
                    *other = flank_of(plan, half, false, width / 8);
    return one->shape == KK_ARC && other->shape == KK_ARC &&
           kk_distance2(one->centre, other->centre) < width / 4;
}

int *kk_find_rungs(const kk_floor_plan *plan) {
    int *rungs = kk_ints(plan->pool, plan->region_count, -1);
    for (int half = 0; half < 2 * plan->edges.count; half += 2)
        if (plan->edges.at[half / 2].stroke.shape == KK_LINE && leaves_outline_square(plan, half) &&
            leaves_outline_square(plan, half + 1) &&
            leads_into_bend(plan, half) != leads_into_bend(plan, half + 1))
            rungs[plan->region[half]] = rungs[plan->region[half + 1]] = half / 2;
    rungs[KK_AROUND_PLAN] = -1;
    return rungs;
}

/* What is taken off a corner, whose two faces run from it by the signed lengths of `reach`. */
static kk_circuits spandrel(kk_pool *pool, kk_vec2 corner, kk_vec2 reach, bool is_flat) {
    kk_vec2 on_top = {corner.x + reach.x, corner.y}, on_wall = {corner.x, corner.y + reach.y};
    int quadrant = reach.y < 0 ? reach.x > 0 : 3 - (reach.x > 0);
    kk_strokes strokes = {0};
    KK_PUSH(pool, strokes, kk_stroke_line(on_top, corner, KK_VISIBLE));
    KK_PUSH(pool, strokes, kk_stroke_line(corner, on_wall, KK_VISIBLE));
    KK_PUSH(pool, strokes,
            is_flat ? kk_stroke_line(on_wall, on_top, KK_VISIBLE)
                    : kk_stroke_arc(kk_add2(corner, reach), fabs(reach.x), quadrant * KK_PI / 2,
                                    KK_PI / 2, KK_VISIBLE));
    return kk_circuits_of(pool, &strokes, fabs(reach.x) / 100);
}

kk_block kk_blend_block(const kk_stack *stack, int half, double top, int eye, double width,
                        bool is_flat) {
    const kk_stroke *edge = &stack->plan.edges.at[half / 2].stroke;
    kk_pool *pool = stack->pool;
    kk_block block = {.effect = KK_CUTS};
    kk_vec3 up = kk_axis_vector(stack->axis);
    double left = half % 2 ? -width : width; /* of the edge as it runs */
    if (edge->shape == KK_LINE) {
        kk_vec2 along = kk_unit2(kk_sub2(edge->to, edge->from));
        kk_surface frame = {.kind = KK_EXTRUSION,
                            .origin = kk_view_lift(stack->axis, edge->from, 0),
                            .across = kk_view_lift(stack->axis, kk_perp2(along), 0)};
        frame.axis = kk_cross3(frame.across, up);
        double length =
            kk_dot3(frame.axis, kk_view_lift(stack->axis, kk_sub2(edge->to, edge->from), 0));
        kk_block_sweep(pool, &block, frame,
                       spandrel(pool, kk_v2(0, top), kk_v2(left, -eye * width), is_flat),
                       kk_v2(kk_min(length, 0), kk_max(length, 0)));
        return block;
    }
    kk_surface frame = {
        .kind = KK_REVOLUTION, .origin = kk_view_lift(stack->axis, edge->centre, 0), .axis = up};
    kk_block_sweep(pool, &block, kk_surface_framed(frame),
                   spandrel(pool, kk_v2(edge->radius, top), kk_v2(-left, -eye * width), is_flat),
                   kk_v2(0, 0));
    for (int end = 0; end < 2; end++) {
        kk_vec2 ahead = kk_perp2(kk_sub2(end ? edge->to : edge->from, edge->centre));
        KK_PUSH(
            pool, block.walls,
            kk_plane(frame.origin, kk_view_lift(stack->axis, kk_scale2(ahead, end ? 1 : -1), 0)));
    }
    return block;
}
