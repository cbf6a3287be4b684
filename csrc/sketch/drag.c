#include "sketch/drag.h"

#include "sketch/solve.h"

enum { MOST_PULLS = 100 };
/* What all the other nodes together weigh against the dragged one. */
static const double RESISTANCE = 0.01;
/* Of the way to a goal at which a line would have no length. */
static const double SHORT_OF_COLLAPSE = 0.999;

/* With the dragged node on its goal, the others go back as far as they can. */
static void hold_at_goal(kk_newton *newton, const kk_unknown *start, int node, kk_vec2 goal,
                         double tolerance) {
    kk_unknown *nodes = newton->nodes.at;
    const kk_unknown *reached = KK_COPY(newton->pool, kk_unknown, nodes, newton->nodes.count);
    for (int i = 0; i < newton->nodes.count; i++)
        nodes[i].target = start[i].target, nodes[i].weight = start[i].weight;
    nodes[node].value = goal;
    nodes[node].held = true;
    kk_newton_prepare(newton);
    if (kk_newton_settle(newton, tolerance)) {
        kk_newton_slide(newton, tolerance);
    } else {
        for (int i = 0; i < newton->nodes.count; i++) nodes[i] = reached[i];
    }
}

/* The other nodes resist a little, from wherever they have got to. In the end they do not hold the
 * dragged one back at all, and they have moved only as it needed. */
void kk_newton_pull(kk_newton *newton, int node, kk_vec2 goal, double tolerance) {
    kk_unknown *nodes = newton->nodes.at, *point = nodes + node;
    if (point->held) return;
    const kk_unknown *start = KK_COPY(newton->pool, kk_unknown, nodes, newton->nodes.count);
    kk_segment_list segments = newton->segments;
    newton->segments.count = 0; /* the user may shorten a line at will */
    for (int round = 0; round < MOST_PULLS; round++) {
        kk_vec2 before = point->value;
        for (int i = 0; i < newton->nodes.count; i++) {
            nodes[i].target = nodes[i].value;
            nodes[i].weight = start[i].weight * RESISTANCE / newton->nodes.count;
        }
        point->target = goal;
        point->weight = 1;
        kk_newton_slide(newton, tolerance);
        if (kk_distance2(before, point->value) < 1e-9 * newton->length) break;
    }
    newton->segments = segments;
    if (kk_distance2(point->value, goal) < 1e-6 * newton->length)
        hold_at_goal(newton, start, node, goal, tolerance);
}

/* A plan keeps large rigid parts exact, where Newton's method would let them sag. */
static kk_vec2 *try_drag(kk_pool *pool, const kk_sketch_figure *figure, kk_drag drag, bool *flat) {
    if (kk_figure_is_plain(figure)) {
        kk_sketch_solution planned =
            kk_solve_as_drawn(kk_sketch_builder(kk_sketch_solver_at(pool, *figure)), &drag);
        *flat = planned.flat;
        if (planned.points) return planned.points;
    }
    kk_whole_sketch *whole = kk_whole_of(pool, figure, NULL);
    kk_vec2 *points = KK_NEW(pool, kk_vec2, figure->point_count);
    kk_newton_pull(&whole->newton, whole->system.node_of[drag.point], drag.goal,
                   1e-3 * figure->precision.tolerance);
    return kk_whole_accepts(whole, points) ? points : NULL;
}

kk_vec2 *kk_solve_dragged(kk_pool *pool, const kk_sketch_figure *figure, kk_drag drag, bool *flat) {
    kk_vec2 *points = try_drag(pool, figure, drag, flat);
    if (points) return points;
    drag.goal = kk_lerp2(figure->points[drag.point], drag.goal, SHORT_OF_COLLAPSE);
    points = try_drag(pool, figure, drag, flat);
    return points ? points : KK_COPY(pool, kk_vec2, figure->points, figure->point_count);
}
