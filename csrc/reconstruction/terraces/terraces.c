/* Weighted satisfiability over a stack of storeys: first the lines, then the fewest undercuts, then
 * the habits. What is still open has few floors, and much material. */
#include "terraces/terraces.h"

#include "base/sets.h"
#include "primitives/chains.h"
#include "terraces/blends.h"
#include "terraces/bodies.h"
#include "terraces/charges.h"

#include <limits.h>

/* Edges of the plan times storeys. A larger problem takes more than a few seconds. */
static const double MOST_WALLS = 2e5;

/* The last ties are broken so many at a time, since each core costs a pass over all that are open.
 */
enum { BATCH = 500 };
static const double MOST_CURVES = 0.1; /* in the other views, as a share of all strokes */
/* Of the solver. Terraces take a few hundred, and a part of another kind would take them all. */
static const double STEPS_PER_PENALTY = 5000;
static const double LOOSE = 1e7; /* the cost of a loose lump, which outweighs any lines or habits */
enum { MOST_ROUNDS = 12 };       /* of joining lumps, after which a solid may be left in pieces */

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

/* The literal that says that the first thing seen at an edge, from that end of the axis, is a line.
 */
static int is_seen(kk_stack *stack, int edge, int eye) {
    int seen = KK_FALSE; /* built from the far end */
    for (int n = 0; n <= stack->storeys; n++) {
        int level = eye > 0 ? n : stack->storeys - n, before = eye > 0 ? level : level - 1;
        int left = kk_stack_facing(stack, 2 * edge, before),
            right = kk_stack_facing(stack, 2 * edge + 1, before);
        seen = kk_either(&stack->gates, seen, stack->rims[edge * stack->levels.count + level]);
        seen = kk_both(&stack->gates, seen, kk_not(kk_both(&stack->gates, left, right)));
        seen = kk_either(&stack->gates, seen, kk_stack_wall(stack, edge, before));
    }
    return seen;
}

static int is_edge(kk_stack *stack, int edge, kk_int_list *causes) {
    causes->count = 0;
    for (int level = 0; level < stack->levels.count; level++) {
        KK_PUSH(stack->pool, *causes, stack->rims[edge * stack->levels.count + level]);
        KK_PUSH(stack->pool, *causes, kk_stack_wall(stack, edge, level));
    }
    return kk_any(&stack->gates, causes->at, causes->count);
}

static void audit_plan(kk_audit *audit) {
    kk_stack *stack = audit->stack;
    const kk_costs *costs = audit->costs;
    /* By piece of a blend: one of its lines is a wall. The others are tangent edges. */
    int *shown = kk_ints(stack->pool, stack->plan.region_count, -1);
    kk_int_list causes = {0};
    for (int edge = 0; edge < stack->plan.edges.count; edge++) {
        const kk_stroke *stroke = &stack->plan.edges.at[edge].stroke;
        kk_vec2 middle = kk_stroke_point(stroke, 0.5);
        double reach = (kk_stroke_is_free(stroke) ? 4 : 1) * stack->plan.snap;
        int seen = is_seen(stack, edge, audit->view->eye), exists = is_edge(stack, edge, &causes);
        kk_linetype drawn = KK_CENTRE;
        audit->strokes.found = audit->optional.found = 0;
        kk_index_near(&audit->strokes, middle, reach, &audit->near);
        for (int i = 0; i < audit->near.count && drawn != KK_VISIBLE; i++)
            drawn = audit->strokes.strokes[audit->near.at[i]].linetype;
        if (drawn == KK_CENTRE) {
            if (kk_index_count_near(&audit->optional, middle, reach) > 0) continue;
            kk_audit_charge(audit, seen, costs->missing);
            if (audit->view->draws_hidden) kk_audit_charge(audit, exists, costs->missing);
            continue;
        }
        int is_right = drawn == KK_VISIBLE ? seen : kk_both(&stack->gates, exists, kk_not(seen));
        for (int half = 2 * edge; half <= 2 * edge + 1; half++) {
            int region = stack->plan.region[half];
            if (stack->rungs[region] < 0) continue;
            shown[region] =
                kk_either(&stack->gates, shown[region] < 0 ? KK_FALSE : shown[region], is_right);
        }
        if (kk_stack_has_blend(stack, edge)) continue;
        kk_audit_charge(audit, kk_not(exists), costs->extra);
        kk_audit_charge(audit, kk_both(&stack->gates, exists, kk_not(is_right)),
                        audit->view->draws_hidden ? costs->linetype : costs->extra);
    }
    for (int region = 0; region < stack->plan.region_count; region++)
        kk_audit_charge(audit, kk_not(shown[region]), costs->extra);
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
        (audit.view->axis == stack->axis ? audit_plan : kk_audit_elevation)(&audit);
    }
    return penalties;
}

/* The cells of a pair that touch: first each cell and the one below, then those across each edge.
 * False for a cell of the lowest storey. */
static bool neighbours(const kk_stack *stack, int pair, int cells[2]) {
    int storeys = stack->storeys, wall = pair - stack->plan.region_count * storeys;
    for (int side = 0; side < 2; side++)
        cells[side] =
            wall < 0 ? pair - side
                     : stack->plan.region[wall / storeys * 2 + side] * storeys + wall % storeys;
    return wall >= 0 || pair % storeys > 0;
}

/* Which cells of the last model hang together, by number: material with material, and air with air.
 * The air outside is set 0. */
static int *lumps_of(kk_stack *stack) {
    int storeys = stack->storeys, count = stack->plan.region_count * storeys;
    int *sets = kk_sets_new(stack->pool, count);
    const kk_sat *sat = stack->gates.sat;
    for (int i = 0; i < count + stack->plan.edges.count * storeys; i++) {
        int cells[2];
        if (neighbours(stack, i, cells) &&
            kk_sat_holds(sat, stack->cells[cells[0]]) == kk_sat_holds(sat, stack->cells[cells[1]]))
            kk_sets_join(sets, cells[0], cells[1]);
        if (i < count && (i + 1) % storeys <= 1 && !kk_sat_holds(sat, stack->cells[i]))
            kk_sets_join(sets, 0, i);
    }
    return sets;
}

/* Charges each void of the last model, and each lump but the one with the most neighbours, unless
 * it loses a cell or gains one. False if there is none. */
static bool charge_loose_lumps(kk_stack *stack, kk_penalties *penalties) {
    int count = stack->plan.region_count * stack->storeys, *lumps = lumps_of(stack), main = 0;
    kk_sat *sat = stack->gates.sat;
    kk_int_list *changes = KK_NEW(stack->pool, kk_int_list, count);
    for (int i = 0; i < count + stack->plan.edges.count * stack->storeys; i++) {
        int cells[2];
        for (int side = neighbours(stack, i, cells) ? 0 : 2; side < 2; side++) {
            int lump = kk_sets_find(lumps, cells[side]);
            for (int k = 0; k < 2 && lump > 0; k++)
                KK_PUSH(stack->pool, changes[lump],
                        stack->cells[cells[k]] ^ kk_sat_holds(sat, stack->cells[cells[k]]));
            if (kk_sat_holds(sat, stack->cells[lump]) && changes[lump].count > changes[main].count)
                main = lump;
        }
    }
    kk_work(stack->pool->ctx, 100 * (int64_t)count);
    bool has_loose = false;
    for (int i = 0; i < count; i++) {
        if (i == main || changes[i].count == 0) continue;
        int changed = kk_any(&stack->gates, changes[i].at, changes[i].count);
        KK_PUSH(stack->pool, *penalties, (kk_penalty){kk_not(changed), LOOSE});
        has_loose = true;
    }
    return has_loose;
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
        stack->is_in_pieces |= best.cost >= LOOSE;
        if (stack->is_in_pieces || !charge_loose_lumps(stack, &open)) break;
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

/* For each region, that it has a floor, so that a window goes through. Then for each slope and
 * cell, that it cuts material away. */
static kk_penalties cuts_of(kk_stack *stack) {
    kk_penalties cuts = {0};
    for (int region = KK_AROUND_PLAN + 1; region < stack->plan.region_count; region++) {
        int has_floor = KK_FALSE;
        for (int k = 1; k < stack->storeys; k++)
            has_floor = kk_either(&stack->gates, has_floor,
                                  kk_differ(&stack->gates, kk_stack_cell(stack, region, k),
                                            kk_stack_cell(stack, region, 0)));
        KK_PUSH(stack->pool, cuts, (kk_penalty){has_floor, stack->storeys});
    }
    for (int i = 0; i < stack->slopes.count; i++)
        KK_PUSH(stack->pool, cuts, (kk_penalty){stack->slopes.at[i].literal, 1});
    for (int i = stack->storeys; i < stack->plan.region_count * stack->storeys; i++)
        KK_PUSH(stack->pool, cuts, (kk_penalty){kk_not(stack->cells[i]), 1});
    return cuts;
}

static int holds(void *stack, kk_vec3 point) { return kk_stack_holds(stack, point); }

static bool choose(kk_stack *stack, kk_search_options *options, kk_terraces *found) {
    kk_sat *sat = stack->gates.sat;
    kk_penalties lines = penalties_of_lines(stack, &options->costs),
                 undercuts = undercuts_of(stack), habits = {0}, cuts = cuts_of(stack);
    for (int i = 0; i < options->expectations.count; i++) {
        const kk_expectation *it = &options->expectations.at[i];
        KK_PUSH(stack->pool, habits,
                (kk_penalty){kk_is_unmet(&stack->gates, it, holds, stack), it->cost});
    }
    options->effort.steps =
        (int64_t)kk_min((double)options->effort.steps, STEPS_PER_PENALTY * lines.count);
    if (!minimise(stack, &lines, options->bound, &options->effort) ||
        !minimise(stack, &undercuts, INFINITY, &options->effort) ||
        !minimise(stack, &habits, INFINITY, &options->effort))
        return false;
    for (int first = 0; first < cuts.count; first += BATCH) {
        kk_penalties batch = {cuts.at + first, (int)kk_min(BATCH, cuts.count - first), 0};
        if (!minimise(stack, &batch, INFINITY, &options->effort)) return false;
    }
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
