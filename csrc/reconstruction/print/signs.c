#include "print/signs.h"

#include "base/text.h"

#include <string.h>

enum { SYMBOL_AREA = 0xf000, DEGREE = 0xb0, PLUS_MINUS = 0xb1 };

/* Each font is known by a part of its name. */
static const struct {
    const char *font, *letters;
    unsigned signs[5];
} sign_fonts[] = {
    {"GDT",
     "nvwx`",
     {KK_SIGN_DIAMETER, KK_SIGN_COUNTERBORE, KK_SIGN_COUNTERSINK, KK_SIGN_DEPTH, PLUS_MINUS}},
    {"1Symbols", "Ocv", {KK_SIGN_DIAMETER, KK_SIGN_COUNTERBORE, DEGREE}}, /* Solid Edge's */
    {"Symbol", "\xc6", {KK_SIGN_DIAMETER}},
};

unsigned kk_sign_in_font(const char *font, unsigned letter) {
    if ((letter & ~0xffU) == SYMBOL_AREA) letter &= 0xff;
    if (letter == 0x2300 || letter == 0x2205 || letter == 0xf8) return KK_SIGN_DIAMETER;
    if (letter == 0xa0 || letter < ' ') return ' ';
    for (int i = 0; i < KK_COUNT(sign_fonts) && letter <= 0xff; i++) {
        const char *place = strchr(sign_fonts[i].letters, (int)letter);
        if (place && strstr(font, sign_fonts[i].font))
            return sign_fonts[i].signs[place - sign_fonts[i].letters];
    }
    return letter;
}

unsigned kk_first_character(const char *text, size_t length) {
    int count = length > 0 ? kk_utf8_length(text, length) : 0;
    if (count == 0) return 0xfffd;
    unsigned code = (unsigned char)text[0] & (count == 1 ? 0x7fU : 0xffU >> (count + 1));
    for (int i = 1; i < count; i++) code = code << 6 | ((unsigned char)text[i] & 0x3fU);
    return code;
}
