#include "dxf/read.h"

#include "dxf/entity.h"
#include "dxf/place.h"
#include "sheet/names.h"

#include <limits.h>

typedef enum { OUTSIDE, HEADER, TABLES, BLOCKS, ENTITIES, OTHER } section;

static void read_header(kk_dxf_document *document, const kk_dxf_stream *stream) {
    enum { ENGINEERING = 3, ARCHITECTURAL = 4 }; /* the forms that print feet and inches */
    for (int i = 0; i + 1 < stream->tags.count; i++) {
        const kk_dxf_tag *name = &stream->tags.at[i];
        const kk_dxf_tag *value = name + 1;
        if (name->code != 9) continue;
        if (kk_dxf_equals(name->text, "$INSUNITS"))
            document->units = (int)kk_clamp(kk_dxf_value(stream, value), -1, INT_MAX);
        if (kk_dxf_equals(name->text, "$MEASUREMENT"))
            document->imperial |= kk_dxf_value(stream, value) == 0;
        if (kk_dxf_equals(name->text, "$LUNITS")) {
            double form = kk_dxf_value(stream, value);
            document->imperial |= form == ENGINEERING || form == ARCHITECTURAL;
        }
        if (kk_dxf_equals(name->text, "$DWGCODEPAGE") && document->decoder.code_page == 0)
            document->decoder.code_page = kk_dxf_code_page(value->text);
    }
}

static void read_layer(kk_dxf_document *document, const kk_dxf_stream *stream) {
    kk_dxf_layer layer = {.style = kk_dxf_style_named(document, kk_dxf_text(stream, 6))};
    if (layer.style < KK_DXF_CONTINUOUS) layer.style = KK_DXF_CONTINUOUS;
    layer.weight = kk_dxf_weight(stream, KK_DXF_DEFAULT_WEIGHT);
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
    /* Every release of kiku has described its unbroken line so. */
    document->styles_are_sure |=
        style == KK_DXF_CONTINUOUS && kk_dxf_equals(kk_dxf_text(stream, 3), "VISIBLE");
}

static int open_block(kk_dxf_document *document, const kk_dxf_stream *stream) {
    enum { EXTERNAL = 4 };
    int number = kk_dxf_block_named(document, kk_dxf_text(stream, 2));
    if (document->blocks.at[number].defined && number > KK_DXF_PAPER) {
        kk_dxf_reject(stream, &stream->type, "an earlier block has its name");
        return -1;
    }
    document->blocks.at[number].base = kk_dxf_point(stream, 10);
    document->blocks.at[number].defined = !(kk_dxf_int(stream, 70) & EXTERNAL);
    return number;
}

static section open_section(kk_dxf_document *document, const kk_dxf_stream *stream) {
    kk_dxf_bytes name = kk_dxf_text(stream, 2);
    if (kk_dxf_equals(name, "HEADER")) {
        read_header(document, stream);
        return HEADER;
    }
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
        } else if (kk_dxf_is(stream, "SPATIAL_FILTER") && kk_dxf_int(stream, 71) != 0) {
            kk_dxf_remark_on(&document->remarks[KK_DXF_CLIPPED], "");
        }
        if (*stream->fault->text && in != OTHER)
            kk_dxf_remark_on(&document->remarks[KK_DXF_DAMAGED], stream->fault->text);
        *stream->fault->text = 0;
    }
    /* Some programs leave out only the closing EOF. */
    if (in != OUTSIDE || !has_entities)
        kk_fail(document->pool->ctx, "truncated",
                "the drawing is cut short: it ends early, at %s %d",
                stream->code_size ? "value" : "line", stream->line);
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

/* Sets the file's units, and returns the factor from the drawn numbers to them. */
static double choose_units(const kk_dxf_document *document, kk_dxf_options options,
                           kk_dxf_file *file) {
    const kk_unit *own = options.drawn_in ? options.drawn_in : kk_unit_with_code(document->units);
    const kk_unit *inch = kk_unit_with_code(KK_INCH_CODE);
    file->units = options.units ? options.units : own;
    if (own) return own->millimetres / file->units->millimetres;
    if (document->units != 0) kk_dxf_remark_on(&document->remarks[KK_DXF_ODD_UNIT], "");
    if (document->imperial && options.units != inch) {
        kk_dxf_remark_on(&document->remarks[KK_DXF_INCHES], "");
        file->units_guessed = !options.units;
        if (!options.units) file->units = inch;
    }
    return 1;
}

static _Noreturn void refuse_empty(kk_context *ctx, const kk_dxf_remark *remarks) {
    if (remarks[KK_DXF_DAMAGED].count)
        kk_fail(ctx, "malformed", "the drawing is damaged at %s", remarks[KK_DXF_DAMAGED].example);
    const char *type = remarks[KK_DXF_UNREAD].example;
    if (remarks[KK_DXF_UNREAD].count)
        kk_fail(ctx, "empty", "the file holds no drawing, only %s entities, which are not read",
                type);
    kk_fail(ctx, "empty", "the file holds no drawing: it shows no lines, arcs or curves");
}

kk_dxf_file kk_dxf_read(kk_pool *pool, const char *bytes, size_t length, kk_dxf_options options) {
    kk_context *ctx = pool->ctx;
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes");
    kk_progress(ctx, "reading", -1);
    kk_pool *scratch = kk_scratch(ctx);
    kk_dxf_stream stream = kk_dxf_open(scratch, bytes, length);
    kk_dxf_document *document = kk_dxf_document_new(scratch, options.code_page);
    read_sections(document, &stream);

    kk_dxf_file file = {.drawing = kk_drawing_new(pool)};
    double scale = file.drawing->printed_unit = choose_units(document, options, &file);
    int first = options.paper_space ? KK_DXF_PAPER : KK_DXF_MODEL;
    kk_dxf_place(document, first, scale, &file);
    if (file.drawing->entries.count == 0 && switch_layers_on(document)) {
        kk_dxf_remark_on(&document->remarks[KK_DXF_ALL_OFF], "");
        kk_dxf_place(document, first, scale, &file);
    }
    kk_pool_free(scratch);
    if (file.drawing->entries.count == 0) refuse_empty(ctx, file.remarks);
    return file;
}
