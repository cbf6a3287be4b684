/* The words of a content stream or a character map (ISO 32000-1, 7.2 and 7.3). */
#ifndef KIKU_PRINT_PDF_TOKENS_H
#define KIKU_PRINT_PDF_TOKENS_H

#include "base/text.h"

typedef enum {
    KK_PDF_END,
    KK_PDF_NUMBER,
    KK_PDF_NAME,
    KK_PDF_STRING,
    KK_PDF_BRACKET, /* of an array or a dictionary */
    KK_PDF_OPERATOR
} kk_pdf_token_kind;

typedef struct {
    kk_pdf_token_kind kind;
    double number;
    const char *at; /* as it is written */
    size_t length;
} kk_pdf_token;

typedef struct {
    const char *at, *end;
} kk_pdf_scanner;

kk_pdf_token kk_pdf_next(kk_pdf_scanner *scanner);
bool kk_pdf_token_is(kk_pdf_token token, const char *word);
/* Replaces `bytes` with those of a string, or of a name and its slash. */
void kk_pdf_unescape(kk_pdf_token token, kk_text *bytes);
/* Goes past the data of an inline image. */
void kk_pdf_skip_image(kk_pdf_scanner *scanner);

#endif
