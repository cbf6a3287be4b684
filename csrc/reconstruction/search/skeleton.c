#include "search/skeleton.h"

#include "base/random.h"
#include "base/sets.h"
#include "search/support.h"
#include "solid/crossing.h"
#include "solid/generator.h"
#include "solid/meet.h"

typedef struct {
    kk_pool *pool, *scratch;
    kk_space *space;
    kk_support support;
    kk_allowance allowance;
    kk_int_list sets;
    kk_map seen;
    kk_crossings cuts;
    kk_skeleton made;
} builder;

static int cell_at(builder *b, const kk_place *place) {
    int cell = kk_space_add(b->space, place);
    while (b->sets.count < b->space->cell_count) KK_PUSH(b->pool, b->sets, b->sets.count);
    return cell;
}

/* A face that a surface crosses is also joined piece by piece, around the bones on it. */
static void join_whole_faces(builder *b, int axis) {
    const kk_real_list *grid = b->space->grid;
    int u = (axis + 1) % 3, v = (axis + 2) % 3;
    kk_place place = {0};
    int *at = place.voxel;
    for (at[u] = 0; at[u] < grid[u].count - 1; at[u]++) {
        place.point.at[u] = grid[u].at[at[u]] * 0.4563 + grid[u].at[at[u] + 1] * 0.5437;
        for (at[v] = 0; at[v] < grid[v].count - 1; at[v]++) {
            place.point.at[v] = grid[v].at[at[v]] * 0.4729 + grid[v].at[at[v] + 1] * 0.5271;
            for (at[axis] = 0; at[axis] < grid[axis].count; at[axis]++) {
                if (kk_is_supported(&b->support, axis, at)) continue;
                place.point.at[axis] = grid[axis].at[at[axis]];
                kk_place below = place;
                below.voxel[axis]--;
                if (!kk_place_is_clear(b->space, &place) || !kk_place_is_clear(b->space, &below))
                    continue;
                int one = cell_at(b, &place), other = cell_at(b, &below);
                kk_sets_join(b->sets.at, one, other);
            }
            kk_work(b->pool->ctx, 20 * (int64_t)grid[axis].count);
        }
    }
}

static void fan_at(const kk_space *space, const kk_curve *curve, double t, kk_fan *fan) {
    kk_fan_at(space, kk_curve_point(curve, t), kk_curve_tangent(curve, t), fan);
}

void kk_bone_fan(const kk_space *space, const kk_skeleton *skeleton, const kk_bone *bone,
                 kk_fan *fan) {
    fan_at(space, &skeleton->curves.at[bone->curve].curve, bone->sample, fan);
}

kk_span kk_bone_span(const kk_skeleton *skeleton, const kk_bone *bone) {
    return (kk_span){skeleton->curves.at[bone->curve].curve, bone->start, bone->end};
}

static void add_bone(builder *b, const kk_span *span) {
    kk_fan fan;
    double sample = span->start + KK_OFF_CENTRE * (span->end - span->start);
    fan_at(b->space, &span->curve, sample, &fan);
    if (fan.count < 2 && (fan.count < 1 || !kk_fan_on_guide(b->space, &fan, 0))) return;
    int count = 2 * fan.count, first = b->made.cells.count;
    for (int k = 0; k < count; k++) {
        kk_place place = kk_fan_sector(b->space, &fan, k);
        int cell = cell_at(b, &place);
        KK_PUSH(b->pool, b->made.cells, cell);
    }
    for (int k = 0; k < count; k++) {
        int surface = fan.surface[fan.blade[k]], axis = -1;
        while (axis < 2 && surface >= b->space->first_plane[axis + 1]) axis++;
        /* Between surfaces that graze, the tolerance may give a sector that is no real cell. */
        if (axis < 0 || kk_fan_grazes(&fan, k)) continue;
        kk_place place = kk_fan_sector(b->space, &fan, k);
        place.voxel[axis] = fan.voxel[axis];
        const int *cells = b->made.cells.at + first;
        if (!kk_is_supported(&b->support, axis, place.voxel))
            kk_sets_join(b->sets.at, cells[k], cells[(k + count - 1) % count]);
    }
    uint64_t sheets = fan.flipped;
    for (int i = 0; i < fan.count; i++) sheets = kk_mix(sheets + ((uint64_t)fan.surface[i] << 32));

    KK_PUSH(
        b->pool, b->made.bones,
        (kk_bone){b->made.curves.count - 1, first, count, span->start, span->end, sample, sheets});
    kk_check_limit(b->pool->ctx, KK_LIMIT_CELLS, 3.0 * b->made.bones.count, "cells");
}

/* Several pairs of surfaces may give the same piece. */
static bool is_new(builder *b, kk_vec3 from, kk_vec3 middle, kk_vec3 to) {
    double scale = 1 / (4 * b->space->tolerance);
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++) {
        key = kk_mix(key + (uint64_t)(int64_t)(scale * middle.at[axis] + 0.37));
        key = kk_mix(key + (uint64_t)(int64_t)(scale * fabs(to.at[axis] - from.at[axis]) + 0.37));
    }
    if (kk_map_get(&b->seen, key) >= 0) return false;
    kk_map_put(b->scratch, &b->seen, key, 0);
    return true;
}

static void cross_with(builder *b, const kk_span *span, int surface) {
    kk_span_cross(b->scratch, span, &b->space->surfaces.at[surface].surface, b->space->tolerance,
                  &b->cuts);
}

static void cut_span(builder *b, const kk_span *span, kk_box box, int one, int other) {
    const kk_space *space = b->space;
    b->cuts.count = 0;
    for (int axis = 0; axis < 3; axis++) {
        int first = kk_space_interval(space, axis, box.low.at[axis]) + 1;
        int last = kk_space_interval(space, axis, box.high.at[axis]);
        for (int i = space->first_plane[axis] + first; i <= space->first_plane[axis] + last; i++)
            if (i != one && i != other) cross_with(b, span, i);
    }
    for (int i = 0; i < space->first_plane[0]; i++)
        if (i != one && i != other && kk_boxes_meet(&box, &space->surfaces.at[i].box))
            cross_with(b, span, i);
    /* No bone turns so far that its projection doubles back. */
    double turn = span->curve.kind == KK_ROUND ? KK_PI / 2 : 12;
    for (int i = (int)(span->start / turn) + 1;
         span->curve.kind != KK_STRAIGHT && i * turn < span->end; i++)
        KK_PUSH(b->scratch, b->cuts, (kk_crossing){.t = i * turn});
    KK_PUSH(b->scratch, b->cuts, (kk_crossing){.t = span->end});
    kk_crossings_sort(&b->cuts);
    kk_work(b->pool->ctx, 10 * (int64_t)space->surfaces.count);
}

static void add_curve(builder *b, const kk_span *span, kk_box box, int one, int other) {
    kk_box reach = kk_box_grown(kk_span_box(span), 2 * b->space->tolerance);
    if (!kk_boxes_meet(&box, &reach)) return;
    cut_span(b, span, kk_box_common(box, reach), one, other);
    KK_PUSH(b->pool, b->made.curves, *span);
    kk_span piece = {span->curve, span->start, span->start};
    kk_vec3 from = kk_curve_point(&span->curve, span->start);
    for (int i = 0; i < b->cuts.count; i++) {
        piece.start = piece.end;
        piece.end = b->cuts.at[i].t;
        kk_vec3 to = kk_curve_point(&span->curve, piece.end);
        if (kk_distance3(from, to) > 6 * b->space->tolerance) {
            kk_vec3 middle = kk_curve_point(&span->curve, (piece.start + piece.end) / 2);
            if (kk_box_holds(&box, middle) && is_new(b, from, middle, to)) add_bone(b, &piece);
        }
        from = to;
    }
}

/* The outlines of an inclined torus lie on no other surface of the space. */
static void add_horizons(builder *b, int number) {
    const kk_patch *patch = &b->space->surfaces.at[number];
    kk_knives knives = kk_surface_knives(b->scratch, &patch->surface);
    kk_spans spans = {0};
    for (int i = 0; i < knives.count; i++)
        if (knives.at[i].kind == KK_HORIZON)
            kk_surfaces_meet(b->pool, &patch->surface, &knives.at[i], patch->box,
                             b->space->tolerance, &spans);
    for (int i = 0; i < spans.count; i++) add_curve(b, &spans.at[i], patch->box, number, number);
}

static void add_meetings(builder *b) {
    const kk_space *space = b->space;
    kk_spans spans = {0};
    for (int one = 0; one < space->first_plane[0] && !b->made.gave_up; one++) {
        b->made.gave_up = kk_is_too_much(b->pool->ctx, b->allowance, b->made.bones.count / 8);
        kk_progress(b->pool->ctx, "cells", (double)one / space->first_plane[0]);
        const kk_patch *patch = &space->surfaces.at[one];
        kk_box reach = kk_box_grown(patch->box, 2 * space->tolerance);
        add_horizons(b, one);
        for (int other = one + 1; other < space->surfaces.count; other++) {
            const kk_patch *partner = &space->surfaces.at[other];
            if (!kk_boxes_meet(&reach, &partner->box)) continue;
            kk_box box = kk_box_common(reach, kk_box_grown(partner->box, 2 * space->tolerance));
            spans.count = 0;
            kk_surfaces_meet(b->pool, &patch->surface, &partner->surface, box, space->tolerance,
                             &spans);
            for (int i = 0; i < spans.count; i++) add_curve(b, &spans.at[i], box, one, other);
        }
    }
}

/* May two faces meet on the low corner of this voxel, along the axis? */
static bool is_corner(const builder *b, int axis, const int voxel[3]) {
    for (int i = 1; i < 3; i++) {
        int across = (axis + i) % 3, before[] = {voxel[0], voxel[1], voxel[2]};
        before[3 - axis - across]--;
        if (!b->support.is_cut[b->space->first_plane[across] + voxel[across]] &&
            !kk_is_supported(&b->support, across, voxel) &&
            !kk_is_supported(&b->support, across, before))
            return false;
    }
    return true;
}

static void add_grid_line(builder *b, int axis, int voxel[3]) {
    const kk_space *space = b->space;
    int u = (axis + 1) % 3, v = (axis + 2) % 3, count = space->grid[axis].count - 1;
    kk_span span = {{.kind = KK_STRAIGHT, .major = kk_axis_vector(axis)}, 0, 0};
    span.curve.origin.at[u] = space->grid[u].at[voxel[u]];
    span.curve.origin.at[v] = space->grid[v].at[voxel[v]];
    for (voxel[axis] = 0; voxel[axis] < count; voxel[axis]++) {
        int first = voxel[axis];
        while (voxel[axis] < count && is_corner(b, axis, voxel)) voxel[axis]++;
        if (voxel[axis] == first) continue;
        span.start = space->grid[axis].at[first];
        span.end = space->grid[axis].at[voxel[axis]];
        add_curve(b, &span, kk_box_grown(space->box, 2 * space->tolerance),
                  space->first_plane[u] + voxel[u], space->first_plane[v] + voxel[v]);
    }
    kk_work(b->pool->ctx, 20 * (int64_t)count);
}

static int class_at(const kk_skeleton *skeleton, const kk_bone *bone, int sector) {
    return skeleton->class_of[skeleton->cells.at[bone->first + sector]];
}

/* True if nothing but a plane that bears no face parts the two. */
static bool continues(const kk_skeleton *skeleton, const kk_bone *last, const kk_bone *next) {
    if (last->curve != next->curve || last->sheets != next->sheets ||
        next->start - last->end > 1e-12 * fabs(last->end))
        return false;
    kk_curve_kind kind = skeleton->curves.at[next->curve].curve.kind;
    if (kind >= KK_SPLINE || (kind == KK_ROUND && floor(last->sample / (KK_PI / 2)) !=
                                                      floor(next->sample / (KK_PI / 2))))
        return false;
    for (int k = 0; k < next->count; k++)
        if (class_at(skeleton, last, k) != class_at(skeleton, next, k)) return false;
    return true;
}

static bool starts_at_cut(const builder *b, const kk_bone *bone) {
    const kk_curve *curve = &b->made.curves.at[bone->curve].curve;
    kk_vec3 start = kk_curve_point(curve, bone->start),
            within = kk_curve_point(curve, bone->sample);
    for (int axis = 0; axis < 3; axis++) {
        int plane = kk_space_plane(b->space, axis, start.at[axis]);
        if (plane >= 0 && b->support.is_cut[plane] &&
            plane != kk_space_plane(b->space, axis, within.at[axis]))
            return true;
    }
    return false;
}

static void thin_out(builder *b) {
    kk_skeleton *skeleton = &b->made;
    kk_bone *bones = skeleton->bones.at;
    int kept = 0;
    for (int i = 0; i < skeleton->bones.count; i++) {
        int k = 1;
        while (k < bones[i].count &&
               class_at(skeleton, &bones[i], k) == class_at(skeleton, &bones[i], 0))
            k++;
        if (k == bones[i].count) continue;
        if (kept > 0 && continues(skeleton, &bones[kept - 1], &bones[i]) &&
            !starts_at_cut(b, &bones[i])) {
            bones[kept - 1].end = bones[i].end;
        } else {
            bones[kept++] = bones[i];
        }
    }
    skeleton->bones.count = kept;
}

kk_skeleton kk_skeleton_of(kk_pool *pool, kk_space *space, const kk_evidence *evidence,
                           kk_caution caution, kk_allowance allowance) {
    builder b = {
        .allowance = allowance, .pool = pool, .scratch = kk_scratch(pool->ctx), .space = space};
    b.sets =
        (kk_int_list){kk_sets_new(pool, space->cell_count), space->cell_count, space->cell_count};
    b.support = kk_support_of(b.scratch, space, evidence, caution);
    for (int axis = 0; axis < 3; axis++) {
        int u = (axis + 1) % 3, v = (axis + 2) % 3, voxel[3];
        join_whole_faces(&b, axis);
        for (voxel[u] = 0; voxel[u] < space->grid[u].count && !b.made.gave_up; voxel[u]++) {
            for (voxel[v] = 0; voxel[v] < space->grid[v].count; voxel[v]++)
                add_grid_line(&b, axis, voxel);
            b.made.gave_up = kk_is_too_much(pool->ctx, allowance, b.made.bones.count / 8);
        }
    }
    add_meetings(&b);
    for (int i = 0; i < b.sets.count; i++) b.sets.at[i] = kk_sets_find(b.sets.at, i);
    b.made.class_of = b.sets.at;
    thin_out(&b);
    b.made.gave_up |= kk_is_too_much(pool->ctx, allowance, b.made.bones.count);
    kk_pool_free(b.scratch);
    return b.made;
}
