#include "dxf/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

enum { REPLACEMENT = 0xfffd, LONGEST_VALUE = 2048 };

static void add_character(kk_text *text, unsigned code) {
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    if (code == 0 || (code >= 0xd800 && code < 0xe000)) code = REPLACEMENT;
    int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    unsigned char bytes[4];
    for (int i = extra; i > 0; i--, code >>= 6) bytes[i] = (unsigned char)(0x80 | (code & 0x3f));
    bytes[0] = (unsigned char)(leads[extra] | code);
    kk_text_bytes(text, bytes, (size_t)extra + 1);
}

/* 0 unless the two are halves of one character. */
static unsigned join_surrogates(unsigned high, unsigned low) {
    if (high >> 10 != 0x36 || low >> 10 != 0x37) return 0;
    return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

static kk_dxf_bytes from_utf16(kk_pool *pool, const unsigned char *at, size_t length, int big) {
    kk_text text = kk_text_new(pool);
    kk_text_add(&text, "");
    for (size_t i = 0; i + 1 < length; i += 2) {
        unsigned unit = (unsigned)at[i + !big] << 8 | at[i + big];
        unsigned next = i + 3 < length ? (unsigned)at[i + 2 + !big] << 8 | at[i + 2 + big] : 0;
        unsigned pair = join_surrogates(unit, next);
        add_character(&text, pair ? pair : unit);
        if (pair) i += 2;
        kk_work(pool->ctx, 4);
    }
    return (kk_dxf_bytes){text.at, text.length};
}

kk_dxf_bytes kk_dxf_narrow(kk_pool *pool, kk_dxf_bytes file) {
    const unsigned char *at = (const unsigned char *)file.at;
    if (file.length >= 4) {
        bool marked = at[0] + at[1] == 0xfe + 0xff;
        bool big = at[0] == 0xfe || (!at[0] && at[1] && !at[2] && at[3]);
        bool little = at[0] && !at[1] && at[2] && !at[3];
        if (marked || little || (big && !at[0])) file = from_utf16(pool, at, file.length, big);
    }
    while (file.length >= 3 && memcmp(file.at, "\xef\xbb\xbf", 3) == 0)
        file = (kk_dxf_bytes){file.at + 3, file.length - 3};
    return file;
}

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

static bool is_utf8(kk_dxf_bytes value) {
    const unsigned char *at = (const unsigned char *)value.at;
    for (size_t i = 0; i < value.length;) {
        unsigned lead = at[i++];
        if (lead < 0x80) continue;
        if (lead < 0xc2 || lead > 0xf4) return false;
        for (int extra = 1 + (lead >= 0xe0) + (lead >= 0xf0); extra > 0; extra--)
            if (i == value.length || at[i++] >> 6 != 2) return false;
    }
    return true;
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
            add_character(text, (unsigned char)*in++);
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
        unsigned pair = join_surrogates(code, escaped(at + 7, "\\U+"));
        add_character(text, pair ? pair : code);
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

void kk_dxf_decode(kk_dxf_decoder *decoder, kk_dxf_bytes value, kk_text *text) {
    value.length = strnlen(value.at, value.length < LONGEST_VALUE ? value.length : LONGEST_VALUE);
    text->length = 0;
    kk_text_add(text, "");
    if (is_utf8(value)) {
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
