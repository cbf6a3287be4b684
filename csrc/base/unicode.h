/* The forms in which editors save text. */
#ifndef KIKU_BASE_UNICODE_H
#define KIKU_BASE_UNICODE_H

#include "base/text.h"

/* Where a file is in UTF-16, points it at a copy in UTF-8. Skips any byte-order mark. */
void kk_narrow(kk_pool *pool, const char **bytes, size_t *length);

bool kk_is_utf8(const char *bytes, size_t length);

/* Adds a code point as UTF-8. Zero, or half of a surrogate pair, gives the replacement mark. */
void kk_text_character(kk_text *text, unsigned code);
/* 0 unless the two are halves of one character. */
unsigned kk_join_surrogates(unsigned high, unsigned low);

/* The length of the no-break space that starts the bytes, or 0. Text pasted from a document has
 * them where its author sees plain spaces. */
static inline int kk_hard_space(const char *bytes, size_t length) {
    return length >= 2 && bytes[0] == '\xc2' && bytes[1] == '\xa0' ? 2 : 0;
}

#endif
