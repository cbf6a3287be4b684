/* DIMENSION, LEADER and MULTILEADER, as records of what they measure or point at. */
#include "dxf/entity.h"

#include <string.h>

enum { ROTATED, ALIGNED, ANGLE, DIAMETER, RADIUS, ANGLE_BY_POINTS, ORDINATE, KIND_BITS = 7 };
enum { ALONG_X = 64 };        /* of an ordinate */
enum { LENGTH_FACTOR = 144 }; /* DIMLFAC */

void kk_dxf_read_dimension_style(kk_dxf_document *document, const kk_dxf_stream *stream) {
    int style = kk_dxf_dimension_style_named(document, kk_dxf_text(stream, 2));
    document->length_factors.at[style] = kk_dxf_real(stream, LENGTH_FACTOR, 1);
}

/* An entity overrules its style in appended data: the setting's code, and then its value. */
static double length_factor(const kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    for (int i = 0; i + 1 < stream->tags.count; i++) {
        const kk_dxf_tag *tag = &stream->tags.at[i];
        if (tag->code == 1070 && tag[1].code == 1040 && kk_dxf_value(stream, tag) == LENGTH_FACTOR)
            return kk_dxf_value(stream, tag + 1);
    }
    int style = kk_dxf_dimension_style_named(entity->document, kk_dxf_text(stream, 3));
    return entity->document->length_factors.at[style];
}

static kk_dimension measured(const kk_dxf_entity *entity) {
    int flags = kk_dxf_int(entity->stream, 70), type = flags & KIND_BITS;
    kk_dimension made = {KK_LINEAR, kk_dxf_flat_point(entity, 13), kk_dxf_flat_point(entity, 14),
                         .label = kk_dxf_flat_point(entity, 11)};
    if (type == ANGLE || type == ANGLE_BY_POINTS) made.kind = KK_ANGULAR;
    if (type == DIAMETER || type == RADIUS || type == ORDINATE) {
        made.kind = type == DIAMETER ? KK_DIAMETER : type == RADIUS ? KK_RADIUS : KK_LINEAR;
        made.from = kk_dxf_flat_point(entity, 10);
        made.to = kk_dxf_flat_point(entity, type == ORDINATE ? 13 : 15);
    }
    double angle = kk_dxf_real(entity->stream, 50, 0) * KK_PI / 180;
    made.direction = type == ROTATED    ? kk_v2(cos(angle), sin(angle))
                     : type == ORDINATE ? kk_v2(!!(flags & ALONG_X), !(flags & ALONG_X))
                                        : kk_unit2(kk_sub2(made.to, made.from));
    return made;
}

/* What a program would print for "<>", where the file keeps no picture of the dimension. */
static const char *with_measure(kk_dxf_entity *entity, const kk_dimension *dimension) {
    enum { DIGITS = 8 };
    const char *slot = strstr(dimension->text, "<>");
    kk_text text = kk_text_new(entity->document->pool);
    kk_text_bytes(&text, dimension->text, slot ? (size_t)(slot - dimension->text) : 0);
    kk_text_add(&text, dimension->kind == KK_DIAMETER ? "Ø"
                       : dimension->kind == KK_RADIUS ? "R"
                                                      : "");
    if (dimension->kind != KK_ANGULAR)
        kk_text_real(&text, kk_dimension_length(dimension) * fabs(length_factor(entity)), DIGITS);
    kk_text_add(&text, slot ? slot + 2 : "");
    return text.at;
}

void kk_dxf_read_dimension(kk_dxf_entity *entity) {
    kk_dxf_dimension made = {measured(entity), -1};
    kk_dxf_bytes picture = kk_dxf_text(entity->stream, 2);
    made.record.text = kk_dxf_plain_text(entity, 1, true);
    if (!*made.record.text || strstr(made.record.text, "<>")) {
        made.record.text = with_measure(entity, &made.record);
        if (picture.length > 0) made.picture = kk_dxf_block_named(entity->document, picture);
    }
    kk_dxf_add_own_item(entity, (kk_dxf_item){.kind = KK_DXF_DIMENSION, .dimension = made});
}

const char *kk_dxf_printed(const kk_dxf_document *document, const kk_dxf_dimension *dimension,
                           kk_pool *pool) {
    enum {
        MOST_ITEMS = 256
    }; /* a picture has a dozen; a huge one must not be read again and again */
    kk_text text = kk_text_new(pool);
    const kk_dxf_block *picture =
        dimension->picture < 0 ? NULL : &document->blocks.at[dimension->picture];
    for (int i = 0; picture && i < picture->items.count && i < MOST_ITEMS; i++) {
        const kk_dxf_item *item = &picture->items.at[i];
        if (item->kind != KK_DXF_MARK || !item->mark.text) continue;
        if (text.length > 0) kk_text_add(&text, " ");
        kk_text_add(&text, item->mark.text);
        kk_work(pool->ctx, (int64_t)strlen(item->mark.text));
    }
    if (text.length == 0) kk_text_add(&text, dimension->record.text);
    return text.at;
}

void kk_dxf_read_leader(kk_dxf_entity *entity) {
    kk_path points = kk_dxf_points(entity, 10);
    if (points.count > 1)
        kk_dxf_add_mark(entity,
                        (kk_mark){KK_LEADER, points.at[0], points.at[points.count - 1], NULL});
    kk_free(entity->stream->pool, points.at);
}

/* Each "LEADER_LINE{" starts at its arrow, and all lead to the one note. */
void kk_dxf_read_multileader(kk_dxf_entity *entity) {
    enum { WORDS = 304, HEIGHT = 41 };
    const kk_dxf_stream *stream = entity->stream;
    kk_dxf_bytes words = kk_dxf_text(stream, WORDS);
    if (!kk_dxf_find(stream, 12) || kk_dxf_starts(words, "LEADER_LINE")) return;
    kk_vec2 up = kk_v2(0, kk_dxf_real(stream, HEIGHT, 0));
    kk_vec2 start = kk_sub2(kk_dxf_flat_point(entity, 12), up);
    kk_dxf_add_note(entity, kk_dxf_plain_text(entity, WORDS, true), start, up);
    for (int i = 0; i + 2 < stream->tags.count; i++) {
        const kk_dxf_tag *tag = &stream->tags.at[i];
        if (tag->code != WORDS || tag[1].code != 10 || !kk_dxf_starts(tag->text, "LEADER_LINE"))
            continue;
        kk_vec2 tip = kk_v2(kk_dxf_value(stream, tag + 1), kk_dxf_value(stream, tag + 2));
        kk_dxf_add_mark(entity, (kk_mark){KK_LEADER, tip, start, NULL});
    }
}
