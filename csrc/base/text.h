/* A growing string, always zero-terminated once anything was added. */
#ifndef KIKU_BASE_TEXT_H
#define KIKU_BASE_TEXT_H

#include "base/pool.h"

typedef struct {
    kk_pool *pool;
    char *at;
    size_t length, capacity;
} kk_text;

kk_text kk_text_new(kk_pool *pool);
void kk_text_bytes(kk_text *text, const void *bytes, size_t count);
void kk_text_add(kk_text *text, const char *string);
/* Not for reals, which %g would write in the host's locale. */
void kk_text_format(kk_text *text, const char *format, ...) KK_PRINTF(2, 3);
/* With 0 digits, as many as read back exactly. */
void kk_text_real(kk_text *text, double x, int digits);

/* The length of the UTF-8 character that starts the bytes, or 0 if they start with none. */
int kk_utf8_length(const char *bytes, size_t count);

#endif
