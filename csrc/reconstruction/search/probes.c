#include "search/probes.h"

/* The literal of the cell at a point; -1 where that is in doubt. */
static int filled_at(const kk_problem *p, kk_vec3 point) {
    kk_place place = {.point = point};
    for (int axis = 0; axis < 3; axis++)
        place.voxel[axis] = kk_space_interval(p->space, axis, point.at[axis]);
    kk_work(p->pool->ctx, 100);
    return kk_place_is_clear(p->space, &place) ? kk_cell_filled(p, kk_space_find(p->space, &place))
                                               : -1;
}

int kk_disappoints(kk_problem *p, const kk_expectation *expectation) {
    kk_int_list causes = {0};
    for (int wanted = 0; wanted < 2; wanted++) {
        const kk_points3 *points = wanted ? &expectation->material : &expectation->air;
        for (int i = 0; i < points->count; i++) {
            int filled = filled_at(p, points->at[i]);
            if (filled >= 0) KK_PUSH(p->pool, causes, filled ^ wanted);
        }
    }
    for (int i = 0; i + 1 < expectation->alike.count; i += 2) {
        int one = filled_at(p, expectation->alike.at[i]),
            other = filled_at(p, expectation->alike.at[i + 1]);
        if (one >= 0 && other >= 0) KK_PUSH(p->pool, causes, kk_differ(&p->gates, one, other));
    }
    int literal = kk_any(&p->gates, causes.at, causes.count);
    kk_free(p->pool, causes.at);
    return literal;
}

void kk_charge_hatching(kk_problem *p, const kk_view *view, double cost) {
    const kk_cut *cut = view->cut;
    for (int r = 0; r < cut->regions.count; r++) {
        const kk_path *samples = &cut->regions.at[r].samples;
        kk_expectation shown = {.cost = cost};
        kk_points3 *points = cut->shows[r] == KK_HATCHED ? &shown.material : &shown.air;
        for (int i = 0; i < samples->count; i++)
            if (kk_cut_speaks_of(cut, r, samples->at[i]))
                KK_PUSH(p->pool, *points,
                        kk_view_cut_point(view, samples->at[i], 4 * p->space->tolerance));
        int wrong = kk_disappoints(p, &shown);
        if (wrong != KK_FALSE) KK_PUSH(p->pool, p->penalties, (kk_penalty){wrong, cost});
    }
}

static void charge_end(kk_problem *p, int literal, double cost, kk_penalties *penalties) {
    if (literal != KK_FALSE) KK_PUSH(p->pool, *penalties, (kk_penalty){literal, cost});
}

/* A closed curve has no ends, so a whole circle is charged by itself. */
static void charge_curve(kk_problem *p, int first, int last, double cost, kk_penalties *penalties) {
    const kk_bone *bones = p->skeleton->bones.at;
    const kk_curve *curve = &p->skeleton->curves.at[bones[first].curve].curve;
    for (int i = first + 1; i <= last; i++)
        charge_end(p, kk_differ(&p->gates, p->edges[i - 1], p->edges[i]), cost / 2, penalties);
    if (kk_distance3(kk_curve_point(curve, bones[first].start),
                     kk_curve_point(curve, bones[last].end)) > 8 * p->space->tolerance) {
        charge_end(p, p->edges[first], cost / 2, penalties);
        charge_end(p, p->edges[last], cost / 2, penalties);
        return;
    }
    kk_int_list gaps = {0};
    for (int i = first; i <= last; i++) KK_PUSH(p->pool, gaps, kk_not(p->edges[i]));
    charge_end(p, kk_differ(&p->gates, p->edges[last], p->edges[first]), cost / 2, penalties);
    charge_end(p, kk_not(kk_any(&p->gates, gaps.at, gaps.count)), cost, penalties);
}

void kk_charge_edges(kk_problem *p, double cost, kk_penalties *penalties) {
    for (int first = 0, i = 1; i <= p->skeleton->bones.count; i++) {
        if (i < p->skeleton->bones.count && kk_edge_may_run_on(p, i)) continue;
        charge_curve(p, first, i - 1, cost, penalties);
        first = i;
    }
}
