/* Edits by continuation: the values go from old to new in steps that strain the figure little, and
 * each step starts from the solution of the last. */
#include "sketch/solve.h"

#include <string.h>

/* The most that a step may turn or stretch a segment. A loose figure strays from the path of
 * infinitely many steps by about half of this, times its own motion. */
static const double STEP_STRAIN = 0.1;
/* Of its length before the edit. Strain is measured against no less, so that a segment which the
 * values drive through zero gets to the other side. */
static const double LEAST_MEASURE = 0.5;
/* Of its length at rest: a line that is free to keep this much is not pushed shorter. */
static const double LEAST_LENGTH = 0.1;
/* A length is free if this much of its row is new; with less, holding it would jerk the figure. */
static const double FREE = 0.01;
/* The path has ended where a step is this small against the way already gone, or at all. */
static const double STUCK = 1e-4, LEAST_STEP = 1e-12;
/* Of the way: a path that ends sooner never started, as between two sets of redundant values. */
static const double STARTED = 0.01;
/* A step with more margin than this is not the one that ended a path. */
static const double THIN = 0.1;
/* Enough for a length to grow by forty powers of ten. What is left then goes in one leap. */
enum { MOST_STEPS = 1000 };

typedef struct {
    const kk_sketch *sketch;
    const kk_sketch_constraint *edited;
    kk_sketch *now;
    kk_segment_list segments;
    const kk_vec2 *start; /* the figure's points before the edit */
} path;

static kk_vec2 span(const kk_vec2 *points, kk_skeleton_edge s) {
    return kk_sub2(points[s.b], points[s.a]);
}

/* An angle goes the way that its numbers say, but never right round. */
static void set_values(path *p, double t) {
    for (int i = 0; i < p->sketch->constraint_count; i++) {
        const kk_sketch_constraint *from = p->sketch->constraints + i, *to = p->edited + i;
        for (int k = 0; k < 2; k++) {
            double change = to->values[k] - from->values[k];
            if (kk_sketch_forms[to->kind].value == KK_VALUE_RADIANS)
                change = fmod(change, 2 * KK_PI);
            p->now->constraints[i].values[k] = t < 1 ? from->values[k] + t * change : to->values[k];
        }
    }
}

static double strain_of(const path *p, const kk_vec2 *before, const kk_vec2 *after) {
    double most = 0;
    for (const kk_skeleton_edge *s = p->segments.at; s < p->segments.at + p->segments.count; s++) {
        double size =
            kk_max(kk_length2(span(before, *s)), LEAST_MEASURE * kk_length2(span(p->start, *s)));
        most = kk_max(most, kk_distance2(span(before, *s), span(after, *s)) / size);
    }
    return most;
}

/* The length at which to hold a segment that a step has crushed, or else 0. */
static double length_to_hold(const path *p, kk_skeleton_edge s, const kk_vec2 *before,
                             const kk_vec2 *after) {
    int size = kk_pose_size(p->sketch);
    const kk_vec2 *rest = s.a < size && s.b < size ? p->sketch->rest : p->start;
    double least = kk_min(LEAST_LENGTH * kk_length2(span(rest, s)), kk_length2(span(before, s)));
    bool is_crushed = kk_length2(span(after, s)) < (1 - p->sketch->tolerance) * least ||
                      kk_dot2(span(before, s), span(after, s)) < 0;
    return is_crushed ? least : 0;
}

/* The figure with a bar on each crushed segment whose length is free. */
static kk_sketch_figure with_props(const path *p, kk_pool *pool, const kk_sketch_figure *figure,
                                   const kk_vec2 *after) {
    kk_sketch_figure propped = *figure;
    kk_matroid here = {0};
    for (const kk_skeleton_edge *s = p->segments.at; s < p->segments.at + p->segments.count; s++) {
        kk_sketch_condition bar = kk_sketch_condition_on(KK_CONDITION_LENGTH, s->a, s->b);
        bar.value = length_to_hold(p, *s, figure->points, after);
        if (bar.value == 0) continue;
        if (!here.figure) {
            here = kk_matroid_at(pool, figure, kk_witness_at(pool, figure, figure->points, FREE));
            propped.conditions =
                KK_NEW(pool, kk_sketch_condition, figure->count + p->segments.count);
            memcpy(propped.conditions, figure->conditions, (size_t)figure->count * sizeof bar);
        }
        if (!kk_matroid_extend(&here, &bar)) continue;
        bar.constraint = KK_NO_CONSTRAINT, bar.rate = 1;
        propped.conditions[propped.count++] = kk_condition_normalised(bar);
    }
    if (here.figure) kk_sort_conditions(pool, &propped);
    return propped;
}

/* Whether an arc has passed through no length, or a circle through no radius. */
static bool turns_inside_out(const kk_sketch_figure *figure, const kk_vec2 *after) {
    const kk_vec2 *before = figure->points;
    for (int k = 0; k < figure->sketch->round_count; k++) {
        kk_skeleton_edge chord = {figure->sketch->curves[k].from, figure->sketch->curves[k].to};
        if (chord.a >= 0 && kk_dot2(span(before, chord), span(after, chord)) <= 0) return true;
    }
    for (const kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count;
         c++) {
        kk_skeleton_edge spoke = {c->points[0], c->points[1]};
        if (c->kind == KK_CONDITION_SPOKE && kk_dot2(span(before, spoke), span(after, spoke)) <= 0)
            return true;
    }
    return false;
}

/* Solves for the present values; `strain` is infinite if that fails. */
static kk_sketch_solution take_step(const path *p, kk_pool *pool, double *strain) {
    kk_sketch_figure figure = kk_figure_of(pool, p->now);
    kk_sketch_solution found = kk_solve_directly(pool, figure, INFINITY);
    *strain = found.points ? strain_of(p, figure.points, found.points) : INFINITY;
    if (!found.points || found.closed_form || *strain > STEP_STRAIN) return found;
    kk_sketch_figure propped = with_props(p, pool, &figure, found.points);
    kk_sketch_solution held = {0};
    if (propped.count > figure.count) held = kk_solve_directly(pool, propped, INFINITY);
    if (held.points) found.points = held.points, found.flat = held.flat;
    if (turns_inside_out(&figure, found.points)) return (kk_sketch_solution){0};
    *strain = strain_of(p, figure.points, found.points);
    return found;
}

/* Returns how far it got, from 0 to 1. */
static double follow(path *p, kk_context *ctx, bool *flat) {
    double t = 0, step = 1;
    for (int i = 0; i < MOST_STEPS && t < 1 && step > kk_max(STUCK * t, LEAST_STEP); i++) {
        kk_pool *scratch = kk_scratch(ctx);
        double strain = 0;
        step = kk_min(step, 1 - t);
        double next = step < 1 - t ? t + step : 1;
        set_values(p, next);
        kk_sketch_solution found = take_step(p, scratch, &strain);
        if (found.points && (found.closed_form || strain <= STEP_STRAIN)) {
            kk_sketch_take(p->now, found.points, found.flat);
            *flat = found.flat;
            t = next;
        }
        kk_pool_free(scratch);
        if (found.closed_form && !found.points) break;
        step *= found.points ? kk_clamp(0.9 * STEP_STRAIN / strain, 0.01, 2) : 0.25;
    }
    return t;
}

/* Where a path ends, the figure is singular: the step of its plan with the least margin fails. */
static kk_sketch_solution failure_at(kk_pool *pool, const kk_sketch *end) {
    kk_sketch_solver *solver = kk_sketch_solver_new(pool, kk_figure_of(pool, end));
    kk_builder *b = kk_sketch_builder(solver);
    int reached = kk_solve_as_drawn(b, NULL).step;
    kk_sketch_solution failure = {.solver = solver, .step = reached, .violated = -1};
    for (int k = 0; k < reached; k++) {
        if (b->margins[k] < (failure.step < reached ? b->margins[failure.step] : THIN))
            failure.step = k;
    }
    return failure;
}

kk_sketch_solution kk_solve_edited(kk_pool *pool, const kk_sketch *sketch,
                                   kk_sketch_constraint *edited) {
    kk_sketch_figure start = kk_figure_of(pool, sketch);
    path p = {sketch, edited, KK_COPY(pool, kk_sketch, sketch, 1), kk_figure_segments(pool, &start),
              start.points};
    p.now->constraints = KK_COPY(pool, kk_sketch_constraint, edited, sketch->constraint_count);
    p.now->pose = KK_COPY(pool, kk_vec2, sketch->pose, kk_pose_size(sketch));
    p.now->earlier = KK_COPY(pool, kk_vec2, sketch->earlier, kk_pose_size(sketch));
    bool flat = false;
    double reached = follow(&p, pool->ctx, &flat);
    if (reached == 1)
        return (kk_sketch_solution){.points = p.now->pose, .as_drawn = true, .flat = flat};
    kk_sketch *final = KK_COPY(pool, kk_sketch, p.now, 1);
    final->constraints = edited;
    kk_sketch_figure last = kk_figure_of(pool, final);
    kk_sketch_solution leap = kk_solve_somehow(pool, last);
    if (!leap.as_drawn) return leap;
    if (!turns_inside_out(&last, leap.points) &&
        (leap.closed_form || reached < STARTED ||
         strain_of(&p, last.points, leap.points) <= KK_NEAR_STRAIN))
        return leap;
    set_values(&p, reached);
    kk_sketch_solution failure = failure_at(pool, p.now);
    failure.points = leap.points;
    return failure;
}
