/* The objects of a PDF file, by way of qpdf, which deals with cross-references, object streams,
 * filters and encryption. Asking an object for what it does not have gives nothing, not an error.
 */
#ifndef KIKU_PRINT_PDF_FILE_H
#define KIKU_PRINT_PDF_FILE_H

#include "base/text.h"

typedef struct kk_pdf kk_pdf;
typedef unsigned kk_pdf_object; /* 0 is nothing */

/* The bytes must outlast the pool. Fails with code "not_installed", "truncated", "encrypted",
 * "malformed" or "limit". */
kk_pdf *kk_pdf_open(kk_pool *pool, const char *bytes, size_t length);
int kk_pdf_page_count(kk_pdf *pdf);
/* From 0. */
kk_pdf_object kk_pdf_page(kk_pdf *pdf, int number);
kk_pdf_object kk_pdf_catalogue(kk_pdf *pdf);

/* In a dictionary, or in that of a stream. A key starts with its slash. */
kk_pdf_object kk_pdf_get(kk_pdf *pdf, kk_pdf_object object, const char *key);
/* -1 unless it is an array. */
int kk_pdf_count(kk_pdf *pdf, kk_pdf_object array);
kk_pdf_object kk_pdf_item(kk_pdf *pdf, kk_pdf_object array, int index);
/* Its number in the file; 0 for one that stands within another. */
int kk_pdf_identity(kk_pdf *pdf, kk_pdf_object object);

double kk_pdf_number(kk_pdf *pdf, kk_pdf_object object, double fallback);
/* Reads the first `most` items of an array, and returns how many there were of those. */
int kk_pdf_numbers(kk_pdf *pdf, kk_pdf_object array, double *numbers, int most);
/* A name with its slash, or a string in UTF-8; otherwise "". It lasts until the next call. */
const char *kk_pdf_text(kk_pdf *pdf, kk_pdf_object object);
bool kk_pdf_is(kk_pdf *pdf, kk_pdf_object dictionary, const char *key, const char *name);

/* Appends the decoded content, if the object is a stream. Obeys the file_bytes limit. */
void kk_pdf_stream(kk_pdf *pdf, kk_pdf_object stream, kk_text *content);

#endif
