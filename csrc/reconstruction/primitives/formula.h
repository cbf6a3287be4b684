/* The arithmetic that templates are written in: numbers, names, + - * /, brackets, sqrt and abs.
 * All formulas of one template share a table of nodes, and are known by their place in it. */
#ifndef KIKU_PRIMITIVES_FORMULA_H
#define KIKU_PRIMITIVES_FORMULA_H

#include "base/pool.h"

enum { KK_MAX_UNKNOWNS = 32 };

typedef struct {
    char operation;     /* one of + - * /, or (n)umber, (u)nknown, (s)qrt, (a)bs */
    int left, right;    /* operands; `left` is the unknown's number */
    int size;           /* of the tree when written out, which bounds time and recursion */
    uint32_t unknowns;  /* that the value depends on */
    uint32_t nonlinear; /* those among them that cannot be solved for */
    double number;
} kk_formula;

typedef struct {
    const char *name, *text;
    int formula; /* -1 until it is first used */
} kk_definition;

/* Holds on to the texts that it is given. */
typedef struct {
    kk_pool *pool;
    const char *owner; /* the template's kind, for messages */
    KK_LIST(kk_formula) nodes;
    KK_LIST(kk_definition) definitions; /* named formulas, and every text read so far */
    const char *unknown[KK_MAX_UNKNOWNS];
    int unknown_count;
} kk_formulas;

/* One of a > b, a < b, a >= b, a <= b and a == b, as a test on a - b or on b - a. */
typedef struct {
    int difference;
    enum { KK_POSITIVE, KK_NOT_NEGATIVE, KK_ZERO } test;
} kk_condition_on;

void kk_formula_define(kk_formulas *all, const char *name, const char *text);
/* A name that is not defined becomes an unknown. Equal texts give the same formula. */
int kk_formula_read(kk_formulas *all, const char *text);
int kk_formula_number(kk_formulas *all, double number);
kk_condition_on kk_formula_read_condition(kk_formulas *all, const char *text);

/* May be NaN or infinite. */
double kk_formula_value(const kk_formulas *all, int formula, const double *unknowns);
bool kk_formula_holds(const kk_formulas *all, kk_condition_on condition, const double *unknowns,
                      double tolerance);

#endif
