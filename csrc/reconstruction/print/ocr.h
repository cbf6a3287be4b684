/* Reads the letters that a page draws instead of typing them, with the program Tesseract. */
#ifndef KIKU_PRINT_OCR_H
#define KIKU_PRINT_OCR_H

#include "print/print.h"

/* Adds a glyph for each letter that is read among the figures. False if there was something to
 * read, and Tesseract could not be run, or may not. */
bool kk_read_figures(kk_print *print, bool may_run);

#endif
