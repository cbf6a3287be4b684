/* What kiku's own writer (lua/kiku/base/dxf.lua) appends to an entity, where R12 has no field for
 * it. Another program may have edited the entity since, so each part is checked against it. */
#include "dxf/entity.h"

enum { APPLICATION = 1001, WORDS = 1000, REAL = 1040, INTEGER = 1070 };
enum { ELLIPSE_NUMBERS = 7 }; /* centre, major axis, ratio, start and sweep */
/* The writer's vertices are on the ellipse to the last digits; other programs keep about ten. */
#define ON_ELLIPSE 1e-7

/* The first string is the layer that the entity was put on, and the rest spell its true name. */
static void restore_layer(kk_dxf_entity *entity, int first) {
    const kk_dxf_stream *stream = entity->stream;
    kk_text name = kk_text_new(stream->pool);
    int parts = 0;
    bool unmoved = false;
    for (int i = first; i < stream->tags.count; i++) {
        const kk_dxf_tag *tag = &stream->tags.at[i];
        if (tag->code != WORDS) continue;
        if (parts++ > 0) {
            kk_text_bytes(&name, tag->text.at, tag->text.length);
        } else {
            unmoved = kk_dxf_layer_named(entity->document, tag->text) == entity->layer;
        }
    }
    if (unmoved)
        entity->layer = kk_dxf_layer_alias(entity->document, entity->layer,
                                           (kk_dxf_bytes){name.at, name.length});
    kk_free(stream->pool, name.at);
}

void kk_dxf_read_own_data(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    const kk_dxf_tag *mark = kk_dxf_find(stream, APPLICATION);
    if (!mark) return;
    restore_layer(entity, (int)(mark - stream->tags.at));
    double numbers[1 + ELLIPSE_NUMBERS] = {0};
    int count = 0;
    for (const kk_dxf_tag *tag = mark; tag < stream->tags.at + stream->tags.count; tag++) {
        if (tag->code == REAL && count < KK_COUNT(numbers))
            numbers[count++] = kk_dxf_value(stream, tag);
        if (tag->code == INTEGER) entity->is_one_curve = true;
    }
    if (numbers[0] > 0 && entity->weight == KK_DXF_WEIGHT_BY_LAYER) entity->weight = numbers[0];
    if (count < KK_COUNT(numbers)) return;
    kk_vec2 major = kk_v2(numbers[3], numbers[4]);
    entity->ellipse = kk_stroke_ellipse(kk_v2(numbers[1], numbers[2]), major,
                                        kk_scale2(kk_perp2(major), numbers[5]), numbers[6],
                                        numbers[7], KK_VISIBLE);
}

static bool follows(const kk_stroke *ellipse, const kk_path *path) {
    double slack = ON_ELLIPSE * (ellipse->radius + kk_length2(ellipse->centre));
    bool near = ellipse->shape == KK_ELLIPSE && kk_distance2(ellipse->from, path->at[0]) <= slack &&
                kk_distance2(ellipse->to, path->at[path->count - 1]) <= slack;
    for (int i = 0; near && i < path->count; i++)
        near = kk_stroke_distance(ellipse, path->at[i]) <= slack;
    return near;
}

void kk_dxf_add_own_curve(kk_dxf_entity *entity, const kk_path *path) {
    kk_dxf_add_stroke(
        entity, follows(&entity->ellipse, path)
                    ? entity->ellipse
                    : kk_stroke_curve(entity->document->pool, path->at, path->count, KK_VISIBLE));
}
