/* Disjoint rigid bodies that cover a bar-joint graph, which can then be read as a body-bar one. */
#ifndef KIKU_BRACKET_COVER_H
#define KIKU_BRACKET_COVER_H

#include "rigidity/skeleton.h"

/* For the plane: the bars of a maximum matching, and triangles where those leave vertices over.
 * Returns for each vertex one that names its body, or -1 where the search found none. */
int *kk_cover_with_bodies(kk_pool *pool, kk_bar_skeleton graph);

#endif
