/* A code's letter is looked for as in ISO 32000-1, 9.10: in the font's ToUnicode map, then by its
 * encoding, and last in the embedded TrueType font's own table, read backwards. */
#include "print/pdf_font.h"

#include "base/map.h"
#include "base/vec.h"
#include "dxf/encoding.h"
#include "print/pdf_tokens.h"
#include "print/signs.h"

#include <stdlib.h>
#include <string.h>

enum { CODES = 0x10000, UNKNOWN = 0xfffd, USUAL_WIDTH = 556 /* of Helvetica's digits */ };

struct kk_pdf_font {
    kk_pool *pool;
    kk_map letters, widths; /* by code; widths are in thousandths of an em */
    int usual_width;
    bool composite;      /* a code has two bytes, unless a code page says otherwise */
    bool glyph_numbered; /* codes are the font's own numbers */
    bool has_code_page;
    kk_dxf_decoder decoder;
    kk_text decoded;
    const char *name;
};

static unsigned big_endian(const kk_text *bytes, size_t at, size_t count) {
    unsigned value = 0;
    for (size_t i = at; i < at + count; i++)
        value = value << 8 | (i < bytes->length ? (unsigned char)bytes->at[i] : 0);
    return value;
}

static void set_letter(kk_pdf_font *font, unsigned code, unsigned letter) {
    kk_work(font->pool->ctx, 20);
    if (code < CODES && letter > 0 && letter < CODES && letter != UNKNOWN &&
        kk_map_get(&font->letters, code) < 0)
        kk_map_put(font->pool, &font->letters, code, (int)letter);
}

/* The first two bytes of a string: of a ligature, its first letter. */
static unsigned code_of(kk_pdf_font *font, kk_pdf_token token) {
    kk_pdf_unescape(token, &font->decoded);
    return big_endian(&font->decoded, 0, font->decoded.length < 2 ? 1 : 2);
}

/* Reads the entries of a bfchar or bfrange block, up to its end. */
static void read_mappings(kk_pdf_font *font, kk_pdf_scanner *scanner, bool ranges) {
    kk_pdf_token token;
    double mapped = 0;
    while ((token = kk_pdf_next(scanner)).kind == KK_PDF_STRING) {
        unsigned first = code_of(font, token);
        unsigned last = ranges ? code_of(font, kk_pdf_next(scanner)) : first;
        token = kk_pdf_next(scanner);
        if (token.kind == KK_PDF_BRACKET) {
            while ((token = kk_pdf_next(scanner)).kind == KK_PDF_STRING)
                set_letter(font, first++, code_of(font, token));
            continue;
        }
        for (unsigned letter = code_of(font, token); first <= last; mapped++)
            set_letter(font, first++, letter++);
        kk_check_limit(font->pool->ctx, KK_LIMIT_BLOCK_EXPANSION, mapped, "letters in a font");
    }
}

static void read_unicode_map(kk_pdf_font *font, kk_pdf *pdf, kk_pdf_object stream) {
    kk_text map = kk_text_new(font->pool);
    kk_pdf_stream(pdf, stream, &map);
    kk_pdf_scanner scanner = {map.at, map.at + map.length};
    for (kk_pdf_token token; (token = kk_pdf_next(&scanner)).kind != KK_PDF_END;) {
        bool ranges = kk_pdf_token_is(token, "beginbfrange");
        if (ranges || kk_pdf_token_is(token, "beginbfchar")) read_mappings(font, &scanner, ranges);
    }
    kk_free(font->pool, map.at);
}

/* Of Adobe's names for glyphs, those that sizes and callouts are written with. */
static unsigned letter_named(const char *name) {
    static const char ascii[] =
        "/space /exclam /quotedbl /numbersign /dollar /percent /ampersand /quotesingle /parenleft "
        "/parenright /asterisk /plus /comma /hyphen /period /slash /zero /one /two /three /four "
        "/five /six /seven /eight /nine /colon /semicolon /less /equal /greater /question /at ";
    static const struct {
        const char *name;
        unsigned code;
    } others[] = {{"/Oslash", 0xd8},   {"/oslash", 0xf8},    {"/degree", 0xb0},
                  {"/multiply", 0xd7}, {"/plusminus", 0xb1}, {"/minus", '-'},
                  {"/endash", '-'},    {"/emptyset", 0xd8},  {"/diameter", 0xd8}};
    size_t length = strlen(name);
    if (length == 2) return (unsigned char)name[1];
    if (strncmp(name, "/uni", 4) == 0) return (unsigned)strtoul(name + 4, NULL, 16);
    unsigned code = ' ';
    for (const char *at = ascii; *at; at = strchr(at, ' ') + 1, code++)
        if (strncmp(at, name, length) == 0 && at[length] == ' ') return code;
    for (int i = 0; i < KK_COUNT(others); i++)
        if (strcmp(name, others[i].name) == 0) return others[i].code;
    return 0;
}

static int whole(double number) { return (int)kk_clamp(number, 0, CODES - 1); }

static void read_simple(kk_pdf_font *font, kk_pdf *pdf, kk_pdf_object dictionary) {
    kk_pdf_object differences =
        kk_pdf_get(pdf, kk_pdf_get(pdf, dictionary, "/Encoding"), "/Differences");
    for (int i = 0, code = 0; i < kk_pdf_count(pdf, differences); i++) {
        kk_pdf_object item = kk_pdf_item(pdf, differences, i);
        const char *name = kk_pdf_text(pdf, item);
        if (*name) set_letter(font, code++, letter_named(name));
        if (!*name) code = whole(kk_pdf_number(pdf, item, 0));
    }
    double widths[256];
    double matrix[1] = {0.001}; /* only a Type 3 font has its own */
    kk_pdf_numbers(pdf, kk_pdf_get(pdf, dictionary, "/FontMatrix"), matrix, 1);
    int first = whole(kk_pdf_number(pdf, kk_pdf_get(pdf, dictionary, "/FirstChar"), 0));
    int count = kk_pdf_numbers(pdf, kk_pdf_get(pdf, dictionary, "/Widths"), widths, 256);
    for (int i = 0; i < count; i++)
        kk_map_put(font->pool, &font->widths, first + i, whole(widths[i] * matrix[0] * 1000));
    font->has_code_page = true;
}

/* The array W holds `first [width ...]` and `first last width`. */
static void read_composite_widths(kk_pdf_font *font, kk_pdf *pdf, kk_pdf_object array) {
    double total = 0;
    for (int i = 0; i + 1 < kk_pdf_count(pdf, array); i += 2) {
        int first = whole(kk_pdf_number(pdf, kk_pdf_item(pdf, array, i), 0));
        kk_pdf_object next = kk_pdf_item(pdf, array, i + 1);
        int count = kk_pdf_count(pdf, next);
        kk_pdf_object shared = count < 0 ? kk_pdf_item(pdf, array, ++i + 1) : 0;
        if (count < 0) count = whole(kk_pdf_number(pdf, next, 0)) - first + 1;
        total += abs(count);
        kk_check_limit(font->pool->ctx, KK_LIMIT_BLOCK_EXPANSION, total, "letters in a font");
        for (int k = 0; k < count; k++)
            kk_map_put(font->pool, &font->widths, first + k,
                       whole(kk_pdf_number(pdf, shared ? shared : kk_pdf_item(pdf, next, k), 0)));
    }
}

/* A 'cmap' subtable of format 4, whose segments ascend. */
static void invert_segments(kk_pdf_font *font, const kk_text *file, size_t table) {
    size_t size = big_endian(file, table + 6, 2);
    unsigned letter = 0;
    for (size_t at = table + 14; at < table + 14 + size; at += 2) {
        unsigned first = big_endian(file, at + size + 2, 2);
        unsigned shift = big_endian(file, at + 2 * size + 2, 2);
        size_t offset = big_endian(file, at + 3 * size + 2, 2);
        size_t glyphs = at + 3 * size + 2 + offset;
        for (letter = letter > first ? letter : first; letter <= big_endian(file, at, 2);
             letter++) {
            unsigned glyph = offset ? big_endian(file, glyphs + 2 * (letter - first), 2) : letter;
            if (glyph) set_letter(font, (glyph + shift) % CODES, letter);
        }
    }
}

static void read_true_type(kk_pdf_font *font, kk_pdf *pdf, kk_pdf_object stream) {
    enum { CMAP = 0x636d6170 };
    kk_text file = kk_text_new(font->pool);
    kk_pdf_stream(pdf, stream, &file);
    size_t cmap = 0;
    for (size_t i = 0; i < big_endian(&file, 4, 2); i++)
        if (big_endian(&file, 12 + 16 * i, 4) == CMAP) cmap = big_endian(&file, 20 + 16 * i, 4);
    for (size_t i = 0; cmap && i < big_endian(&file, cmap + 2, 2); i++) {
        size_t table = cmap + big_endian(&file, cmap + 8 + 8 * i, 4);
        if (big_endian(&file, table, 2) != 4) continue;
        invert_segments(font, &file, table);
        break;
    }
    kk_free(font->pool, file.at);
}

static void read_composite(kk_pdf_font *font, kk_pdf *pdf, kk_pdf_object dictionary) {
    static const struct {
        const char *word;
        int page;
    } pages[] = {{"RKSJ", 932}, {"/GB", 936}, {"/KSC", 949}, {"B5", 950}};
    const char *encoding = kk_pdf_text(pdf, kk_pdf_get(pdf, dictionary, "/Encoding"));
    for (int i = 0; i < KK_COUNT(pages); i++)
        if (strstr(encoding, pages[i].word)) font->decoder.code_page = pages[i].page;
    font->has_code_page = font->decoder.code_page != 0;
    font->glyph_numbered = !font->has_code_page && strncmp(encoding, "/Uni", 4) != 0;
    if (!font->glyph_numbered) return;
    kk_pdf_object own = kk_pdf_item(pdf, kk_pdf_get(pdf, dictionary, "/DescendantFonts"), 0);
    font->usual_width = whole(kk_pdf_number(pdf, kk_pdf_get(pdf, own, "/DW"), 1000));
    read_composite_widths(font, pdf, kk_pdf_get(pdf, own, "/W"));
    if (font->letters.count > 0) return;
    read_true_type(font, pdf,
                   kk_pdf_get(pdf, kk_pdf_get(pdf, own, "/FontDescriptor"), "/FontFile2"));
}

kk_pdf_font *kk_pdf_font_new(kk_pool *pool, kk_pdf *pdf, kk_pdf_object dictionary) {
    kk_pdf_font *font = KK_NEW(pool, kk_pdf_font, 1);
    font->pool = font->decoder.pool = pool;
    font->decoded = kk_text_new(pool);
    font->usual_width = USUAL_WIDTH;
    const char *name = kk_pdf_text(pdf, kk_pdf_get(pdf, dictionary, "/BaseFont"));
    font->name = kk_copy_text(pool, name, strlen(name));
    font->composite = kk_pdf_is(pdf, dictionary, "/Subtype", "/Type0");
    read_unicode_map(font, pdf, kk_pdf_get(pdf, dictionary, "/ToUnicode"));
    (font->composite ? read_composite : read_simple)(font, pdf, dictionary);
    return font;
}

static unsigned letter_by_encoding(kk_pdf_font *font, const char *bytes, int count, unsigned code) {
    /* Most TrueType fonts number the glyphs of ASCII from 3. */
    enum { GLYPH_OF_SPACE = 3 };
    if (font->glyph_numbered) {
        unsigned letter = code + ' ' - GLYPH_OF_SPACE;
        return font->letters.count == 0 && letter <= '~' ? letter : UNKNOWN;
    }
    if (!font->has_code_page || code < 0x80) return code;
    kk_dxf_decode(&font->decoder, (kk_dxf_bytes){bytes, (size_t)count}, &font->decoded);
    return kk_first_character(font->decoded.at, font->decoded.length);
}

kk_pdf_letter kk_pdf_font_letter(kk_pdf_font *font, const char *bytes, size_t length) {
    unsigned code = (unsigned char)bytes[0];
    bool is_kana = font->decoder.code_page == 932 && code >= 0xa0 && code < 0xe0;
    bool wide =
        font->composite && length > 1 && (!font->has_code_page || (code > 0x80 && !is_kana));
    if (wide) code = code << 8 | (unsigned char)bytes[1];
    int mapped = kk_map_get(&font->letters, code);
    unsigned letter =
        mapped > 0 ? (unsigned)mapped : letter_by_encoding(font, bytes, 1 + wide, code);
    int width = kk_map_get(&font->widths, code);
    if (width < 0) width = font->glyph_numbered || code < 0x100 ? font->usual_width : 1000;
    return (kk_pdf_letter){kk_sign_in_font(font->name, letter), width / 1000.0, 1 + wide};
}
