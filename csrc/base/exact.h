/* Exact numbers to and from machine numbers and text. */
#ifndef KIKU_BASE_EXACT_H
#define KIKU_BASE_EXACT_H

#include "base/arithmetic.h"
#include "base/text.h"

/* Call with a bound on a result's size before computing it. Obeys the integer_bits limit. */
void kk_check_bits(kk_context *ctx, double bits);

/* False where the value needs more than 63 bits. */
bool kk_integer_get(mpz_srcptr value, int64_t *target);

/* Reads "12", "-3/4" or "1.25". False for anything else, a zero denominator included. */
bool kk_rational_parse(kk_context *ctx, mpq_ptr target, const char *text, size_t length);
/* Fails with code "numeric" where the value is past the range of floats. */
double kk_rational_to_real(kk_context *ctx, mpq_srcptr value);

void kk_text_integer(kk_text *text, mpz_srcptr value);
void kk_text_rational(kk_text *text, mpq_srcptr value);

#endif
