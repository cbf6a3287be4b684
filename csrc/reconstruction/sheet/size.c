#include "sheet/exploded.h"

#include <string.h>

enum { LONGEST = 9 /* digits; more make a part number */ };

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static bool skip(const char **at, const char *word) {
    if (strncmp(*at, word, strlen(word)) != 0) return false;
    *at += strlen(word);
    *at += strspn(*at, " ");
    return true;
}

static double read_whole(const char **at, double *unit) {
    double value = 0;
    for (; is_digit(**at); ++*at, *unit /= 10) value = 10 * value + (**at - '0');
    return value;
}

/* The "4x" or "4-" before a size. In "2 x 45°" the first number is the size. */
static const char *after_count(const char *text) {
    const char *at = text + strspn(text, "0123456789");
    if (at == text || strstr(text, "°")) return text;
    at += strspn(at, " ");
    bool counts = skip(&at, "x") || skip(&at, "X") || skip(&at, "×");
    return counts || (skip(&at, "-") && !is_digit(*at) && *at != '.') ? at : text;
}

/* Adds a fraction of an inch, such as "3/8", if one stands there. */
static bool read_fraction(const char **at, kk_size *size) {
    const char *end = *at;
    double unused = 1;
    double above = read_whole(&end, &unused);
    if (!skip(&end, "/")) return false;
    double below = read_whole(&end, &unused);
    if (above == 0 || above >= below || below > 64 || exp2(round(log2(below))) != below)
        return false;
    size->value += above / below;
    size->precision = 1.0 / 128;
    *at = end;
    return true;
}

/* Reads digits with a point or a comma; `unit` becomes that of the last. */
static double read_decimal(const char **at, double *unit) {
    double value = read_whole(at, unit);
    *unit = 1;
    if ((**at != '.' && **at != ',') || !is_digit((*at)[1])) return value;
    ++*at;
    double digits = read_whole(at, unit);
    return (value * round(1 / *unit) + digits) / round(1 / *unit);
}

/* Two limits, as in "6.05/5.95", stand for their middle. */
static void read_other_limit(const char **at, kk_size *size) {
    const char *end = *at;
    double unit = 1;
    if (!skip(&end, "/") || strspn(end, "0123456789.,") > LONGEST) return;
    double other = read_decimal(&end, &unit);
    if (unit == 1 || fabs(other - size->value) > KK_WIDEST_LIMITS * size->value) return;
    size->precision += fabs(other - size->value) / 2;
    size->value = (size->value + other) / 2;
    *at = end;
}

bool kk_read_size(const char *text, kk_size *size) {
    const char *at = after_count(text + strspn(text, " ("));
    *size = (kk_size){.precision = 0.5};
    if (!skip(&at, "S")) skip(&at, "□");
    if (skip(&at, "Ø") || skip(&at, "⌀") || skip(&at, "φ") || skip(&at, "Φ"))
        size->sign = 'D';
    else if (skip(&at, "R"))
        size->sign = 'R';
    else if (skip(&at, "M"))
        size->sign = 'M';
    if (!is_digit(at[*at == '.']) || strspn(at, "0123456789.,") > LONGEST) return false;
    if (!read_fraction(&at, size)) {
        double unit = 1;
        size->value = read_decimal(&at, &unit);
        size->precision = unit / 2;
        if (unit < 1) {
            read_other_limit(&at, size);
        } else if (*at == ' ' || *at == '-') {
            const char *rest = at + 1;
            if (read_fraction(&rest, size)) at = rest;
        }
    }
    at += strspn(at, " ");
    if (skip(&at, "°")) size->sign = 'A';
    size->is_bare = at[strspn(at, " )\"")] == 0;
    return true;
}
