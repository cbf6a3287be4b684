/* core.scene: making and changing scenes. Results are pushed before a change is committed, since
 * pushing can fail. */
#include "lua/scene.h"

#include "base/file.h"
#include "lua/module.h"
#include "scene/edit.h"
#include "scene/format.h"
#include "scene/history.h"

#include <limits.h>

const kkl_type kkl_scene_type = {"scene"};

static int push_scene(lua_State *L, kk_scene *scene, int options) {
    if (kkl_field(L, options, "history"))
        scene->history.depth = kkl_int(L, -1, 0, INT_MAX, "the option 'history'");
    kkl_push_object(L, &kkl_scene_type, scene->pool, scene);
    return 1;
}

static int new_scene(lua_State *L, kk_context *ctx) {
    return push_scene(L, kk_scene_new(kk_scratch(ctx)), 1);
}

static int parse(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *bytes = kkl_string(L, 1, &length, "the text");
    return push_scene(L, kk_scene_parse(kk_scratch(ctx), bytes, length), 2);
}

/* Not through a string of Lua's, which would double the memory that a refusal costs. */
static int read_file(lua_State *L, kk_context *ctx) {
    kk_text text = kk_file_read(ctx->scratch, kkl_string(L, 1, NULL, "the path"));
    return push_scene(L, kk_scene_parse(kk_scratch(ctx), text.at, text.length), 2);
}

static kk_scene *begin(lua_State *L) {
    kk_scene *scene = kkl_object_to_change(L, 1, &kkl_scene_type, "the scene");
    kk_scene_begin(scene);
    return scene;
}

/* Commits, and returns the value on top of the stack. */
static int commit(kk_scene *scene) {
    kk_scene_commit(scene);
    return 1;
}

static kk_label unused_label(lua_State *L, int index, const kk_scene *scene) {
    kk_label label = kkl_label(L, index, "the label");
    int bearer = kk_scene_find(scene, label);
    if (bearer >= 0)
        kk_misuse(scene->pool->ctx, "the label %s is already that of a %s",
                  kk_label_quote(label).text, kk_node_names[scene->nodes.at[bearer].kind]);
    return label;
}

static int add_point(lua_State *L, kk_context *ctx) {
    kk_scene *scene = begin(L);
    kk_label label = unused_label(L, 2, scene);
    kk_vec3 at = kkl_vec3(L, 3, "the position");
    const char *problem = kk_position_problem(at);
    if (problem) kk_misuse(ctx, "the position of %s: %s", kk_label_quote(label).text, problem);
    kk_scene_add_point(scene, label, at);
    lua_pushvalue(L, 1);
    return commit(scene);
}

/* (scene, kind, label, parts...), where the parts may also come as one list. */
static int add_shape(lua_State *L, kk_context *ctx) {
    kk_scene *scene = begin(L);
    kk_node_kind kind = kkl_word(L, 2, kk_node_names, "the kind");
    kk_label label = unused_label(L, 3, scene);
    bool listed = lua_gettop(L) == 4 && lua_istable(L, 4);
    int count = listed ? kkl_list(L, 4, "the members") : lua_gettop(L) - 3;
    kk_check_limit(ctx, KK_LIMIT_VERTICES, count, "members");
    kk_int_list parts = {0};
    for (int i = 1; i <= count; i++) {
        if (listed) lua_rawgeti(L, 4, i);
        int index = listed ? -1 : 3 + i;
        KK_PUSH(ctx->scratch, parts,
                kind == KK_NODE_GROUP ? kkl_scene_node(L, index, scene, "member")
                                      : kkl_scene_point(L, index, scene));
        if (listed) lua_pop(L, 1);
    }
    const char *problem = kk_scene_shape_problem(scene, kind, parts);
    if (problem)
        kk_misuse(ctx, "the %s %s: %s", kk_node_names[kind], kk_label_quote(label).text, problem);
    kk_scene_add_shape(scene, label, kind, parts);
    lua_pushvalue(L, 1);
    return commit(scene);
}

/* (scene, target, relation, source, value, label). A refusal returns false, a code and the other
 * constraints involved, for Lua to put into words. */
static int constrain(lua_State *L, kk_context *ctx) {
    static const char *const codes[] = {NULL, "cycle", "conflict", "degenerate"};
    kk_scene *scene = begin(L);
    kk_scene_constraint constraint = {.target = kkl_scene_node(L, 2, scene, "target")};
    constraint.relation = kkl_word(L, 3, kk_relation_names, "the relation");
    constraint.source = kkl_scene_node(L, 4, scene, "source");
    const char *name = kk_relation_names[constraint.relation];
    if (constraint.relation >= KK_RELATION_DISTANCE)
        constraint.value = kkl_real(L, 5, "the %s", name);
    const char *problem = kk_scene_constraint_problem(scene, constraint);
    if (problem)
        kk_misuse(ctx, "the constraint %s %s %s: %s",
                  kk_label_quote(kk_scene_label(scene, constraint.target)).text, name,
                  kk_label_quote(kk_scene_label(scene, constraint.source)).text, problem);
    bool labelled = !lua_isnoneornil(L, 6);
    kk_label label = labelled ? unused_label(L, 6, scene) : kk_label_integer(0);

    kk_edit_ruling ruling =
        kk_scene_constrain(ctx->scratch, scene, labelled ? &label : NULL, constraint);
    if (ruling.verdict == KK_EDIT_ACCEPTED) {
        lua_pushinteger(L, scene->numbered.count);
        return commit(scene);
    }
    kk_int_list others = {0};
    for (int i = 0; i < ruling.involved.count; i++) {
        if (ruling.involved.at[i] != ruling.node)
            KK_PUSH(ctx->scratch, others, ruling.involved.at[i]);
    }
    lua_pushboolean(L, false);
    lua_pushstring(L, codes[ruling.verdict]);
    kkl_push_constraints(L, scene, &others);
    return 3;
}

static int commit_flow(lua_State *L, kk_scene *scene, kk_flow flow) {
    kk_pool *pool = scene->pool->ctx->scratch;
    kk_int_list suspects = {0}, degenerate = {0}, unmet = {0};
    for (int i = 0; i < flow.troubled.count; i++)
        kk_scene_constraints_at(pool, scene, flow.troubled.at[i], &suspects);
    for (int i = 0; i < suspects.count; i++) {
        int trouble = kk_scene_trouble_of(scene, suspects.at[i]);
        if (trouble == KK_SOURCE_DEGENERATE) KK_PUSH(pool, degenerate, suspects.at[i]);
        if (trouble == KK_LOCI_APART) KK_PUSH(pool, unmet, suspects.at[i]);
    }
    lua_createtable(L, 0, 5);
    kkl_set_bool(L, "ok", flow.troubled.count == 0);
    kkl_set_int(L, "solved", flow.solved);
    kkl_set_int(L, "moved", flow.moved);
    kkl_push_constraints(L, scene, &degenerate);
    lua_setfield(L, -2, "degenerate");
    kkl_push_constraints(L, scene, &unmet);
    lua_setfield(L, -2, "unmet");
    return commit(scene);
}

static int move(lua_State *L, kk_context *ctx) {
    kk_scene *scene = begin(L);
    int point = kkl_scene_point(L, 2, scene);
    kk_vec3 to = kkl_vec3(L, 3, "the position");
    return commit_flow(L, scene, kk_scene_move(ctx->scratch, scene, point, to));
}

static int shift(lua_State *L, kk_context *ctx) {
    kk_scene *scene = begin(L);
    int node = kkl_scene_node(L, 2, scene, "label");
    kk_vec3 offset = kkl_vec3(L, 3, "the offset");
    return commit_flow(L, scene, kk_scene_shift(ctx->scratch, scene, node, offset));
}

static int remove_node(lua_State *L, kk_context *ctx) {
    kk_scene *scene = begin(L);
    int node = kkl_scene_node(L, 2, scene, "label");
    return commit_flow(L, scene, kk_scene_remove(ctx->scratch, scene, node));
}

static int unconstrain(lua_State *L, kk_context *ctx) {
    kk_scene *scene = begin(L);
    int number = kkl_int(L, 2, 1, INT_MAX, "the constraint's number");
    if (number > scene->numbered.count || !scene->nodes.at[scene->numbered.at[number - 1]].alive)
        kk_misuse(ctx, "unknown constraint %d", number);
    return commit_flow(L, scene,
                       kk_scene_remove(ctx->scratch, scene, scene->numbered.at[number - 1]));
}

static int set_camera(lua_State *L, kk_context *ctx) {
    static const char *const fields[] = {"eye", "target", "up"};
    kk_scene *scene = begin(L);
    kk_camera camera = scene->camera;
    for (int i = 0; i < 3; i++) {
        if (kkl_field(L, 2, fields[i])) camera.pose.vectors[i] = kkl_vec3(L, -1, "'%s'", fields[i]);
    }
    if (kkl_field(L, 2, "perspective")) camera.perspective = lua_toboolean(L, -1);
    const char *problem = kk_camera_problem(&camera);
    if (problem) kk_misuse(ctx, "the camera: %s", problem);
    kk_scene_set_camera(scene, &camera);
    lua_pushboolean(L, true);
    return commit(scene);
}

static int undo(lua_State *L, kk_context *ctx) {
    if (!kk_scene_undo(kkl_object_to_change(L, 1, &kkl_scene_type, "the scene")))
        kk_fail(ctx, "history", "there is nothing to undo");
    lua_pushboolean(L, true);
    return 1;
}

static int redo(lua_State *L, kk_context *ctx) {
    if (!kk_scene_redo(kkl_object_to_change(L, 1, &kkl_scene_type, "the scene")))
        kk_fail(ctx, "history", "there is nothing to redo");
    lua_pushboolean(L, true);
    return 1;
}

void kkl_open_scene(lua_State *L) {
    static const kkl_function functions[] = {
        {"new", new_scene},
        {"parse", parse},
        {"read", read_file},
        {"point", add_point},
        {"shape", add_shape},
        {"constrain", constrain},
        {"move", move},
        {"shift", shift},
        {"remove", remove_node},
        {"unconstrain", unconstrain},
        {"set_camera", set_camera},
        {"undo", undo},
        {"redo", redo},
        {NULL, NULL},
    };
    kkl_open_scene_queries(L);
    kkl_register(L, functions);
}
