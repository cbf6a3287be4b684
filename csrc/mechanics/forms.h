/* Families of quadratic forms: is one of their sums positive, and have they a common zero? */
#ifndef KIKU_MECHANICS_FORMS_H
#define KIKU_MECHANICS_FORMS_H

#include "base/linalg.h"

/* A form has `size` variables that may meet in products, and then `squares` that stand only in
 * their own squares. It is stored as a symmetric matrix, followed by the factors of those squares.
 */
typedef struct {
    int size, squares;
    kk_matrix each; /* a row for each form */
} kk_forms;

static inline int kk_form_variables(const kk_forms *forms) { return forms->size + forms->squares; }

/* Finds weights, of length 1 at most, under which the least eigenvalue of the sum is about as great
 * as can be, and returns that value. Where it is below `precision`, the sum is all but
 * semidefinite, and positive wherever any semidefinite sum is. */
double kk_most_positive(kk_context *ctx, const kk_forms *forms, double precision, double *weights);

typedef enum {
    KK_FORMS_POSITIVE, /* one sum is positive everywhere */
    KK_FORMS_NO_ZERO,  /* no sum is, but still there is no zero */
    KK_FORMS_ZERO,
    KK_FORMS_UNKNOWN /* no sum is positive; zeros were neither found nor ruled out */
} kk_forms_verdict;

typedef struct {
    kk_forms forms;
    kk_matrix walls; /* a zero counts only if its product with each of these rows is not negative */
    double precision; /* values below this, at a unit vector, are zero */
    double steps;     /* the work allowed for ruling zeros out */
} kk_forms_question;

/* Sets the weights of a positive sum, or a zero of unit length. */
kk_forms_verdict kk_forms_decide(kk_context *ctx, const kk_forms_question *question,
                                 double *weights, double *zero);

#endif
