#include "search/probes.h"

/* The literal of the cell at a point; -1 where that is in doubt. */
static int filled_at(void *problem, kk_vec3 point) {
    const kk_problem *p = problem;
    kk_place place = {.point = point};
    for (int axis = 0; axis < 3; axis++)
        place.voxel[axis] = kk_space_interval(p->space, axis, point.at[axis]);
    kk_work(p->pool->ctx, 100);
    return kk_place_is_clear(p->space, &place) ? kk_cell_filled(p, kk_space_find(p->space, &place))
                                               : -1;
}

int kk_is_unmet(kk_gates *gates, const kk_expectation *expectation, kk_sounding *probe,
                void *data) {
    kk_int_list causes = {0};
    for (int wanted = 0; wanted < 2; wanted++) {
        const kk_points3 *points = wanted ? &expectation->material : &expectation->air;
        for (int i = 0; i < points->count; i++) {
            int filled = probe(data, points->at[i]);
            if (filled >= 0 || expectation->is_avoided)
                KK_PUSH(gates->pool, causes, filled < 0 ? KK_TRUE : filled ^ wanted);
        }
    }
    for (int differ = 0; differ < 2; differ++) {
        const kk_points3 *pairs = differ ? &expectation->unlike : &expectation->alike;
        for (int i = 0; i + 1 < pairs->count; i += 2) {
            int one = probe(data, pairs->at[i]), other = probe(data, pairs->at[i + 1]);
            if (one >= 0 && other >= 0)
                KK_PUSH(gates->pool, causes, kk_differ(gates, one, other) ^ differ);
        }
    }
    int literal = kk_any(gates, causes.at, causes.count);
    kk_free(gates->pool, causes.at);
    return literal ^ expectation->is_avoided;
}

int kk_disappoints(kk_problem *p, const kk_expectation *expectation) {
    return kk_is_unmet(&p->gates, expectation, filled_at, p);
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
