/* core.scene: a scene as Lua data. */
#include "base/sort.h"
#include "lua/scene.h"
#include "scene/flow.h"
#include "scene/format.h"

int kkl_scene_node(lua_State *L, int index, const kk_scene *scene, const char *what) {
    kk_label label = kkl_label(L, index, "the %s", what);
    int node = kk_scene_find(scene, label);
    if (node < 0) kk_misuse(scene->pool->ctx, "unknown %s %s", what, kk_label_quote(label).text);
    return node;
}

int kkl_scene_point(lua_State *L, int index, const kk_scene *scene) {
    int node = kkl_scene_node(L, index, scene, "point"), kind = scene->nodes.at[node].kind;
    if (kind != KK_NODE_POINT)
        kk_misuse(scene->pool->ctx, "%s is a %s, not a point",
                  kk_label_quote(kk_scene_label(scene, node)).text, kk_node_names[kind]);
    return node;
}

void kkl_push_constraints(lua_State *L, const kk_scene *scene, kk_int_list *constraints) {
    kk_sort_ints(constraints->at, constraints->count);
    lua_newtable(L);
    for (int i = 0, count = 0; i < constraints->count; i++) {
        if (i > 0 && constraints->at[i] == constraints->at[i - 1]) continue;
        lua_pushinteger(L, scene->nodes.at[constraints->at[i]].constraint.number + 1);
        lua_rawseti(L, -2, ++count);
    }
}

static kk_scene *self_of(lua_State *L) { return kkl_object(L, 1, &kkl_scene_type, "the scene"); }

static void set_label(lua_State *L, const char *field, const kk_scene *scene, int node) {
    kkl_push_label(L, kk_scene_label(scene, node));
    lua_setfield(L, -2, field);
}

/* Of those that are alive. */
static void set_labels(lua_State *L, const char *field, const kk_scene *scene, const int *nodes,
                       int count) {
    lua_createtable(L, count, 0);
    for (int i = 0, listed = 0; i < count; i++) {
        if (!scene->nodes.at[nodes[i]].alive) continue;
        kkl_push_label(L, kk_scene_label(scene, nodes[i]));
        lua_rawseti(L, -2, ++listed);
    }
    lua_setfield(L, -2, field);
}

static void describe_constraint(lua_State *L, const kk_scene *scene, int id) {
    static const char *const states[] = {
        "met", [KK_SOURCE_DEGENERATE] = "degenerate", [KK_LOCI_APART] = "unmet"};
    const kk_scene_constraint *constraint = &scene->nodes.at[id].constraint;
    kkl_set_int(L, "number", constraint->number + 1);
    kkl_set_string(L, "relation", kk_relation_names[constraint->relation]);
    set_label(L, "target", scene, constraint->target);
    set_label(L, "source", scene, constraint->source);
    if (constraint->relation >= KK_RELATION_DISTANCE) kkl_set_real(L, "value", constraint->value);
    kkl_set_string(L, "state", states[kk_scene_trouble_of(scene, id)]);
    int followers[3];
    set_labels(L, "followers", scene, followers,
               kk_scene_followers_in(scene, constraint->target, followers));
}

static void push_node(lua_State *L, const kk_scene *scene, int id) {
    const kk_scene_item *node = &scene->nodes.at[id];
    lua_createtable(L, 0, 3);
    kkl_set_string(L, "kind", kk_node_names[node->kind]);
    if (node->label >= 0) set_label(L, "label", scene, id);
    if (node->kind == KK_NODE_POINT) {
        kkl_set_vec3(L, "position", node->at);
    } else if (node->kind == KK_NODE_CONSTRAINT) {
        describe_constraint(L, scene, id);
    } else {
        kk_int_list parts = kk_scene_parts(scene, &id);
        set_labels(L, node->kind == KK_NODE_GROUP ? "members" : "points", scene, parts.at,
                   parts.count);
    }
    kk_work(scene->pool->ctx, 300);
}

/* All live nodes, oldest first; or those of one kind. */
static int list_nodes(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_scene *scene = self_of(L);
    int kind = lua_isnoneornil(L, 2) ? -1 : kkl_word(L, 2, kk_node_names, "the kind");
    lua_newtable(L);
    for (int id = 0, count = 0; id < scene->nodes.count; id++) {
        if (!scene->nodes.at[id].alive || (kind >= 0 && scene->nodes.at[id].kind != kind)) continue;
        push_node(L, scene, id);
        lua_rawseti(L, -2, ++count);
    }
    return 1;
}

static int get_constraint(lua_State *L, kk_context *ctx) {
    const kk_scene *scene = self_of(L);
    int id = scene->numbered.at[kkl_int(L, 2, 1, scene->numbered.count, "the number") - 1];
    if (!scene->nodes.at[id].alive) kk_misuse(ctx, "the constraint was removed");
    push_node(L, scene, id);
    return 1;
}

static int position(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_scene *scene = self_of(L);
    kkl_push_vec3(L, scene->nodes.at[kkl_scene_point(L, 2, scene)].at);
    return 1;
}

static int counts(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_scene *scene = self_of(L);
    lua_newtable(L);
    for (int kind = 0; kk_node_names[kind]; kind++)
        kkl_set_int(L, kk_node_names[kind], scene->counts[kind]);
    return 1;
}

static int get_camera(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_camera *camera = &self_of(L)->camera;
    lua_newtable(L);
    kkl_set_vec3(L, "eye", camera->pose.eye);
    kkl_set_vec3(L, "target", camera->pose.target);
    kkl_set_vec3(L, "up", camera->pose.up);
    kkl_set_bool(L, "perspective", camera->perspective);
    return 1;
}

static void push_dependency(lua_State *L, kk_scene *scene, int point, kk_int_list *constraints) {
    kk_scene_reach(scene, point);
    kk_int_list reached = scene->queue;
    constraints->count = 0;
    for (int i = 0; i < reached.count; i++)
        kk_scene_constraints_at(scene->pool->ctx->scratch, scene, reached.at[i], constraints);
    kk_sort_ints(reached.at + 1, reached.count - 1);
    lua_createtable(L, 0, 3);
    set_label(L, "point", scene, point);
    set_labels(L, "affected", scene, reached.at + 1, reached.count - 1);
    kkl_push_constraints(L, scene, constraints);
    lua_setfield(L, -2, "constraints");
}

/* The row of one point, or the rows of all. A walk writes marks, so it counts as a change. */
static int dependencies(lua_State *L, kk_context *ctx) {
    kk_scene *scene = kkl_object_to_change(L, 1, &kkl_scene_type, "the scene");
    kk_int_list constraints = {0}, points = {0};
    if (!lua_isnoneornil(L, 2)) {
        push_dependency(L, scene, kkl_scene_point(L, 2, scene), &constraints);
        return 1;
    }
    double entries = 0; /* which can be the square of the points, so they are counted first */
    for (int id = 0; id < scene->nodes.count; id++) {
        if (!scene->nodes.at[id].alive || scene->nodes.at[id].kind != KK_NODE_POINT) continue;
        KK_PUSH(ctx->scratch, points, id);
        kk_scene_reach(scene, id);
        entries += scene->queue.count;
        kk_check_limit(ctx, KK_LIMIT_EDGES, entries, "entries in the dependency table");
    }
    lua_createtable(L, points.count, 0);
    for (int i = 0; i < points.count; i++) {
        push_dependency(L, scene, points.at[i], &constraints);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int format(lua_State *L, kk_context *ctx) {
    kk_text text = kk_scene_format(ctx->scratch, self_of(L));
    lua_pushlstring(L, text.at, text.length);
    return 1;
}

void kkl_open_scene_queries(lua_State *L) {
    static const kkl_function functions[] = {
        {"nodes", list_nodes},  {"constraint", get_constraint},
        {"position", position}, {"counts", counts},
        {"camera", get_camera}, {"dependencies", dependencies},
        {"format", format},     {NULL, NULL},
    };
    kkl_register(L, functions);
}
