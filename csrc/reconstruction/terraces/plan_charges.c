/* A view along the axis shows an edge of the plan wherever a wall or a rim stands over it. */
#include "terraces/charges.h"

#include "primitives/finding.h"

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

void kk_audit_plan(kk_audit *audit) {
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
