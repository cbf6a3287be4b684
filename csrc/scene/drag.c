/* Continuation with step control. The whole drag is tried as one step. A step that is too long for
 * some follower is taken back and shortened, and the next is sized by the last one's stride. */
#include "scene/drag.h"

#include "scene/history.h"

enum {
    /* A drag through a singular place, or a million times a radius, would need endless steps. So
     * it may spend this effort in all, which takes up to a tenth of a second, */
    MOST_EFFORT = 200000,
    /* but may always take enough steps for a half turn. */
    LEAST_STEPS = 24
};
/* Steps aim this far under the longest that is safe, so that few are taken back. */
#define AIM 0.8
/* A short stride tells little of the path ahead. */
#define MOST_GROWTH 2.0

typedef struct {
    kk_int_list points;
    const kk_vec3 *goals;
    kk_vec3 *starts; /* NULL until a second step is needed */
} path;

static kk_flow step_to(kk_pool *pool, kk_scene *scene, const path *way, double part) {
    for (int i = 0; i < way->points.count; i++) {
        int point = way->points.at[i];
        kk_vec3 at = way->goals[i];
        if (way->starts && part < 1)
            at = kk_step3(way->starts[i], kk_sub3(at, way->starts[i]), part);
        kk_scene_place(scene, point, at, scene->nodes.at[point].trouble);
    }
    return kk_scene_flow(pool, scene, way->points, KK_FLOW_DRAG);
}

/* The last step's report, widened to all that the drag has touched. */
static kk_flow summarise(kk_pool *pool, const kk_scene *scene, kk_flow flow) {
    const kk_scene_history *history = &scene->history;
    flow.moved = 0;
    for (int i = history->open_at; i < history->records.count; i++) {
        const kk_scene_record *record = &history->records.at[i];
        const kk_scene_item *node = &scene->nodes.at[record->subject];
        flow.moved += !kk_same_place(record->at, node->at);
        if (node->trouble) KK_PUSH(pool, flow.troubled, record->subject);
    }
    if (flow.solved < flow.moved) flow.solved = flow.moved;
    return flow;
}

static kk_flow walk(kk_pool *pool, kk_scene *scene, const path *way, kk_flow whole) {
    kk_map touched = {0};
    double done = 0, length = AIM / whole.stride;
    double steps_left = kk_max(LEAST_STEPS, floor(MOST_EFFORT / whole.effort));
    kk_scene_rewind(scene, scene->history.step_at);
    for (kk_pool *scratch = kk_pool_new(pool);; kk_pool_clear(scratch)) {
        double shortest = (1 - done) / steps_left;
        double part = steps_left <= 1 ? 1 : kk_min(1, done + kk_max(length, shortest));
        kk_flow flow = step_to(part < 1 ? scratch : pool, scene, way, part);
        bool too_long = flow.stride > 1 && length > shortest && steps_left > 1;
        length = (part - done) / kk_max(flow.stride / AIM, 1 / MOST_GROWTH);
        if (too_long) {
            kk_scene_rewind(scene, scene->history.step_at);
            continue;
        }
        kk_scene_end_step(scene, pool, &touched);
        if (part == 1) return summarise(pool, scene, flow);
        done = part;
        steps_left--;
    }
}

kk_flow kk_scene_drag(kk_pool *pool, kk_scene *scene, kk_int_list points, const kk_vec3 *goals) {
    path way = {points, goals, NULL};
    kk_flow whole = step_to(pool, scene, &way, 1);
    if (whole.stride <= 1) return whole;
    way.starts = KK_NEW(pool, kk_vec3, points.count);
    for (int i = 0; i < points.count; i++) way.starts[i] = kk_scene_former(scene, points.at[i]);
    return walk(pool, scene, &way, whole);
}
