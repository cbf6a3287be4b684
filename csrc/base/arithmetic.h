/* The door to GMP, which ends the process when it cannot allocate. Its allocator is shared with the
 * host and must be left alone. So each GMP function that may allocate has a twin here, named with
 * kk_ and taking the context first. The twin fails the call, with its target unchanged, unless the
 * memory limit and the system both have room; and it counts what the target then holds.
 *
 * Outside this door, call only those GMP functions that never allocate: spec/base/exact_spec.lua
 * lists them. GMP also signals on a zero divisor, which the caller must rule out. */
#ifndef KIKU_BASE_ARITHMETIC_H
#define KIKU_BASE_ARITHMETIC_H

#include "base/pool.h"

#include <gmp.h>

/* Arrays of zeros; item i is `array + i`. They go with their pool, not with kk_free. */
mpz_ptr kk_integers(kk_pool *pool, size_t count);
mpq_ptr kk_rationals(kk_pool *pool, size_t count);

void kk_mpz_set_ui(kk_context *ctx, mpz_ptr target, unsigned long a);
void kk_mpz_set_si(kk_context *ctx, mpz_ptr target, int64_t a);
/* From decimal digits and nothing else. */
void kk_mpz_set_str(kk_context *ctx, mpz_ptr target, const char *digits);
void kk_mpz_setbit(kk_context *ctx, mpz_ptr target, mp_bitcnt_t bit);

typedef void kk_mpz_unary(kk_context *ctx, mpz_ptr target, mpz_srcptr a);
kk_mpz_unary kk_mpz_set, kk_mpz_neg, kk_mpz_abs, kk_mpz_nextprime;

typedef void kk_mpz_binary(kk_context *ctx, mpz_ptr target, mpz_srcptr a, mpz_srcptr b);
kk_mpz_binary kk_mpz_add, kk_mpz_sub, kk_mpz_mul, kk_mpz_addmul, kk_mpz_submul, kk_mpz_divexact,
    kk_mpz_gcd, kk_mpz_lcm;

typedef void kk_mpz_by_word(kk_context *ctx, mpz_ptr target, mpz_srcptr a, unsigned long b);
kk_mpz_by_word kk_mpz_add_ui, kk_mpz_sub_ui, kk_mpz_mul_ui, kk_mpz_addmul_ui, kk_mpz_pow_ui;

bool kk_mpz_divisible_p(kk_context *ctx, mpz_srcptr a, mpz_srcptr b);
/* In decimal, into room for mpz_sizeinbase(a, 10) + 2 bytes. */
char *kk_mpz_get_str(kk_context *ctx, char *digits, mpz_srcptr a);

void kk_mpq_set_si(kk_context *ctx, mpq_ptr target, long above, unsigned long below);
void kk_mpq_set_z(kk_context *ctx, mpq_ptr target, mpz_srcptr a);
/* The exact value of a float. False for NaN and infinity. */
bool kk_mpq_set_d(kk_context *ctx, mpq_ptr target, double a);
void kk_mpq_canonicalize(kk_context *ctx, mpq_ptr target);

typedef void kk_mpq_unary(kk_context *ctx, mpq_ptr target, mpq_srcptr a);
kk_mpq_unary kk_mpq_set, kk_mpq_neg, kk_mpq_abs;

typedef void kk_mpq_binary(kk_context *ctx, mpq_ptr target, mpq_srcptr a, mpq_srcptr b);
kk_mpq_binary kk_mpq_add, kk_mpq_sub, kk_mpq_mul, kk_mpq_div;

typedef void kk_mpq_shift(kk_context *ctx, mpq_ptr target, mpq_srcptr a, mp_bitcnt_t bits);
kk_mpq_shift kk_mpq_mul_2exp, kk_mpq_div_2exp;

int kk_mpq_cmp(kk_context *ctx, mpq_srcptr a, mpq_srcptr b);
int kk_mpq_cmp_ui(kk_context *ctx, mpq_srcptr a, unsigned long above, unsigned long below);
double kk_mpq_get_d(kk_context *ctx, mpq_srcptr a);

#endif
