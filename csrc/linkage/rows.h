/* Arithmetic on rows of numbers, one operation at a time, with the processor's vector instructions.
 * A lane of the rows is one pose of a sweep, or one linkage of a family. */
#ifndef KIKU_LINKAGE_ROWS_H
#define KIKU_LINKAGE_ROWS_H

#include "linkage/program.h"

#define KK_LANES 64

typedef double kk_lane_row[KK_LANES];

/* Every level gives the same bits. */
typedef enum { KK_VECTORS_PORTABLE, KK_VECTORS_AVX2, KK_VECTORS_AVX512 } kk_vector_level;

/* The best that this processor has. */
kk_vector_level kk_vector_level_here(void);

/* With a and b the first two rows in: an input is p + a, a cosine or a sine is p a + q b, a
 * root is p times that of a, and a miss is that of (a, b) from (p, q). The row out must be none of
 * the rows in. */
typedef struct {
    kk_opcode code;
    int index; /* for the caller */
    int out, in[4];
    double p, q;
} kk_row_op;

/* Aligned for the widest vectors, and zeroed. */
kk_lane_row *kk_rows_new(kk_pool *pool, int count);

static inline void kk_row_fill(double *row, double value) {
    for (int i = 0; i < KK_LANES; i++) row[i] = value;
}

/* Uses the best level up to `most`. It cannot run groups. */
void kk_rows_run(kk_lane_row *rows, const kk_row_op *ops, int count, kk_vector_level most);

#endif
