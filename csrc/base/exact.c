#include "base/exact.h"

#include <math.h>
#include <string.h>

typedef struct {
    size_t count;
    MP_INT at[];
} integer_block;

typedef struct {
    size_t count;
    MP_RAT at[];
} rational_block;

static void clear_integers(void *memory) {
    integer_block *block = memory;
    for (size_t i = 0; i < block->count; i++) mpz_clear(block->at + i);
}

static void clear_rationals(void *memory) {
    rational_block *block = memory;
    for (size_t i = 0; i < block->count; i++) mpq_clear(block->at + i);
}

static size_t block_size(kk_context *ctx, size_t count, size_t item) {
    if (count > SIZE_MAX / 4 / item) kk_fail(ctx, "memory", "out of memory");
    return sizeof(rational_block) + count * item;
}

mpz_ptr kk_integers(kk_pool *pool, size_t count) {
    integer_block *block =
        kk_alloc_resource(pool, block_size(pool->ctx, count, sizeof(MP_INT)), clear_integers);
    for (; block->count < count; block->count++) mpz_init(block->at + block->count);
    return block->at;
}

mpq_ptr kk_rationals(kk_pool *pool, size_t count) {
    rational_block *block =
        kk_alloc_resource(pool, block_size(pool->ctx, count, sizeof(MP_RAT)), clear_rationals);
    for (; block->count < count; block->count++) mpq_init(block->at + block->count);
    return block->at;
}

void kk_check_bits(kk_context *ctx, double bits) {
    kk_check_limit(ctx, KK_LIMIT_INTEGER_BITS, bits, "bits in an exact number");
    if (bits > 0x1p34) kk_fail(ctx, "memory", "an exact number is too large for GMP");
}

void kk_integer_set(mpz_ptr target, int64_t value) {
    uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    mpz_import(target, 1, 1, sizeof magnitude, 0, 0, &magnitude);
    if (value < 0) mpz_neg(target, target);
}

bool kk_integer_get(mpz_srcptr value, int64_t *target) {
    if (mpz_sizeinbase(value, 2) > 63) return false;
    uint64_t magnitude = 0;
    mpz_export(&magnitude, NULL, 1, sizeof magnitude, 0, 0, value);
    *target = mpz_sgn(value) < 0 ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

bool kk_rational_set_real(mpq_ptr target, double value) {
    if (!isfinite(value)) return false;
    mpq_set_d(target, value);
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
    mpz_set_ui(denominator, 1);
    if (valid && *mark == '/') {
        mpz_set_str(denominator, mark + 1, 10);
        *mark = 0;
    } else if (valid && *mark == '.') {
        mpz_ui_pow_ui(denominator, 10, tail);
        memmove(mark, mark + 1, tail + 1);
    }
    valid = valid && mpz_sgn(denominator) != 0;
    if (valid) {
        mpz_set_str(mpq_numref(target), digits, 10);
        if (*copy == '-') mpz_neg(mpq_numref(target), mpq_numref(target));
        mpq_set_den(target, denominator);
        mpq_canonicalize(target);
    }
    kk_pool_free(scratch);
    return valid;
}

double kk_rational_to_real(kk_context *ctx, mpq_srcptr value) {
    size_t above = mpz_sizeinbase(mpq_numref(value), 2),
           below = mpz_sizeinbase(mpq_denref(value), 2);
    if (above > below + 1022)
        kk_fail(ctx, "numeric", "an exact number is past the range of floating point");
    /* mpq_get_d truncates; the quotient of two exact floats is rounded to nearest. */
    if (above <= 53 && below <= 53)
        return mpz_get_d(mpq_numref(value)) / mpz_get_d(mpq_denref(value));
    return mpq_get_d(value);
}

void kk_text_integer(kk_text *text, mpz_srcptr value) {
    kk_pool *scratch = text->pool->ctx->scratch;
    char *digits = kk_alloc(scratch, mpz_sizeinbase(value, 10) + 2, 1);
    kk_text_add(text, mpz_get_str(digits, 10, value));
    kk_free(scratch, digits);
}

void kk_text_rational(kk_text *text, mpq_srcptr value) {
    kk_text_integer(text, mpq_numref(value));
    if (mpz_cmp_ui(mpq_denref(value), 1) == 0) return;
    kk_text_add(text, "/");
    kk_text_integer(text, mpq_denref(value));
}
