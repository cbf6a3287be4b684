/* Turns DXF entities into the items of a block. */
#ifndef KIKU_DXF_ENTITY_H
#define KIKU_DXF_ENTITY_H

#include "dxf/document.h"

/* The entity that the stream is at. */
typedef struct {
    kk_dxf_document *document;
    kk_dxf_stream *stream;
    int block, layer, style;
    int weight;      /* as in kk_dxf_item */
    kk_affine plane; /* from the entity's own coordinates to the block's */
    bool started;    /* it has given a stroke */
} kk_dxf_entity;

void kk_dxf_read_entity(kk_dxf_document *document, kk_dxf_stream *stream, int block);

/* For the readers of single types. Both take the entity's own coordinates. */
void kk_dxf_add_stroke(kk_dxf_entity *entity, kk_stroke stroke);
void kk_dxf_add_mark(kk_dxf_entity *entity, kk_mark mark);
void kk_dxf_add_own_item(kk_dxf_entity *entity, kk_dxf_item item);
/* `up` is as long as the letters are high. */
void kk_dxf_add_note(kk_dxf_entity *entity, const char *text, kk_vec2 start, kk_vec2 up);
/* The text under a code. It is `formatted` if it may have MTEXT's braces and backslashes. */
const char *kk_dxf_plain_text(kk_dxf_entity *entity, int code, bool formatted);
/* The bulge is the tangent of a quarter of the arc's angle. */
kk_stroke kk_dxf_bulged(kk_vec2 from, kk_vec2 to, double bulge);
/* The points whose x has this code, in order. Free `at` after use. */
kk_path kk_dxf_points(const kk_dxf_entity *entity, int code);

static inline kk_vec2 kk_dxf_flat_point(const kk_dxf_entity *entity, int code) {
    double x = kk_dxf_real(entity->stream, code, 0);
    return kk_v2(x, kk_dxf_real(entity->stream, code + 10, 0));
}

void kk_dxf_read_light_polyline(kk_dxf_entity *entity);
void kk_dxf_read_polyline(kk_dxf_entity *entity);
void kk_dxf_read_spline(kk_dxf_entity *entity);
void kk_dxf_read_text(kk_dxf_entity *entity);
void kk_dxf_read_hatch(kk_dxf_entity *entity);
void kk_dxf_read_solid(kk_dxf_entity *entity);
void kk_dxf_read_dimension(kk_dxf_entity *entity);
void kk_dxf_read_leader(kk_dxf_entity *entity);
void kk_dxf_read_multileader(kk_dxf_entity *entity);
void kk_dxf_read_dimension_style(kk_dxf_document *document, const kk_dxf_stream *stream);
/* The text of a dimension, by its picture if it has one. */
const char *kk_dxf_printed(const kk_dxf_document *document, const kk_dxf_dimension *dimension,
                           kk_pool *pool);
/* Counts an entity that may hold edges but cannot be read. */
void kk_dxf_pass_over(kk_dxf_entity *entity);

#endif
