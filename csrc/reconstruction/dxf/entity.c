#include "dxf/entity.h"

#define DEGREE (KK_PI / 180)

static kk_vec3 extrusion(const kk_dxf_stream *stream) {
    kk_vec3 normal = kk_dxf_point(stream, 210);
    return kk_length3(normal) > 1e-100 ? kk_unit3(normal) : kk_v3(0, 0, 1);
}

static kk_dxf_axes own_plane(const kk_dxf_stream *stream) {
    enum { ELEVATION = 38, Z = 30 };
    const kk_dxf_tag *height = kk_dxf_find(stream, ELEVATION);
    return kk_dxf_plane(extrusion(stream), kk_dxf_height(height ? height : kk_dxf_find(stream, Z)));
}

static bool is_same(kk_vec3 a, kk_vec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

/* Entities in a row mostly share their plane, and so its number. */
static int number_of_plane(const kk_dxf_entity *entity) {
    kk_dxf_document *document = entity->document;
    const kk_dxf_axes *own = &entity->plane,
                      *last = &document->planes.at[document->planes.count - 1];
    if (!is_same(own->origin, last->origin) || !is_same(own->x, last->x) ||
        !is_same(own->y, last->y) || !is_same(own->z, last->z))
        KK_PUSH(document->pool, document->planes, *own);
    document->is_spatial |= own->x.z != 0 || own->y.z != 0;
    return document->planes.count - 1;
}

void kk_dxf_add_own_item(kk_dxf_entity *entity, kk_dxf_item item) {
    item.layer = entity->layer;
    item.style = entity->style;
    item.weight = entity->weight;
    item.plane = number_of_plane(entity);
    item.is_twisted = entity->is_twisted;
    entity->document->is_spatial |= item.is_twisted || item.heights[0] != item.heights[1];
    kk_dxf_add_item(entity->document, entity->block, &item);
}

static void add_raised(kk_dxf_entity *entity, kk_stroke stroke, double first, double second) {
    if (!kk_stroke_in_range(&stroke))
        kk_dxf_reject(entity->stream, &entity->stream->type, "its size is out of range");
    if (stroke.shape == KK_LINE && kk_distance2(stroke.from, stroke.to) == 0 && first == second)
        return;
    kk_dxf_add_own_item(entity, (kk_dxf_item){.kind = KK_DXF_STROKE,
                                              .continues = entity->started,
                                              .heights = {first, second},
                                              .stroke = stroke});
    entity->started = true;
}

void kk_dxf_add_stroke(kk_dxf_entity *entity, kk_stroke stroke) {
    add_raised(entity, stroke, 0, 0);
}

void kk_dxf_add_line(kk_dxf_entity *entity, kk_vec3 from, kk_vec3 to) {
    add_raised(entity, kk_stroke_line(kk_dxf_flat(from), kk_dxf_flat(to), KK_VISIBLE), from.z,
               to.z);
}

void kk_dxf_add_mark(kk_dxf_entity *entity, kk_mark mark) {
    kk_dxf_add_own_item(entity, (kk_dxf_item){.kind = KK_DXF_MARK, .mark = mark});
}

static kk_vec2 in_plane(const kk_dxf_entity *entity, kk_vec3 point) {
    return kk_dxf_flat(entity->in_world ? kk_dxf_resolve(&entity->plane, point) : point);
}

kk_vec2 kk_dxf_flat_point(const kk_dxf_entity *entity, int code) {
    kk_vec3 point = kk_dxf_point(entity->stream, code);
    bool is_label = code == 11 && kk_dxf_is(entity->stream, "DIMENSION"); /* the one exception */
    return is_label ? kk_dxf_flat(point) : in_plane(entity, point);
}

kk_path kk_dxf_points(const kk_dxf_entity *entity, int code) {
    const kk_dxf_stream *stream = entity->stream;
    kk_path points = {0};
    kk_vec3 point = kk_v3(0, 0, 0);
    for (int i = 0; i < stream->tags.count; i++) {
        const kk_dxf_tag *tag = &stream->tags.at[i];
        if (tag->code == code) {
            point = kk_v3(kk_dxf_value(stream, tag), 0, 0);
            KK_PUSH(stream->pool, points, kk_v2(0, 0));
        }
        if (tag->code == code + 10) point.y = kk_dxf_value(stream, tag);
        if (tag->code == code + 20) point.z = kk_dxf_height(tag);
        if (points.count > 0) points.at[points.count - 1] = in_plane(entity, point);
    }
    return points;
}

static void read_line(kk_dxf_entity *entity) {
    kk_vec3 from = kk_dxf_point(entity->stream, 10);
    kk_dxf_add_line(entity, from, kk_dxf_point(entity->stream, 11));
}

/* A wide line, given by the two corners at each of its ends. */
static void read_trace(kk_dxf_entity *entity) {
    kk_vec2 at[4];
    for (int i = 0; i < 4; i++) at[i] = kk_dxf_flat_point(entity, 10 + i);
    bool tapers = kk_distance2(at[0], at[1]) == 0 || kk_distance2(at[2], at[3]) == 0;
    if (tapers || !kk_dxf_find(entity->stream, 13)) {
        kk_dxf_read_solid(entity);
        return;
    }
    kk_dxf_add_stroke(entity, kk_stroke_line(kk_lerp2(at[0], at[1], 0.5),
                                             kk_lerp2(at[2], at[3], 0.5), KK_VISIBLE));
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
    if (radius == 0) return; /* a point */
    if (kk_dxf_is(stream, "CIRCLE")) sweep = 2 * KK_PI;
    if (sweep == 0) {
        sweep = 2 * KK_PI;
        kk_dxf_note_repair(entity, "its two angles are equal, and it was taken as a whole circle");
    }
    kk_vec2 centre = kk_dxf_flat_point(entity, 10);
    kk_dxf_add_stroke(entity, kk_stroke_arc(centre, radius, start, sweep, KK_VISIBLE));
}

static void read_ellipse(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    kk_vec3 centre = kk_dxf_point(stream, 10), normal = extrusion(stream);
    entity->plane = kk_dxf_plane(normal, kk_dot3(centre, normal));
    entity->in_world = true;
    kk_vec2 major = kk_dxf_flat_point(entity, 11);
    kk_vec2 minor = kk_scale2(kk_perp2(major), kk_dxf_real(stream, 40, 1));
    double start = kk_dxf_real(stream, 41, 0);
    double sweep = sweep_between(start, kk_dxf_real(stream, 42, 2 * KK_PI));
    kk_dxf_add_stroke(entity, kk_stroke_ellipse(in_plane(entity, centre), major, minor, start,
                                                sweep > 0 ? sweep : 2 * KK_PI, KK_VISIBLE));
}

static double scale_factor(const kk_dxf_stream *stream, int code) {
    double factor = kk_dxf_real(stream, code, 1);
    return factor == 0 ? 1 : factor;
}

/* The item's plane takes in the place and the turn. A table keeps its picture in a block too. */
static void read_insert(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    kk_dxf_insert insert = {kk_dxf_block_named(entity->document, kk_dxf_text(stream, 2)), 1, 1,
                            .scale = {{1, 1, 1}}};
    double angle = 0;
    if (kk_dxf_is(stream, "INSERT")) {
        angle = kk_dxf_real(stream, 50, 0) * DEGREE;
        insert.columns = (int)kk_max(kk_dxf_int(stream, 70), 1);
        insert.rows = (int)kk_max(kk_dxf_int(stream, 71), 1);
        insert.scale.x = scale_factor(stream, 41);
        insert.scale.y = scale_factor(stream, 42);
        insert.scale.z = kk_dxf_height(kk_dxf_find(stream, 43));
        if (insert.scale.z == 0) insert.scale.z = 1;
        insert.spacing.x = kk_dxf_real(stream, 44, 0);
        insert.spacing.y = kk_dxf_real(stream, 45, 0);
    }
    kk_vec2 at = kk_dxf_flat_point(entity, 10);
    kk_vec2 way =
        kk_stroke_arc(kk_v2(0, 0), 1, angle, 1, KK_VISIBLE).from; /* exact at quarter turns */
    kk_dxf_axes turned = {kk_v3(at.x, at.y, 0), kk_v3(way.x, way.y, 0), kk_v3(-way.y, way.x, 0),
                          kk_v3(0, 0, 1)};
    entity->plane = kk_dxf_compose(&entity->plane, &turned);
    kk_dxf_add_own_item(entity, (kk_dxf_item){.kind = KK_DXF_INSERT, .insert = insert});
}

void kk_dxf_pass_over(kk_dxf_entity *entity) {
    kk_dxf_add_own_item(entity,
                        (kk_dxf_item){.kind = KK_DXF_STRANGER, .type = entity->stream->type.text});
}

void kk_dxf_note_repair(kk_dxf_entity *entity, const char *what) {
    const kk_dxf_stream *stream = entity->stream;
    if (!*stream->fault->text)
        kk_dxf_remark_on(&entity->document->remarks[KK_DXF_REPAIRED],
                         kk_dxf_fault_at(stream, &stream->type, what).text);
}

typedef enum {
    WORLD,     /* its coordinates are the block's */
    OWN_PLANE, /* they are those of the plane across its extrusion */
    FACING     /* they are the block's, but it lies in that plane */
} coordinates;

static const struct {
    const char *type;
    void (*read)(kk_dxf_entity *); /* NULL for what shows no edge and tells nothing of one */
    coordinates given_in;
} READERS[] = {
    {"LINE", read_line, WORLD},
    {"LWPOLYLINE", kk_dxf_read_light_polyline, OWN_PLANE},
    {"CIRCLE", read_arc, OWN_PLANE},
    {"ARC", read_arc, OWN_PLANE},
    {"POLYLINE", kk_dxf_read_polyline, OWN_PLANE},
    {"INSERT", read_insert, OWN_PLANE},
    {"ELLIPSE", read_ellipse, WORLD},
    {"SPLINE", kk_dxf_read_spline, WORLD},
    {"TEXT", kk_dxf_read_text, OWN_PLANE},
    {"ATTRIB", kk_dxf_read_text, OWN_PLANE},
    {"MTEXT", kk_dxf_read_text, FACING},
    {"DIMENSION", kk_dxf_read_dimension, FACING},
    {"LEADER", kk_dxf_read_leader, FACING},
    {"MULTILEADER", kk_dxf_read_multileader, WORLD},
    {"MLEADER", kk_dxf_read_multileader, WORLD},
    {"ACAD_TABLE", read_insert, WORLD},
    {"HATCH", kk_dxf_read_hatch, OWN_PLANE},
    {"SOLID", kk_dxf_read_solid, OWN_PLANE},
    {"TRACE", read_trace, OWN_PLANE},
    {"3DLINE", read_line, WORLD},
    {.type = "SEQEND"},
    {.type = "VERTEX"},
    {.type = "ENDBLK"},
    {.type = "POINT"},
    {.type = "ATTDEF"},
    {.type = "VIEWPORT"},
    {.type = "WIPEOUT"},
    {.type = "OLE2FRAME"},
    {.type = "OLEFRAME"},
    {.type = "TOLERANCE"},
    {.type = "ARC_DIMENSION"},
    {.type = "LARGE_RADIAL_DIMENSION"},
    {.type = "LIGHT"},
    {"", kk_dxf_pass_over, WORLD}, /* any other */
};

void kk_dxf_read_entity(kk_dxf_document *document, kk_dxf_stream *stream, int block) {
    enum { INVISIBLE = 60, ON_PAPER = 67 };
    int reader = 0;
    while (reader + 1 < KK_COUNT(READERS) && !kk_dxf_is(stream, READERS[reader].type)) reader++;
    if (!READERS[reader].read || kk_dxf_int(stream, INVISIBLE) == 1) return;
    if (block == KK_DXF_MODEL && kk_dxf_int(stream, ON_PAPER) == 1) block = KK_DXF_PAPER;
    kk_dxf_entity entity = {
        .document = document, .stream = stream, .block = block, .plane = KK_DXF_WORLD};
    entity.layer = kk_dxf_layer_named(document, kk_dxf_text(stream, 8));
    entity.style = kk_dxf_style_named(document, kk_dxf_text(stream, 6));
    entity.weight = kk_dxf_weight(stream, KK_DXF_WEIGHT_BY_LAYER);
    entity.in_world = READERS[reader].given_in == FACING && fabs(extrusion(stream).z) < 1;
    if (entity.in_world) {
        kk_vec3 normal = extrusion(stream);
        entity.plane = kk_dxf_plane(normal, kk_dot3(kk_dxf_point(stream, 10), normal));
    } else if (READERS[reader].given_in == OWN_PLANE) {
        entity.plane = own_plane(stream);
    }
    kk_dxf_read_own_data(&entity);
    int before = document->blocks.at[block].items.count;
    READERS[reader].read(&entity);
    if (*stream->fault->text) document->blocks.at[block].items.count = before;
}
