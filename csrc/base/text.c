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
