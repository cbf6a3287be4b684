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
} kk_support;

kk_support kk_support_of(kk_pool *pool, const kk_space *space, const kk_evidence *evidence,
                         kk_caution caution);

/* May there be a face on the low side of this voxel along the axis? */
static inline bool kk_is_supported(const kk_support *support, int axis, const int voxel[3]) {
    int votes = 0;
    for (int i = 1; i < 3; i++) {
        int along = (axis + i) % 3, width = support->space->grid[along].count;
        if (voxel[along] < 0 || voxel[along] >= width - 1) return false;
        votes += support->votes[axis][along][voxel[axis] * width + voxel[along]];
    }
    return votes >= support->needed[axis];
}

#endif
