#include "print/pdf_tokens.h"

#include "base/number.h"

#include <string.h>

static bool is_space(char c) { return (unsigned char)c <= ' '; }

static bool ends_word(char c) {
    return is_space(c) || c == '/' || c == '(' || c == '<' || c == '>' || c == '[' || c == ']' ||
           c == '%';
}

static const char *string_end(const char *at, const char *end) {
    for (int64_t depth = 0; at < end; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0) return at + 1;
        if (*at == '\\' && at + 1 < end) at++;
    }
    return end;
}

kk_pdf_token kk_pdf_next(kk_pdf_scanner *scanner) {
    const char *at = scanner->at;
    const char *end = scanner->end;
    for (bool comment = false; at < end && (comment || is_space(*at) || *at == '%'); at++)
        comment = *at == '%' || (comment && *at != '\n' && *at != '\r');
    kk_pdf_token token = {KK_PDF_END, 0, at, 0};
    if (at == end) return token;
    char first = *at++;
    token.kind = first == '(' || first == '<' ? KK_PDF_STRING : KK_PDF_BRACKET;
    if (first == '(') {
        at = string_end(token.at, end);
    } else if (first == '<' && at < end && *at == '<') {
        token.kind = KK_PDF_BRACKET;
        at++;
    } else if (first == '<') {
        while (at < end && *at++ != '>') continue;
    } else if (first != '[' && first != ']' && first != '>') {
        while (at < end && !ends_word(*at)) at++;
        token.kind = first == '/' ? KK_PDF_NAME : KK_PDF_OPERATOR;
        if (first <= '9' && kk_parse_real(token.at, (size_t)(at - token.at), &token.number))
            token.kind = KK_PDF_NUMBER;
    }
    token.length = (size_t)(at - token.at);
    scanner->at = at;
    return token;
}

bool kk_pdf_token_is(kk_pdf_token token, const char *word) {
    return token.length == strlen(word) && memcmp(token.at, word, token.length) == 0;
}

static int hex_digit(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

static void add_byte(kk_text *bytes, int value) {
    kk_text_bytes(bytes, &(unsigned char){(unsigned char)value}, 1);
}

static void unescape_hex(const char *at, const char *end, kk_text *bytes) {
    int high = -1;
    for (; at < end; at++) {
        int digit = hex_digit(*at);
        if (digit < 0) continue;
        if (high >= 0) add_byte(bytes, 16 * high + digit);
        high = high >= 0 ? -1 : digit;
    }
    if (high >= 0) add_byte(bytes, 16 * high);
}

/* Adds what a backslash before `at` stands for, and returns where that ends. */
static const char *unescape_one(const char *at, const char *end, kk_text *bytes) {
    int value = 0;
    int digits = 0;
    for (; digits < 3 && at < end && *at >= '0' && *at <= '7'; digits++)
        value = 8 * value + *at++ - '0';
    if (digits > 0) add_byte(bytes, value);
    if (digits > 0 || at == end) return at;
    if (*at == '\r' && at + 1 < end && at[1] == '\n') return at + 2;
    static const char letters[] = "nrtbf";
    const char *letter = *at ? strchr(letters, *at) : NULL;
    if (*at != '\r' && *at != '\n') add_byte(bytes, letter ? "\n\r\t\b\f"[letter - letters] : *at);
    return at + 1;
}

void kk_pdf_unescape(kk_pdf_token token, kk_text *bytes) {
    const char *at = token.at;
    const char *end = at + token.length;
    bytes->length = 0;
    kk_text_add(bytes, "");
    if (token.kind == KK_PDF_NAME) {
        for (; at < end; at++) {
            bool coded = *at == '#' && end - at > 2;
            if (coded) unescape_hex(at + 1, at + 3, bytes);
            if (!coded) add_byte(bytes, *at);
            at += coded ? 2 : 0;
        }
    } else if (token.kind == KK_PDF_STRING && *at == '<') {
        unescape_hex(at, end, bytes);
    } else if (token.kind == KK_PDF_STRING) {
        for (at++, end--; at < end;) {
            if (*at != '\\')
                add_byte(bytes, *at++);
            else
                at = unescape_one(at + 1, end, bytes);
        }
    }
}

/* The data may hold "EI" by chance, but then hardly with text after it. */
void kk_pdf_skip_image(kk_pdf_scanner *scanner) {
    enum { TEXT_AFTER = 8 };
    const char *at = scanner->at;
    for (; scanner->end - at >= 3; at++) {
        if (!(is_space(at[0]) || at[0] == '>') || at[1] != 'E' || at[2] != 'I') continue;
        bool is_text = at + 3 == scanner->end || is_space(at[3]);
        for (int i = 3; i < 3 + TEXT_AFTER && i < scanner->end - at; i++)
            is_text = is_text && at[i] != 0 && (unsigned char)at[i] < 0x7f;
        if (is_text) break;
    }
    scanner->at = scanner->end - at >= 3 ? at + 3 : scanner->end;
}
