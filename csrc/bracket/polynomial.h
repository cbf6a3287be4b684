/* Polynomials in brackets, with integer coefficients. A bracket [a b c] is the determinant of the
 * vectors of its points, which are numbered from 0. */
#ifndef KIKU_BRACKET_POLYNOMIAL_H
#define KIKU_BRACKET_POLYNOMIAL_H

#include "base/exact.h"
#include "rigidity/budget.h"

enum { KK_LONGEST_BRACKET = 1000 };

/* A product of brackets, written one after another. In a polynomial the points of each bracket
 * ascend, and so do the brackets. */
typedef struct {
    const int *points;
    int size;
} kk_monomial;

/* Distinct monomials in the order of kk_monomial_compare, none with a zero coefficient. The terms
 * are as written: only kk_polynomial_straighten applies the relations between brackets. */
typedef struct {
    int rank; /* points in a bracket; a constant may have 0 */
    int count;
    int *first; /* where each term starts in `points`, and where the last one ends */
    int *points;
    mpz_ptr coefficients;
} kk_polynomial;

static inline kk_monomial kk_polynomial_term(const kk_polynomial *p, int term) {
    return (kk_monomial){p->points + p->first[term], p->first[term + 1] - p->first[term]};
}

/* Longer first, then point by point. */
int kk_monomial_compare(kk_monomial a, kk_monomial b);

/* Sorts the points into a monomial. Returns the sign that this costs, or 0 if a bracket repeats a
 * point. */
int kk_monomial_sort(int *points, int size, int rank);

/* The most brackets in a term. */
int kk_polynomial_degree(const kk_polynomial *p);

kk_polynomial kk_polynomial_constant(kk_pool *pool, mpz_srcptr value);
/* A product of brackets, whose points may come in any order. */
kk_polynomial kk_polynomial_of(kk_pool *pool, int rank, kk_monomial product);
/* A copy in which point i has become numbers[i]; NULL keeps the numbers. */
kk_polynomial kk_polynomial_renumber(kk_pool *pool, const kk_polynomial *p, const int *numbers);
void kk_polynomial_negate(kk_context *ctx, kk_polynomial *p);

/* The rank that two operands share. Different ranks are misuse. */
int kk_polynomial_rank(kk_context *ctx, int a, int b);

/* a + sign b */
kk_polynomial kk_polynomial_add(kk_pool *pool, const kk_polynomial *a, const kk_polynomial *b,
                                int sign);

/* These three charge each multiplication to a budget before they start on it, unless that is NULL.
 */
kk_polynomial kk_polynomial_multiply(kk_pool *pool, const kk_polynomial *a, const kk_polynomial *b,
                                     kk_budget *budget);
/* Overwrites the list, and may return its only item. */
kk_polynomial kk_polynomial_product(kk_pool *pool, kk_polynomial *factors, int count,
                                    kk_budget *budget);
kk_polynomial kk_polynomial_power(kk_pool *pool, const kk_polynomial *base, int exponent,
                                  kk_budget *budget);

/* Charges for writing so many terms, with so many points between them, and coefficients of so many
 * bits each. */
void kk_charge_terms(kk_budget *budget, double terms, double points, double bits);
/* The most terms that the power of so many can have. */
double kk_power_terms(double terms, int exponent);

/* Refuses a result of this many terms, holding this many points between them. */
void kk_check_terms(kk_context *ctx, double terms, double points);

#endif
