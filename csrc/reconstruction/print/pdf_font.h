/* Which letters the codes of a PDF font stand for, and how wide they are. */
#ifndef KIKU_PRINT_PDF_FONT_H
#define KIKU_PRINT_PDF_FONT_H

#include "print/pdf_file.h"

typedef struct kk_pdf_font kk_pdf_font;

typedef struct {
    unsigned code; /* in Unicode; U+FFFD where the font does not tell */
    double width;  /* in ems */
    int bytes;     /* that it took in the string */
} kk_pdf_letter;

kk_pdf_font *kk_pdf_font_new(kk_pool *pool, kk_pdf *pdf, kk_pdf_object dictionary);
/* The first letter of a string of one byte or more. */
kk_pdf_letter kk_pdf_font_letter(kk_pdf_font *font, const char *bytes, size_t length);

#endif
