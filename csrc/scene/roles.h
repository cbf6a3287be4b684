/* Which points of a target follow, chosen so that the graph of followers stays free of cycles. */
#ifndef KIKU_SCENE_ROLES_H
#define KIKU_SCENE_ROLES_H

#include "scene/scene.h"

/* Whether the point is, or leads to, a point of a source of the target's constraints. If so, and
 * `path` is not NULL, appends the constraints that lead there. */
bool kk_scene_leads_to_sources(kk_pool *pool, kk_scene *scene, int point, int target,
                               kk_int_list *path);

/* Gives a shape the roles that its constraints call for, preferring its present order turned on by
 * `turn` places. False, and it has no followers, if each of its points leads to a source. */
bool kk_scene_choose_roles(kk_pool *pool, kk_scene *scene, int shape, int turn);

/* Whether the shape's constraints let it hold none of its points. */
bool kk_scene_has_known_point(const kk_scene *scene, int shape);

#endif
