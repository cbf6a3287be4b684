/* Sparse QR factors of a matrix of floats, and what they solve. */
#ifndef KIKU_RIGIDITY_QR_H
#define KIKU_RIGIDITY_QR_H

#include "rigidity/fronts.h"

/* The matrix is Q times one in which `rank` of the rows hold R, and the others are zero. */
typedef struct {
    kk_context *ctx;
    int height, width, rank;
    bool *holds_r; /* for each row */
    KK_LIST(struct kk_qr_front) fronts;
    kk_octet *work;
} kk_qr;

/* A column of which no more than `negligible` is left, after the earlier ones, gets no row of R. */
kk_qr kk_qr_of(kk_pool *pool, const kk_rows *matrix, kk_stages stages, double negligible);

/* The rows of R, and for each of them the row whose place it holds. */
kk_rows kk_qr_triangle(kk_pool *pool, const kk_qr *qr, kk_int_list *places);

/* Each of these works on KK_OCTET vectors at once, with an entry for each row or each column. */

void kk_qr_apply(const kk_qr *qr, kk_octet *by_row);
void kk_qr_apply_transposed(const kk_qr *qr, kk_octet *by_row);
/* Solves R x = b. A column with no row of R gets zero. */
void kk_qr_solve(const kk_qr *qr, const kk_octet *by_row, kk_octet *by_column);
/* Solves R^T y = c in the columns that have a row of R. Overwrites c; other rows get zero. */
void kk_qr_solve_transposed(const kk_qr *qr, kk_octet *by_column, kk_octet *by_row);

/* How many of `count` vectors go into the octet that starts with the one numbered `first`. */
static inline int kk_lanes_from(int first, int count) {
    return count - first < KK_OCTET ? count - first : KK_OCTET;
}

/* x += factor y */
static inline void kk_octet_add(kk_octet *restrict x, double factor, const kk_octet *restrict y) {
    KK_EACH_LANE(l) x->at[l].real += factor * y->at[l].real;
}

/* Copies a vector into or out of one lane. */
static inline void kk_set_lane(kk_octet *lanes, int lane, const double *vector, int length) {
    for (int i = 0; i < length; i++) lanes[i].at[lane].real = vector[i];
}
static inline void kk_get_lane(const kk_octet *lanes, int lane, double *vector, int length) {
    for (int i = 0; i < length; i++) vector[i] = lanes[i].at[lane].real;
}

#endif
