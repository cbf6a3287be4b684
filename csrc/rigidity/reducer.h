/* Sparse Gaussian elimination that grows row by row, either exactly, modulo a prime, or in floating
 * point. It tells whether a row depends on those before it, and on which. */
#ifndef KIKU_RIGIDITY_REDUCER_H
#define KIKU_RIGIDITY_REDUCER_H

#include "rigidity/field.h"

/* All zero bits is zero in both arithmetics. */
typedef union {
    kk_residue residue;
    double real;
} kk_scalar;

static inline kk_scalar kk_scalar_add(bool exact, kk_scalar a, kk_scalar b) {
    return exact ? (kk_scalar){kk_mod_add(a.residue, b.residue)}
                 : (kk_scalar){.real = a.real + b.real};
}
static inline kk_scalar kk_scalar_sub(bool exact, kk_scalar a, kk_scalar b) {
    return exact ? (kk_scalar){kk_mod_sub(a.residue, b.residue)}
                 : (kk_scalar){.real = a.real - b.real};
}
static inline kk_scalar kk_scalar_mul(bool exact, kk_scalar a, kk_scalar b) {
    return exact ? (kk_scalar){kk_mod_mul(a.residue, b.residue)}
                 : (kk_scalar){.real = a.real * b.real};
}
static inline kk_scalar kk_scalar_one(bool exact) {
    return exact ? (kk_scalar){1} : (kk_scalar){.real = 1};
}

typedef struct {
    int column;
    kk_scalar value;
} kk_term;

typedef KK_LIST(kk_term) kk_term_list;

/* A row is a list of terms in any order; those of one column add up. */
typedef struct kk_reducer kk_reducer;

/* A tolerance of 0 asks for exact arithmetic. Otherwise a row depends on the others when less than
 * that fraction of it is left. */
kk_reducer *kk_reducer_new(kk_pool *pool, int columns, double tolerance);
/* An exact one in which a row's pivot is its lowest column. It stays sparse, whatever the order of
 * the rows, if the columns that few rows use come first. */
kk_reducer *kk_reducer_ordered(kk_pool *pool, int columns);
int kk_reducer_rank(const kk_reducer *reducer);

/* Tells of a row to come (+1) or no longer to come (-1). Pivots avoid the busy columns. */
void kk_reducer_expect(kk_reducer *reducer, const kk_term *row, int count, int change);

/* Tests the row, and keeps it under a name if it is independent. */
bool kk_reducer_add(kk_reducer *reducer, const kk_term *row, int count, int name);
/* Whether the row is independent of those kept. The next four calls refer to this row. */
bool kk_reducer_test(kk_reducer *reducer, const kk_term *row, int count);
/* Keeps an independent row under a name. Its pivot goes to column 2 `point` or the next if it can.
 */
void kk_reducer_keep(kk_reducer *reducer, int name, int point);
/* A dependent row as a sum of kept rows: each term's "column" is a name, the latest first. The list
 * lasts until the next test. */
kk_term_list kk_reducer_shares(kk_reducer *reducer);
/* Appends just the names. */
void kk_reducer_circuit(kk_reducer *reducer, kk_pool *pool, kk_int_list *names);
/* The exact row's value at the random solution of the kept rows that the seed picks. Not for an
 * ordered reducer. */
kk_residue kk_reducer_sample(const kk_reducer *reducer, uint64_t seed);

bool kk_reducer_is_free(const kk_reducer *reducer, int column);
/* The row with its pivot in this column: its other terms, and the inverse of the pivot. */
kk_term_list kk_reducer_pivot_row(const kk_reducer *reducer, int column, kk_scalar *inverse);
/* Completes `vector`, given in the free columns, so that the row called `name` gives 1 and every
 * other row 0. No row is called -1. */
void kk_reducer_complete(kk_reducer *reducer, int name, kk_scalar *vector);
/* A random solution of exact rows. */
kk_scalar *kk_reducer_solution(kk_pool *pool, kk_reducer *reducer, kk_random *random);

#endif
