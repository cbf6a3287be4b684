/* The edits that make points follow. Each is made inside an open change (see history.h). */
#ifndef KIKU_SCENE_EDIT_H
#define KIKU_SCENE_EDIT_H

#include "scene/flow.h"

typedef enum {
    KK_EDIT_ACCEPTED,
    KK_REFUSED_CYCLE,
    KK_REFUSED_CONFLICT,
    KK_REFUSED_DEGENERATE
} kk_edit_verdict;

typedef struct {
    kk_edit_verdict verdict;
    int node;             /* of the new constraint */
    kk_int_list involved; /* in a refusal: constraints, in any order, perhaps repeated */
} kk_edit_ruling;

/* After a refusal the change must not be committed. */
kk_edit_ruling kk_scene_constrain(kk_pool *pool, kk_scene *scene, const kk_label *label,
                                  kk_scene_constraint constraint);

kk_flow kk_scene_move(kk_pool *pool, kk_scene *scene, int point, kk_vec3 to);
/* Drags every point of a point, shape or group by the offset. */
kk_flow kk_scene_shift(kk_pool *pool, kk_scene *scene, int node, kk_vec3 offset);
/* Removes the node, and the shapes and constraints that need it. */
kk_flow kk_scene_remove(kk_pool *pool, kk_scene *scene, int node);

#endif
