/* Moving points along straight paths, so that their followers keep to their branches. */
#ifndef KIKU_SCENE_DRAG_H
#define KIKU_SCENE_DRAG_H

#include "scene/flow.h"

/* Takes each of the distinct points to its goal. It must be the first write of the open change. */
kk_flow kk_scene_drag(kk_pool *pool, kk_scene *scene, kk_int_list points, const kk_vec3 *goals);

#endif
