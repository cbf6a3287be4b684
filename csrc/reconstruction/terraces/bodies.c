/* The solid is what lies inside an odd number of bodies: each loop of walls, extruded through the
 * storeys that have it, and the ring under each slope. */
#include "terraces/bodies.h"

#include "base/random.h"
#include "primitives/chains.h"
#include "terraces/blends.h"

typedef struct {
    kk_strokes strokes;
    int from, to; /* levels */
} wall_loop;

typedef struct {
    const kk_stack *stack;
    kk_pool *pool;
    double tolerance;
    KK_LIST(wall_loop) loops;
    kk_map latest; /* the loop with a given set of edges */
    KK_LIST(kk_block) blocks;
} builder;

static bool is_filled(const kk_stack *stack, int half, int storey) {
    return kk_sat_holds(stack->gates.sat, kk_stack_cell(stack, stack->plan.region[half], storey));
}

/* With material on its left. */
static bool is_wall(const kk_stack *stack, int half, int storey) {
    return is_filled(stack, half, storey) && !is_filled(stack, half ^ 1, storey);
}

static void trace_loop(builder *b, int first, int storey, int *traced_in) {
    const kk_floor_plan *plan = &b->stack->plan;
    wall_loop loop = {.from = storey, .to = storey + 1};
    uint64_t key = 0;
    for (int half = first; traced_in[half] != storey;) {
        traced_in[half] = storey;
        key += kk_mix((uint64_t)half / 2 + 1);
        KK_PUSH(b->pool, loop.strokes, plan->edges.at[half / 2].stroke);
        for (half = plan->next[half]; !is_wall(b->stack, half, storey);)
            half = kk_plan_beside(plan, half);
    }
    kk_work(b->pool->ctx, 100 * (int64_t)loop.strokes.count);
    int below = kk_map_get(&b->latest, key);
    if (below >= 0 && b->loops.at && b->loops.at[below].to == storey) {
        b->loops.at[below].to++;
        kk_free(b->pool, loop.strokes.at);
        return;
    }
    kk_map_put(b->pool, &b->latest, key, b->loops.count);
    KK_PUSH(b->pool, b->loops, loop);
}

/* False unless the strokes close. */
static bool add_body(builder *b, kk_surface frame, const kk_strokes *strokes, kk_vec2 heights) {
    kk_block block = {.effect = KK_TOGGLES};
    kk_circuits loops = kk_circuits_of(b->pool, strokes, 4 * b->stack->plan.snap);
    if (loops.circuits.count == 0) return false;
    kk_block_sweep(b->pool, &block, frame, loops, heights);
    KK_PUSH(b->pool, b->blocks, block);
    return true;
}

static bool add_walls(builder *b, wall_loop *loop) {
    const kk_stack *stack = b->stack;
    kk_surface frame = kk_extrusion_of_view(b->pool, stack->axis, NULL);
    double low = stack->levels.at[loop->from], high = stack->levels.at[loop->to];
    if (loop->strokes.count > 1) kk_strokes_merge(b->pool, &loop->strokes, b->tolerance);
    return add_body(b, frame, &loop->strokes,
                    frame.axis.at[stack->axis] > 0 ? kk_v2(low, high) : kk_v2(-high, -low));
}

static bool add_ring(builder *b, const kk_slope *slope) {
    const kk_stack *stack = b->stack;
    const double *levels = stack->levels.at;
    kk_vec2 corners[] = {{slope->radius[0], levels[slope->level[0]]},
                         {slope->radius[1], levels[slope->level[1]]},
                         {slope->radius[0], levels[slope->level[1]]}};
    kk_strokes strokes = {0};
    for (int i = 0; i < 3; i++)
        KK_PUSH(b->pool, strokes, kk_stroke_line(corners[i], corners[(i + 1) % 3], KK_VISIBLE));
    kk_surface frame = {.kind = KK_REVOLUTION,
                        .origin = kk_view_lift(stack->axis, slope->centre, 0),
                        .axis = kk_axis_vector(stack->axis)};
    return add_body(b, kk_surface_framed(frame), &strokes, kk_v2(0, 0));
}

/* The level at which the half-edge's region is first met from that end; -1 if it is all air. */
static int face_level(const kk_stack *stack, int half, int eye) {
    for (int n = 0; n < stack->storeys; n++) {
        int storey = eye > 0 ? stack->storeys - 1 - n : n;
        if (is_filled(stack, half, storey)) return storey + (eye > 0);
    }
    return -1;
}

/* A rung is visible from the end that its blend is at, and hidden from the other. */
static bool faces_end(const kk_stack *stack, const kk_stroke *rung, int eye) {
    for (int v = 0; v < stack->views->drawn.count; v++) {
        const kk_view *view = &stack->views->drawn.at[v];
        for (int i = 0; i < view->strokes.count && view->axis == stack->axis; i++) {
            const kk_stroke *line = &view->strokes.at[i];
            if (line->shape == KK_LINE && (line->linetype == KK_VISIBLE) == (view->eye == eye) &&
                kk_stroke_distance(line, kk_stroke_point(rung, 0.5)) <= stack->plan.snap)
                return true;
        }
        kk_work(stack->pool->ctx, 10 * (int64_t)view->strokes.count);
    }
    return false;
}

static bool has_cone(const kk_stack *stack, const kk_patches *curved, double width) {
    for (int i = 0; i < curved->count; i++) {
        const kk_patch *it = &curved->at[i];
        double depth = it->box.high.at[stack->axis] - it->box.low.at[stack->axis];
        if (it->surface.kind == KK_CONE && kk_axis_of(it->surface.axis) == stack->axis &&
            fabs(depth - width) + fabs(depth * fabs(it->surface.slope) - width) <=
                2 * stack->plan.snap)
            return true;
    }
    return false;
}

/* Only the rim of the part or of a window is sure to be convex. Widths that nearly agree are one.
 */
static void add_blends(builder *b, const kk_patches *curved) {
    const kk_stack *stack = b->stack;
    const kk_floor_plan *plan = &stack->plan;
    kk_real_list widths = {0};
    for (int half = 0; half < 2 * plan->edges.count; half++) {
        int rung = stack->rungs[plan->region[half]], n = 0;
        const kk_stroke *edge = &plan->edges.at[half / 2].stroke;
        if (rung < 0 || kk_stroke_is_free(edge) || edge->sweep > KK_PI * 1.001 ||
            face_level(stack, half, 1) < 0 || face_level(stack, half ^ 1, 1) >= 0)
            continue;
        double width = kk_stroke_length(&plan->edges.at[rung].stroke);
        while (n < widths.count && fabs(widths.at[n] - width) > 2 * plan->snap) n++;
        if (n == widths.count) KK_PUSH(b->pool, widths, width);
        for (int eye = -1; eye <= 1; eye += 2)
            if (faces_end(stack, &plan->edges.at[rung].stroke, eye))
                KK_PUSH(b->pool, b->blocks,
                        kk_blend_block(stack, half, stack->levels.at[face_level(stack, half, eye)],
                                       eye, widths.at[n], has_cone(stack, curved, width)));
    }
}

kk_solid *kk_stack_solid(kk_pool *pool, const kk_stack *stack, const kk_patches *curved,
                         double tolerance) {
    builder b = {.stack = stack, .pool = stack->pool, .tolerance = tolerance};
    int halves = 2 * stack->plan.edges.count, *traced_in = kk_ints(b.pool, halves, -1);
    for (int storey = 0; storey < stack->storeys; storey++)
        for (int half = 0; half < halves; half++)
            if (traced_in[half] != storey && is_wall(stack, half, storey))
                trace_loop(&b, half, storey, traced_in);
    for (int i = 0; i < b.loops.count; i++)
        if (!add_walls(&b, &b.loops.at[i])) return NULL;
    for (int i = 0; i < stack->slopes.count; i++)
        if (kk_sat_holds(stack->gates.sat, stack->slopes.at[i].literal) &&
            !add_ring(&b, &stack->slopes.at[i]))
            return NULL;
    int plain = b.blocks.count;
    add_blends(&b, curved);
    kk_solid *solid = kk_solid_of_blocks(pool, b.blocks.at, b.blocks.count, tolerance);
    /* Blends along outlines that are not quite smooth may not close. Their lines are then faults.
     */
    if (!solid && b.blocks.count > plain)
        solid = kk_solid_of_blocks(pool, b.blocks.at, plain, tolerance);
    if (!solid || solid->brep.faces.count == 0) return NULL;
    for (int axis = 0; axis < 3; axis++) solid->eyes[axis] = stack->views->view[axis].eye;
    return solid;
}
