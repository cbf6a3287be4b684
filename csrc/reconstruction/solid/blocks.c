/* Boundary evaluation: the walls of all blocks meet in curves, and the last block to hold a place
 * decides whether it is material. Trees of boxes keep the cost in step with the number of walls. */
#include "solid/blocks.h"

#include "base/sort.h"
#include "solid/sweep.h"

/* The least tolerance, as a share of the diagonal. A tangent point is placed to its square root. */
static const double PRECISION = 1e-7;
/* The most that rounding may raise it to: beyond, it would swallow features that were meant. */
static const double ROUGHEST = 3e-5;
/* A coincidence rests on the coordinates of two points and a few sizes, each with its error. */
static const double ERRORS = 8;

typedef struct {
    kk_pool *pool;
    const kk_block *blocks;
    const kk_space *space;
    int *first_wall;   /* by block, among the patches */
    kk_sweep **sweeps; /* by block, or NULL */
    int *numbers;      /* by patch: its surface in the space */
    kk_box_tree tree;  /* of the blocks */
    kk_int_list *near;
} recipe;

void kk_block_sweep(kk_pool *pool, kk_block *block, kk_surface frame, kk_circuits loops,
                    kk_vec2 heights) {
    block->frame = frame;
    block->loops = loops;
    block->heights = heights;
    kk_profile all = {.rect = kk_rect_none()};
    for (int i = 0; i < loops.circuits.count; i++)
        all.rect = kk_rect_join(all.rect, loops.circuits.at[i].rect);
    frame.profile = &all;
    block->box = kk_surface_box(&frame, heights);
    for (int sign = -1; sign <= 1 && frame.kind == KK_EXTRUSION; sign += 2)
        KK_PUSH(pool, block->walls,
                kk_plane(kk_step3(frame.origin, frame.axis, sign < 0 ? heights.x : heights.y),
                         kk_scale3(frame.axis, sign)));
}

static bool is_inside(const recipe *r, int number, const kk_place *place) {
    const kk_block *block = &r->blocks[number];
    for (int i = 0; i < block->walls.count; i++) {
        const kk_surface *wall = &block->walls.at[i];
        int surface = r->numbers[r->first_wall[number] + i];
        bool is_flipped = wall->kind == KK_PLANE &&
                          kk_dot3(wall->normal, r->space->surfaces.at[surface].surface.normal) < 0;
        if (kk_place_above(r->space, place, surface) != is_flipped) return false;
    }
    return !r->sweeps[number] || kk_sweep_holds(r->sweeps[number], r->space, r->numbers, place);
}

static kk_filling filling(const void *data, const kk_place *place) {
    const recipe *r = data;
    kk_box_tree_search(r->pool, &r->tree, kk_box_around(place->point, 0), r->near);
    kk_sort_ints(r->near->at, r->near->count);
    kk_work(r->pool->ctx, 20 * (int64_t)r->near->count);
    bool is_toggled = false;
    for (int i = r->near->count - 1; i >= 0; i--) {
        if (!is_inside(r, r->near->at[i], place)) continue;
        kk_effect effect = r->blocks[r->near->at[i]].effect;
        if (effect != KK_TOGGLES) return (effect == KK_ADDS) != is_toggled ? KK_FILLED : KK_AIR;
        is_toggled = !is_toggled;
    }
    return is_toggled ? KK_FILLED : KK_AIR;
}

static kk_patch patch_of(const kk_surface *wall, kk_box box) {
    int axis = kk_surface_square_to(wall);
    if (axis >= 0) box.low.at[axis] = box.high.at[axis] = wall->origin.at[axis];
    return (kk_patch){*wall, box};
}

static kk_patches list_walls(recipe *r, int count, double tolerance) {
    kk_patches patches = {0};
    kk_box *boxes = KK_NEW(r->pool, kk_box, count);
    for (int i = 0; i < count; i++) {
        const kk_block *block = &r->blocks[i];
        boxes[i] = kk_box_grown(block->box, 2 * tolerance);
        r->first_wall[i] = patches.count;
        for (int k = 0; k < block->walls.count; k++)
            KK_PUSH(r->pool, patches, patch_of(&block->walls.at[k], block->box));
        if (block->loops.circuits.count > 0)
            r->sweeps[i] = kk_sweep_new(r->pool, &block->frame, &block->loops, block->heights,
                                        tolerance, &patches);
    }
    for (int i = 0; i < patches.count; i++)
        patches.at[i].box = kk_box_grown(patches.at[i].box, 4 * tolerance);
    r->tree = kk_box_tree_new(r->pool, boxes, count);
    return patches;
}

static kk_box box_of(const kk_block *blocks, int count) {
    kk_box box = kk_box_empty();
    for (int i = 0; i < count; i++)
        if (blocks[i].effect != KK_CUTS) box = kk_box_union(box, blocks[i].box);
    return box;
}

double kk_rounding_tolerance(const kk_block *blocks, int count, double length, double angle) {
    double size = kk_box_diagonal(box_of(blocks, count));
    return size < INFINITY ? kk_min(ERRORS * (length + angle * size / 2), ROUGHEST * size) : 0;
}

kk_solid *kk_solid_of_blocks(kk_pool *pool, const kk_block *blocks, int count, double tolerance) {
    kk_box box = box_of(blocks, count);
    for (int i = 0; i < count; i++) tolerance = kk_max(tolerance, 2 * blocks[i].loops.gap);
    double size = kk_box_diagonal(box);
    if (!(PRECISION * size > 0 && size < INFINITY)) return KK_NEW(pool, kk_solid, 1);
    tolerance = kk_max(tolerance, PRECISION * size);
    kk_pool *scratch = kk_scratch(pool->ctx);
    recipe r = {.pool = scratch,
                .blocks = blocks,
                .first_wall = KK_NEW(scratch, int, count),
                .sweeps = KK_NEW(scratch, kk_sweep *, count),
                .near = KK_NEW(scratch, kk_int_list, 1)};
    kk_patches patches = list_walls(&r, count, tolerance);
    r.numbers = KK_NEW(scratch, int, patches.count);
    r.space = kk_space_without_grid(scratch, box, &patches, tolerance, r.numbers);
    kk_box *extents = KK_NEW(scratch, kk_box, r.space->surfaces.count);
    for (int i = 0; i < r.space->surfaces.count; i++)
        extents[i] = kk_box_common(r.space->surfaces.at[i].box, kk_box_grown(box, 4 * tolerance));
    kk_solid *solid = kk_solid_build(pool, &(kk_material){r.space, filling, &r, extents},
                                     (const int[]){1, -1, 1});
    kk_pool_free(scratch);
    return solid;
}
