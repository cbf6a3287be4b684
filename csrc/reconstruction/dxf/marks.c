/* Entities that are no edges but tell how to read a sheet: text, hatching and arrowheads. */
#include "dxf/entity.h"
#include "stroke/rect.h"

#include <string.h>

/* Takes MTEXT's braces and codes, such as \P and \H2.5;, out in place. */
static void strip_formatting(char *text) {
    char *out = text;
    for (const char *at = text; *at; at++) {
        if (*at == '{' || *at == '}') continue;
        if (*at != '\\' || !at[1]) {
            *out++ = *at;
            continue;
        }
        char code = *++at;
        if (strchr("ACFHQTWcfp", code)) at += strcspn(at + 1, ";") + (strchr(at, ';') != NULL);
        if (strchr("PX~", code)) *out++ = ' ';
        if (strchr("\\{}", code)) *out++ = code;
    }
    *out = 0;
}

void kk_dxf_read_text(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    kk_dxf_document *document = entity->document;
    bool paragraph = kk_dxf_is(stream, "MTEXT");
    kk_dxf_decode(&document->decoder, kk_dxf_text(stream, 1), &document->decoded);
    char *text = kk_copy_text(document->pool, document->decoded.at, document->decoded.length);
    if (paragraph) strip_formatting(text);
    bool aligned = !paragraph && kk_dxf_int(stream, 72) != 0 && kk_dxf_find(stream, 11);
    kk_vec2 at = kk_dxf_flat_point(entity, aligned ? 11 : 10);
    kk_vec2 top = kk_v2(at.x, at.y + kk_dxf_real(stream, 40, 0));
    if (*text) kk_dxf_add_mark(entity, (kk_mark){KK_NOTE, at, top, text});
}

/* A slim triangle with two equal sides. Its corners may be repeated. */
static bool add_arrowhead(kk_dxf_entity *entity, const kk_path *corners) {
    kk_vec2 at[4];
    int count = 0;
    for (int i = 0; i < corners->count && count < 4; i++) {
        bool known = false;
        for (int j = 0; j < count; j++) known = known || kk_distance2(at[j], corners->at[i]) == 0;
        if (!known) at[count++] = corners->at[i];
    }
    for (int tip = 0; tip < 3 && count == 3; tip++) {
        kk_vec2 left = at[(tip + 1) % 3];
        kk_vec2 right = at[(tip + 2) % 3];
        double side = kk_distance2(at[tip], left);
        if (fabs(side - kk_distance2(at[tip], right)) > 0.02 * side) continue;
        if (kk_distance2(left, right) > 0.9 * side) continue;
        kk_dxf_add_mark(entity, (kk_mark){KK_ARROWHEAD, at[tip], kk_lerp2(left, right, 0.5), NULL});
        return true;
    }
    return false;
}

static void add_area(kk_dxf_entity *entity, const kk_path *corners, bool filled) {
    if (corners->count == 0 || (filled && add_arrowhead(entity, corners))) return;
    kk_rect box = kk_rect_of_points(corners->at, corners->count);
    kk_dxf_add_mark(entity, (kk_mark){filled ? KK_FILLING : KK_HATCHING, box.low, box.high, NULL});
}

void kk_dxf_read_solid(kk_dxf_entity *entity) {
    kk_vec2 at[4];
    kk_path corners = {at, 0, 4};
    for (int code = 10; code < 14; code++)
        if (kk_dxf_find(entity->stream, code))
            at[corners.count++] = kk_dxf_flat_point(entity, code);
    add_area(entity, &corners, true);
}

/* Gathers rough corners of the boundary that starts at tag `first`; returns the tag after it. */
static int read_boundary(const kk_dxf_stream *stream, int first, kk_path *corners) {
    enum { POLYLINE = 2, ARC_EDGE = 2 };
    const kk_dxf_tag *tags = stream->tags.at;
    bool has_edges = !((int64_t)fmod(kk_dxf_value(stream, &tags[first]), 256) & POLYLINE);
    bool on_arc = false;
    int i = first + 1;
    for (; i < stream->tags.count && tags[i].code != 92 && tags[i].code != 75; i++) {
        if (tags[i].code == 72) on_arc = has_edges && kk_dxf_value(stream, &tags[i]) == ARC_EDGE;
        if (tags[i].code == 20 && tags[i - 1].code == 10) {
            double x = kk_dxf_value(stream, &tags[i - 1]);
            KK_PUSH(stream->pool, *corners, kk_v2(x, kk_dxf_value(stream, &tags[i])));
        } else if (tags[i].code == 40 && on_arc && corners->count > 0) {
            kk_vec2 centre = corners->at[--corners->count];
            kk_rect box = kk_rect_around(centre, kk_dxf_value(stream, &tags[i]));
            KK_PUSH(stream->pool, *corners, box.low);
            KK_PUSH(stream->pool, *corners, box.high);
        }
    }
    return i;
}

void kk_dxf_read_hatch(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    bool filled = kk_dxf_int(stream, 70) == 1;
    kk_path corners = {0};
    for (int i = 0; i < stream->tags.count && stream->tags.at[i].code != 75;) {
        if (stream->tags.at[i].code != 92) {
            i++;
            continue;
        }
        corners.count = 0;
        i = read_boundary(stream, i, &corners);
        add_area(entity, &corners, filled);
    }
    kk_free(stream->pool, corners.at);
}
