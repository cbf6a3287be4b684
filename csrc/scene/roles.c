#include "scene/roles.h"

#include "scene/flow.h"

static kk_int_list source_points(kk_pool *pool, const kk_scene *scene, int target) {
    kk_int_list all = {0};
    KK_EACH_LINK (scene, target, KK_LIST_DRIVERS, link) {
        const kk_scene_item *driver = kk_scene_linked(scene, link);
        if (driver->kind != KK_NODE_CONSTRAINT) continue;
        int source = driver->constraint.source;
        kk_int_list points = kk_scene_parts(scene, &source);
        for (int i = 0; i < points.count; i++) KK_PUSH(pool, all, points.at[i]);
        kk_work(pool->ctx, 10);
    }
    return all;
}

/* A goal that the point is or leads to, or -1. There is no need to walk if no goal follows
 * anything, which keeps it cheap to build a chain from its far end. */
static int reached_goal(kk_scene *scene, int point, kk_int_list goals) {
    bool driven = false;
    for (int i = 0; i < goals.count; i++) {
        if (goals.at[i] == point) return point;
        driven = driven || scene->nodes.at[goals.at[i]].heads[KK_LIST_DRIVERS] >= 0;
    }
    if (!driven) return -1;
    uint32_t visit = kk_scene_reach(scene, point);
    for (int i = 0; i < goals.count; i++) {
        if (scene->nodes.at[goals.at[i]].visit == visit) return goals.at[i];
    }
    return -1;
}

bool kk_scene_leads_to_sources(kk_pool *pool, kk_scene *scene, int point, int target,
                               kk_int_list *path) {
    int goal = reached_goal(scene, point, source_points(pool, scene, target));
    for (int at = goal; path && at >= 0 && at != point;) {
        const kk_scene_link *link = &scene->links.at[scene->nodes.at[at].waiting];
        kk_scene_constraints_of(pool, scene, link->cause, path);
        at = link->owner;
    }
    return goal >= 0;
}

bool kk_scene_has_known_point(const kk_scene *scene, int shape) {
    KK_EACH_LINK (scene, shape, KK_LIST_DRIVERS, link) {
        if (kk_scene_linked(scene, link)->constraint.relation == KK_RELATION_ON) return true;
    }
    return false;
}

/* Held at one point, a line or plane has two freedoms left. It keeps that point unless it must pass
 * through a source and its constraints take more than those two. */
static bool keeps_a_point(const kk_scene *scene, int shape) {
    bool straight = kk_node_is_straight(&scene->nodes.at[shape]);
    int taken = 0;
    KK_EACH_LINK (scene, shape, KK_LIST_DRIVERS, link) {
        const kk_scene_constraint *constraint = &kk_scene_linked(scene, link)->constraint;
        bool alike = straight == kk_node_is_straight(&scene->nodes.at[constraint->source]);
        kk_relation aligning = alike ? KK_RELATION_PARALLEL : KK_RELATION_PERPENDICULAR;
        bool both =
            constraint->relation == KK_RELATION_ON ? straight : constraint->relation == aligning;
        taken += both ? 2 : 1;
    }
    return taken <= 2 || !kk_scene_has_known_point(scene, shape);
}

/* A point that leads to a source must be held, and must come first. One that leads to another of
 * the shape's points must come before that. */
bool kk_scene_choose_roles(kk_pool *pool, kk_scene *scene, int shape, int turn) {
    kk_scene_uncast(scene, shape);
    if (scene->nodes.at[shape].heads[KK_LIST_DRIVERS] < 0) return true;
    kk_int_list own = kk_scene_parts(scene, &shape);
    kk_roles before = scene->nodes.at[shape].roles, roles = {.order = {0, 1, 2}};
    int lateness[3] = {0};
    for (int i = 0; i < own.count; i++) {
        if (kk_scene_leads_to_sources(pool, scene, own.at[i], shape, NULL)) {
            roles.held++;
        } else {
            lateness[i] += own.count;
        }
        for (int j = 0; j < own.count; j++)
            lateness[j] += reached_goal(scene, own.at[i], (kk_int_list){own.at + j, 1, 0}) >= 0;
    }
    if (roles.held == own.count) return false;
    if (roles.held == 0) roles.held = keeps_a_point(scene, shape);

    for (int i = 0; i < own.count; i++) { /* a stable insertion sort */
        uint8_t next = before.order[(i + turn) % own.count];
        int place = i;
        for (; place > 0 && lateness[roles.order[place - 1]] > lateness[next]; place--)
            roles.order[place] = roles.order[place - 1];
        roles.order[place] = next;
    }
    kk_scene_cast(scene, shape, roles);
    return true;
}
