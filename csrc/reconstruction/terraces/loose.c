#include "terraces/loose.h"

#include "base/sets.h"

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

bool kk_charge_loose_lumps(kk_stack *stack, kk_penalties *penalties) {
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
        KK_PUSH(stack->pool, *penalties, (kk_penalty){kk_not(changed), KK_LOOSE});
        has_loose = true;
    }
    return has_loose;
}
