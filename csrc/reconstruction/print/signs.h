/* The signs of the drawing office, and the fonts that keep them in the places of letters. */
#ifndef KIKU_PRINT_SIGNS_H
#define KIKU_PRINT_SIGNS_H

#include <stddef.h>

enum {
    KK_SIGN_DIAMETER = 0xd8,
    KK_SIGN_DEPTH = 0x21a7,
    KK_SIGN_COUNTERBORE = 0x2334,
    KK_SIGN_COUNTERSINK = 0x2335
};

/* What a letter of that font shows, in Unicode. All signs for a diameter become Ø. */
unsigned kk_sign_in_font(const char *font, unsigned letter);

/* The first character of a text in UTF-8; U+FFFD if it starts with none. */
unsigned kk_first_character(const char *text, size_t length);

#endif
