#include "scene/edit.h"

#include "base/map.h"
#include "scene/drag.h"
#include "scene/history.h"
#include "scene/roles.h"

/* Solves the target. The new constraint must be met, and must break none that was met. */
static kk_edit_verdict settle(kk_pool *pool, kk_scene *scene, int target, kk_int_list *involved) {
    kk_flow flow = kk_scene_flow(pool, scene, kk_scene_parts(scene, &target), KK_FLOW_SETTLE);
    int followers[3], point = flow.newly_troubled;
    for (int i = kk_scene_followers_in(scene, target, followers) - 1; i >= 0; i--) {
        if (scene->nodes.at[followers[i]].trouble) point = followers[i];
    }
    if (point < 0) return KK_EDIT_ACCEPTED;
    kk_scene_constraints_at(pool, scene, point, involved);
    return scene->nodes.at[point].trouble & KK_SOURCE_DEGENERATE ? KK_REFUSED_DEGENERATE
                                                                 : KK_REFUSED_CONFLICT;
}

/* If the first choice of followers cannot meet the constraints, another may. */
static kk_edit_verdict settle_shape(kk_pool *pool, kk_scene *scene, int shape,
                                    kk_int_list *involved) {
    kk_int_list own = kk_scene_parts(scene, &shape);
    int start = scene->history.records.count;
    kk_edit_verdict verdict = KK_REFUSED_CYCLE;
    for (int turn = 0; turn < own.count && verdict != KK_EDIT_ACCEPTED; turn++) {
        kk_scene_rewind(scene, start);
        if (!kk_scene_choose_roles(pool, scene, shape, turn)) break;
        verdict = settle(pool, scene, shape, involved);
    }
    for (int i = 0; verdict == KK_REFUSED_CYCLE && i < own.count; i++)
        kk_scene_leads_to_sources(pool, scene, own.at[i], shape, involved);
    return verdict;
}

kk_edit_ruling kk_scene_constrain(kk_pool *pool, kk_scene *scene, const kk_label *label,
                                  kk_scene_constraint constraint) {
    int target = constraint.target;
    kk_edit_ruling ruling = {.node = kk_scene_add_constraint(scene, label, constraint)};
    if (scene->nodes.at[target].kind != KK_NODE_POINT) {
        ruling.verdict = settle_shape(pool, scene, target, &ruling.involved);
    } else if (kk_scene_leads_to_sources(pool, scene, target, target, &ruling.involved)) {
        ruling.verdict = KK_REFUSED_CYCLE;
    } else {
        ruling.verdict = settle(pool, scene, target, &ruling.involved);
    }
    return ruling;
}

static void check_goal(const kk_scene *scene, int point, kk_vec3 goal) {
    const char *problem = kk_position_problem(goal);
    if (problem)
        kk_misuse(scene->pool->ctx, "cannot move %s: %s",
                  kk_label_quote(kk_scene_label(scene, point)).text, problem);
}

kk_flow kk_scene_move(kk_pool *pool, kk_scene *scene, int point, kk_vec3 to) {
    check_goal(scene, point, to);
    return kk_scene_drag(pool, scene, kk_scene_parts(scene, &point), &to);
}

kk_flow kk_scene_shift(kk_pool *pool, kk_scene *scene, int node, kk_vec3 offset) {
    kk_int_list pending = {0}, points = {0};
    KK_LIST(kk_vec3) goals = {0};
    kk_map seen = {0};
    KK_PUSH(pool, pending, node);
    for (int i = 0; i < pending.count; i++) {
        int id = pending.at[i];
        kk_work(pool->ctx, 20);
        if (!scene->nodes.at[id].alive || kk_map_get(&seen, id) >= 0) continue;
        kk_map_put(pool, &seen, id, 0);
        if (scene->nodes.at[id].kind == KK_NODE_POINT) {
            KK_PUSH(pool, goals, kk_add3(scene->nodes.at[id].at, offset));
            check_goal(scene, id, goals.at[points.count]);
            KK_PUSH(pool, points, id);
            continue;
        }
        kk_int_list parts = kk_scene_parts(scene, &id);
        for (int k = 0; k < parts.count; k++) KK_PUSH(pool, pending, parts.at[k]);
    }
    return kk_scene_drag(pool, scene, points, goals.at);
}

/* Ends the life of the node and of all that need it, and lists them. */
static kk_int_list condemn(kk_pool *pool, kk_scene *scene, int node) {
    kk_int_list doomed = {0};
    KK_PUSH(pool, doomed, node);
    kk_scene_toggle_life(scene, node);
    for (int i = 0; i < doomed.count; i++) {
        KK_EACH_LINK (scene, doomed.at[i], KK_LIST_USERS, link) {
            if (!kk_scene_linked(scene, link)->alive) continue;
            KK_PUSH(pool, doomed, scene->links.at[link].value);
            kk_scene_toggle_life(scene, scene->links.at[link].value);
            kk_work(pool->ctx, 20);
        }
    }
    return doomed;
}

kk_flow kk_scene_remove(kk_pool *pool, kk_scene *scene, int node) {
    kk_int_list doomed = condemn(pool, scene, node), targets = {0}, freed = {0};
    kk_map seen = {0};
    for (int i = 0; i < doomed.count; i++) {
        const kk_scene_item *dead = &scene->nodes.at[doomed.at[i]];
        kk_scene_disconnect(scene, dead->links);
        if (dead->kind != KK_NODE_CONSTRAINT || kk_map_get(&seen, dead->constraint.target) >= 0)
            continue;
        kk_map_put(pool, &seen, dead->constraint.target, 0);
        KK_PUSH(pool, targets, dead->constraint.target);
    }
    /* Fewer constraints cannot close a cycle, so new roles are always found. */
    for (int i = 0; i < targets.count; i++) {
        int target = targets.at[i];
        if (scene->nodes.at[target].kind != KK_NODE_POINT)
            kk_scene_choose_roles(pool, scene, target, 0);
        kk_int_list own = kk_scene_parts(scene, &target);
        for (int k = 0; k < own.count; k++) {
            if (scene->nodes.at[own.at[k]].alive) KK_PUSH(pool, freed, own.at[k]);
        }
    }
    return kk_scene_flow(pool, scene, freed, KK_FLOW_SETTLE);
}
