/* The linear conditions on the motions of a framework or the liftings of a picture. Exact input is
 * solved by elimination, and floats by sparse QR factors. */
#ifndef KIKU_RIGIDITY_SYSTEM_H
#define KIKU_RIGIDITY_SYSTEM_H

#include "rigidity/numeric.h"
#include "rigidity/sparse.h"

typedef struct {
    kk_sparse matrix; /* made in a kk_affine_frame, so that its entries are of about unit size */
    kk_sparse gauge;  /* further rows, which rule out the trivial solutions and no others */
    int width;        /* the columns of one joint or body; 1 is always safe */
    bool exact;
    double tolerance; /* singular values up to this share of the greatest are zero; 0 for usual */
    double noise;     /* of the frame */
    kk_numeric *numeric; /* NULL until it is needed */
} kk_system;

#define KK_USUAL_TOLERANCE 1e-10

/* The tolerance given, or else the usual one, raised to clear the rounding of the input. */
double kk_system_tolerance(const kk_system *system);
/* Below this an entry of a unit solution is zero: it is less certain than its singular value. */
double kk_system_slack(const kk_system *system);

/* The system in floats. It is made in a scratch pool of its own, which the caller may keep. */
kk_numeric *kk_system_numeric(kk_context *ctx, kk_system *system);

typedef struct {
    int rank;
    int freedoms; /* beyond the trivial ones */
} kk_system_count;

/* `most` bounds the rank; the tighter it is, the more often exact elimination can be spared. */
kk_system_count kk_system_counts(kk_context *ctx, kk_system *system, int most);

/* Whether the system is exact, and yet loses rank within the tolerance that it was given. */
bool kk_system_is_near_special(kk_context *ctx, kk_system *system);

/* A basis of the solutions that the gauge allows. It is orthonormal for floats. */
kk_points kk_system_solutions(kk_pool *pool, kk_system *system, kk_system_count count);

/* Whether each column is among some that, held at zero, would do the work of the gauge. */
bool *kk_system_pins(kk_pool *pool, const kk_system *system);

#endif
