/* Space cut into cells. Planes square to the axes form a grid of voxels. Every other surface cuts
 * only the voxels that its patches reach. A cell is a voxel with a side of each surface in it. */
#ifndef KIKU_SOLID_SPACE_H
#define KIKU_SOLID_SPACE_H

#include "base/map.h"
#include "base/random.h"
#include "solid/surface.h"

enum { KK_OUTSIDE = 0 }; /* the cell beyond the grid */

typedef struct {
    kk_pool *pool;
    double tolerance; /* lengths below it are zero */
    double angle;     /* and so are angles below this */
    kk_box box;
    kk_real_list grid[3]; /* ascending */
    /* Each once, with the box of its voxels. The grid's planes come last, axis by axis, and
     * first_plane[3] is the count. */
    kk_patches surfaces;
    int first_plane[4];
    int voxel_count;
    int *first_cutter, *cutters; /* per voxel, the surfaces that cut or touch it */
    kk_map cut_cells;
    int cell_count; /* grows as cells are found; an uncut voxel v is cell v + 1 */
    /* Where there is no grid and no cells: the surfaces' boxes, and room for a search among them.
     */
    kk_box_tree tree;
    kk_int_list *found;
} kk_space;

/* A point, moved off the surfaces that pass through it by less than any length. */
typedef struct {
    kk_vec3 point;
    int voxel[3];
    int count;
    const int *through;
    uint32_t above;    /* bit i: on the positive side of through[i] */
    kk_vec3 direction; /* in which it was moved; only set for a material */
} kk_place;

/* `planes` gives grid coordinates; of those that nearly agree the first is kept. Patches square to
 * an axis, the planes on which curved ones turn back and the sides of `box` are added to them. */
kk_space *kk_space_new(kk_pool *pool, kk_box box, const kk_real_list planes[3],
                       const kk_patches *patches, double tolerance);

/* A space of surfaces alone, which costs no more than they do. Patches that lie on one surface and
 * touch become one; `numbers` gets the surface of each. */
kk_space *kk_space_without_grid(kk_pool *pool, kk_box box, const kk_patches *patches,
                                double tolerance, int *numbers);

/* The number of the interval that holds x, from -1 below the grid. */
int kk_space_interval(const kk_space *space, int axis, double x);
/* The surface number of the grid plane at x, or -1. */
int kk_space_plane(const kk_space *space, int axis, double x);
/* -1 beyond the grid. */
int kk_space_voxel(const kk_space *space, const int index[3]);

bool kk_place_above(const kk_space *space, const kk_place *place, int surface);
/* False if the point is too near a surface of its voxel to be sure of its side. */
bool kk_place_is_clear(const kk_space *space, const kk_place *place);
/* -1 for a cell that has not been added. */
int kk_space_find(const kk_space *space, const kk_place *place);
/* The same, but a cell that has not been added yields to one across the nearest surface. Where a
 * surface all but passes through a curve, the sliver on its other side may never have been seen. */
int kk_space_find_near(const kk_space *space, const kk_place *place);
int kk_space_add(kk_space *space, const kk_place *place);

/* A cut cell's key in cut_cells: that of its voxel, xor that of each cutter that it is above. */
static inline uint64_t kk_key_of_voxel(int voxel) { return kk_mix((uint64_t)voxel + 1); }
static inline uint64_t kk_key_of_side(int surface) { return kk_mix(~(uint64_t)surface); }

#endif
