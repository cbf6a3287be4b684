/* Check, call, count. Invariant: ctx->bytes includes held() of every number that lives. */
#include "base/arithmetic.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    /* What malloc adds to a block of limbs, at the most. */
    BLOCK_OVERHEAD = 24,
    /* GMP's workspace, in lengths of the operands. It was measured at up to 9, for decimal text. */
    WORKSPACE = 16,
    /* Carries, and the spare limbs that GMP asks for. */
    SPARE_LIMBS = 4,
    /* GMP counts limbs in an int, and aborts past that. */
    MOST_LIMBS = 1 << 28
};

static size_t held(mpz_srcptr z) {
    return z->_mp_alloc ? (size_t)z->_mp_alloc * sizeof(mp_limb_t) + BLOCK_OVERHEAD : 0;
}

static size_t held_by_both(mpq_srcptr q) { return held(mpq_numref(q)) + held(mpq_denref(q)); }

static double limbs(mpz_srcptr z) { return (double)mpz_size(z); }
static double limbs_of_both(mpq_srcptr q) { return limbs(mpq_numref(q)) + limbs(mpq_denref(q)); }
static double limbs_for(double bits) { return bits / GMP_NUMB_BITS; }

/* For an operation whose operands and result are no longer than this. */
static void before_reading(kk_context *ctx, double length) {
    if (length > MOST_LIMBS) kk_fail(ctx, "memory", "an exact number is too large for GMP");
    kk_check_system_room(ctx, (size_t)(length + SPARE_LIMBS) * sizeof(mp_limb_t), WORKSPACE);
}

static void before_writing(kk_context *ctx, double length) {
    kk_check_memory(ctx, (length + SPARE_LIMBS) * sizeof(mp_limb_t) + 2 * BLOCK_OVERHEAD);
    before_reading(ctx, length);
}

/* Runs a call that writes to `target`, whose memory `measure` gives. */
#define GUARDED(measure, length, call)                                                             \
    do {                                                                                           \
        before_writing(ctx, length);                                                               \
        size_t before = measure(target);                                                           \
        call;                                                                                      \
        kk_count_memory(ctx, before, measure(target));                                             \
    } while (0)

typedef struct {
    kk_context *ctx;
    size_t count;
    MP_INT at[];
} integer_block;

typedef struct {
    kk_context *ctx;
    size_t count;
    MP_RAT at[];
} rational_block;

static void clear_integers(void *memory) {
    integer_block *block = memory;
    for (size_t i = 0; i < block->count; i++) {
        kk_count_memory(block->ctx, held(block->at + i), 0);
        mpz_clear(block->at + i);
    }
}

static void clear_rationals(void *memory) {
    rational_block *block = memory;
    for (size_t i = 0; i < block->count; i++) {
        kk_count_memory(block->ctx, held_by_both(block->at + i), 0);
        mpq_clear(block->at + i);
    }
}

static size_t block_size(kk_context *ctx, size_t count, size_t item) {
    if (count > SIZE_MAX / 4 / item) kk_fail(ctx, "memory", "out of memory");
    return sizeof(rational_block) + count * item;
}

mpz_ptr kk_integers(kk_pool *pool, size_t count) {
    kk_context *ctx = pool->ctx;
    integer_block *block =
        kk_alloc_resource(pool, block_size(ctx, count, sizeof(MP_INT)), clear_integers);
    for (block->ctx = ctx; block->count < count; block->count++) {
        before_writing(ctx, 0);
        mpz_init(block->at + block->count);
        kk_count_memory(ctx, 0, held(block->at + block->count));
    }
    return block->at;
}

mpq_ptr kk_rationals(kk_pool *pool, size_t count) {
    kk_context *ctx = pool->ctx;
    rational_block *block =
        kk_alloc_resource(pool, block_size(ctx, count, sizeof(MP_RAT)), clear_rationals);
    for (block->ctx = ctx; block->count < count; block->count++) {
        before_writing(ctx, 0);
        mpq_init(block->at + block->count);
        kk_count_memory(ctx, 0, held_by_both(block->at + block->count));
    }
    return block->at;
}

void kk_mpz_set_ui(kk_context *ctx, mpz_ptr target, unsigned long a) {
    GUARDED(held, 1, mpz_set_ui(target, a));
}

void kk_mpz_set_si(kk_context *ctx, mpz_ptr target, int64_t a) {
    uint64_t magnitude = a < 0 ? 0 - (uint64_t)a : (uint64_t)a; /* a long may have only 32 bits */
    GUARDED(held, 1, mpz_import(target, 1, 1, sizeof magnitude, 0, 0, &magnitude));
    if (a < 0) mpz_neg(target, target);
}

void kk_mpz_set_str(kk_context *ctx, mpz_ptr target, const char *digits) {
    GUARDED(held, limbs_for(log2(10) * (double)strlen(digits)), mpz_set_str(target, digits, 10));
}

void kk_mpz_setbit(kk_context *ctx, mpz_ptr target, mp_bitcnt_t bit) {
    GUARDED(held, limbs(target) + limbs_for((double)bit), mpz_setbit(target, bit));
}

#define INTEGER_UNARY(name)                                                                        \
    void kk_mpz_##name(kk_context *ctx, mpz_ptr target, mpz_srcptr a) {                            \
        GUARDED(held, limbs(a), mpz_##name(target, a));                                            \
    }
INTEGER_UNARY(set)
INTEGER_UNARY(neg)
INTEGER_UNARY(abs)
INTEGER_UNARY(nextprime)

#define INTEGER_BINARY(name, type, length)                                                         \
    void kk_mpz_##name(kk_context *ctx, mpz_ptr target, mpz_srcptr a, type b) {                    \
        GUARDED(held, length, mpz_##name(target, a, b));                                           \
    }
INTEGER_BINARY(add, mpz_srcptr, limbs(a) + limbs(b))
INTEGER_BINARY(sub, mpz_srcptr, limbs(a) + limbs(b))
INTEGER_BINARY(mul, mpz_srcptr, limbs(a) + limbs(b))
INTEGER_BINARY(addmul, mpz_srcptr, limbs(target) + limbs(a) + limbs(b))
INTEGER_BINARY(submul, mpz_srcptr, limbs(target) + limbs(a) + limbs(b))
INTEGER_BINARY(divexact, mpz_srcptr, limbs(a) + limbs(b))
INTEGER_BINARY(gcd, mpz_srcptr, limbs(a) + limbs(b))
INTEGER_BINARY(lcm, mpz_srcptr, limbs(a) + limbs(b))
INTEGER_BINARY(add_ui, unsigned long, limbs(a))
INTEGER_BINARY(sub_ui, unsigned long, limbs(a))
INTEGER_BINARY(mul_ui, unsigned long, limbs(a))
INTEGER_BINARY(addmul_ui, unsigned long, limbs(target) + limbs(a))
INTEGER_BINARY(pow_ui, unsigned long, limbs_for((double)b *(double)mpz_sizeinbase(a, 2)))

bool kk_mpz_divisible_p(kk_context *ctx, mpz_srcptr a, mpz_srcptr b) {
    before_reading(ctx, limbs(a) + limbs(b));
    return mpz_divisible_p(a, b) != 0;
}

char *kk_mpz_get_str(kk_context *ctx, char *digits, mpz_srcptr a) {
    before_reading(ctx, limbs(a));
    return mpz_get_str(digits, 10, a);
}

void kk_mpq_set_si(kk_context *ctx, mpq_ptr target, long above, unsigned long below) {
    GUARDED(held_by_both, 2, mpq_set_si(target, above, below));
}

void kk_mpq_set_z(kk_context *ctx, mpq_ptr target, mpz_srcptr a) {
    GUARDED(held_by_both, limbs(a), mpq_set_z(target, a));
}

bool kk_mpq_set_d(kk_context *ctx, mpq_ptr target, double a) {
    if (!isfinite(a)) return false;
    GUARDED(held_by_both, limbs_for(DBL_MAX_EXP + 2 * DBL_MANT_DIG), mpq_set_d(target, a));
    return true;
}

void kk_mpq_canonicalize(kk_context *ctx, mpq_ptr target) {
    GUARDED(held_by_both, limbs_of_both(target), mpq_canonicalize(target));
}

#define RATIONAL_UNARY(name)                                                                       \
    void kk_mpq_##name(kk_context *ctx, mpq_ptr target, mpq_srcptr a) {                            \
        GUARDED(held_by_both, limbs_of_both(a), mpq_##name(target, a));                            \
    }
RATIONAL_UNARY(set)
RATIONAL_UNARY(neg)
RATIONAL_UNARY(abs)

#define RATIONAL_BINARY(name, type, length)                                                        \
    void kk_mpq_##name(kk_context *ctx, mpq_ptr target, mpq_srcptr a, type b) {                    \
        GUARDED(held_by_both, length, mpq_##name(target, a, b));                                   \
    }
/* In a sum, a denominator lengthens both the numerator and the denominator. */
RATIONAL_BINARY(add, mpq_srcptr, 2 * (limbs_of_both(a) + limbs_of_both(b)))
RATIONAL_BINARY(sub, mpq_srcptr, 2 * (limbs_of_both(a) + limbs_of_both(b)))
RATIONAL_BINARY(mul, mpq_srcptr, limbs_of_both(a) + limbs_of_both(b))
RATIONAL_BINARY(div, mpq_srcptr, limbs_of_both(a) + limbs_of_both(b))
RATIONAL_BINARY(mul_2exp, mp_bitcnt_t, limbs_of_both(a) + limbs_for((double)b))
RATIONAL_BINARY(div_2exp, mp_bitcnt_t, limbs_of_both(a) + limbs_for((double)b))

int kk_mpq_cmp(kk_context *ctx, mpq_srcptr a, mpq_srcptr b) {
    before_reading(ctx, limbs_of_both(a) + limbs_of_both(b));
    return mpq_cmp(a, b);
}

int kk_mpq_cmp_ui(kk_context *ctx, mpq_srcptr a, unsigned long above, unsigned long below) {
    before_reading(ctx, limbs_of_both(a));
    return mpq_cmp_ui(a, above, below);
}

double kk_mpq_get_d(kk_context *ctx, mpq_srcptr a) {
    before_reading(ctx, limbs_of_both(a));
    return mpq_get_d(a);
}
