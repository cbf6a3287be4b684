/* The bookkeeping of a multifrontal elimination (Duff and Reid), whatever its arithmetic. At each
 * stage, all the rows that use the stage's columns are gathered in a dense front. The caller
 * eliminates those columns, and passes the rows that are left on to a later front. */
#ifndef KIKU_RIGIDITY_FRONTS_H
#define KIKU_RIGIDITY_FRONTS_H

#include "rigidity/dissection.h"
#include "rigidity/rows.h"

/* Dense work goes eight columns, or eight vectors, at a time: that fills a line of the cache and
 * the processor's vector registers, and no sum depends on the width of those. */
enum { KK_OCTET = 8 };
typedef struct {
    kk_scalar at[KK_OCTET];
} kk_octet;
#define KK_EACH_LANE(l) _Pragma("GCC unroll 8") for (int l = 0; l < KK_OCTET; l++)

static inline int kk_panel_count(int columns) { return (columns + KK_OCTET - 1) / KK_OCTET; }

typedef struct {
    int height, width;
    int pivots;       /* the first so many columns are in no other front from now on */
    int *rows;        /* the row of the matrix whose place each one holds */
    int *columns;     /* of the matrix */
    int *stair;       /* from row stair[j] on, columns 0 to j are zero */
    kk_octet *panels; /* each is KK_OCTET columns, row by row */
} kk_front;

static inline kk_octet *kk_panel(const kk_front *front, int panel) {
    return front->panels + (size_t)panel * (size_t)front->height;
}
static inline kk_scalar *kk_front_entry(const kk_front *front, int row, int column) {
    return kk_panel(front, column / KK_OCTET)[row].at + column % KK_OCTET;
}

typedef struct kk_fronts kk_fronts;

kk_fronts *kk_fronts_new(kk_pool *pool, const kk_rows *matrix, kk_stages stages);
/* The next front, or NULL after the last. */
kk_front *kk_fronts_next(kk_fronts *fronts);
/* Ends the work on that front. Its rows from `first` to before `end` go on, less the pivots. */
void kk_fronts_pass(kk_fronts *fronts, int first, int end);

/* The products that an elimination would take if each front had the greatest rank that its shape
 * allows. Infinite if a front would be past the limit on matrix entries. */
double kk_fronts_forecast(kk_context *ctx, const kk_rows *matrix, kk_stages stages);

#endif
