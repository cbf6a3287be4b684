/* The nodes of a scene, and the links between them. */
#include "scene/history.h"

#include <string.h>

const char *const kk_node_names[] = {"point",   "segment", "ray",        "line", "plane",
                                     "polygon", "group",   "constraint", NULL};
const char *const kk_relation_names[] = {"on",       "parallel", "perpendicular",
                                         "distance", "angle",    NULL};

kk_scene *kk_scene_new(kk_pool *pool) {
    kk_scene *scene = KK_NEW(pool, kk_scene, 1);
    scene->pool = pool;
    scene->camera.pose.eye = kk_v3(4, -6, 3);
    scene->camera.pose.up = kk_v3(0, 0, 1);
    scene->history.depth = 10000;
    scene->history.open_at = -1;
    KK_PUSH(pool, scene->history.starts, 0);
    return scene;
}

int kk_scene_find(const kk_scene *scene, kk_label label) {
    int known = kk_labels_find(&scene->labels, label);
    return known < 0 ? -1 : scene->bearers.at[known];
}

kk_label kk_scene_label(const kk_scene *scene, int node) {
    return scene->labels.at[scene->nodes.at[node].label];
}

kk_int_list kk_scene_parts(const kk_scene *scene, int *node) {
    kk_scene_item *whole = &scene->nodes.at[*node];
    if (whole->kind == KK_NODE_POINT) return (kk_int_list){node, 1, 0};
    if (whole->kind <= KK_NODE_PLANE)
        return (kk_int_list){whole->points, whole->kind == KK_NODE_PLANE ? 3 : 2, 0};
    if (whole->kind == KK_NODE_CONSTRAINT || whole->members.count == 0) return (kk_int_list){0};
    return (kk_int_list){scene->members.at + whole->members.first, whole->members.count, 0};
}

int kk_scene_followers_in(const kk_scene *scene, int target, int followers[3]) {
    const kk_scene_item *shape = &scene->nodes.at[target];
    followers[0] = target;
    if (shape->kind == KK_NODE_POINT) return 1;
    kk_int_list own = kk_scene_parts(scene, &target);
    int count = 0;
    for (int place = shape->roles.held; place < own.count; place++)
        followers[count++] = own.at[shape->roles.order[place]];
    return count;
}

uint32_t kk_scene_start_walk(kk_scene *scene) {
    if (scene->visit == UINT32_MAX) {
        for (int i = 0; i < scene->nodes.count; i++) {
            if (scene->nodes.at[i].kind == KK_NODE_POINT) scene->nodes.at[i].visit = 0;
        }
        scene->visit = 0;
    }
    return ++scene->visit;
}

const char *kk_position_problem(kk_vec3 at) {
    return kk_scene_in_range(at) ? NULL : "coordinates must be within 1e50 of zero";
}

const char *kk_camera_problem(const kk_camera *camera) {
    for (int i = 0; i < 3; i++) {
        const char *problem = kk_position_problem(camera->pose.vectors[i]);
        if (problem) return problem;
    }
    kk_vec3 sight = kk_unit3(kk_sub3(camera->pose.target, camera->pose.eye));
    if (kk_length3(sight) == 0) return "'eye' and 'target' must differ";
    if (kk_length3(kk_cross3(sight, kk_unit3(camera->pose.up))) <= KK_SCENE_TOLERANCE)
        return "'up' must not be zero or along the line of sight";
    return NULL;
}

const char *kk_scene_shape_problem(kk_scene *scene, kk_node_kind kind, kk_int_list parts) {
    if (kind == KK_NODE_GROUP) return NULL;
    if (kind == KK_NODE_POLYGON && parts.count < 3) return "it needs three points or more";
    if (kind == KK_NODE_PLANE && parts.count != 3) return "it needs three points";
    if (kind < KK_NODE_PLANE && parts.count != 2) return "it needs two points";
    uint32_t visit = kk_scene_start_walk(scene);
    for (int i = 0; i < parts.count; i++) {
        kk_scene_item *point = &scene->nodes.at[parts.at[i]];
        if (point->kind != KK_NODE_POINT) return "it must be defined by points";
        if (point->visit == visit) return "its points must be different ones";
        point->visit = visit;
    }
    return NULL;
}

const char *kk_scene_constraint_problem(const kk_scene *scene, kk_scene_constraint constraint) {
    const kk_scene_item *target = &scene->nodes.at[constraint.target];
    const kk_scene_item *source = &scene->nodes.at[constraint.source];
    int points = (target->kind == KK_NODE_POINT) + (source->kind == KK_NODE_POINT);
    if (target->kind > KK_NODE_PLANE || source->kind > KK_NODE_PLANE)
        return "only points, segments, rays, lines and planes take part in constraints";
    if (constraint.relation == KK_RELATION_ON)
        return points == 1 ? NULL : "it relates a point to a segment, ray, line or plane";
    if (constraint.relation == KK_RELATION_DISTANCE) {
        if (target->kind != KK_NODE_POINT) return "the target of a distance must be a point";
        bool sound = constraint.value >= 0 && constraint.value <= KK_SCENE_RANGE;
        return sound ? NULL : "the distance must be from 0 to 1e50";
    }
    if (points > 0) return "a point has no direction";
    bool mixed = kk_node_is_straight(target) != kk_node_is_straight(source);
    if (constraint.value >= 0 && constraint.value <= (mixed ? KK_PI / 2 : KK_PI)) return NULL;
    return mixed ? "the angle must be from 0 to pi/2" : "the angle must be from 0 to pi";
}

/* Grows a full array by copying. realloc would remap its pages instead, and under a hypervisor that
 * leaves the next move to fault them all in again. */
static void *regrow(kk_pool *pool, void *items, int *capacity, size_t size) {
    int count = *capacity;
    void *larger = kk_list_grow(pool, NULL, capacity, (int64_t)count + 1, size);
    if (count > 0) memcpy(larger, items, (size_t)count * size);
    kk_free(pool, items);
    return larger;
}

#define APPEND(pool, list, ...)                                                                    \
    do {                                                                                           \
        if ((list).count == (list).capacity)                                                       \
            (list).at = regrow(pool, (list).at, &(list).capacity, sizeof *(list).at);              \
        (list).at[(list).count++] = (__VA_ARGS__);                                                 \
    } while (0)

/* The node is not yet alive. Links staged from now on are its own. */
static int append_node(kk_scene *scene, const kk_label *label, kk_scene_item node) {
    kk_context *ctx = scene->pool->ctx;
    double alive = 1;
    for (int kind = 0; kind < KK_COUNT(scene->counts); kind++) alive += scene->counts[kind];
    kk_check_limit(ctx, KK_LIMIT_VERTICES, alive, "nodes in the scene");
    node.label = label ? kk_labels_intern(scene->pool, &scene->labels, *label) : -1;
    if (node.label == scene->bearers.count) KK_PUSH(scene->pool, scene->bearers, -1);
    for (int list = 0; list < KK_LIST_COUNT; list++) node.heads[list] = -1;
    node.links.first = scene->links.count;
    APPEND(scene->pool, scene->nodes, node);
    return scene->nodes.count - 1;
}

static void stage(kk_scene *scene, int owner, kk_scene_list list, int value, int cause) {
    APPEND(scene->pool, scene->links,
           (kk_scene_link){.value = value, .owner = owner, .cause = cause, .list = list});
    kk_work(scene->pool->ctx, 10);
}

static void stage_inputs(kk_scene *scene, int constraint, int follower) {
    int source = scene->nodes.at[constraint].constraint.source;
    kk_int_list points = kk_scene_parts(scene, &source);
    for (int i = 0; i < points.count; i++)
        stage(scene, points.at[i], KK_LIST_FOLLOWERS, follower, constraint);
}

static int bring_to_life(kk_scene *scene, int id) {
    kk_scene_span *links = &scene->nodes.at[id].links;
    links->count = scene->links.count - links->first;
    kk_scene_toggle_life(scene, id);
    kk_scene_connect(scene, *links);
    return id;
}

int kk_scene_add_point(kk_scene *scene, kk_label label, kk_vec3 at) {
    kk_scene_item point = {.kind = KK_NODE_POINT, .at = at, .moved_at = -1};
    return bring_to_life(scene, append_node(scene, &label, point));
}

int kk_scene_add_shape(kk_scene *scene, kk_label label, kk_node_kind kind, kk_int_list parts) {
    kk_scene_item shape = {.kind = (uint8_t)kind};
    if (kind <= KK_NODE_PLANE) {
        for (int i = 0; i < parts.count; i++) shape.points[i] = parts.at[i];
        shape.roles = (kk_roles){.order = {0, 1, 2}};
    } else {
        shape.members = (kk_scene_span){scene->members.count, parts.count};
        for (int i = 0; i < parts.count; i++) KK_PUSH(scene->pool, scene->members, parts.at[i]);
    }
    int id = append_node(scene, &label, shape);
    for (int i = 0; kind != KK_NODE_GROUP && i < parts.count; i++)
        stage(scene, parts.at[i], KK_LIST_USERS, id, id);
    return bring_to_life(scene, id);
}

int kk_scene_add_constraint(kk_scene *scene, const kk_label *label,
                            kk_scene_constraint constraint) {
    constraint.number = scene->numbered.count;
    int id = append_node(scene, label,
                         (kk_scene_item){.kind = KK_NODE_CONSTRAINT, .constraint = constraint});
    KK_PUSH(scene->pool, scene->numbered, id);
    stage(scene, constraint.source, KK_LIST_USERS, id, id);
    stage(scene, constraint.target, KK_LIST_USERS, id, id);
    stage(scene, constraint.target, KK_LIST_DRIVERS, id, id);
    if (scene->nodes.at[constraint.target].kind == KK_NODE_POINT)
        stage_inputs(scene, id, constraint.target);
    return bring_to_life(scene, id);
}

void kk_scene_uncast(kk_scene *scene, int shape) {
    kk_roles roles = scene->nodes.at[shape].roles;
    if (roles.links.count == 0) return;
    kk_scene_disconnect(scene, roles.links);
    roles.links.count = 0;
    kk_scene_set_roles(scene, shape, roles);
}

void kk_scene_cast(kk_scene *scene, int shape, kk_roles roles) {
    kk_scene_uncast(scene, shape);
    kk_int_list own = kk_scene_parts(scene, &shape);
    roles.links.first = scene->links.count;
    for (int place = roles.held; place < own.count; place++) {
        int follower = own.at[roles.order[place]];
        stage(scene, follower, KK_LIST_DRIVERS, shape, shape);
        for (int earlier = 0; earlier < place; earlier++)
            stage(scene, own.at[roles.order[earlier]], KK_LIST_FOLLOWERS, follower, shape);
        KK_EACH_LINK (scene, shape, KK_LIST_DRIVERS, link)
            stage_inputs(scene, scene->links.at[link].value, follower);
    }
    roles.links.count = scene->links.count - roles.links.first;
    kk_scene_connect(scene, roles.links);
    kk_scene_set_roles(scene, shape, roles);
}
