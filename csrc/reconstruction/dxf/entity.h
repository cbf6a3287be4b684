/* Turns DXF entities into the items of a block. */
#ifndef KIKU_DXF_ENTITY_H
#define KIKU_DXF_ENTITY_H

#include "dxf/document.h"

/* The entity that the stream is at. */
typedef struct {
    kk_dxf_document *document;
    kk_dxf_stream *stream;
    int block, layer, style;
    double weight;     /* as in kk_dxf_item */
    kk_dxf_axes plane; /* from the entity's own coordinates to the block's */
    bool in_world;     /* its points are given in the block's coordinates instead */
    bool started;      /* it has given a stroke */
    bool is_twisted;   /* as in kk_dxf_item */
    bool is_one_curve; /* a polyline that kiku wrote for a curve, */
    kk_stroke ellipse; /* or for this, if its shape is KK_ELLIPSE */
} kk_dxf_entity;

/* If that leaves a fault in the stream, the entity has given nothing. */
void kk_dxf_read_entity(kk_dxf_document *document, kk_dxf_stream *stream, int block);

/* For the readers of single types. All take the entity's own coordinates. */
void kk_dxf_add_stroke(kk_dxf_entity *entity, kk_stroke stroke);
void kk_dxf_add_line(kk_dxf_entity *entity, kk_vec3 from, kk_vec3 to);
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

kk_vec2 kk_dxf_flat_point(const kk_dxf_entity *entity, int code);

void kk_dxf_read_own_data(kk_dxf_entity *entity);
void kk_dxf_add_own_curve(kk_dxf_entity *entity, const kk_path *path);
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
/* Counts an entity that was read by a guess. */
void kk_dxf_note_repair(kk_dxf_entity *entity, const char *what);

#endif
