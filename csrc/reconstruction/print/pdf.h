/* Reads the ink of one page of a PDF file. */
#ifndef KIKU_PRINT_PDF_H
#define KIKU_PRINT_PDF_H

#include "print/page.h"

bool kk_is_pdf(const char *bytes, size_t length);

/* Pages count from 1; one past the last is blank. Fails as kk_pdf_open does. */
kk_page *kk_pdf_read(kk_pool *pool, const char *bytes, size_t length, int number);
int kk_pdf_pages(kk_pool *pool, const char *bytes, size_t length);

#endif
