#include "base/text.h"

#include "base/number.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void reserve(kk_text *text, size_t extra) {
    if (text->length + extra < text->capacity) return;
    size_t capacity = 2 * text->capacity + extra + 1;
    text->at = kk_resize(text->pool, text->at, capacity, 1);
    text->capacity = capacity;
}

kk_text kk_text_new(kk_pool *pool) {
    return (kk_text){.pool = pool, .at = kk_alloc(pool, 64, 1), .capacity = 64};
}

void kk_text_bytes(kk_text *text, const void *bytes, size_t count) {
    reserve(text, count);
    if (count > 0) memcpy(text->at + text->length, bytes, count);
    text->length += count;
    text->at[text->length] = 0;
}

void kk_text_add(kk_text *text, const char *string) { kk_text_bytes(text, string, strlen(string)); }

void kk_text_format(kk_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) return;
    reserve(text, (size_t)length);
    va_start(arguments, format);
    (void)vsnprintf(text->at + text->length, (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->length += (size_t)length;
}

void kk_text_real(kk_text *text, double x, int digits) {
    kk_real_text real = digits > 0 ? kk_real_digits(x, digits) : kk_real_exact(x);
    kk_text_add(text, real.text);
}

int kk_utf8_length(const char *bytes, size_t count) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t code = (unsigned char)bytes[0];
    if (code < 0x80) return 1;
    int length = code >= 0xf0 ? 4 : code >= 0xe0 ? 3 : 2;
    if (code < 0xc0 || code > 0xf4 || (size_t)length > count) return 0;
    code &= 0x7fU >> length;
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code < 0xe000;
    return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}
