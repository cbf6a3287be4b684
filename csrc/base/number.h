/* Reals to and from text, whatever locale the host has set. */
#ifndef KIKU_BASE_NUMBER_H
#define KIKU_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char text[40];
} kk_real_text;

/* Like %.*g, with a point for a decimal mark and no negative zero. */
kk_real_text kk_real_digits(double x, int digits);
/* Six digits, for messages: kk_fail(ctx, "code", "%s", kk_real(x).text). */
kk_real_text kk_real(double x);
/* The shortest text of 15 to 17 digits that reads back as x. */
kk_real_text kk_real_exact(double x);

/* True if the whole text is one finite decimal number. */
bool kk_parse_real(const char *text, size_t length, double *value);

#endif
