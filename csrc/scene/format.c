#include "scene/format.h"

#include <inttypes.h>

static void write_label(kk_text *text, const kk_scene *scene, int node) {
    kk_label label = kk_scene_label(scene, node);
    if (!label.text) {
        kk_text_format(text, " %" PRId64, label.number);
        return;
    }
    kk_text_add(text, " \"");
    for (int64_t i = 0; i < label.number;) {
        int length = kk_utf8_length(label.text + i, (size_t)(label.number - i));
        unsigned char byte = (unsigned char)label.text[i];
        if (byte == '"' || byte == '\\') kk_text_add(text, "\\");
        if (length == 0 || byte < ' ' || byte == 0x7f) {
            kk_text_format(text, "\\x%02x", byte);
        } else {
            kk_text_bytes(text, label.text + i, (size_t)length);
        }
        i += length > 0 ? length : 1;
    }
    kk_text_add(text, "\"");
}

static void write_reals(kk_text *text, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        kk_text_add(text, " ");
        kk_text_real(text, values[i], 0);
    }
}

static void write_node(kk_text *text, const kk_scene *scene, int id) {
    const kk_scene_item *node = &scene->nodes.at[id];
    kk_text_add(text, kk_node_names[node->kind]);
    if (node->kind == KK_NODE_CONSTRAINT) {
        write_label(text, scene, node->constraint.target);
        kk_text_format(text, " %s", kk_relation_names[node->constraint.relation]);
        write_label(text, scene, node->constraint.source);
        write_reals(text, &node->constraint.value,
                    node->constraint.relation >= KK_RELATION_DISTANCE);
        if (node->label >= 0) kk_text_add(text, " as");
    }
    if (node->label >= 0) write_label(text, scene, id);
    if (node->kind == KK_NODE_POINT) {
        write_reals(text, node->at.at, 3);
    } else {
        kk_int_list parts = kk_scene_parts(scene, &id);
        for (int i = 0; i < parts.count; i++) {
            if (scene->nodes.at[parts.at[i]].alive) write_label(text, scene, parts.at[i]);
        }
    }
    kk_text_add(text, "\n");
}

static void write_roles(kk_text *text, const kk_scene *scene, int id) {
    const kk_scene_item *shape = &scene->nodes.at[id];
    if (shape->kind == KK_NODE_POINT || shape->kind > KK_NODE_PLANE ||
        shape->roles.links.count == 0)
        return;
    kk_int_list own = kk_scene_parts(scene, &id);
    kk_text_add(text, "roles");
    write_label(text, scene, id);
    for (int place = 0; place < own.count; place++) {
        if (place == shape->roles.held) kk_text_add(text, " moves");
        write_label(text, scene, own.at[shape->roles.order[place]]);
    }
    kk_text_add(text, "\n");
}

kk_text kk_scene_format(kk_pool *pool, const kk_scene *scene) {
    kk_text text = kk_text_new(pool);
    kk_text_format(&text, "kiku scene %d\ncamera %s", KK_SCENE_FORMAT_VERSION,
                   scene->camera.perspective ? "perspective" : "parallel");
    for (int i = 0; i < 3; i++) write_reals(&text, scene->camera.pose.vectors[i].at, 3);
    kk_text_add(&text, "\n");
    for (int id = 0; id < scene->nodes.count; id++) {
        if (scene->nodes.at[id].alive) write_node(&text, scene, id);
        kk_work(pool->ctx, 1000);
    }
    for (int id = 0; id < scene->nodes.count; id++) {
        if (scene->nodes.at[id].alive) write_roles(&text, scene, id);
    }
    kk_text_add(&text, "end\n");
    return text;
}
