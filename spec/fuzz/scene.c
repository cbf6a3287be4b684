/* A scene that was read can be dragged and pruned, and comes back from its file at each stage. */
#include "scene/edit.h"
#include "scene/format.h"
#include "scene/history.h"
#include "target.h"

#include <string.h>

static bool same_text(kk_text a, kk_text b) { return strcmp(a.at, b.at) == 0; }

static void check_reloading(kk_pool *pool, const kk_scene *scene) {
    kk_text text = kk_scene_format(pool, scene);
    const kk_scene *again = kk_scene_parse(pool, text.at, text.length);
    fuzz_require(same_text(text, kk_scene_format(pool, again)), "the text comes back");
    for (int id = 0, twin = 0; id < scene->nodes.count; id++) {
        if (!scene->nodes.at[id].alive) continue;
        if (scene->nodes.at[id].kind == KK_NODE_CONSTRAINT)
            fuzz_require(kk_scene_trouble_of(scene, id) == kk_scene_trouble_of(again, twin),
                         "the state of each constraint comes back");
        twin++;
    }
}

/* Moves a point to where another is, which makes shapes degenerate, or removes another node. */
static void edit(kk_pool *pool, kk_scene *scene, int id) {
    const kk_scene_item *nodes = scene->nodes.at;
    if (!nodes[id].alive) return;
    kk_scene_begin(scene);
    if (nodes[id].kind == KK_NODE_POINT) {
        kk_scene_move(pool, scene, id,
                      nodes[0].kind == KK_NODE_POINT ? nodes[0].at : kk_v3(1, 2, 3));
    } else {
        kk_scene_remove(pool, scene, id);
    }
    kk_scene_commit(scene);
}

void fuzz_target(kk_pool *pool, const char *bytes, size_t length) {
    kk_scene *scene = kk_scene_parse(pool, bytes, length);
    fuzz_expect_success();
    kk_text original = kk_scene_format(pool, scene);
    check_reloading(pool, scene);
    for (size_t i = 1; i <= 3 && scene->nodes.count > 0; i++)
        edit(pool, scene, (int)(length / i % (size_t)scene->nodes.count));
    check_reloading(pool, scene);
    while (kk_scene_undo(scene)) continue;
    fuzz_require(same_text(original, kk_scene_format(pool, scene)), "undoing restores the scene");
}
