#include "dxf/encoding.h"

#include "base/unicode.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_VALUE = 2048 };

int kk_dxf_code_page(kk_dxf_bytes name) {
    if (kk_dxf_equals(name, "BIG5")) return 950;
    if (kk_dxf_equals(name, "GB2312")) return 936;
    if (kk_dxf_equals(name, "KSC5601")) return 949;
    if (!kk_dxf_starts(name, "ANSI") && !kk_dxf_starts(name, "DOS")) return 0;
    int page = 0;
    for (size_t i = 0; i < name.length && page < 10000; i++)
        if (name.at[i] >= '0' && name.at[i] <= '9') page = 10 * page + (name.at[i] - '0');
    return page;
}

typedef struct kk_dxf_converter {
    iconv_t state;
    bool is_open;
} converter;

static void close_converter(void *block) {
    converter *held = block;
    if (held->is_open) iconv_close(held->state);
}

static converter *converter_for(kk_dxf_decoder *decoder, int slot, int page) {
    if (!decoder->converters[slot]) {
        char name[16];
        (void)snprintf(name, sizeof name, "CP%d", page);
        converter *opened = kk_alloc_resource(decoder->pool, sizeof *opened, close_converter);
        opened->state = iconv_open("UTF-8", name);
        opened->is_open = (intptr_t)opened->state != -1;
        decoder->converters[slot] = opened;
    }
    return decoder->converters[slot];
}

/* A byte that cannot be converted is read as Latin-1, which keeps different names apart. */
static void convert(const converter *with, kk_dxf_bytes value, kk_text *text) {
    char *in = (char *)value.at; /* iconv does not write to it */
    size_t left = value.length;
    while (left > 0) {
        char buffer[256];
        char *out = buffer;
        size_t room = sizeof buffer;
        bool stuck = !with->is_open ||
                     (iconv(with->state, &in, &left, &out, &room) == (size_t)-1 && errno != E2BIG);
        if (with->is_open) (void)iconv(with->state, NULL, NULL, &out, &room);
        kk_text_bytes(text, buffer, (size_t)(out - buffer));
        if (stuck && left > 0) {
            kk_text_character(text, (unsigned char)*in++);
            left--;
        }
    }
}

/* The four hexadecimal digits after the prefix, or 0. */
static unsigned escaped(const char *at, const char *prefix) {
    size_t skip = strlen(prefix);
    if (!kk_dxf_starts((kk_dxf_bytes){at, strnlen(at, skip)}, prefix)) return 0;
    unsigned code = 0;
    for (size_t i = skip; i < skip + 4; i++) {
        unsigned digit = (unsigned)at[i] - '0';
        unsigned letter = ((unsigned)at[i] | 0x20) - 'a';
        if (digit > 9 && letter > 5) return 0;
        code = code << 4 | (digit <= 9 ? digit : letter + 10);
    }
    return code;
}

/* Adds the character at the start of `at`, and returns how many bytes it took. */
static int add_unescaped(kk_dxf_decoder *decoder, const char *at, kk_text *text) {
    static const int pages[KK_DXF_ESCAPE_PAGES] = {932, 950, 949, 1361, 936};
    unsigned code = escaped(at, "\\U+");
    if (code) {
        unsigned pair = kk_join_surrogates(code, escaped(at + 7, "\\U+"));
        kk_text_character(text, pair ? pair : code);
        return pair ? 14 : 7;
    }
    for (int i = 0; i < KK_DXF_ESCAPE_PAGES && *at == '\\'; i++) {
        code = escaped(at, (char[]){'\\', 'M', '+', (char)('1' + i), 0});
        if (code < 0x8100 || (code & 0xff) == 0) continue;
        char bytes[2] = {(char)(code >> 8), (char)code};
        convert(converter_for(decoder, i + 1, pages[i]), (kk_dxf_bytes){bytes, 2}, text);
        return 8;
    }
    kk_text_bytes(text, at, 1);
    return 1;
}

/* A cut inside a character would make the whole value pass for text in a code page. */
static size_t kept_length(kk_dxf_bytes value) {
    size_t length = value.length < LONGEST_VALUE ? value.length : LONGEST_VALUE;
    for (int i = 0; i < 3 && length < value.length && (value.at[length] & 0xc0) == 0x80; i++)
        length--;
    return strnlen(value.at, length);
}

void kk_dxf_decode(kk_dxf_decoder *decoder, kk_dxf_bytes value, kk_text *text) {
    value.length = kept_length(value);
    text->length = 0;
    kk_text_add(text, "");
    if (kk_is_utf8(value.at, value.length)) {
        kk_text_bytes(text, value.at, value.length);
    } else {
        int page = decoder->code_page ? decoder->code_page : 1252;
        convert(converter_for(decoder, 0, page), value, text);
    }
    if (!strchr(text->at, '\\')) return;
    char *raw = kk_copy_text(decoder->pool, text->at, text->length);
    text->length = 0;
    for (const char *at = raw; *at;) at += add_unescaped(decoder, at, text);
    kk_free(decoder->pool, raw);
}
