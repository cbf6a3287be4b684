#include "print/signs.h"

#include "base/text.h"

#include <string.h>

static bool is_gdt(const char *font) { return strstr(font, "GDT") || strstr(font, "gdt"); }

unsigned kk_sign_in_font(const char *font, unsigned letter) {
    enum { SYMBOL_AREA = 0xf000, PLUS_MINUS = 0xb1 };
    static const unsigned signs[] = {KK_SIGN_DIAMETER, KK_SIGN_COUNTERBORE, KK_SIGN_COUNTERSINK,
                                     KK_SIGN_DEPTH, PLUS_MINUS};
    if ((letter & ~0xffU) == SYMBOL_AREA) letter &= 0xff;
    if (letter == 0x2300 || letter == 0x2205 || letter == 0xf8) return KK_SIGN_DIAMETER;
    if (letter == 0xc6 && strstr(font, "Symbol")) return KK_SIGN_DIAMETER;
    if (letter == 0xa0 || letter < ' ') return ' ';
    /* Autodesk's fonts, and Solid Edge's. */
    const char *places = is_gdt(font)                                           ? "nvwx`"
                         : strstr(font, "SolidEdge") && strstr(font, "Symbols") ? "Ovwx"
                                                                                : "";
    const char *place = letter < 0x80 ? strchr(places, (int)letter) : NULL;
    return place ? signs[place - places] : letter;
}

unsigned kk_first_character(const char *text, size_t length) {
    int count = length > 0 ? kk_utf8_length(text, length) : 0;
    if (count == 0) return 0xfffd;
    unsigned code = (unsigned char)text[0] & (count == 1 ? 0x7fU : 0xffU >> (count + 1));
    for (int i = 1; i < count; i++) code = code << 6 | ((unsigned char)text[i] & 0x3fU);
    return code;
}
