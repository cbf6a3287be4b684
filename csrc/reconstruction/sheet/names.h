/* What draughtsmen mean by the names of layers and line types, and by notes. All are UTF-8. */
#ifndef KIKU_SHEET_NAMES_H
#define KIKU_SHEET_NAMES_H

#include "sheet/drawing.h"

/* Searches for any of the words, which are in lower case and parted by '|'. Each must start a word
 * of the text, and one that ends in '$' must be the whole of it. */
bool kk_mentions(const char *text, const char *words);

/* KK_VISIBLE where the name says nothing. */
kk_linetype kk_linetype_of_layer(const char *name);
kk_linetype kk_linetype_of_style(const char *name);

bool kk_layer_is_annotation(const char *name);
bool kk_layer_is_hatching(const char *name);

/* KK_ROLE_UNKNOWN unless the name is one that programs give to blocks of annotation. */
kk_role kk_role_of_block(const char *name);

/* A guess, in heights of its letters. */
double kk_note_width(const char *text);
kk_vec2 kk_note_middle(const kk_mark *note);
/* The capital letter of a caption such as "SECTION A-A" or "DETAIL B (2:1)"; 0 for other text. */
int kk_letter_of_section(const char *text);
int kk_letter_of_detail(const char *text);
/* A short text with a digit in it. */
bool kk_note_is_measure(const char *text);

#endif
