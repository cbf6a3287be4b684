/* In the order of the plan the Jacobian is block triangular, so its determinant is the product of
 * one for each step. That of a point is the cross product of the normals of its two loci. */
#include "sketch/special.h"

/* A vector between nodes, perhaps turned by a right angle. */
typedef struct {
    kk_skeleton_edge ends;
    bool turned;
} normal;

static normal normal_of_line(const kk_sketch_system *system, const kk_equation *line) {
    const kk_family_member *segment = system->segments.at + line->segment;
    return (normal){{segment->ends[0], segment->ends[1]},
                    fabs(kk_dot2(line->turn, segment->turn)) > 0.5};
}

static normal normal_of(const kk_sketch_system *system, kk_sketch_locus locus) {
    if (locus.equation < 0) return (normal){{locus.centre, locus.point}, false};
    const kk_equation *e = system->equations.at + locus.equation;
    if (e->kind == KK_EQUATION_LINE) return normal_of_line(system, e);
    int others[2] = {locus.point, locus.point};
    for (int k = 0, found = 0; k < 4; k++) {
        if (e->nodes[k] == locus.point) others[found++] = e->nodes[k ^ 1];
    }
    return (normal){{others[0], others[1]}, false};
}

/* Lines that all run with or across one direction give a constant matrix. */
static bool is_constant_block(const kk_plan *plan, const kk_step *step) {
    if (!kk_step_is_constructible(plan, step)) return false;
    for (int i = step->first_equation; i < step->end_equation; i++) {
        const kk_equation *e = plan->system->equations.at + plan->used.at[i];
        const kk_equation *first = plan->system->equations.at + plan->used.at[step->first_equation];
        if (e->nodes[2] != first->nodes[2] || e->turn.x * e->turn.y != 0) return false;
    }
    return true;
}

/* False for a step that has no product of segments. */
static bool find_normals(const kk_plan *plan, const kk_step *step, normal normals[2]) {
    if (step->kind == KK_STEP_POINT) {
        for (int i = 0; i < 2; i++) normals[i] = normal_of(plan->system, step->loci[i]);
        return true;
    }
    if (step->kind != KK_STEP_DIRECTION) return false;
    const kk_equation *line = plan->system->equations.at + plan->used.at[step->first_equation];
    normals[0] = normal_of_line(plan->system, line);
    normals[1] = (normal){{line->nodes[0], line->nodes[1]}, false};
    return line->value != 0;
}

kk_special_factors kk_special_factors_of(kk_pool *pool, const kk_sketch_solver *solver) {
    const kk_plan *plan = &kk_sketch_builder(solver)->plan;
    const kk_witness *witness = &kk_sketch_matroid(solver)->witness;
    const int *point_of = kk_system_first_points(pool, plan->system);
    kk_special_factors factors = {0};
    for (int k = 0; k < plan->steps.count; k++) {
        const kk_step *step = plan->steps.at + k;
        if (step->kind == KK_STEP_TOGETHER && !is_constant_block(plan, step))
            KK_PUSH(pool, factors, (kk_special_factor){.kind = KK_SPECIAL_BLOCK, .step = k});
        normal normals[2];
        if (!find_normals(plan, step, normals)) continue;
        bool is_cross = normals[0].turned == normals[1].turned;
        kk_special_factor factor = {.kind = is_cross ? KK_SPECIAL_CROSS : KK_SPECIAL_DOT,
                                    .step = k};
        for (int i = 0; i < 2; i++) {
            kk_skeleton_edge ends = normals[i].ends;
            factor.segments[i] =
                ends.a < 0 ? ends : (kk_skeleton_edge){point_of[ends.a], point_of[ends.b]};
        }
        /* Loci that the structure keeps square to each other never touch. */
        if (!kk_witness_aligns(witness, factor.segments, is_cross)) KK_PUSH(pool, factors, factor);
    }
    return factors;
}

/* Takes the drawing as the solution, with the angles that it shows. */
static void redraw(kk_pool *pool, kk_sketch_solver *solver, const kk_vec2 *points) {
    kk_builder *b = kk_sketch_builder(solver);
    kk_sketch_figure *figure = &solver->figure;
    figure->points = points;
    for (kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count; c++) {
        if (c->kind != KK_CONDITION_ANGLE || c->structural) continue;
        kk_vec2 at[4];
        kk_figure_gather(c, points, at);
        c->value = kk_condition_measure(c, at);
    }
    b->system = kk_system_of(pool, figure, solver->basis);
    b->guide = kk_system_nodes(pool, &b->system, points);
    for (int s = 0; s < b->plan.seats.count; s++) b->values[s] = b->guide[b->plan.seats.at[s].node];
}

static kk_vec2 heading_of(const kk_vec2 *points, kk_skeleton_edge segment) {
    return segment.a < 0 ? kk_v2(1, 0) : kk_unit2(kk_sub2(points[segment.b], points[segment.a]));
}

double *kk_special_margins(kk_pool *pool, kk_sketch_solver *solver, kk_special_factors factors,
                           const kk_vec2 *points) {
    double *margins = KK_NEW(pool, double, factors.count);
    redraw(pool, solver, points);
    for (int i = 0; i < factors.count; i++) {
        const kk_special_factor *f = factors.at + i;
        if (f->kind == KK_SPECIAL_BLOCK) {
            margins[i] = kk_together_margin(kk_sketch_builder(solver), f->step);
        } else {
            kk_vec2 u = heading_of(points, f->segments[0]), v = heading_of(points, f->segments[1]);
            margins[i] = fabs(f->kind == KK_SPECIAL_CROSS ? kk_cross2(u, v) : kk_dot2(u, v));
        }
    }
    return margins;
}
