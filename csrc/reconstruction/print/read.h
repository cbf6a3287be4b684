/* Reads a printed sheet, PDF or SVG, into the drawing that it was printed from. */
#ifndef KIKU_PRINT_READ_H
#define KIKU_PRINT_READ_H

#include "sheet/drawing.h"

bool kk_is_print(const char *bytes, size_t length);
/* 1 for any file but a PDF. */
int kk_print_pages(kk_pool *pool, const char *bytes, size_t length);

typedef struct {
    int page; /* from 1 */
    bool without_ocr;
    double unit; /* of the drawing, in millimetres */
} kk_print_options;

typedef struct {
    kk_drawing *drawing; /* as large as on the paper */
    int page_count;
    bool has_unread_lettering;
    bool has_guessed_numbers; /* they were read by OCR */
} kk_print_file;

/* Fails with code "not_installed", "truncated", "encrypted", "malformed", "no_page", "scan",
 * "empty" or "limit". */
kk_print_file kk_print_read(kk_pool *pool, const char *bytes, size_t length,
                            kk_print_options options);

#endif
