/* What a DXF file defines, before its blocks are placed and its styles inherited. */
#ifndef KIKU_DXF_DOCUMENT_H
#define KIKU_DXF_DOCUMENT_H

#include "dxf/encoding.h"
#include "dxf/read.h"
#include "dxf/space.h"

/* Numbers the names of one table from 0, ignoring case and how they were encoded. */
typedef struct {
    kk_labels spellings, keys;
    kk_int_list number_of_spelling;
    KK_LIST(const char *) names; /* as first met, in UTF-8 */
} kk_dxf_names;

/* The first line types and the first layer of every document. */
enum { KK_DXF_BY_LAYER, KK_DXF_BY_BLOCK, KK_DXF_CONTINUOUS, KK_DXF_LAYER_ZERO = 0 };

/* Other weights are in millimetres. */
enum { KK_DXF_WEIGHT_BY_LAYER = -1, KK_DXF_WEIGHT_BY_BLOCK = -2, KK_DXF_DEFAULT_WEIGHT = -3 };

typedef struct {
    int style; /* its line type */
    double weight;
    bool frozen, off;
} kk_dxf_layer;

typedef struct {
    int block, columns, rows;
    kk_vec3 scale;   /* of the block, about its base point */
    kk_vec2 spacing; /* of the columns and the rows */
} kk_dxf_insert;

typedef struct {
    kk_dimension record;
    int picture; /* the block whose text overrules the record's, or -1 */
} kk_dxf_dimension;

typedef struct {
    enum { KK_DXF_STROKE, KK_DXF_MARK, KK_DXF_INSERT, KK_DXF_DIMENSION, KK_DXF_STRANGER } kind;
    int layer, style;
    int plane; /* in which its coordinates are, among the document's */
    double weight;
    double heights[2]; /* of the ends of a line, above that plane */
    bool is_twisted;   /* a curve that was flattened to get into it */
    bool continues;    /* the polyline of the item before it */
    union {
        kk_stroke stroke;
        kk_mark mark;
        kk_dxf_insert insert;
        kk_dxf_dimension dimension;
        kk_dxf_bytes type; /* of an entity that is not read */
    };
} kk_dxf_item;

typedef struct {
    KK_LIST(kk_dxf_item) items;
    kk_vec3 base;
    bool defined;
} kk_dxf_block;

/* The first blocks of every document. */
enum { KK_DXF_MODEL, KK_DXF_PAPER };

typedef struct {
    kk_pool *pool;
    kk_dxf_decoder decoder;
    kk_text decoded;
    kk_dxf_names layer_names, style_names, block_names, dimension_style_names;
    kk_real_list length_factors; /* by dimension style: printed lengths over drawn ones */
    KK_LIST(kk_dxf_layer) layers;
    KK_LIST(kk_linetype) styles;
    KK_LIST(kk_dxf_axes) planes;
    bool is_spatial;      /* something in it is not level */
    bool styles_are_sure; /* kiku wrote it, so no name need hint at a line type */
    KK_LIST(kk_dxf_block) blocks;
    double stroke_count, item_count, point_count;
    int units;              /* as in $INSUNITS */
    bool imperial;          /* by the header's other settings */
    kk_dxf_remark *remarks; /* by kind */
} kk_dxf_document;

/* A `code_page` other than 0 overrules the file's own. */
kk_dxf_document *kk_dxf_document_new(kk_pool *pool, int code_page);

/* The number of a name, which is entered with defaults if it is new. */
int kk_dxf_layer_named(kk_dxf_document *document, kk_dxf_bytes name);
/* A layer like another but for its name, in which case counts. */
int kk_dxf_layer_alias(kk_dxf_document *document, int like, kk_dxf_bytes name);
int kk_dxf_style_named(kk_dxf_document *document, kk_dxf_bytes name);
int kk_dxf_block_named(kk_dxf_document *document, kk_dxf_bytes name);
int kk_dxf_dimension_style_named(kk_dxf_document *document, kk_dxf_bytes name);

void kk_dxf_remark_on(kk_dxf_remark *remark, const char *example);
/* Of the record at the stream: its pen, or `fallback` if it names none. */
double kk_dxf_weight(const kk_dxf_stream *stream, double fallback);

/* Obeys the strokes and vertices limits. */
void kk_dxf_add_item(kk_dxf_document *document, int block, const kk_dxf_item *item);

#endif
