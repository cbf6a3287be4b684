#include "base/unicode.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd };

void kk_text_character(kk_text *text, unsigned code) {
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    if (code == 0 || (code >= 0xd800 && code < 0xe000)) code = REPLACEMENT;
    int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    unsigned char bytes[4];
    for (int i = extra; i > 0; i--, code >>= 6) bytes[i] = (unsigned char)(0x80 | (code & 0x3f));
    bytes[0] = (unsigned char)(leads[extra] | code);
    kk_text_bytes(text, bytes, (size_t)extra + 1);
}

unsigned kk_join_surrogates(unsigned high, unsigned low) {
    if (high >> 10 != 0x36 || low >> 10 != 0x37) return 0;
    return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

static kk_text from_utf16(kk_pool *pool, const unsigned char *at, size_t length, int big) {
    kk_text text = kk_text_new(pool);
    for (size_t i = 0; i + 1 < length; i += 2) {
        unsigned unit = (unsigned)at[i + !big] << 8 | at[i + big];
        unsigned next = i + 3 < length ? (unsigned)at[i + 2 + !big] << 8 | at[i + 2 + big] : 0;
        unsigned pair = kk_join_surrogates(unit, next);
        kk_text_character(&text, pair ? pair : unit);
        if (pair) i += 2;
        kk_work(pool->ctx, 4);
    }
    return text;
}

/* UTF-16 shows by its mark, or by the zeros in its first two characters. */
void kk_narrow(kk_pool *pool, const char **bytes, size_t *length) {
    const unsigned char *at = (const unsigned char *)*bytes;
    if (*length >= 4) {
        bool big = (at[0] == 0xfe && at[1] == 0xff) || (!at[0] && at[1] && !at[2] && at[3]);
        bool little = (at[0] == 0xff && at[1] == 0xfe) || (at[0] && !at[1] && at[2] && !at[3]);
        if (big || little) {
            kk_text text = from_utf16(pool, at, *length, big);
            *bytes = text.at;
            *length = text.length;
        }
    }
    while (*length >= 3 && memcmp(*bytes, "\xef\xbb\xbf", 3) == 0) {
        *bytes += 3;
        *length -= 3;
    }
}

bool kk_is_utf8(const char *bytes, size_t length) {
    for (size_t at = 0; at < length;) {
        int size = kk_utf8_length(bytes + at, length - at);
        if (size == 0) return false;
        at += (size_t)size;
    }
    return true;
}
