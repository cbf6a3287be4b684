#include "terraces/stack.h"

#include "base/sort.h"

static bool is_upright_cone(const kk_stack *stack, const kk_surface *surface) {
    return surface->kind == KK_CONE && kk_axis_of(surface->axis) == stack->axis;
}

static int level_near(const kk_stack *stack, double height) {
    const kk_real_list *levels = &stack->levels;
    int above = kk_first_at_least(levels->at, levels->count, height - stack->plan.snap);
    return above < levels->count && levels->at[above] <= height + stack->plan.snap ? above : -1;
}

/* Adds those of the heights that are not levels yet. */
static void add_levels(kk_stack *stack, kk_real_list *heights) {
    const double *ends[] = {stack->views->low.at, stack->views->high.at};
    int kept = 0;
    kk_sort_reals(heights->at, heights->count);
    for (int i = 0; i < heights->count; i++) {
        double height = heights->at[i];
        if (height >= ends[0][stack->axis] && height <= ends[1][stack->axis] &&
            level_near(stack, height) < 0 &&
            (kept == 0 || height - heights->at[kept - 1] > stack->plan.snap))
            heights->at[kept++] = height;
    }
    for (int i = 0; i < kept; i++) KK_PUSH(stack->pool, stack->levels, heights->at[i]);
    kk_sort_reals(stack->levels.at, stack->levels.count);
    heights->count = 0;
}

void kk_stack_level(kk_stack *stack, const kk_patches *curved, const kk_patches *floors) {
    int axis = stack->axis;
    kk_real_list heights = {0};
    KK_PUSH(stack->pool, stack->levels, stack->views->low.at[axis]);
    KK_PUSH(stack->pool, stack->levels, stack->views->high.at[axis]);
    for (int k = 1; k < 3; k++) {
        const kk_strokes *strokes = &stack->views->view[(axis + k) % 3].strokes;
        int c = kk_view_coordinate((axis + k) % 3, axis);
        for (int i = 0; i < strokes->count; i++)
            if (kk_is_level(&strokes->at[i], c, stack->views->tolerance))
                KK_PUSH(stack->pool, heights, kk_along(strokes->at[i].from, c));
    }
    add_levels(stack, &heights);
    for (int i = 0; i < floors->count; i++)
        if (kk_surface_square_to(&floors->at[i].surface) == axis)
            KK_PUSH(stack->pool, heights, floors->at[i].surface.origin.at[axis]);
    for (int i = 0; i < curved->count; i++) {
        if (!is_upright_cone(stack, &curved->at[i].surface)) continue;
        KK_PUSH(stack->pool, heights, curved->at[i].box.low.at[axis]);
        KK_PUSH(stack->pool, heights, curved->at[i].box.high.at[axis]);
    }
    add_levels(stack, &heights);
    stack->storeys = stack->levels.count - 1;
}

/* Leaves in plan->near the edges on a circle, and says whether they make most of it. */
static bool find_circle(kk_floor_plan *plan, kk_vec2 centre, double radius) {
    double sweep = 0;
    int kept = 0;
    kk_box_tree_search(plan->pool, &plan->tree, kk_box_of_rect(kk_rect_around(centre, radius)),
                       &plan->near);
    kk_work(plan->pool->ctx, 100 + 10 * (int64_t)plan->near.count);
    for (int i = 0; i < plan->near.count; i++) {
        const kk_stroke *arc = &plan->edges.at[plan->near.at[i]].stroke;
        if (arc->shape != KK_ARC ||
            kk_distance2(arc->centre, centre) + fabs(arc->radius - radius) > 2 * plan->snap)
            continue;
        sweep += arc->sweep;
        plan->near.at[kept++] = plan->near.at[i];
    }
    plan->near.count = kept;
    return sweep > 1.9 * KK_PI;
}

/* False unless the plan has both of the cone's rims. */
static bool place_slope(kk_stack *stack, const kk_patch *cone, kk_slope *slope) {
    const kk_surface *s = &cone->surface;
    double heights[] = {cone->box.low.at[stack->axis], cone->box.high.at[stack->axis]};
    double apex = s->origin.at[stack->axis];
    int outer = fabs(heights[1] - apex) > fabs(heights[0] - apex);
    slope->centre = kk_view_project(stack->axis, s->origin);
    for (int rim = 0; rim < 2; rim++) {
        double height = heights[rim ? outer : !outer], radius = fabs(s->slope * (height - apex));
        slope->level[rim] = level_near(stack, height);
        if (slope->level[rim] < 0) return false;
        if (radius <= stack->plan.snap) continue;
        if (!find_circle(&stack->plan, slope->centre, radius)) return false;
        const kk_stroke *arc = &stack->plan.edges.at[stack->plan.near.at[0]].stroke;
        slope->radius[rim] = arc->radius;
        slope->centre = arc->centre;
    }
    return slope->radius[0] < slope->radius[1] && slope->level[0] != slope->level[1];
}

static bool is_in_slope(const kk_slope *slope, int storey) {
    return (storey >= slope->level[0]) != (storey >= slope->level[1]);
}

/* No wall stands on a slope. */
static void clear_slope(kk_stack *stack, const kk_slope *slope) {
    kk_floor_plan *plan = &stack->plan;
    kk_box_tree_search(plan->pool, &plan->tree,
                       kk_box_of_rect(kk_rect_around(slope->centre, slope->radius[1])),
                       &plan->near);
    for (int i = 0; i < plan->near.count; i++) {
        int edge = plan->near.at[i];
        double out =
            kk_distance2(kk_stroke_point(&plan->edges.at[edge].stroke, 0.5), slope->centre);
        if (out < slope->radius[0] + plan->snap / 2 || out > slope->radius[1] - plan->snap / 2)
            continue;
        for (int k = 0; k < stack->storeys; k++) {
            int differ = kk_differ(&stack->gates, kk_stack_cell(stack, plan->region[2 * edge], k),
                                   kk_stack_cell(stack, plan->region[2 * edge + 1], k));
            if (is_in_slope(slope, k))
                kk_sat_clause(stack->gates.sat,
                              (const int[]){kk_not(slope->literal), kk_not(differ)}, 2);
        }
    }
}

/* An arc runs counter-clockwise, so its second half-edge faces outward. */
static void add_slope(kk_stack *stack, kk_slope slope) {
    slope.literal = kk_sat_variable(stack->gates.sat);
    KK_PUSH(stack->pool, stack->slopes, slope);
    clear_slope(stack, &slope);
    for (int rim = slope.radius[0] == 0; rim < 2; rim++) {
        find_circle(&stack->plan, slope.centre, slope.radius[rim]);
        for (int i = 0; i < stack->plan.near.count; i++) {
            int edge = stack->plan.near.at[i];
            int *ends = &stack->rims[edge * stack->levels.count + slope.level[rim]];
            *ends = kk_either(&stack->gates, *ends, slope.literal);
            for (int k = 0; k < stack->storeys && rim == 0; k++) {
                int *facing = &stack->facings[(2 * edge + 1) * stack->storeys + k];
                if (is_in_slope(&slope, k))
                    *facing = kk_differ(&stack->gates, *facing, slope.literal);
            }
        }
    }
}

static void add_slopes(kk_stack *stack, const kk_patches *curved) {
    /* By the first edge of an outer rim: one cone may be offered several times. */
    kk_int_list *known = KK_NEW(stack->pool, kk_int_list, stack->plan.edges.count);
    for (int i = 0; i < curved->count; i++) {
        kk_slope slope = {0};
        if (!is_upright_cone(stack, &curved->at[i].surface) ||
            !place_slope(stack, &curved->at[i], &slope))
            continue;
        kk_int_list *others = &known[stack->plan.near.at[0]];
        bool is_new = true;
        for (int k = 0; k < others->count; k++) {
            const kk_slope *other = &stack->slopes.at[others->at[k]];
            is_new &= other->radius[0] != slope.radius[0] || other->level[0] != slope.level[0] ||
                      other->level[1] != slope.level[1];
        }
        if (!is_new) continue;
        KK_PUSH(stack->pool, *others, stack->slopes.count);
        add_slope(stack, slope);
    }
    kk_box *boxes = KK_NEW(stack->pool, kk_box, stack->slopes.count);
    for (int i = 0; i < stack->slopes.count; i++)
        boxes[i] = kk_box_of_rect(
            kk_rect_around(stack->slopes.at[i].centre, stack->slopes.at[i].radius[1]));
    stack->slope_tree = kk_box_tree_new(stack->pool, boxes, stack->slopes.count);
}

void kk_stack_fill(kk_stack *stack, const kk_patches *curved) {
    const kk_floor_plan *plan = &stack->plan;
    int storeys = stack->storeys, cells = plan->region_count * storeys;
    stack->cells = kk_ints(stack->pool, cells, KK_FALSE);
    for (int i = (KK_AROUND_PLAN + 1) * storeys; i < cells; i++)
        stack->cells[i] = kk_sat_variable(stack->gates.sat);
    stack->facings = KK_NEW(stack->pool, int, 2 * plan->edges.count * storeys);
    for (int i = 0; i < 2 * plan->edges.count * storeys; i++)
        stack->facings[i] = kk_stack_cell(stack, plan->region[i / storeys], i % storeys);
    stack->rims = kk_ints(stack->pool, plan->edges.count * stack->levels.count, KK_FALSE);
    kk_work(stack->pool->ctx, 50 * (int64_t)cells);
    add_slopes(stack, curved);
    for (int i = 0; i < plan->edges.count * storeys; i++) { /* the pieces of a blend are level */
        const int *sides = &plan->region[i / storeys * 2];
        int flush = stack->rungs[sides[0]] < 0 || stack->rungs[sides[1]] < 0
                        ? KK_TRUE
                        : kk_not(kk_stack_wall(stack, i / storeys, i % storeys));
        if (flush != KK_TRUE) kk_sat_clause(stack->gates.sat, &flush, 1);
    }
}

int kk_stack_crease(kk_stack *stack, int edge, int level) {
    kk_gates *gates = &stack->gates;
    int floors[2];
    for (int side = 0; side < 2; side++)
        floors[side] = kk_differ(gates, kk_stack_facing(stack, 2 * edge + side, level - 1),
                                 kk_stack_facing(stack, 2 * edge + side, level));
    int has_wall =
        kk_either(gates, kk_stack_wall(stack, edge, level - 1), kk_stack_wall(stack, edge, level));
    return kk_either(gates, stack->rims[edge * stack->levels.count + level],
                     kk_both(gates, has_wall, kk_any(gates, floors, 2)));
}

int kk_stack_holds(kk_stack *stack, kk_vec3 point) {
    const double *levels = stack->levels.at, height = point.at[stack->axis];
    kk_vec2 at = kk_view_project(stack->axis, point);
    int storey = kk_first_at_least(levels, stack->levels.count, height) - 1;
    if (storey + 1 < stack->levels.count && levels[storey + 1] == height) return -1;
    int filled = kk_stack_cell(stack, kk_plan_region_at(&stack->plan, at), storey);
    kk_int_list *near = &stack->plan.near;
    kk_box_tree_search(stack->pool, &stack->slope_tree, kk_box_of_rect(kk_rect_around(at, 0)),
                       near);
    for (int i = 0; i < near->count; i++) {
        const kk_slope *slope = &stack->slopes.at[near->at[i]];
        double out = (kk_distance2(at, slope->centre) - slope->radius[0]) /
                     (slope->radius[1] - slope->radius[0]);
        double up = (height - levels[slope->level[0]]) /
                    (levels[slope->level[1]] - levels[slope->level[0]]);
        if (out >= 0 && out < up && up < 1)
            filled = kk_differ(&stack->gates, filled, slope->literal);
    }
    return filled;
}
