#include "dxf/entity.h"

#define DEGREE (KK_PI / 180)

static const kk_affine IDENTITY = {{0, 0}, {1, 0}, {0, 1}};

static kk_vec2 flat(kk_vec3 point) { return kk_v2(point.x, point.y); }

static kk_vec3 extrusion(const kk_dxf_stream *stream) {
    kk_vec3 normal = kk_dxf_point(stream, 210);
    return kk_length3(normal) > 1e-100 ? kk_unit3(normal) : kk_v3(0, 0, 1);
}

/* DXF's "arbitrary axis" rule gives a plane its axes from its normal alone. */
static kk_affine own_plane(const kk_dxf_stream *stream) {
    kk_vec3 normal = extrusion(stream);
    if (normal.z == 1) return IDENTITY;
    bool upright = fabs(normal.x) < 1.0 / 64 && fabs(normal.y) < 1.0 / 64;
    kk_vec3 x = kk_unit3(kk_cross3(upright ? kk_v3(0, 1, 0) : kk_v3(0, 0, 1), normal));
    double elevation = kk_dxf_real(stream, 38, kk_dxf_real(stream, 30, 0));
    return (kk_affine){kk_scale2(flat(normal), elevation), flat(x), flat(kk_cross3(normal, x))};
}

void kk_dxf_add_own_item(kk_dxf_entity *entity, kk_dxf_item item) {
    item.layer = entity->layer;
    item.style = entity->style;
    item.weight = entity->weight;
    kk_dxf_add_item(entity->document, entity->block, &item);
}

void kk_dxf_add_stroke(kk_dxf_entity *entity, kk_stroke stroke) {
    kk_dxf_item item = {.kind = KK_DXF_STROKE, .continues = entity->started, .stroke = stroke};
    /* Free curves are always given in the block's coordinates. */
    if (stroke.shape != KK_CURVE)
        item.stroke = kk_stroke_map(entity->document->pool, &stroke, entity->plane);
    if (!kk_stroke_in_range(&item.stroke))
        kk_dxf_reject(entity->stream, &entity->stream->type, "its size is out of range");
    if (item.stroke.shape == KK_LINE && kk_distance2(item.stroke.from, item.stroke.to) == 0) return;
    kk_dxf_add_own_item(entity, item);
    entity->started = true;
}

void kk_dxf_add_mark(kk_dxf_entity *entity, kk_mark mark) {
    mark.from = kk_affine_apply(entity->plane, mark.from);
    mark.to = kk_affine_apply(entity->plane, mark.to);
    kk_dxf_add_own_item(entity, (kk_dxf_item){.kind = KK_DXF_MARK, .mark = mark});
}

kk_path kk_dxf_points(const kk_dxf_entity *entity, int code) {
    const kk_dxf_stream *stream = entity->stream;
    kk_path points = {0};
    for (int i = 0; i < stream->tags.count; i++) {
        const kk_dxf_tag *tag = &stream->tags.at[i];
        if (tag->code == code) {
            KK_PUSH(stream->pool, points, kk_v2(kk_dxf_value(stream, tag), 0));
        } else if (tag->code == code + 10 && points.count > 0) {
            points.at[points.count - 1].y = kk_dxf_value(stream, tag);
        }
    }
    return points;
}

static void read_line(kk_dxf_entity *entity) {
    kk_vec2 from = kk_dxf_flat_point(entity, 10);
    kk_dxf_add_stroke(entity, kk_stroke_line(from, kk_dxf_flat_point(entity, 11), KK_VISIBLE));
}

/* Counter-clockwise. Ends that differ by a turn, even a rounded one, give a whole turn. */
static double sweep_between(double start, double end) {
    double sweep = kk_angle_wrap(end - start);
    bool whole = sweep > 2 * KK_PI - 1e-4 || (sweep < 1e-4 && fabs(end - start) > KK_PI);
    return whole ? 2 * KK_PI : sweep;
}

static void read_arc(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    double radius = fabs(kk_dxf_real(stream, 40, 0));
    double start = kk_dxf_real(stream, 50, 0) * DEGREE;
    double sweep = sweep_between(start, kk_dxf_real(stream, 51, 360) * DEGREE);
    if (radius == 0 || sweep == 0) return;
    kk_vec2 centre = kk_dxf_flat_point(entity, 10);
    kk_dxf_add_stroke(entity, kk_stroke_arc(centre, radius, start, sweep, KK_VISIBLE));
}

static void read_ellipse(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    kk_vec3 major = kk_dxf_point(stream, 11);
    kk_vec3 minor = kk_scale3(kk_cross3(extrusion(stream), major), kk_dxf_real(stream, 40, 1));
    double start = kk_dxf_real(stream, 41, 0);
    double sweep = sweep_between(start, kk_dxf_real(stream, 42, 2 * KK_PI));
    kk_dxf_add_stroke(entity,
                      kk_stroke_ellipse(kk_dxf_flat_point(entity, 10), flat(major), flat(minor),
                                        start, sweep > 0 ? sweep : 2 * KK_PI, KK_VISIBLE));
}

static double scale_factor(const kk_dxf_stream *stream, int code) {
    double factor = kk_dxf_real(stream, code, 1);
    return factor == 0 ? 1 : factor;
}

static void read_insert(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    kk_stroke turned = kk_stroke_arc(kk_v2(0, 0), 1, kk_dxf_real(stream, 50, 0) * DEGREE, 1, 0);
    kk_affine axes = {kk_dxf_flat_point(entity, 10), turned.from, kk_perp2(turned.from)};
    axes = kk_affine_compose(entity->plane, axes);
    kk_dxf_insert insert = {.map = axes};
    insert.block = kk_dxf_block_named(entity->document, kk_dxf_text(stream, 2));
    insert.columns = (int)kk_max(kk_dxf_int(stream, 70), 1);
    insert.rows = (int)kk_max(kk_dxf_int(stream, 71), 1);
    insert.map.x = kk_scale2(axes.x, scale_factor(stream, 41));
    insert.map.y = kk_scale2(axes.y, scale_factor(stream, 42));
    insert.column_step = kk_scale2(axes.x, kk_dxf_real(stream, 44, 0));
    insert.row_step = kk_scale2(axes.y, kk_dxf_real(stream, 45, 0));
    kk_dxf_add_own_item(entity, (kk_dxf_item){.kind = KK_DXF_INSERT, .insert = insert});
}

/* A table keeps its picture in a block. */
static void read_table(kk_dxf_entity *entity) {
    kk_dxf_insert insert = {kk_dxf_block_named(entity->document, kk_dxf_text(entity->stream, 2)), 1,
                            1, .map = IDENTITY};
    insert.map.origin = kk_dxf_flat_point(entity, 10);
    kk_dxf_add_own_item(entity, (kk_dxf_item){.kind = KK_DXF_INSERT, .insert = insert});
}

void kk_dxf_pass_over(kk_dxf_entity *entity) {
    kk_dxf_document *document = entity->document;
    kk_dxf_bytes type = entity->stream->type.text;
    if (document->unread++ == 0)
        document->unread_type = kk_copy_text(document->pool, type.at, type.length);
}

static const struct {
    const char *type;
    void (*read)(kk_dxf_entity *);
    bool has_own_plane;
} READERS[] = {
    {"LINE", read_line, false},
    {"LWPOLYLINE", kk_dxf_read_light_polyline, true},
    {"CIRCLE", read_arc, true},
    {"ARC", read_arc, true},
    {"POLYLINE", kk_dxf_read_polyline, true},
    {"INSERT", read_insert, true},
    {"ELLIPSE", read_ellipse, false},
    {"SPLINE", kk_dxf_read_spline, false},
    {"TEXT", kk_dxf_read_text, true},
    {"ATTRIB", kk_dxf_read_text, true},
    {"MTEXT", kk_dxf_read_text, false},
    {"DIMENSION", kk_dxf_read_dimension, false},
    {"LEADER", kk_dxf_read_leader, false},
    {"MULTILEADER", kk_dxf_read_multileader, false},
    {"MLEADER", kk_dxf_read_multileader, false},
    {"ACAD_TABLE", read_table, false},
    {"HATCH", kk_dxf_read_hatch, true},
    {"SOLID", kk_dxf_read_solid, true},
    {"TRACE", kk_dxf_read_solid, true},
    {"3DLINE", read_line, false},
    {"3DFACE", kk_dxf_pass_over, false},
    {"3DSOLID", kk_dxf_pass_over, false},
    {"BODY", kk_dxf_pass_over, false},
    {"REGION", kk_dxf_pass_over, false},
    {"MESH", kk_dxf_pass_over, false},
    {"MLINE", kk_dxf_pass_over, false},
    {"ACAD_PROXY_ENTITY", kk_dxf_pass_over, false},
};

void kk_dxf_read_entity(kk_dxf_document *document, kk_dxf_stream *stream, int block) {
    int reader = 0;
    while (reader < KK_COUNT(READERS) && !kk_dxf_is(stream, READERS[reader].type)) reader++;
    if (reader == KK_COUNT(READERS) || kk_dxf_int(stream, 60) == 1) return; /* 1 is invisible */
    if (block == KK_DXF_MODEL && kk_dxf_int(stream, 67) == 1) block = KK_DXF_PAPER;
    kk_dxf_entity entity = {.document = document, .stream = stream, .block = block};
    entity.layer = kk_dxf_layer_named(document, kk_dxf_text(stream, 8));
    entity.style = kk_dxf_style_named(document, kk_dxf_text(stream, 6));
    entity.weight = kk_dxf_find(stream, 370) ? kk_dxf_int(stream, 370) : KK_DXF_WEIGHT_BY_LAYER;
    entity.plane = READERS[reader].has_own_plane ? own_plane(stream) : IDENTITY;
    READERS[reader].read(&entity);
}
