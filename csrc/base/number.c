#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

kk_real_text kk_real_digits(double x, int digits) {
    char local[48];
    kk_real_text out = {{0}};
    (void)snprintf(local, sizeof local, "%.*g", digits > 17 ? 17 : digits, x == 0 ? 0 : x);
    size_t length = 0;
    for (const char *c = local; *c && length + 1 < sizeof out.text; c++) {
        if (is_digit(*c) || strchr("+-einfa", *c)) {
            out.text[length++] = *c;
        } else if (length == 0 || out.text[length - 1] != '.') { /* a mark may be several bytes */
            out.text[length++] = '.';
        }
    }
    return out;
}

kk_real_text kk_real(double x) { return kk_real_digits(x, 6); }

kk_real_text kk_real_exact(double x) {
    for (int digits = 15; digits < 17; digits++) {
        kk_real_text out = kk_real_digits(x, digits);
        double back = 0;
        if (kk_parse_real(out.text, strlen(out.text), &back) && back == x) return out;
    }
    return kk_real_digits(x, 17);
}

static bool parse_exponent(const char *at, const char *end, long *exponent) {
    bool negative = at < end && *at == '-';
    if (at < end && (*at == '-' || *at == '+')) at++;
    if (at == end) return false;
    long value = 0;
    for (; at < end; at++) {
        if (!is_digit(*at)) return false;
        if (value < 100000000) value = 10 * value + (*at - '0');
    }
    *exponent += negative ? -value : value;
    return true;
}

/* Digits and an exponent with no decimal mark read the same in every locale. */
static double scale_digits(char *digits, size_t count, size_t room, long exponent) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (count == 0) return 0;
    if (count <= 15 && labs(exponent) <= 22) { /* both factors are exact, so one rounding */
        double whole = 0;
        for (size_t i = 0; i < count; i++) whole = 10 * whole + (digits[i] - '0');
        return exponent < 0 ? whole / powers[-exponent] : whole * powers[exponent];
    }
    (void)snprintf(digits + count, room - count, "e%ld", exponent);
    return strtod(digits, NULL);
}

bool kk_parse_real(const char *text, size_t length, double *value) {
    enum { KEPT_DIGITS = 60 };
    char digits[KEPT_DIGITS + 24];
    const char *at = text, *end = text + length;
    bool negative = at < end && *at == '-', any = false, fraction = false;
    size_t count = 0;
    long exponent = 0;
    if (at < end && (*at == '-' || *at == '+')) at++;
    for (; at < end && (is_digit(*at) || (*at == '.' && !fraction)); at++) {
        if (*at == '.') {
            fraction = true;
            continue;
        }
        any = true;
        if (fraction) exponent--;
        if (count == KEPT_DIGITS) {
            exponent++;
        } else if (count > 0 || *at != '0') {
            digits[count++] = *at;
        }
    }
    if (!any) return false;
    if (at < end && !((*at == 'e' || *at == 'E') && parse_exponent(at + 1, end, &exponent)))
        return false;
    double magnitude = scale_digits(digits, count, sizeof digits, exponent);
    *value = negative ? -magnitude : magnitude;
    return isfinite(magnitude);
}
