/* How far one step of a drag has carried a follower's loci. */
#ifndef KIKU_SCENE_STRIDE_H
#define KIKU_SCENE_STRIDE_H

#include "scene/demands.h"

/* For a point that was just solved with these demands. Up to 1, the step is short enough that the
 * nearest place is on the branch where the point was. It is 0 where there is only one branch. */
double kk_scene_stride(const kk_scene *scene, int point, const kk_demands *demands);

#endif
