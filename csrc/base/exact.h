/* The door to GMP. Numbers made here are cleared with their pool, so never mpz_init one on the
 * stack. GMP signals on a zero divisor, NaN and size overflow: all three are checked beforehand. */
#ifndef KIKU_BASE_EXACT_H
#define KIKU_BASE_EXACT_H

#include "base/text.h"

#include <gmp.h>

/* Arrays of zeros; item i is `array + i`. They go with their pool, not with kk_free. */
mpz_ptr kk_integers(kk_pool *pool, size_t count);
mpq_ptr kk_rationals(kk_pool *pool, size_t count);

/* Call with a bound on a result's size before computing it. Obeys the integer_bits limit. */
void kk_check_bits(kk_context *ctx, double bits);

void kk_integer_set(mpz_ptr target, int64_t value);
/* False where the value needs more than 63 bits. */
bool kk_integer_get(mpz_srcptr value, int64_t *target);

/* The exact value of a float. False for NaN and infinity. */
bool kk_rational_set_real(mpq_ptr target, double value);
/* Reads "12", "-3/4" or "1.25". False for anything else, a zero denominator included. */
bool kk_rational_parse(kk_context *ctx, mpq_ptr target, const char *text, size_t length);
/* Fails with code "numeric" where the value is past the range of floats. */
double kk_rational_to_real(kk_context *ctx, mpq_srcptr value);

void kk_text_integer(kk_text *text, mpz_srcptr value);
void kk_text_rational(kk_text *text, mpq_srcptr value);

#endif
