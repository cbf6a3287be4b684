#include "dxf/document.h"

#include "sheet/names.h"

#include <stdio.h>
#include <string.h>

static kk_dxf_bytes word(const char *text) { return (kk_dxf_bytes){text, strlen(text)}; }

static int number_of(kk_dxf_document *document, kk_dxf_names *table, kk_dxf_bytes name) {
    kk_pool *pool = document->pool;
    int spelling = kk_labels_intern(pool, &table->spellings, kk_label_string(name.at, name.length));
    if (spelling < table->number_of_spelling.count) return table->number_of_spelling.at[spelling];
    kk_check_limit(pool->ctx, KK_LIMIT_STROKES, spelling, "names");
    kk_text *text = &document->decoded;
    kk_dxf_decode(&document->decoder, name, text);
    const char *decoded = kk_copy_text(pool, text->at, text->length);
    for (char *c = text->at; *c; c++)
        if (*c >= 'a' && *c <= 'z') *c = (char)(*c - 'a' + 'A');
    int number = kk_labels_intern(pool, &table->keys, kk_label_string(text->at, text->length));
    if (number == table->names.count) KK_PUSH(pool, table->names, decoded);
    KK_PUSH(pool, table->number_of_spelling, number);
    return number;
}

int kk_dxf_layer_named(kk_dxf_document *document, kk_dxf_bytes name) {
    int layer = number_of(document, &document->layer_names, name.length ? name : word("0"));
    if (layer == document->layers.count)
        KK_PUSH(document->pool, document->layers,
                (kk_dxf_layer){.style = KK_DXF_CONTINUOUS, .weight = KK_DXF_DEFAULT_WEIGHT});
    return layer;
}

int kk_dxf_layer_alias(kk_dxf_document *document, int like, kk_dxf_bytes name) {
    kk_pool *pool = document->pool;
    kk_dxf_names *table = &document->layer_names;
    kk_text *text = &document->decoded;
    kk_dxf_decode(&document->decoder, name, text);
    /* With its closing zero, the key is unlike that of any name in the file. */
    int layer = kk_labels_intern(pool, &table->keys, kk_label_string(text->at, text->length + 1));
    if (layer < table->names.count) return layer;
    KK_PUSH(pool, table->names, kk_copy_text(pool, text->at, text->length));
    KK_PUSH(pool, document->layers, document->layers.at[like]);
    return layer;
}

int kk_dxf_style_named(kk_dxf_document *document, kk_dxf_bytes name) {
    if (name.length == 0) return KK_DXF_BY_LAYER;
    int style = number_of(document, &document->style_names, name);
    if (style == document->styles.count)
        KK_PUSH(document->pool, document->styles,
                kk_linetype_of_style(document->style_names.names.at[style]));
    return style;
}

int kk_dxf_block_named(kk_dxf_document *document, kk_dxf_bytes name) {
    if (kk_dxf_equals(name, "$MODEL_SPACE")) return KK_DXF_MODEL; /* as R12 names them */
    if (kk_dxf_equals(name, "$PAPER_SPACE")) return KK_DXF_PAPER;
    int block = number_of(document, &document->block_names, name);
    if (block == document->blocks.count)
        KK_PUSH(document->pool, document->blocks, (kk_dxf_block){0});
    return block;
}

int kk_dxf_dimension_style_named(kk_dxf_document *document, kk_dxf_bytes name) {
    int style = number_of(document, &document->dimension_style_names,
                          name.length ? name : word("STANDARD"));
    if (style == document->length_factors.count)
        KK_PUSH(document->pool, document->length_factors, 1);
    return style;
}

kk_dxf_document *kk_dxf_document_new(kk_pool *pool, int code_page) {
    kk_dxf_document *document = KK_NEW(pool, kk_dxf_document, 1);
    document->pool = pool;
    document->decoder = (kk_dxf_decoder){.pool = pool, .code_page = code_page};
    document->decoded = kk_text_new(pool);
    kk_dxf_layer_named(document, word("0"));
    kk_dxf_style_named(document, word("BYLAYER"));
    kk_dxf_style_named(document, word("BYBLOCK"));
    kk_dxf_style_named(document, word("CONTINUOUS"));
    kk_dxf_block_named(document, word("*MODEL_SPACE"));
    kk_dxf_block_named(document, word("*PAPER_SPACE"));
    KK_PUSH(pool, document->planes, KK_DXF_WORLD);
    document->remarks = KK_NEW(pool, kk_dxf_remark, KK_DXF_REMARK_COUNT);
    return document;
}

void kk_dxf_remark_on(kk_dxf_remark *remark, const char *example) {
    if (remark->count++ == 0)
        (void)snprintf(remark->example, sizeof remark->example, "%s", example);
}

/* The file counts in hundredths, and 0 is the thinnest that a device can draw. */
double kk_dxf_weight(const kk_dxf_stream *stream, double fallback) {
    enum { WEIGHT = 370 };
    if (!kk_dxf_find(stream, WEIGHT)) return fallback;
    int weight = kk_dxf_int(stream, WEIGHT);
    return weight < 0 ? weight : kk_max(weight, 1) / 100;
}

void kk_dxf_add_item(kk_dxf_document *document, int block, const kk_dxf_item *item) {
    kk_context *ctx = document->pool->ctx;
    if (item->kind == KK_DXF_STROKE) {
        document->point_count += item->stroke.point_count;
        kk_check_limit(ctx, KK_LIMIT_STROKES, ++document->stroke_count, "strokes");
        kk_check_limit(ctx, KK_LIMIT_VERTICES, document->point_count, "points on curves");
    } else {
        kk_check_limit(ctx, KK_LIMIT_STROKES, ++document->item_count, "notes and inserts");
    }
    KK_PUSH(document->pool, document->blocks.at[block].items, *item);
}
