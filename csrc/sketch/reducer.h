/* Sparse row reduction that runs either exactly, modulo a prime, or in floating point. The same
 * questions are asked of a generic position, which is exact where it can be, and of a solution. */
#ifndef KIKU_SKETCH_REDUCER_H
#define KIKU_SKETCH_REDUCER_H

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

/* Terms of one column add up. */
typedef struct {
    int count;
    kk_term at[8];
} kk_short_row;

typedef struct kk_reducer kk_reducer;

/* A tolerance of 0 asks for exact arithmetic. Otherwise a row depends on the others when less than
 * that fraction of it is left. */
kk_reducer *kk_reducer_new(kk_pool *pool, int columns, double tolerance);

/* Tells of a row to come (+1) or no longer to come (-1). Pivots avoid the busy columns. */
void kk_reducer_expect(kk_reducer *reducer, const kk_short_row *row, int change);

/* Whether the row is independent of those kept. The next three calls refer to this row. */
bool kk_reducer_test(kk_reducer *reducer, const kk_short_row *row);
/* Keeps an independent row under a name. Its pivot goes to column 2 `point` or the next if it can.
 */
void kk_reducer_keep(kk_reducer *reducer, int name, int point);
/* Appends the names of the kept rows on which a dependent row depends. */
void kk_reducer_circuit(kk_reducer *reducer, kk_pool *pool, kk_int_list *names);
/* The exact row's value at the random solution of the kept rows that the seed picks. */
kk_residue kk_reducer_sample(const kk_reducer *reducer, uint64_t seed);

bool kk_reducer_is_free(const kk_reducer *reducer, int column);
/* Completes `vector`, given in the free columns, so that the row called `name` gives 1 and every
 * other row 0. */
void kk_reducer_complete(kk_reducer *reducer, int name, kk_scalar *vector);

#endif
