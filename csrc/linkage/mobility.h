/* How many ways a linkage can really move. Counting joints is not enough: a third parallel crank
 * takes no freedom away, and a pose such as a flat parallelogram seems to have too much. */
#ifndef KIKU_LINKAGE_MOBILITY_H
#define KIKU_LINKAGE_MOBILITY_H

#include "linkage/model.h"

typedef struct {
    int mobility;
    int left;    /* of it, with every driver held */
    bool *moves; /* for each point: with no driver held */
    bool *loose; /* for each point: with every driver held */
    bool *bound; /* for each driver: its value follows from the linkage and the earlier drivers */
} kk_linkage_freedom;

/* Gruebler's count: coordinates less constraints. */
int kk_linkage_count(const kk_linkage *linkage);

kk_linkage_freedom kk_linkage_freedom_of(kk_pool *pool, const kk_linkage *linkage);

/* A pose near the assembled one and in no special position, with no lock of the drivers between
 * the two. NULL if this attempt, counted from 0, finds none. */
kk_vec2 *kk_linkage_pose_nearby(kk_pool *pool, const kk_linkage *linkage, int attempt);

#endif
