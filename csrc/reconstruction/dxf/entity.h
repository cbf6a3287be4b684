/* Turns DXF entities into the items of a block. */
#ifndef KIKU_DXF_ENTITY_H
#define KIKU_DXF_ENTITY_H

#include "dxf/document.h"

/* The entity that the stream is at. */
typedef struct {
    kk_dxf_document *document;
    kk_dxf_stream *stream;
    int block, layer, style;
    kk_affine plane; /* from the entity's own coordinates to the block's */
    bool started;    /* it has given a stroke */
} kk_dxf_entity;

void kk_dxf_read_entity(kk_dxf_document *document, kk_dxf_stream *stream, int block);

/* For the readers of single types. Both take the entity's own coordinates. */
void kk_dxf_add_stroke(kk_dxf_entity *entity, kk_stroke stroke);
void kk_dxf_add_mark(kk_dxf_entity *entity, kk_mark mark);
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
/* Counts an entity that may hold edges but cannot be read. */
void kk_dxf_pass_over(kk_dxf_entity *entity);

#endif
