#include "solid/circuit.h"

static kk_vec2 end_point(const kk_strokes *strokes, int end) {
    return end % 2 ? strokes->at[end / 2].to : strokes->at[end / 2].from;
}

kk_station kk_leg_end(kk_leg leg, int end) {
    kk_station at =
        leg.profile->stations.at[end != leg.is_backward ? kk_profile_end(leg.profile) : 0];
    if (leg.is_backward) at.slope = kk_scale2(at.slope, -1);
    return at;
}

/* End 2i is the start of stroke i, and end 2i + 1 its end. Each must have the other as its nearest.
 */
static int *pair_ends(kk_pool *pool, const kk_strokes *strokes, double tolerance,
                      kk_circuits *all) {
    int count = 2 * strokes->count, *partner = kk_ints(pool, count, -1);
    kk_box *boxes = KK_NEW(pool, kk_box, count);
    for (int i = 0; i < count; i++)
        boxes[i] = kk_box_of_rect(kk_rect_around(end_point(strokes, i), 0));
    kk_box_tree tree = kk_box_tree_new(pool, boxes, count);
    kk_int_list near = {0};
    for (int i = 0; i < count; i++) {
        double least = INFINITY;
        kk_box_tree_search(pool, &tree, kk_box_grown(boxes[i], tolerance), &near);
        for (int k = 0; k < near.count; k++) {
            double gap = kk_distance3(boxes[i].low, boxes[near.at[k]].low);
            if (near.at[k] == i || gap >= least) continue;
            least = gap;
            partner[i] = near.at[k];
        }
    }
    for (int i = 0; i < count; i++) {
        if (partner[i] >= 0 && partner[partner[i]] == i) {
            all->gap = kk_max(all->gap, kk_distance3(boxes[i].low, boxes[partner[i]].low));
        } else if (!all->flaw) {
            all->flaw = partner[i] < 0 ? "is open" : "branches";
            all->flaw_at = end_point(strokes, i);
        }
    }
    return partner;
}

static kk_path polygon_of(kk_pool *pool, const kk_circuit *circuit) {
    kk_path path = {0};
    for (int i = 0; i < circuit->legs.count; i++) {
        kk_leg leg = circuit->legs.at[i];
        for (int k = 0, end = kk_profile_end(leg.profile); k < end; k++)
            KK_PUSH(pool, path, leg.profile->stations.at[leg.is_backward ? end - k : k].point);
    }
    if (path.count > 0) KK_PUSH(pool, path, path.at[0]);
    return path;
}

static bool straddles(const kk_vec2 *side, const kk_vec2 *other) {
    kk_vec2 along = kk_sub2(side[1], side[0]);
    return (kk_cross2(along, kk_sub2(other[0], side[0])) > 0) !=
           (kk_cross2(along, kk_sub2(other[1], side[0])) > 0);
}

static void check_crossings(kk_pool *pool, const kk_path *path, kk_circuits *all) {
    int count = path->count - 1;
    kk_box *boxes = KK_NEW(pool, kk_box, count);
    for (int i = 0; i < count; i++)
        boxes[i] = kk_box_of_rect(kk_rect_between(path->at[i], path->at[i + 1]));
    kk_box_tree tree = kk_box_tree_new(pool, boxes, count);
    kk_int_list near = {0};
    for (int i = 0; i < count && !all->flaw; i++) {
        kk_box_tree_search(pool, &tree, boxes[i], &near);
        for (int k = 0; k < near.count; k++) {
            int apart = near.at[k] - i;
            if (apart < 2 || apart == count - 1 ||
                !straddles(path->at + i, path->at + near.at[k]) ||
                !straddles(path->at + near.at[k], path->at + i))
                continue;
            all->flaw = "crosses itself";
            all->flaw_at = path->at[i];
        }
    }
}

static void turn_round(kk_circuit *circuit) {
    kk_leg *legs = circuit->legs.at;
    for (int i = 0, k = circuit->legs.count - 1; i <= k; i++, k--) {
        kk_leg first = legs[i];
        legs[i] = (kk_leg){legs[k].profile, !legs[k].is_backward};
        legs[k] = (kk_leg){first.profile, !first.is_backward};
    }
}

static void add_circuit(kk_pool *pool, kk_circuit circuit, kk_circuits *all) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_path path = polygon_of(scratch, &circuit);
    double area = 0;
    for (int i = 2; i < path.count; i++)
        area += kk_cross2(kk_sub2(path.at[i - 1], path.at[0]), kk_sub2(path.at[i], path.at[0]));
    if (area < 0) turn_round(&circuit);
    circuit.rect = kk_rect_of_points(path.at, path.count);
    if (circuit.legs.count != 1 || !kk_stroke_is_whole(&circuit.legs.at[0].profile->source))
        check_crossings(scratch, &path, all);
    KK_PUSH(pool, all->circuits, circuit);
    kk_pool_free(scratch);
}

kk_circuits kk_circuits_of(kk_pool *pool, const kk_strokes *strokes, double tolerance) {
    kk_circuits all = {0};
    kk_strokes open = {0};
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *stroke = &strokes->at[i];
        if (kk_distance2(stroke->from, stroke->to) > 0) {
            KK_PUSH(pool, open, *stroke);
        } else if (kk_stroke_length(stroke) > 0) {
            kk_circuit whole = {0};
            KK_PUSH(pool, whole.legs, (kk_leg){kk_profile_new(pool, stroke), false});
            add_circuit(pool, whole, &all);
        }
    }
    const int *partner = pair_ends(pool, &open, tolerance, &all);
    bool *taken = KK_NEW(pool, bool, open.count);
    int closed = strokes->count - open.count;
    kk_int_list entries = {0};
    for (int first = 0; first < open.count; first++) {
        int entry = 2 * first;
        for (entries.count = 0; entry >= 0 && !taken[entry / 2];) {
            taken[entry / 2] = true;
            KK_PUSH(pool, entries, entry);
            int next = partner[entry ^ 1];
            entry = next >= 0 && partner[next] == (entry ^ 1) ? next : -1;
        }
        if (entries.count == 0 || entry != 2 * first) continue;
        kk_circuit circuit = {0};
        for (int i = 0; i < entries.count; i++)
            KK_PUSH(pool, circuit.legs,
                    (kk_leg){kk_profile_new(pool, &open.at[entries.at[i] / 2]), entries.at[i] % 2});
        add_circuit(pool, circuit, &all);
        closed += entries.count;
    }
    all.closed_share = closed / kk_max(strokes->count, 1);
    return all;
}
