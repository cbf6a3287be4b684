#include "search/problem.h"

#include "search/comparison.h"
#include "search/probes.h"

typedef struct {
    int at[4 * KK_FAN_MOST];
    int count;
} few;

static void add(few *list, int literal) { list->at[list->count++] = literal; }
static int any_of(kk_gates *gates, const few *list) { return kk_any(gates, list->at, list->count); }

/* The blades of a fan, and the cells between them, as literals. */
typedef struct {
    const kk_fan *fan;
    int count;
    int filled[2 * KK_FAN_MOST], face[2 * KK_FAN_MOST];
} rosette;

static int filled_before(const rosette *r, int blade) {
    return r->filled[(blade + r->count - 1) % r->count];
}

/* Tangent sheets count as one. The boundary is smooth if it runs on along each such group: then the
 * cells on either side of the group are the same before and after the curve. */
static int is_sharp(kk_gates *gates, const rosette *r) {
    const kk_fan *fan = r->fan;
    few causes = {.count = 0};
    for (int first = 0, end = 0; first < fan->count; first = end) {
        while (end < fan->count && fan->angle[end] - fan->angle[first] < KK_GRAZING_ANGLE) end++;
        int crosses[2];
        for (int side = 0; side < 2; side++) {
            int from = first + side * fan->count, size = end - first;
            crosses[side] = kk_differ(gates, filled_before(r, from), r->filled[from + size - 1]);
            if (size > 1) /* a knife's edge */
                add(&causes,
                    kk_both(gates, kk_any(gates, r->face + from, size), kk_not(crosses[side])));
        }
        int left = kk_differ(gates, r->filled[end - 1], filled_before(r, first + fan->count));
        int right = kk_differ(gates, filled_before(r, first), r->filled[end - 1 + fan->count]);
        add(&causes, kk_both(gates, kk_either(gates, crosses[0], crosses[1]),
                             kk_either(gates, left, right)));
    }
    return any_of(gates, &causes);
}

static int changes_surface(kk_gates *gates, const rosette *r) {
    few causes = {.count = 0};
    for (int k = r->fan->count; k < r->count; k++)
        add(&causes, kk_differ(gates, r->face[k], r->face[r->fan->blade[k]]));
    return any_of(gates, &causes);
}

/* Programs draw the seam at which they split a round face, in a plane through its axis. */
static int is_seam(kk_problem *p, const rosette *r) {
    few causes = {.count = 0};
    for (int k = 0; k < r->fan->count; k++)
        if (kk_fan_on_guide(p->space, r->fan, k)) add(&causes, r->face[k]);
    return any_of(&p->gates, &causes);
}

/* Faces come in pairs around a curve, so three of four mean all. */
static int is_pinched(kk_gates *gates, const few *faces) {
    if (faces->count < 4) return KK_FALSE;
    if (faces->count > 4) return kk_at_least(gates, 3, faces->at, faces->count);
    int absent[] = {kk_not(faces->at[0]), kk_not(faces->at[1]), kk_not(faces->at[2])};
    return kk_not(kk_any(gates, absent, 3));
}

static bool has_tangents(const kk_fan *fan) {
    for (int i = 1; i < fan->count; i++)
        if (kk_fan_grazes(fan, i)) return true;
    return false;
}

/* Bit k of `removed` is set where a section cuts away the k-th sector. */
static kk_bone_state state_of(kk_problem *p, const kk_bone *bone, const kk_fan *fan,
                              uint64_t removed) {
    kk_gates *gates = &p->gates;
    rosette r = {.fan = fan, .count = bone->count};
    few faces = {.count = 0};
    for (int k = 0; k < r.count; k++)
        r.filled[k] =
            removed >> k & 1 ? KK_FALSE : kk_cell_filled(p, p->skeleton->cells.at[bone->first + k]);
    for (int k = 0; k < r.count; k++) {
        r.face[k] = kk_differ(gates, filled_before(&r, k), r.filled[k]);
        if (r.face[k] == KK_FALSE) continue;
        add(&faces, r.face[k]);
        if (!removed) KK_PUSH(p->pool, p->faces[fan->surface[fan->blade[k]]], r.face[k]);
    }
    kk_bone_state state = {.pinch = is_pinched(gates, &faces)};
    int sharp = is_sharp(gates, &r), seam = is_seam(p, &r);
    state.edge = has_tangents(fan) ? kk_either(gates, sharp, changes_surface(gates, &r)) : sharp;
    for (int view = 0; view < 3; view++) {
        few causes = {{sharp}, 1};
        bool is_end_on = fabs(fan->tangent.at[view]) > 1 - 1e-9;
        for (int k = 0; k < r.count && !is_end_on; k++) {
            bool is_round =
                p->space->surfaces.at[fan->surface[fan->blade[k]]].surface.kind != KK_PLANE;
            if (is_round && kk_fan_outline(p->space, fan, k) >> view & 1) add(&causes, r.face[k]);
        }
        state.required[view] = any_of(gates, &causes);
        state.allowed[view] =
            kk_any(gates, (const int[]){state.required[view], state.edge, seam}, 3);
    }
    return state;
}

kk_bone_state kk_cut_state(kk_problem *p, const kk_bone *bone, const kk_fan *fan,
                           const kk_bone_state *whole, const kk_view *view, double depth) {
    int plane = kk_space_plane(p->space, view->axis, depth) - p->space->first_plane[view->axis];
    uint64_t removed = 0;
    for (int k = 0; k < bone->count; k++)
        removed |= (uint64_t)((kk_fan_sector(p->space, fan, k).voxel[view->axis] >= plane) ==
                              (view->eye > 0))
                   << k;
    return removed ? state_of(p, bone, fan, removed) : *whole;
}

static void add_variables(kk_problem *p) {
    const kk_skeleton *skeleton = p->skeleton;
    p->filled = kk_ints(p->pool, p->space->cell_count, -1);
    p->filled[KK_OUTSIDE] = KK_FALSE;
    for (int i = 0; i < skeleton->bones.count; i++) {
        const kk_bone *bone = &skeleton->bones.at[i];
        for (int k = 0; k < bone->count; k++) {
            int *literal = &p->filled[skeleton->class_of[skeleton->cells.at[bone->first + k]]];
            if (*literal >= 0) continue;
            *literal = kk_sat_variable(p->gates.sat);
            kk_sat_prefer(p->gates.sat, *literal);
            KK_PUSH(p->pool, p->variables, *literal);
        }
    }
    kk_sat_clause(p->gates.sat, p->variables.at, p->variables.count);
}

bool kk_pose_problem(kk_problem *p, const kk_costs *costs, kk_allowance allowance) {
    const kk_skeleton *skeleton = p->skeleton;
    const kk_views *views = p->evidence->views;
    kk_comparison **comparisons = KK_NEW(p->pool, kk_comparison *, views->drawn.count);
    kk_int_list pinches = {0};
    add_variables(p);
    p->faces = KK_NEW(p->pool, kk_int_list, p->space->surfaces.count);
    p->edges = KK_NEW(p->pool, int, skeleton->bones.count);
    for (int v = 0; v < views->drawn.count; v++)
        comparisons[v] = kk_comparison_new(p, &views->drawn.at[v], costs);
    for (int i = 0; i < skeleton->bones.count; i++) {
        const kk_bone *bone = &skeleton->bones.at[i];

        kk_fan fan;
        if (i % 256 == 0 && kk_is_too_much(p->pool->ctx, allowance, 0)) return false;
        kk_work(p->pool->ctx, 1500);
        kk_progress(p->pool->ctx, "edges", (double)i / skeleton->bones.count);
        kk_bone_fan(p->space, skeleton, bone, &fan);
        kk_bone_state state = state_of(p, bone, &fan, 0);
        p->edges[i] = state.edge;
        for (int v = 0; v < views->drawn.count; v++)
            kk_compare_bone(comparisons[v], bone, &fan, &state);
        KK_PUSH(p->pool, pinches, state.pinch);
        if (i + 1 < skeleton->bones.count && bone[1].curve == bone->curve) continue;
        KK_PUSH(p->pool, p->penalties,
                (kk_penalty){kk_any(&p->gates, pinches.at, pinches.count), costs->pinch});
        pinches.count = 0;
    }
    for (int v = 0; v < views->drawn.count; v++) {
        kk_charge_faults(comparisons[v]);
        if (views->drawn.at[v].cut) kk_charge_hatching(p, &views->drawn.at[v], costs->hatching);
    }
    return true;
}
