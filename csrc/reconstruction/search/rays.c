/* A ray passes voxel by voxel, and is cut where it pierces their surfaces. Most of those run along
 * the line of sight, so the ray's distance from them is found once. */
#include "search/rays.h"

/* By surface. */
struct kk_flank {
    bool is_alongside; /* it runs along the rays */
    int ray;           /* that the distance is of */
    double distance;
};

kk_rays kk_rays_new(kk_pool *pool, const kk_space *space, int axis, int eye) {
    kk_rays rays = {pool, space, axis, eye,
                    .flanks = KK_NEW(pool, struct kk_flank, space->first_plane[0])};
    for (int i = 0; i < space->first_plane[0]; i++) {
        const kk_surface *s = &space->surfaces.at[i].surface;
        rays.flanks[i].is_alongside = s->kind == KK_PLANE
                                          ? s->normal.at[axis] == 0
                                          : kk_class_of(s)->is_drawn && kk_axis_of(s->axis) == axis;
    }
    return rays;
}

/* Where the ray passes from cell to cell within a voxel, ascending, with both its ends. */
static void cross_voxel(kk_rays *rays, kk_vec3 point, int voxel, const double ends[2]) {
    const kk_space *space = rays->space;
    rays->hits.count = 0;
    KK_PUSH(rays->pool, rays->hits, (kk_crossing){.t = ends[0]});
    for (int i = space->first_cutter[voxel]; i < space->first_cutter[voxel + 1]; i++) {
        if (rays->flanks[space->cutters[i]].is_alongside) continue;
        kk_span line = kk_span_along(point, rays->axis, ends[0], ends[1]);
        kk_surface_pierce(rays->pool, &space->surfaces.at[space->cutters[i]].surface, &line,
                          space->tolerance, &rays->hits);
    }
    if (rays->hits.count > 2) kk_crossings_sort(&rays->hits);
    KK_PUSH(rays->pool, rays->hits, (kk_crossing){.t = ends[1]});
}

static void add_stretch(kk_rays *rays, double entry, kk_vec3 point, int voxel) {
    const kk_space *space = rays->space;
    int first = space->first_cutter[voxel], end = space->first_cutter[voxel + 1];
    uint64_t key = kk_key_of_voxel(voxel);
    for (int i = first; i < end; i++) {
        struct kk_flank *flank = &rays->flanks[space->cutters[i]];
        if (!flank->is_alongside || flank->ray != rays->count) {
            const kk_surface *cutter = &space->surfaces.at[space->cutters[i]].surface;
            flank->distance = kk_surface_distance(cutter, point);
            kk_work(rays->pool->ctx, kk_surface_work(cutter));
        }
        flank->ray = rays->count;
        if (fabs(flank->distance) < space->tolerance / 2) return;
        if (flank->distance > 0) key ^= kk_key_of_side(space->cutters[i]);
    }
    int cell = first == end ? voxel + 1 : kk_map_get(&space->cut_cells, key);
    KK_PUSH(rays->pool, rays->stretches, (kk_stretch){entry, point.at[rays->axis], cell});
}

void kk_rays_cast(kk_rays *rays, kk_vec3 point) {
    const kk_real_list *grid = &rays->space->grid[rays->axis];
    const kk_crossings *hits = &rays->hits;
    int index[3], axis = rays->axis, eye = rays->eye;
    for (int i = 0; i < 3; i++) index[i] = kk_space_interval(rays->space, i, point.at[i]);
    rays->count++;
    rays->stretches.count = 0;
    for (index[axis] = eye > 0 ? grid->count - 2 : 0;; index[axis] -= eye) {
        int voxel = kk_space_voxel(rays->space, index);
        if (voxel < 0) break;
        cross_voxel(rays, point, voxel, &grid->at[index[axis]]);
        for (int k = 1; k < hits->count; k++) {
            int at = eye > 0 ? hits->count - k : k - 1;
            point.at[axis] = (hits->at[at].t + hits->at[at - eye].t) / 2;
            add_stretch(rays, hits->at[at].t, point, voxel);
        }
    }
    kk_work(rays->pool->ctx, 15 * (int64_t)(grid->count + rays->stretches.count));
}
