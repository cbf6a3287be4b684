/* Every write to a scene goes through a record here. That gives undo and redo, and takes back a
 * change that is refused, fails or is cancelled. */
#ifndef KIKU_SCENE_HISTORY_H
#define KIKU_SCENE_HISTORY_H

#include "base/map.h"
#include "scene/scene.h"

/* Opens a change. Unless it is committed, it is taken back when the current call ends. */
void kk_scene_begin(kk_scene *scene);
/* Cannot fail. */
void kk_scene_commit(kk_scene *scene);
/* Takes back the open change's records from number `count` on. Cannot fail. */
void kk_scene_rewind(kk_scene *scene, int count);
/* Ends a step that only placed points. Each keeps just its first record in the change; `touched`
 * starts empty, and holds those that have one. */
void kk_scene_end_step(kk_scene *scene, kk_pool *pool, kk_map *touched);

/* False if there is nothing to undo or redo. They cannot fail. */
bool kk_scene_undo(kk_scene *scene);
bool kk_scene_redo(kk_scene *scene);

/* The writes. Outside a change, as while a file is read, they leave no record. */
void kk_scene_place(kk_scene *scene, int point, kk_vec3 at, int trouble);
void kk_scene_toggle_life(kk_scene *scene, int node);
/* Puts links that were never in a list at the heads of theirs. */
void kk_scene_connect(kk_scene *scene, kk_scene_span links);
void kk_scene_disconnect(kk_scene *scene, kk_scene_span links);
void kk_scene_set_roles(kk_scene *scene, int shape, kk_roles roles);
void kk_scene_set_camera(kk_scene *scene, const kk_camera *camera);

/* The record of the point's first move in the present step, or NULL. */
static inline const kk_scene_record *kk_scene_first_move(const kk_scene *scene, int point) {
    const kk_scene_history *history = &scene->history;
    int index = scene->nodes.at[point].moved_at;
    if (history->open_at < 0 || index < history->step_at || index >= history->records.count)
        return NULL;
    const kk_scene_record *record = &history->records.at[index];
    return record->kind == KK_RECORD_PLACE && record->subject == point ? record : NULL;
}

/* Where the point was when the present step began. */
static inline kk_vec3 kk_scene_former(const kk_scene *scene, int point) {
    const kk_scene_record *record = kk_scene_first_move(scene, point);
    return record ? record->at : scene->nodes.at[point].at;
}

#endif
