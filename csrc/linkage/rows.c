/* Each operation is a loop of fixed length, which the compiler turns into vector instructions, once
 * for each level. */
#include "linkage/rows.h"

#if defined(__GNUC__) && defined(__x86_64__)
#define HAS_LEVELS 1
#define KERNEL static inline __attribute__((always_inline))
#else
#define HAS_LEVELS 0
#define KERNEL static inline
#endif

#define ALIGNMENT 64

/* Rounding may leave a flat triangle just short of closing. A comparison would cost a branch. */
KERNEL double root_or_zero(double x) { return sqrt((x + fabs(x)) * 0.5); }

KERNEL void run_row(kk_opcode code, double *restrict out, const double *a, const double *b,
                    const double *c, const double *d, double p, double q) {
    switch (code) {
    case KK_OP_INPUT:
        for (int i = 0; i < KK_LANES; i++) out[i] = p + a[i];
        break;
    case KK_OP_COS:
    case KK_OP_SIN:
        for (int i = 0; i < KK_LANES; i++) out[i] = p * a[i] + q * b[i];
        break;
    case KK_OP_ADD:
        for (int i = 0; i < KK_LANES; i++) out[i] = a[i] + b[i];
        break;
    case KK_OP_SUB:
        for (int i = 0; i < KK_LANES; i++) out[i] = a[i] - b[i];
        break;
    case KK_OP_MUL:
        for (int i = 0; i < KK_LANES; i++) out[i] = a[i] * b[i];
        break;
    case KK_OP_DIV:
        for (int i = 0; i < KK_LANES; i++) out[i] = a[i] / b[i];
        break;
    case KK_OP_DOT:
        for (int i = 0; i < KK_LANES; i++) out[i] = a[i] * b[i] + c[i] * d[i];
        break;
    case KK_OP_CROSS:
        for (int i = 0; i < KK_LANES; i++) out[i] = a[i] * b[i] - c[i] * d[i];
        break;
    case KK_OP_LEAST:
        for (int i = 0; i < KK_LANES; i++) out[i] = kk_min(a[i], out[i]);
        break;
    case KK_OP_MISS:
        for (int i = 0; i < KK_LANES; i++)
            out[i] += (a[i] - p) * (a[i] - p) + (b[i] - q) * (b[i] - q);
        break;
    default:
        for (int i = 0; i < KK_LANES; i++) out[i] = p * root_or_zero(a[i]);
    }
}

KERNEL void run_ops(kk_lane_row *rows, const kk_row_op *ops, int count) {
    for (int k = 0; k < count; k++) {
        const int *in = ops[k].in;
        run_row(ops[k].code, rows[ops[k].out], rows[in[0]], rows[in[1]], rows[in[2]], rows[in[3]],
                ops[k].p, ops[k].q);
    }
}

#if HAS_LEVELS
__attribute__((target("avx2"))) static void run_avx2(kk_lane_row *rows, const kk_row_op *ops,
                                                     int count) {
    run_ops(rows, ops, count);
}

__attribute__((target("avx512f"))) static void run_avx512(kk_lane_row *rows, const kk_row_op *ops,
                                                          int count) {
    run_ops(rows, ops, count);
}
#endif

kk_vector_level kk_vector_level_here(void) {
#if HAS_LEVELS
    if (__builtin_cpu_supports("avx512f")) return KK_VECTORS_AVX512;
    if (__builtin_cpu_supports("avx2")) return KK_VECTORS_AVX2;
#endif
    return KK_VECTORS_PORTABLE;
}

kk_lane_row *kk_rows_new(kk_pool *pool, int count) {
    char *block = kk_alloc(pool, (size_t)count + 1, sizeof(kk_lane_row));
    return (void *)(block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT));
}

void kk_rows_run(kk_lane_row *rows, const kk_row_op *ops, int count, kk_vector_level most) {
    kk_vector_level level = most < kk_vector_level_here() ? most : kk_vector_level_here();
    if (level == KK_VECTORS_PORTABLE) run_ops(rows, ops, count);
#if HAS_LEVELS
    if (level == KK_VECTORS_AVX2) run_avx2(rows, ops, count);
    if (level == KK_VECTORS_AVX512) run_avx512(rows, ops, count);
#endif
}
