/* Cells that are neighbours round some piece of an edge, and are both air or both material, are
 * joined by union and find. Set 0 is the air outside. */
#include "search/lumps.h"

#include "base/sets.h"

/* `borders`, if given, gets the pairs of neighbours that differ. */
static int *join_cells(const kk_problem *p, kk_int_list *borders) {
    int *sets = kk_sets_new(p->pool, p->variables.count + 1);
    for (int i = 0; i < p->neighbours.count; i += 2) {
        int one = p->neighbours.at[i], other = p->neighbours.at[i + 1];
        if (kk_sat_holds(p->gates.sat, one) == kk_sat_holds(p->gates.sat, other)) {
            kk_sets_join(sets, one / 2, other / 2);
        } else if (borders) {
            KK_PUSH(p->pool, *borders, one);
            KK_PUSH(p->pool, *borders, other);
        }
    }
    kk_work(p->pool->ctx, 5 * (int64_t)p->neighbours.count);
    return sets;
}

void kk_find_neighbours(kk_problem *p) {
    const kk_skeleton *skeleton = p->skeleton;
    kk_map seen = {0};
    for (int i = 0; i < skeleton->bones.count; i++) {
        const kk_bone *bone = &skeleton->bones.at[i];
        const int *cells = skeleton->cells.at + bone->first;
        int last = kk_cell_filled(p, cells[bone->count - 1]);
        for (int k = 0; k < bone->count; k++) {
            int here = kk_cell_filled(p, cells[k]);
            if (here != last && kk_map_get(&seen, kk_unordered_key(here, last)) < 0) {
                kk_map_put(p->pool, &seen, kk_unordered_key(here, last), 0);
                KK_PUSH(p->pool, p->neighbours, here);
                KK_PUSH(p->pool, p->neighbours, last);
            }
            last = here;
        }
    }
    kk_work(p->pool->ctx, 50 * (int64_t)skeleton->bones.count);
}

int kk_count_lumps(const kk_problem *p) {
    int *sets = join_cells(p, NULL), count = 0;
    for (int i = 1; i <= p->variables.count; i++) count += sets[i] == i;
    kk_free(p->pool, sets);
    return count;
}

/* The literal, or its negation, whichever is false in the model. */
static int changed(const kk_problem *p, int literal) {
    return literal ^ kk_sat_holds(p->gates.sat, literal);
}

void kk_name_stray_lumps(kk_problem *p, kk_int_list *literals) {
    kk_int_list borders = {0};
    int count = p->variables.count + 1, *sets = join_cells(p, &borders), largest = 0;
    kk_int_list *changes = KK_NEW(p->pool, kk_int_list, count);
    for (int i = 0; i < borders.count; i++) {
        kk_int_list *own = &changes[kk_sets_find(sets, borders.at[i] / 2)];
        KK_PUSH(p->pool, *own, changed(p, borders.at[i]));
        KK_PUSH(p->pool, *own, changed(p, borders.at[i ^ 1]));
    }
    for (int i = 1; i < count; i++)
        if (kk_sat_holds(p->gates.sat, 2 * i) &&
            (largest == 0 || changes[i].count > changes[largest].count))
            largest = i;
    for (int i = 1; i < count; i++)
        if (i != largest && changes[i].count > 0)
            KK_PUSH(p->pool, *literals, kk_not(kk_any(&p->gates, changes[i].at, changes[i].count)));
}
