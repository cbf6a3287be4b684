/* TEXT, ATTRIB and MTEXT as plain notes: formatting goes, and drafting signs become Unicode. */
#include "dxf/entity.h"
#include "sheet/names.h"

#include <string.h>

/* In the fonts for tolerances, letters stand for signs. */
static const char *sign_of(char letter) {
    return letter == 'n'   ? "Ø"
           : letter == 'v' ? "⌴"
           : letter == 'w' ? "⌵"
           : letter == 'x' ? "↧"
                           : NULL;
}

static bool names_sign_font(const char *name, size_t length) {
    for (size_t i = 0; i + 3 <= length; i++)
        if (kk_dxf_starts((kk_dxf_bytes){name + i, length - i}, "GDT")) return true;
    return false;
}

static const char *percent_sign(char code) {
    return strchr("cC", code) ? "Ø" : strchr("dD", code) ? "°" : strchr("pP", code) ? "±" : "";
}

/* Reads the code after a backslash, and returns its last byte. A stack such as \S+0.1^-0.2; or
 * \S1#2; becomes " +0.1/-0.2" or " 1/2". */
static const char *read_code(const char *at, kk_text *out, bool *in_signs) {
    size_t length = strcspn(at + 1, ";");
    if (*at == 'f' || *at == 'F') *in_signs = names_sign_font(at + 1, length);
    if (*at == 'S') {
        kk_text_add(out, " ");
        for (size_t i = 1; i <= length; i++)
            kk_text_bytes(out, strchr("^#", at[i]) ? "/" : at + i, 1);
    }
    if (strchr("PX~", *at)) kk_text_add(out, " ");
    if (strchr("\\{}", *at)) kk_text_bytes(out, at, 1);
    return strchr("ACFHQSTWcfp", *at) ? at + length + (at[length + 1] != 0) : at;
}

const char *kk_dxf_plain_text(kk_dxf_entity *entity, int code, bool formatted) {
    enum { EARLIER_PART = 3, STYLE = 7 };
    const kk_dxf_stream *stream = entity->stream;
    kk_dxf_document *document = entity->document;
    kk_text raw = kk_text_new(document->pool), out = kk_text_new(document->pool);
    for (int i = 0; i < stream->tags.count && kk_dxf_is(stream, "MTEXT"); i++)
        if (stream->tags.at[i].code == EARLIER_PART)
            kk_text_bytes(&raw, stream->tags.at[i].text.at, stream->tags.at[i].text.length);
    kk_dxf_bytes last = kk_dxf_text(stream, code), style = kk_dxf_text(stream, STYLE);
    kk_text_bytes(&raw, last.at, last.length);
    kk_dxf_decode(&document->decoder, (kk_dxf_bytes){raw.at, raw.length}, &document->decoded);
    kk_free(document->pool, raw.at);
    bool signs_by_style = names_sign_font(style.at, style.length), in_signs = signs_by_style;
    for (const char *at = document->decoded.at; *at; at++) {
        if (at[0] == '%' && at[1] == '%' && at[2]) {
            kk_text_add(&out, percent_sign(*(at += 2)));
        } else if (formatted && *at == '\\' && at[1]) {
            at = read_code(at + 1, &out, &in_signs);
        } else if (formatted && (*at == '{' || *at == '}')) {
            in_signs = *at == '}' ? signs_by_style : in_signs;
        } else if (in_signs && sign_of(*at)) {
            kk_text_add(&out, sign_of(*at));
        } else {
            kk_text_bytes(&out, at, 1);
        }
    }
    const char *plain = kk_copy_text(document->pool, out.at ? out.at : "", out.length);
    kk_free(document->pool, out.at);
    return plain;
}

/* How far into the text its given point lies: in widths to the right, and in heights up. */
static kk_vec2 anchor_of(const kk_dxf_stream *stream, bool paragraph) {
    enum { MIDDLE = 4 };
    if (paragraph) {
        int corner = (int)kk_clamp(kk_dxf_int(stream, 71), 1, 9) - 1, row = corner / 3;
        return kk_v2(corner % 3 / 2.0, 1 - row / 2.0);
    }
    int across = kk_dxf_int(stream, 72),
        up = kk_dxf_int(stream, kk_dxf_is(stream, "TEXT") ? 73 : 74);
    if (!kk_dxf_find(stream, 11)) return kk_v2(0, 0);
    if (across == MIDDLE) return kk_v2(0.5, 0.5);
    return kk_v2(across == 1 || across == 2 ? across / 2.0 : 0,
                 up == 2 || up == 3 ? (up - 1) / 2.0 : 0);
}

void kk_dxf_add_note(kk_dxf_entity *entity, const char *text, kk_vec2 start, kk_vec2 up) {
    if (*text) kk_dxf_add_mark(entity, (kk_mark){KK_NOTE, start, kk_add2(start, up), text});
}

void kk_dxf_read_text(kk_dxf_entity *entity) {
    const kk_dxf_stream *stream = entity->stream;
    bool paragraph = kk_dxf_is(stream, "MTEXT");
    const char *text = kk_dxf_plain_text(entity, 1, paragraph);
    double height = kk_dxf_real(stream, 40, 0), angle = kk_dxf_real(stream, 50, 0) * KK_PI / 180;
    kk_vec2 along = paragraph && kk_dxf_find(stream, 11) ? kk_unit2(kk_dxf_flat_point(entity, 11))
                                                         : kk_v2(cos(angle), sin(angle));
    kk_vec2 anchor = anchor_of(stream, paragraph), up = kk_scale2(kk_perp2(along), height);
    kk_vec2 at = kk_dxf_flat_point(entity, !paragraph && anchor.x + anchor.y > 0 ? 11 : 10);
    at = kk_step2(at, along, -anchor.x * kk_note_width(text) * height);
    kk_dxf_add_note(entity, text, kk_step2(at, up, -anchor.y), up);
}
