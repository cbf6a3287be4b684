/* Weighted satisfiability over a stack of storeys: first the lines, then the fewest undercuts, then
 * the habits. What is still open has few floors, and much material. */
#include "terraces/terraces.h"

#include "primitives/chains.h"
#include "terraces/blends.h"
#include "terraces/bodies.h"
#include "terraces/charges.h"
#include "terraces/loose.h"

#include <limits.h>

/* Edges of the plan times storeys. A larger problem takes more than a few seconds. */
static const double MOST_WALLS = 2e5;

/* The last ties are broken so many at a time, since each core costs a pass over all that are open.
 */
enum { BATCH = 500 };
static const double MOST_CURVES = 0.1; /* in the other views, as a share of all strokes */
/* Of the solver. Terraces take a few hundred, and a part of another kind would take them all. */
static const double STEPS_PER_PENALTY = 5000;
enum { MOST_ROUNDS = 12 }; /* of joining lumps, after which a solid may be left in pieces */

static int quarters_of(const kk_stroke *stroke) {
    return stroke->shape == KK_LINE ? 0 : kk_stroke_is_whole(stroke) ? 4 : 1;
}

/* The view with the most curves, and among equals the one along the part's shortest side. -1 if all
 * views are sections. */
static int axis_of_plan(const kk_views *views) {
    int best = -1;
    double most = 0;
    for (int axis = 0; axis < 3; axis++) {
        const kk_strokes *strokes = &views->view[axis].strokes;
        double score = views->view[axis].present
                           ? 1 / (1 + views->high.at[axis] / kk_length3(views->high))
                           : 0;
        for (int i = 0; i < strokes->count; i++) score += quarters_of(&strokes->at[i]);
        for (int i = 0; i < views->drawn.count; i++)
            if (views->drawn.at[i].axis == axis && views->drawn.at[i].cut) score = 0;
        if (score <= most) continue;
        most = score;
        best = axis;
    }
    return best;
}

/* Holes across the axis, and other faces that terraces lack, show as curves in the other views. */
static bool is_mostly_straight(const kk_views *views, int axis) {
    double curves = 0, all = 0;
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &views->view[view].strokes;
        for (int i = 0; i < strokes->count && view != axis; i++)
            curves += quarters_of(&strokes->at[i]);
        all += strokes->count;
    }
    return curves <= MOST_CURVES * all;
}

/* Where two storeys have material on opposite sides of an edge, the solid touches itself. */
static void charge_pinches(kk_audit *audit) {
    kk_stack *stack = audit->stack;
    for (int edge = 0; edge < stack->plan.edges.count; edge++) {
        for (int k = 1; k < stack->storeys; k++) {
            int others[] = {kk_not(kk_stack_wall(stack, edge, k - 1)),
                            kk_not(kk_stack_wall(stack, edge, k)),
                            kk_not(kk_differ(&stack->gates, kk_stack_facing(stack, 2 * edge, k - 1),
                                             kk_stack_facing(stack, 2 * edge, k)))};
            kk_audit_charge(audit, kk_not(kk_any(&stack->gates, others, 3)), audit->costs->pinch);
        }
    }
}

static kk_penalties penalties_of_lines(kk_stack *stack, const kk_costs *costs) {
    kk_penalties penalties = {0};
    kk_audit audit = {.stack = stack, .costs = costs, .penalties = &penalties};
    charge_pinches(&audit);
    for (int i = 0; i < stack->views->drawn.count; i++) {
        audit.view = &stack->views->drawn.at[i];
        audit.strokes = kk_index_new(stack->pool, &audit.view->strokes);
        audit.optional = kk_index_new(stack->pool, &audit.view->optional);
        (audit.view->axis == stack->axis ? kk_audit_plan : kk_audit_elevation)(&audit);
    }
    return penalties;
}

/* Makes the least cost of the penalties a law, and leaves a model of it. Those that are due anyway
 * need no search. */
static bool minimise(kk_stack *stack, const kk_penalties *penalties, double bound,
                     kk_effort *effort) {
    kk_sat *sat = stack->gates.sat;
    kk_penalties open = {0};
    kk_effort given = *effort;
    for (int i = 0; i < penalties->count; i++) {
        int avoided = kk_not(penalties->at[i].literal);
        if (kk_sat_solve(sat, &(kk_int_list){&avoided, 1, 1}, 0) != KK_NO)
            KK_PUSH(stack->pool, open, penalties->at[i]);
    }
    kk_cheapest best;
    for (int round = 1;; round++) {
        best = kk_find_cheapest(&stack->gates, &open, bound, effort);
        if (!best.found || kk_sat_solve(sat, &best.assumptions, INT_MAX) != KK_YES) return false;
        stack->is_in_pieces |= best.cost >= KK_LOOSE;
        if (stack->is_in_pieces || !kk_charge_loose_lumps(stack, &open)) break;
        stack->is_in_pieces = round == MOST_ROUNDS || kk_effort_spent(effort);
        if (stack->is_in_pieces) break;
    }
    for (int i = 0; i < best.assumptions.count; i++) kk_sat_clause(sat, &best.assumptions.at[i], 1);
    *effort = given; /* each stage has its own */
    return true;
}

/* For each region, that it has air between two storeys of material. */
static kk_penalties undercuts_of(kk_stack *stack) {
    kk_penalties undercuts = {0};
    for (int region = 0; region < stack->plan.region_count; region++) {
        int has_begun = KK_FALSE, has_ended = KK_FALSE, resumes = KK_FALSE;
        for (int k = 0; k < stack->storeys; k++) {
            int cell = kk_stack_cell(stack, region, k);
            resumes = kk_either(&stack->gates, resumes, kk_both(&stack->gates, has_ended, cell));
            has_ended = kk_either(&stack->gates, has_ended,
                                  kk_both(&stack->gates, has_begun, kk_not(cell)));
            has_begun = kk_either(&stack->gates, has_begun, cell);
        }
        KK_PUSH(stack->pool, undercuts, (kk_penalty){resumes, 1});
    }
    return undercuts;
}

/* For each region, that it has a floor, so that a window goes through. */
static kk_penalties floors_of(kk_stack *stack) {
    kk_penalties floors = {0};
    for (int region = KK_AROUND_PLAN + 1; region < stack->plan.region_count; region++) {
        int has_floor = KK_FALSE;
        for (int k = 1; k < stack->storeys; k++)
            has_floor = kk_either(&stack->gates, has_floor,
                                  kk_differ(&stack->gates, kk_stack_cell(stack, region, k),
                                            kk_stack_cell(stack, region, 0)));
        KK_PUSH(stack->pool, floors, (kk_penalty){has_floor, 1});
    }
    return floors;
}

/* For each slope and cell, that it cuts material away. */
static kk_penalties cuts_of(kk_stack *stack) {
    kk_penalties cuts = {0};
    for (int i = 0; i < stack->slopes.count; i++)
        KK_PUSH(stack->pool, cuts, (kk_penalty){stack->slopes.at[i].literal, 1});
    for (int i = stack->storeys; i < stack->plan.region_count * stack->storeys; i++)
        KK_PUSH(stack->pool, cuts, (kk_penalty){kk_not(stack->cells[i]), 1});
    return cuts;
}

static int holds(void *stack, kk_vec3 point) { return kk_stack_holds(stack, point); }

/* True if the laws so far allow other cells than the last model has. Those under a blend do not
 * count. */
static bool has_rival(kk_stack *stack) {
    enum { CONFLICTS = 2000 };
    kk_sat *sat = stack->gates.sat;
    int count = stack->plan.region_count * stack->storeys,
        *changes = KK_NEW(stack->pool, int, count);
    for (int i = 0; i < count; i++)
        changes[i] = stack->rungs[i / stack->storeys] >= 0
                         ? KK_FALSE
                         : stack->cells[i] ^ kk_sat_holds(sat, stack->cells[i]);
    int differs = kk_any(&stack->gates, changes, count);
    return kk_sat_solve(sat, &(kk_int_list){&differs, 1, 1}, CONFLICTS) == KK_YES;
}

static bool break_ties(kk_stack *stack, kk_penalties ties, kk_effort *effort) {
    for (int first = 0; first < ties.count; first += BATCH) {
        kk_penalties batch = {ties.at + first, (int)kk_min(BATCH, ties.count - first), 0};
        if (!minimise(stack, &batch, INFINITY, effort)) return false;
    }
    return true;
}

static bool choose(kk_stack *stack, kk_search_options *options, kk_terraces *found) {
    kk_sat *sat = stack->gates.sat;
    kk_penalties lines = penalties_of_lines(stack, &options->costs),
                 undercuts = undercuts_of(stack), habits = {0}, floors = floors_of(stack),
                 cuts = cuts_of(stack);
    for (int i = 0; i < options->expectations.count; i++) {
        const kk_expectation *it = &options->expectations.at[i];
        KK_PUSH(stack->pool, habits,
                (kk_penalty){kk_is_unmet(&stack->gates, it, holds, stack), it->cost});
    }
    options->effort.steps =
        (int64_t)kk_min((double)options->effort.steps, STEPS_PER_PENALTY * lines.count);
    if (!minimise(stack, &lines, options->bound, &options->effort) ||
        !minimise(stack, &undercuts, INFINITY, &options->effort) ||
        !minimise(stack, &habits, INFINITY, &options->effort) ||
        !break_ties(stack, floors, &options->effort))
        return false;
    kk_effort given = options->effort;
    found->has_rival = has_rival(stack);
    options->effort = given;
    if (!break_ties(stack, cuts, &options->effort)) return false;
    for (int i = 0; i < habits.count; i++) {
        found->is_met[i] = !kk_sat_holds(sat, habits.at[i].literal);
        found->habit_cost += found->is_met[i] ? 0 : habits.at[i].cost;
    }
    return true;
}

kk_terraces kk_read_terraces(kk_pool *pool, const kk_views *views, const kk_patches *curved,
                             kk_search_options *options) {
    kk_terraces found = {.is_met = KK_NEW(pool->ctx->scratch, bool, options->expectations.count)};
    kk_stack stack = {.pool = kk_scratch(pool->ctx), .views = views, .axis = axis_of_plan(views)};
    if (stack.axis < 0 || !is_mostly_straight(views, stack.axis)) return found;
    for (int i = 0; i < views->drawn.count; i++)
        found.shows_depths |=
            views->drawn.at[i].axis != stack.axis && views->drawn.at[i].draws_hidden;
    kk_progress(pool->ctx, "solid", -1);
    stack.plan.snap = 2 * views->tolerance;
    kk_stack_level(&stack, curved, &options->floors);
    if (stack.storeys * (double)views->view[stack.axis].strokes.count > MOST_WALLS) return found;
    kk_strokes strokes = kk_whole_strokes(stack.pool, views, stack.axis);
    stack.plan = kk_floor_plan_of(stack.pool, &strokes, stack.plan.snap);
    if (stack.storeys * (double)stack.plan.edges.count <= MOST_WALLS) {
        stack.gates =
            (kk_gates){.pool = stack.pool, .sat = kk_sat_new(stack.pool, &options->effort)};
        stack.rungs = kk_find_rungs(&stack.plan);
        kk_stack_fill(&stack, curved);
        if (choose(&stack, options, &found))
            found.solid = kk_stack_solid(pool, &stack, curved, options->tolerance);
    }
    kk_pool_free(stack.pool);
    return found;
}
