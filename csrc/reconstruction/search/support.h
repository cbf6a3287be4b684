/* Which faces of the grid the views allow. */
#ifndef KIKU_SEARCH_SUPPORT_H
#define KIKU_SEARCH_SUPPORT_H

#include "search/surfaces.h"

typedef struct {
    const kk_space *space;
    /* votes[a][b], by plane along a and interval along b: the weight of a line there in the third
     * view */
    unsigned char *votes[3][3];
    int needed[3]; /* by axis */
    bool
        *is_cut; /* by surface: a section lies in it, so the faces that it meets have edges there */
    bool *
        has_floor; /* NULL, or by axis and then by the voxel above, counted as in kk_floor_number */
} kk_support;

kk_support kk_support_of(kk_pool *pool, const kk_space *space, const kk_evidence *evidence,
                         kk_caution caution);

static inline size_t kk_floor_number(const kk_space *space, int axis, const int voxel[3]) {
    size_t number = (size_t)axis;
    for (int i = 0; i < 3; i++) number = number * (size_t)space->grid[i].count + (size_t)voxel[i];
    return number;
}

/* May there be a face on the low side of this voxel along the axis? */
static inline bool kk_is_supported(const kk_support *support, int axis, const int voxel[3]) {
    int votes = 0;
    for (int i = 1; i < 3; i++) {
        int along = (axis + i) % 3, width = support->space->grid[along].count;
        if (voxel[along] < 0 || voxel[along] >= width - 1) return false;
        votes += support->votes[axis][along][voxel[axis] * width + voxel[along]];
    }
    return votes >= support->needed[axis] ||
           (support->has_floor && support->has_floor[kk_floor_number(support->space, axis, voxel)]);
}

#endif
