#include "solid/blocks.h"

typedef struct {
    int surface;  /* in the space; -1 for a plane beyond it */
    bool flipped; /* the space has the plane with the opposite normal */
} wall;

typedef struct {
    const kk_space *space;
    const kk_block *blocks;
    int count;
    wall **walls;
} recipe;

static wall find_wall(const kk_space *space, const kk_surface *surface) {
    int axis = kk_surface_square_to(surface);
    if (axis >= 0)
        return (wall){kk_space_plane(space, axis, surface->origin.at[axis]),
                      surface->normal.at[axis] < 0};
    for (int i = 0; i < space->first_plane[0]; i++) {
        const kk_surface *known = &space->surfaces.at[i].surface;
        if (kk_surface_same(known, surface, space->tolerance))
            return (wall){i, kk_dot3(known->normal, surface->normal) < 0};
    }
    return (wall){-1, false};
}

static bool is_inside(const recipe *r, int block, const kk_place *place) {
    const kk_patches *walls = &r->blocks[block].walls;
    kk_box box = kk_box_grown(walls->at[0].box, 2 * r->space->tolerance);
    if (!kk_box_holds(&box, place->point)) return false;
    for (int i = 0; i < walls->count; i++) {
        wall w = r->walls[block][i];
        if (w.surface < 0 ? kk_surface_distance(&walls->at[i].surface, place->point) > 0
                          : kk_place_above(r->space, place, w.surface) != w.flipped)
            return false;
    }
    return true;
}

static kk_filling filling(const void *data, const kk_place *place) {
    const recipe *r = data;
    kk_work(r->space->pool->ctx, 5 * (int64_t)r->count);
    if (kk_space_voxel(r->space, place->voxel) < 0) return KK_AIR;
    for (int i = r->count - 1; i >= 0; i--)
        if (is_inside(r, i, place)) return r->blocks[i].hollow ? KK_AIR : KK_FILLED;
    return KK_AIR;
}

kk_solid *kk_solid_of_blocks(kk_pool *pool, const kk_block *blocks, int count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_patches patches = {0};
    kk_box box = kk_box_empty();
    for (int i = 0; i < count; i++)
        if (!blocks[i].hollow) box = kk_box_union(box, blocks[i].walls.at[0].box);
    double tolerance = 1e-7 * kk_distance3(box.low, box.high);
    if (!(tolerance > 0 && tolerance < INFINITY)) kk_fail(pool->ctx, "empty", "the solid is empty");
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < blocks[i].walls.count; k++) {
            kk_patch patch = blocks[i].walls.at[k];
            KK_PUSH(scratch, patches,
                    (kk_patch){patch.surface, kk_box_grown(patch.box, 4 * tolerance)});
        }
    }
    kk_real_list no_planes[3] = {{0}};
    kk_space *space = kk_space_new(scratch, box, no_planes, &patches, tolerance);
    recipe r = {space, blocks, count, KK_NEW(scratch, wall *, count)};
    kk_box *extents = KK_NEW(scratch, kk_box, space->surfaces.count);
    for (int i = 0; i < space->surfaces.count; i++) extents[i] = kk_box_empty();
    for (int i = 0; i < count; i++) {
        r.walls[i] = KK_NEW(scratch, wall, blocks[i].walls.count);
        for (int k = 0; k < blocks[i].walls.count; k++) {
            const kk_patch *patch = &blocks[i].walls.at[k];
            int number = (r.walls[i][k] = find_wall(space, &patch->surface)).surface;
            if (number >= 0) extents[number] = kk_box_union(extents[number], patch->box);
        }
    }
    kk_material material = {space, filling, &r, extents};
    kk_solid *solid = kk_solid_build(pool, &material, (const int[]){1, -1, 1});
    if (!solid && kk_wires_of(scratch, &material).count == 0)
        kk_fail(pool->ctx, "empty", "the solid is empty");
    if (!solid)
        kk_fail(pool->ctx, "degenerate",
                "the faces do not close: some surfaces nearly touch, or touch at a single point");
    kk_pool_free(scratch);
    return solid;
}
