#include "base/exact.h"

#include <string.h>

void kk_check_bits(kk_context *ctx, double bits) {
    kk_check_limit(ctx, KK_LIMIT_INTEGER_BITS, bits, "bits in an exact number");
}

bool kk_integer_get(mpz_srcptr value, int64_t *target) {
    if (mpz_sizeinbase(value, 2) > 63) return false;
    uint64_t magnitude = 0;
    mpz_export(&magnitude, NULL, 1, sizeof magnitude, 0, 0, value);
    *target = mpz_sgn(value) < 0 ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

bool kk_rational_parse(kk_context *ctx, mpq_ptr target, const char *text, size_t length) {
    kk_check_bits(ctx, 3.33 * (double)length);
    kk_pool *scratch = kk_scratch(ctx);
    mpz_ptr denominator = kk_integers(scratch, 1);
    char *copy = kk_copy_text(scratch, text, length);
    char *digits = copy + (*copy == '-' || *copy == '+');
    char *mark = digits + strspn(digits, "0123456789");
    bool marked = *mark == '/' || *mark == '.';
    size_t tail = marked ? strspn(mark + 1, "0123456789") : 0;
    bool valid = mark > digits && (!marked || tail > 0) && mark + marked + tail == copy + length;
    kk_mpz_set_ui(ctx, denominator, 1);
    if (valid && *mark == '/') {
        kk_mpz_set_str(ctx, denominator, mark + 1);
        *mark = 0;
    } else if (valid && *mark == '.') {
        kk_mpz_set_ui(ctx, denominator, 10);
        kk_mpz_pow_ui(ctx, denominator, denominator, tail);
        memmove(mark, mark + 1, tail + 1);
    }
    valid = valid && mpz_sgn(denominator) != 0;
    if (valid) {
        kk_mpz_set_str(ctx, mpq_numref(target), digits);
        if (*copy == '-') kk_mpz_neg(ctx, mpq_numref(target), mpq_numref(target));
        mpz_swap(mpq_denref(target), denominator);
        kk_mpq_canonicalize(ctx, target);
    }
    kk_pool_free(scratch);
    return valid;
}

double kk_rational_to_real(kk_context *ctx, mpq_srcptr value) {
    size_t above = mpz_sizeinbase(mpq_numref(value), 2),
           below = mpz_sizeinbase(mpq_denref(value), 2);
    if (above > below + 1022)
        kk_fail(ctx, "numeric", "an exact number is past the range of floating point");
    /* GMP truncates; the quotient of two exact floats is rounded to nearest. */
    if (above <= 53 && below <= 53)
        return mpz_get_d(mpq_numref(value)) / mpz_get_d(mpq_denref(value));
    return kk_mpq_get_d(ctx, value);
}

void kk_text_integer(kk_text *text, mpz_srcptr value) {
    kk_pool *scratch = text->pool->ctx->scratch;
    char *digits = kk_alloc(scratch, mpz_sizeinbase(value, 10) + 2, 1);
    kk_text_add(text, kk_mpz_get_str(scratch->ctx, digits, value));
    kk_free(scratch, digits);
}

void kk_text_rational(kk_text *text, mpq_srcptr value) {
    kk_text_integer(text, mpq_numref(value));
    if (mpz_cmp_ui(mpq_denref(value), 1) == 0) return;
    kk_text_add(text, "/");
    kk_text_integer(text, mpq_denref(value));
}
