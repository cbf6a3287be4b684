/* Bracket polynomials as text: "[abc][def] - 2[a1 a2 b]^2". */
#ifndef KIKU_BRACKET_NOTATION_H
#define KIKU_BRACKET_NOTATION_H

#include "base/labels.h"
#include "bracket/polynomial.h"

/* Adds the points to `labels` as they appear. Fails with code "syntax". */
kk_polynomial kk_polynomial_parse(kk_pool *pool, kk_labels *labels, const char *bytes,
                                  size_t length);

/* Text that kk_polynomial_parse reads back. */
void kk_polynomial_write(kk_text *text, const kk_polynomial *p, const kk_labels *labels);
/* For math mode. */
void kk_polynomial_write_latex(kk_text *text, const kk_polynomial *p, const kk_labels *labels);

/* The classes of bytes that reading and writing share; <ctype.h> would follow the locale. */
static inline bool kk_is_digit(int byte) { return byte >= '0' && byte <= '9'; }
static inline bool kk_is_letter(int byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}
static inline bool kk_is_name_byte(int byte) {
    return kk_is_letter(byte) || kk_is_digit(byte) || byte == '_' || byte == '\'' || byte >= 128;
}

#endif
