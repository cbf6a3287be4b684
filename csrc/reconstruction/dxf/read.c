#include "dxf/read.h"

#include "dxf/entity.h"
#include "dxf/place.h"
#include "sheet/names.h"

#include <string.h>

const kk_unit kk_units[] = {
    {"mm", 4, 1},       {"cm", 5, 10},    {"dm", 14, 100},   {"m", 6, 1e3},
    {"km", 7, 1e6},     {"um", 13, 1e-3}, {"nm", 12, 1e-6},  {"in", 1, 25.4},
    {"mil", 9, 0.0254}, {"ft", 2, 304.8}, {"yd", 10, 914.4}, {NULL, 0, 0},
};

typedef enum { OUTSIDE, TABLES, BLOCKS, ENTITIES, OTHER } section;

static void read_header(kk_dxf_document *document, const kk_dxf_stream *stream) {
    for (int i = 0; i + 1 < stream->tags.count; i++) {
        const kk_dxf_tag *name = &stream->tags.at[i];
        const kk_dxf_tag *value = name + 1;
        if (name->code != 9) continue;
        if (kk_dxf_equals(name->text, "$INSUNITS") && value->code == 70)
            document->units = (int)kk_clamp(kk_dxf_value(stream, value), 0, 100);
        if (kk_dxf_equals(name->text, "$DWGCODEPAGE") && document->decoder.code_page == 0)
            document->decoder.code_page = kk_dxf_code_page(value->text);
    }
}

static void read_layer(kk_dxf_document *document, const kk_dxf_stream *stream) {
    kk_dxf_layer layer = {.style = kk_dxf_style_named(document, kk_dxf_text(stream, 6))};
    layer.weight = kk_dxf_find(stream, 370) ? kk_dxf_int(stream, 370) : KK_DXF_DEFAULT_WEIGHT;
    layer.frozen = kk_dxf_int(stream, 70) & 1;
    layer.off = kk_dxf_int(stream, 62) < 0 || kk_dxf_real(stream, 290, 1) == 0; /* or unprinted */
    int number = kk_dxf_layer_named(document, kk_dxf_text(stream, 2));
    document->layers.at[number] = layer;
}

/* Even dashes make a hidden line; long ones with short ones or dots between make a centre line. */
static void read_style(kk_dxf_document *document, const kk_dxf_stream *stream) {
    double shortest = INFINITY;
    double longest = 0;
    bool has_gap = false;
    for (int i = 0; i < stream->tags.count; i++) {
        if (stream->tags.at[i].code != 49) continue;
        double dash = kk_dxf_value(stream, &stream->tags.at[i]);
        has_gap = has_gap || dash < 0;
        if (dash >= 0) shortest = kk_min(shortest, dash);
        longest = kk_max(longest, dash);
    }
    int style = kk_dxf_style_named(document, kk_dxf_text(stream, 2));
    bool name_tells = kk_linetype_of_layer(document->style_names.names.at[style]) != KK_VISIBLE;
    if (has_gap && !name_tells && style > KK_DXF_BY_BLOCK)
        document->styles.at[style] = shortest < 0.45 * longest ? KK_CENTRE : KK_HIDDEN;
}

static int open_block(kk_dxf_document *document, const kk_dxf_stream *stream) {
    enum { EXTERNAL = 4 };
    int number = kk_dxf_block_named(document, kk_dxf_text(stream, 2));
    kk_vec3 base = kk_dxf_point(stream, 10);
    document->blocks.at[number].base = kk_v2(base.x, base.y);
    document->blocks.at[number].defined = !(kk_dxf_int(stream, 70) & EXTERNAL);
    return number;
}

static section open_section(kk_dxf_document *document, const kk_dxf_stream *stream) {
    kk_dxf_bytes name = kk_dxf_text(stream, 2);
    if (kk_dxf_equals(name, "HEADER")) read_header(document, stream);
    if (kk_dxf_equals(name, "TABLES")) return TABLES;
    if (kk_dxf_equals(name, "BLOCKS")) return BLOCKS;
    return kk_dxf_equals(name, "ENTITIES") ? ENTITIES : OTHER;
}

static void read_sections(kk_dxf_document *document, kk_dxf_stream *stream) {
    section in = OUTSIDE;
    int block = -1;
    bool has_entities = false;
    while (kk_dxf_advance(stream)) {
        if (kk_dxf_is(stream, "EOF")) return;
        if (kk_dxf_is(stream, "ENDSEC")) {
            has_entities = has_entities || in == ENTITIES;
            in = OUTSIDE;
        } else if (stream->next.code != 0) {
            if (kk_dxf_starts(stream->type.text, "S")) in = OTHER;
        } else if (kk_dxf_is(stream, "SECTION")) {
            in = open_section(document, stream);
        } else if (in == TABLES) {
            if (kk_dxf_is(stream, "LAYER")) read_layer(document, stream);
            if (kk_dxf_is(stream, "LTYPE")) read_style(document, stream);
            if (kk_dxf_is(stream, "DIMSTYLE")) kk_dxf_read_dimension_style(document, stream);
        } else if (in == BLOCKS && kk_dxf_is(stream, "BLOCK")) {
            block = open_block(document, stream);
        } else if (in == ENTITIES || (in == BLOCKS && block >= 0)) {
            kk_dxf_read_entity(document, stream, in == BLOCKS ? block : KK_DXF_MODEL);
        }
    }
    /* Some programs leave out only the closing EOF. */
    if (in != OUTSIDE || !has_entities)
        kk_fail(document->pool->ctx, "truncated",
                "the drawing is cut short: it ends early, at %s %d",
                stream->code_size ? "value" : "line", stream->line);
}

static const kk_unit *unit_with_code(int code) {
    for (const kk_unit *unit = kk_units; unit->name; unit++)
        if (unit->code == code) return unit;
    return NULL;
}

static const char *kept(kk_pool *pool, const char *text) {
    return text ? kk_copy_text(pool, text, strlen(text)) : NULL;
}

/* Converters from DWG can leave every layer switched off. True if any was. */
static bool switch_layers_on(kk_dxf_document *document) {
    bool any = false;
    for (int i = 0; i < document->layers.count; i++) {
        any = any || document->layers.at[i].off;
        document->layers.at[i].off = false;
    }
    return any;
}

kk_dxf_file kk_dxf_read(kk_pool *pool, const char *bytes, size_t length, kk_dxf_options options) {
    kk_context *ctx = pool->ctx;
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes");
    kk_progress(ctx, "reading", -1);
    kk_pool *scratch = kk_scratch(ctx);
    kk_dxf_stream stream = kk_dxf_open(scratch, bytes, length);
    kk_dxf_document *document = kk_dxf_document_new(scratch, options.code_page);
    read_sections(document, &stream);

    const kk_unit *own = unit_with_code(document->units);
    double scale = own && options.units ? own->millimetres / options.units->millimetres : 1;
    kk_dxf_file file = {.units = options.units ? options.units : own, .unread = document->unread};
    file.unread_type = kept(pool, document->unread_type);
    int first = options.paper_space ? KK_DXF_PAPER : KK_DXF_MODEL;
    file.drawing = kk_drawing_new(pool);
    file.undefined_block = kept(pool, kk_dxf_place(document, first, scale, file.drawing));
    if (file.drawing->entries.count == 0 && switch_layers_on(document)) {
        file.undefined_block = kept(pool, kk_dxf_place(document, first, scale, file.drawing));
        file.was_all_off = true;
    }
    file.drawing->printed_unit = scale;
    kk_pool_free(scratch);
    if (file.drawing->entries.count > 0) return file;
    if (file.unread)
        kk_fail(ctx, "empty", "the file holds no drawing, only %s entities, which are not read",
                file.unread_type);
    kk_fail(ctx, "empty", "the file holds no drawing: it shows no lines, arcs or curves");
}
