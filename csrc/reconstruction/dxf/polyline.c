/* LWPOLYLINE, and POLYLINE with its VERTEX records. */
#include "dxf/entity.h"

enum { CLOSED = 1, SPATIAL = 8, MESH = 16 | 64, SPLINE_FRAME = 16 };

/* With the bulge and the widths of the segment that leaves it. */
typedef struct {
    kk_vec2 at;
    double height, bulge, start_width, end_width;
} vertex;

kk_stroke kk_dxf_bulged(kk_vec2 from, kk_vec2 to, double bulge) {
    kk_vec2 chord = kk_sub2(to, from);
    if (fabs(bulge) < 1e-7 || kk_length2(chord) == 0) return kk_stroke_line(from, to, KK_VISIBLE);
    kk_vec2 centre = kk_step2(kk_lerp2(from, to, 0.5), kk_perp2(chord), (1 / bulge - bulge) / 4);
    kk_vec2 spoke = kk_sub2(from, centre);
    kk_stroke arc = kk_stroke_arc(centre, kk_length2(spoke), atan2(spoke.y, spoke.x),
                                  4 * atan(bulge), KK_VISIBLE);
    arc.from = bulge > 0 ? from : to;
    arc.to = bulge > 0 ? to : from;
    return arc;
}

/* A segment that tapers to a point is an arrowhead. */
static void add_segment(kk_dxf_entity *entity, vertex from, vertex next) {
    kk_vec2 to = next.at;
    if (from.start_width == 0 && from.end_width > 0) {
        kk_dxf_add_mark(entity, (kk_mark){KK_ARROWHEAD, from.at, to, NULL});
    } else if (from.start_width > 0 && from.end_width == 0) {
        kk_dxf_add_mark(entity, (kk_mark){KK_ARROWHEAD, to, from.at, NULL});
    } else if (from.height != 0 || next.height != 0) {
        kk_dxf_add_line(entity, kk_v3(from.at.x, from.at.y, from.height),
                        kk_v3(to.x, to.y, next.height));
    } else {
        kk_dxf_add_stroke(entity, kk_dxf_bulged(from.at, to, from.bulge));
    }
}

typedef struct {
    vertex first, last;
    bool any;
} pen;

static void draw_to(kk_dxf_entity *entity, pen *drawn, vertex next) {
    if (drawn->any) {
        add_segment(entity, drawn->last, next);
    } else {
        drawn->first = next;
    }
    drawn->last = next;
    drawn->any = true;
}

static void read_vertex_tag(const kk_dxf_stream *stream, const kk_dxf_tag *tag, vertex *into) {
    if (tag->code == 10) into->at.x = kk_dxf_value(stream, tag);
    if (tag->code == 20) into->at.y = kk_dxf_value(stream, tag);
    if (tag->code == 40) into->start_width = into->end_width = kk_dxf_value(stream, tag);
    if (tag->code == 41) into->end_width = kk_dxf_value(stream, tag);
    if (tag->code == 42) into->bulge = kk_dxf_value(stream, tag);
}

void kk_dxf_read_light_polyline(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    pen drawn = {0};
    for (int i = 0; i < stream->tags.count;) {
        vertex next = {0};
        bool is_vertex = stream->tags.at[i].code == 10;
        do {
            read_vertex_tag(stream, &stream->tags.at[i++], &next);
        } while (i < stream->tags.count && stream->tags.at[i].code != 10);
        if (is_vertex) draw_to(entity, &drawn, next);
    }
    if (drawn.any && kk_dxf_int(stream, 70) & CLOSED) draw_to(entity, &drawn, drawn.first);
}

void kk_dxf_read_polyline(kk_dxf_entity *entity) {
    kk_dxf_stream *stream = entity->stream;
    int flags = kk_dxf_int(stream, 70);
    if (flags & MESH) {
        kk_dxf_pass_over(entity);
        return;
    }
    if (flags & SPATIAL) entity->plane = KK_DXF_WORLD;
    KK_LIST(vertex) vertices = {0};
    bool plain = !(flags & (CLOSED | SPATIAL));
    while (kk_dxf_equals(stream->next.text, "VERTEX") && kk_dxf_advance(stream)) {
        if (stream->next.code != 0) return; /* the file is cut short, which the caller reports */
        vertex next = {0};
        for (int i = 0; i < stream->tags.count; i++)
            read_vertex_tag(stream, &stream->tags.at[i], &next);
        if (flags & SPATIAL) next.height = kk_dxf_height(kk_dxf_find(stream, 30));
        plain = plain && next.bulge == 0;
        if (kk_dxf_int(stream, 70) & SPLINE_FRAME) continue;
        kk_check_limit(stream->pool->ctx, KK_LIMIT_VERTICES, vertices.count + 1,
                       "points on a curve");
        KK_PUSH(stream->pool, vertices, next);
    }
    if (entity->is_one_curve && plain && vertices.count >= 2) {
        kk_path path = {0};
        for (int i = 0; i < vertices.count; i++) KK_PUSH(stream->pool, path, vertices.at[i].at);
        kk_dxf_add_own_curve(entity, &path);
        kk_free(stream->pool, path.at);
    } else {
        pen drawn = {0};
        for (int i = 0; i < vertices.count; i++) draw_to(entity, &drawn, vertices.at[i]);
        if (drawn.any && flags & CLOSED) draw_to(entity, &drawn, drawn.first);
    }
    kk_free(stream->pool, vertices.at);
}
