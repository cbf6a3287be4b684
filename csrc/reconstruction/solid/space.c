#include "solid/space.h"

#include "base/invariant.h"
#include "base/random.h"
#include "base/sets.h"
#include "base/sort.h"
#include "solid/crossing.h"
#include "solid/generator.h"

#include <string.h>

int kk_space_interval(const kk_space *space, int axis, double x) {
    return kk_first_at_least(space->grid[axis].at, space->grid[axis].count, x) - 1;
}

int kk_space_plane(const kk_space *space, int axis, double x) {
    int i = kk_space_interval(space, axis, x + space->tolerance);
    return i >= 0 && space->grid[axis].at[i] >= x - space->tolerance ? space->first_plane[axis] + i
                                                                     : -1;
}

int kk_space_voxel(const kk_space *space, const int index[3]) {
    int voxel = 0;
    for (int axis = 0; axis < 3; axis++) {
        int count = space->grid[axis].count - 1;
        if (index[axis] < 0 || index[axis] >= count) return -1;
        voxel = voxel * count + index[axis];
    }
    return voxel;
}

static void add_plane(kk_space *space, int axis, double x) {
    kk_real_list *grid = &space->grid[axis];
    if (x < space->box.low.at[axis] - space->tolerance ||
        x > space->box.high.at[axis] + space->tolerance)
        return;
    KK_RESERVE(space->pool, *grid, 1);
    if (kk_space_plane(space, axis, x) >= 0) return;
    int i = kk_space_interval(space, axis, x) + 1;
    KK_PUSH(space->pool, *grid, x);
    memmove(grid->at + i + 1, grid->at + i, (size_t)(grid->count - 1 - i) * sizeof x);
    grid->at[i] = x;
    kk_work(space->pool->ctx, grid->count);
}

/* Its knives, and its crests, which are edge-on in the two views across a turned surface. */
static void add_planes_of(kk_space *space, const kk_surface *surface) {
    kk_knives knives = kk_surface_knives(space->pool, surface);
    KK_PUSH(space->pool, knives, *surface);
    for (int i = 0; i < knives.count; i++) {
        int axis = kk_surface_square_to(&knives.at[i]);
        if (axis >= 0) add_plane(space, axis, knives.at[i].origin.at[axis]);
    }
    kk_free(space->pool, knives.at);
    int axis = kk_axis_of(surface->axis);
    for (int sign = -1; sign <= 1 && surface->kind == KK_TORUS && axis >= 0; sign += 2)
        add_plane(space, axis, surface->origin.at[axis] + sign * surface->radius);
}

static void make_grid(kk_space *space, const kk_real_list planes[3], const kk_patches *patches) {
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < planes[axis].count; i++) add_plane(space, axis, planes[axis].at[i]);
    for (int i = 0; i < patches->count; i++) add_planes_of(space, &patches->at[i].surface);
    double voxels = 1;
    for (int axis = 0; axis < 3; axis++) {
        add_plane(space, axis, space->box.low.at[axis]);
        add_plane(space, axis, space->box.high.at[axis]);
        voxels *= space->grid[axis].count - 1;
    }
    kk_check_limit(space->pool->ctx, KK_LIMIT_CELLS, voxels, "cells");
    space->voxel_count = (int)voxels;
    space->cell_count = space->voxel_count + 1;
}

/* The least and greatest distance from x to the interval. */
static kk_vec2 distances_to(double x, double low, double high) {
    return kk_v2(fabs(kk_clamp(x, low, high) - x), kk_max(x - low, high - x));
}

/* Bounds on the surface's signed distance over the box. */
static kk_vec2 distance_range(const kk_surface *s, kk_box box) {
    kk_vec3 low = kk_sub3(box.low, s->origin), high = kk_sub3(box.high, s->origin);
    if (s->kind == KK_PLANE) {
        double middle = kk_dot3(s->normal, kk_lerp3(low, high, 0.5)), half = 0;
        for (int i = 0; i < 3; i++) half += fabs(s->normal.at[i]) * (high.at[i] - low.at[i]) / 2;
        return kk_v2(middle - half, middle + half);
    }
    int axis = kk_axis_of(s->axis), u = (axis + 1) % 3, v = (axis + 2) % 3;
    if (axis < 0 || s->profile) {
        double middle = kk_surface_distance(s, kk_box_centre(box));
        return kk_v2(middle - kk_box_diagonal(box) / 2, middle + kk_box_diagonal(box) / 2);
    }
    kk_vec2 du = distances_to(0, low.at[u], high.at[u]),
            dv = distances_to(0, low.at[v], high.at[v]);
    double inner = kk_length2(kk_v2(du.x, dv.x)), outer = kk_length2(kk_v2(du.y, dv.y));
    double bottom = low.at[axis], top = high.at[axis];
    if (s->kind == KK_CYLINDER) return kk_v2(inner - s->radius, outer - s->radius);
    if (s->kind == KK_CONE)
        return kk_scale2(kk_v2(inner - kk_max(s->slope * bottom, s->slope * top),
                               outer - kk_min(s->slope * bottom, s->slope * top)),
                         1 / sqrt(1 + s->slope * s->slope));
    kk_vec2 across = distances_to(s->ring, inner, outer), along = distances_to(0, bottom, top);
    return kk_v2(kk_length2(kk_v2(across.x, along.x)) - s->radius,
                 kk_length2(kk_v2(across.y, along.y)) - s->radius);
}

static kk_box voxel_box(const kk_space *space, const int index[3]) {
    kk_box box;
    for (int axis = 0; axis < 3; axis++) {
        box.low.at[axis] = space->grid[axis].at[index[axis]];
        box.high.at[axis] = space->grid[axis].at[index[axis] + 1];
    }
    return box;
}

static int surface_number(kk_space *space, const kk_surface *surface) {
    kk_work(space->pool->ctx, space->surfaces.count);
    for (int i = 0; i < space->surfaces.count; i++)
        if (kk_surface_same(&space->surfaces.at[i].surface, surface, space->tolerance)) return i;
    KK_PUSH(space->pool, space->surfaces, (kk_patch){*surface, kk_box_empty()});
    return space->surfaces.count - 1;
}

typedef KK_LIST(kk_keyed) listings; /* (voxel, surface) */

/* A round surface that bulges through a side of its box, however little, would be left open. But
 * past the end of a profile there are no edges, so it must not part any cells there. */
static kk_box reach_of(const kk_patch *patch, double tolerance) {
    const kk_surface *s = &patch->surface;
    if (!s->profile || s->profile->is_closed)
        return kk_box_grown(patch->box, s->kind == KK_PLANE ? -tolerance : tolerance);
    kk_box own = kk_surface_box(s, kk_surface_heights(s, patch->box));
    return kk_box_grown(kk_box_common(patch->box, own), -tolerance);
}

static void list_patch(kk_space *space, kk_pool *pool, const kk_patch *patch, listings *listed) {
    int number = surface_number(space, &patch->surface), first[3], last[3], at[3];
    kk_patch *entry = &space->surfaces.at[number];
    kk_box reach = reach_of(patch, space->tolerance);
    for (int axis = 0; axis < 3; axis++) {
        int most = space->grid[axis].count - 2;
        first[axis] = kk_space_interval(space, axis, reach.low.at[axis]);
        last[axis] = kk_space_interval(space, axis, reach.high.at[axis]);
        if (first[axis] < 0) first[axis] = 0;
        if (last[axis] > most) last[axis] = most;
    }
    for (at[0] = first[0]; at[0] <= last[0]; at[0]++) {
        for (at[1] = first[1]; at[1] <= last[1]; at[1]++) {
            for (at[2] = first[2]; at[2] <= last[2]; at[2]++) {
                kk_box box = voxel_box(space, at);
                kk_vec2 range = distance_range(&entry->surface, box);
                kk_work(pool->ctx, 20);
                /* One that only comes near is listed too, for a fan may take it to pass through. */
                if (kk_min(-range.x, range.y) < -2 * space->tolerance) continue;
                KK_PUSH(pool, *listed, (kk_keyed){kk_space_voxel(space, at), number});
                entry->box = kk_box_union(entry->box, box);
            }
        }
    }
    kk_check_limit(pool->ctx, KK_LIMIT_CELLS, listed->count, "cells");
}

static void list_cutters(kk_space *space, const kk_patches *patches) {
    kk_pool *pool = kk_scratch(space->pool->ctx);
    listings listed = {0};
    for (int i = 0; i < patches->count; i++)
        if (kk_surface_square_to(&patches->at[i].surface) < 0)
            list_patch(space, pool, &patches->at[i], &listed);
    kk_sort_keyed(listed.at, listed.count);
    space->first_cutter = KK_NEW(space->pool, int, space->voxel_count + 1);
    space->cutters = KK_NEW(space->pool, int, listed.count);
    for (int i = 0, count = 0; i < listed.count; i++) {
        kk_keyed entry = listed.at[i];
        if (i > 0 && entry.key == listed.at[i - 1].key && entry.item == listed.at[i - 1].item)
            continue;
        space->cutters[count++] = entry.item;
        space->first_cutter[(int)entry.key + 1]++;
    }
    for (int v = 0; v < space->voxel_count; v++)
        space->first_cutter[v + 1] += space->first_cutter[v];
    kk_pool_free(pool);
}

static kk_space *empty_space(kk_pool *pool, kk_box box, double tolerance) {
    kk_space *space = KK_NEW(pool, kk_space, 1);
    /* A tangent of length 1/30 of the part is placed to within the tolerance. */
    double angle = kk_min(30 * tolerance / kk_distance3(box.low, box.high), 5e-3);
    *space = (kk_space){.pool = pool, .tolerance = tolerance, .angle = angle, .box = box};
    return space;
}

kk_space *kk_space_without_grid(kk_pool *pool, kk_box box, const kk_patches *patches,
                                double tolerance, int *numbers) {
    kk_space *space = empty_space(pool, box, tolerance);
    kk_int_list *found = space->found = KK_NEW(pool, kk_int_list, 1);
    kk_box_tree tree = kk_patches_tree(pool, patches);
    int *sets = kk_sets_new(pool, patches->count);
    for (int i = 0; i < patches->count; i++) {
        kk_box_tree_search(pool, &tree, patches->at[i].box, found);
        for (int k = 0; k < found->count; k++)
            if (found->at[k] < i && kk_surface_same(&patches->at[found->at[k]].surface,
                                                    &patches->at[i].surface, tolerance))
                kk_sets_join(sets, found->at[k], i);
        kk_work(pool->ctx, 10 * (int64_t)found->count);
    }
    space->surfaces.at = KK_NEW(pool, kk_patch, space->surfaces.capacity = patches->count);
    for (int i = 0; i < patches->count; i++) {
        int root = kk_sets_find(sets, i);
        numbers[i] = root == i ? space->surfaces.count : numbers[root];
        if (root == i) space->surfaces.at[space->surfaces.count++] = patches->at[i];
        kk_patch *entry = &space->surfaces.at[numbers[i]];
        entry->box = kk_box_union(entry->box, patches->at[i].box);
    }
    space->tree = kk_patches_tree(pool, &space->surfaces);
    return space;
}

kk_space *kk_space_new(kk_pool *pool, kk_box box, const kk_real_list planes[3],
                       const kk_patches *patches, double tolerance) {
    kk_space *space = empty_space(pool, box, tolerance);
    make_grid(space, planes, patches);
    list_cutters(space, patches);
    for (int axis = 0; axis < 3; axis++) {
        space->first_plane[axis] = space->surfaces.count;
        for (int i = 0; i < space->grid[axis].count; i++) {
            KK_INVARIANT(i == 0 || space->grid[axis].at[i - 1] < space->grid[axis].at[i]);
            kk_box sheet = box;
            sheet.low.at[axis] = sheet.high.at[axis] = space->grid[axis].at[i];
            KK_PUSH(pool, space->surfaces,
                    (kk_patch){kk_plane(sheet.low, kk_axis_vector(axis)), sheet});
        }
    }
    space->first_plane[3] = space->surfaces.count;
    return space;
}

bool kk_place_above(const kk_space *space, const kk_place *place, int surface) {
    for (int i = 0; i < place->count; i++)
        if (place->through[i] == surface) return place->above >> i & 1;
    kk_work(space->pool->ctx, kk_surface_work(&space->surfaces.at[surface].surface));
    return kk_surface_distance(&space->surfaces.at[surface].surface, place->point) > 0;
}

/* The cell of an uncut voxel; or -1, with the key of the cell. */
static int locate(const kk_space *space, const kk_place *place, uint64_t *key) {
    int voxel = kk_space_voxel(space, place->voxel);
    if (voxel < 0 || space->first_cutter[voxel] == space->first_cutter[voxel + 1]) return voxel + 1;
    *key = kk_key_of_voxel(voxel);
    for (int i = space->first_cutter[voxel]; i < space->first_cutter[voxel + 1]; i++)
        if (kk_place_above(space, place, space->cutters[i]))
            *key ^= kk_key_of_side(space->cutters[i]);
    return -1;
}

int kk_space_find(const kk_space *space, const kk_place *place) {
    uint64_t key = 0;
    int cell = locate(space, place, &key);
    return cell >= 0 ? cell : kk_map_get(&space->cut_cells, key);
}

int kk_space_find_near(const kk_space *space, const kk_place *place) {
    uint64_t key = 0;
    int cell = locate(space, place, &key), voxel = kk_space_voxel(space, place->voxel);
    if (cell < 0) cell = kk_map_get(&space->cut_cells, key);
    if (cell >= 0) return cell;
    double least = INFINITY;
    for (int i = space->first_cutter[voxel]; i < space->first_cutter[voxel + 1]; i++) {
        int cutter = space->cutters[i], k = 0;
        while (k < place->count && place->through[k] != cutter) k++;
        double distance =
            fabs(kk_surface_distance(&space->surfaces.at[cutter].surface, place->point));
        int across = kk_map_get(&space->cut_cells, key ^ kk_key_of_side(cutter));
        if (k < place->count || across < 0 || distance >= least) continue;
        least = distance;
        cell = across;
    }
    return cell;
}

int kk_space_add(kk_space *space, const kk_place *place) {
    uint64_t key = 0;
    int cell = locate(space, place, &key);
    if (cell < 0) cell = kk_map_get(&space->cut_cells, key);
    if (cell >= 0) return cell;
    kk_check_limit(space->pool->ctx, KK_LIMIT_CELLS, space->cell_count, "cells");
    kk_map_put(space->pool, &space->cut_cells, key, space->cell_count);
    return space->cell_count++;
}

bool kk_place_is_clear(const kk_space *space, const kk_place *place) {
    int voxel = kk_space_voxel(space, place->voxel);
    if (voxel < 0) return true;
    for (int i = space->first_cutter[voxel]; i < space->first_cutter[voxel + 1]; i++) {
        const kk_surface *surface = &space->surfaces.at[space->cutters[i]].surface;
        if (fabs(kk_surface_distance(surface, place->point)) < space->tolerance / 2) return false;
    }
    return true;
}
