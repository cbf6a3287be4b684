#include "mechanics/anchor.h"

#include "base/vector.h"

/* A joint makes a sound anchor if it has this share of the greatest distance from the flat. */
static const double FAR_ENOUGH = 0.01;

/* The least flat that holds the anchors so far. */
typedef struct {
    kk_pool *pool;
    const kk_bars *bars;
    const double *origin; /* NULL while it is empty */
    double *basis;        /* orthonormal, with room for one more */
    int rank;
    int *links; /* for each joint, its bars to the anchors */
    kk_groups incident;
    kk_rows rows;
} flat;

/* The way to a joint is left after the basis, as a unit vector. */
static double distance_to(flat *f, int joint) {
    int dim = f->bars->dim;
    double *way = f->basis + f->rank * dim;
    for (int i = 0; i < dim; i++) way[i] = f->bars->points[joint * dim + i] - f->origin[i];
    kk_reject(way, f->basis, f->rank, dim);
    kk_work(f->pool->ctx, 4 * (int64_t)dim * (f->rank + 1));
    return kk_make_unit(way, dim);
}

/* Rows for all directions at right angles to the first `free` of the basis. Of the axes, enough
 * always keep 1 / (2 dim) of their length. */
static void hold(flat *f, int joint, int free) {
    int dim = f->bars->dim;
    double *basis = KK_COPY(f->pool, double, f->basis, dim *(dim + 1));
    for (int axis = 0; axis < dim && free < dim; axis++) {
        double *way = basis + free * dim;
        for (int i = 0; i < dim; i++) way[i] = i == axis;
        kk_reject(way, basis, free, dim);
        if (kk_make_unit(way, dim) < 0.5 / dim) continue;
        for (int i = 0; i < dim; i++) kk_rows_put_real(f->pool, &f->rows, joint * dim + i, way[i]);
        kk_rows_end(f->pool, &f->rows);
        free++;
    }
    kk_free(f->pool, basis);
}

static void add_anchor(flat *f, int joint, bool fixed) {
    if (!f->origin) f->origin = f->bars->points + joint * f->bars->dim;
    f->rank += distance_to(f, joint) > f->bars->slack;
    hold(f, joint, fixed ? 0 : f->rank);
    for (int i = 0; i < kk_group_size(&f->incident, joint); i++)
        f->links[kk_other_end(f->bars->ends[kk_group(&f->incident, joint)[i]], joint)]++;
}

/* One with most bars to the anchors, since with a bar to each it stands still; -1 if none is off
 * the flat. */
static int next_anchor(flat *f) {
    double farthest = 0;
    int best = -1;
    for (int v = 0; v < f->bars->joints; v++) farthest = fmax(farthest, distance_to(f, v));
    for (int v = 0; farthest > f->bars->slack && v < f->bars->joints; v++) {
        if (distance_to(f, v) > fmax(FAR_ENOUGH * farthest, f->bars->slack) &&
            (best < 0 || f->links[v] > f->links[best]))
            best = v;
    }
    return best;
}

kk_rows kk_anchor(kk_pool *pool, const kk_bars *bars, const bool *held) {
    int dim = bars->dim, points = bars->joints;
    for (int e = 0; e < bars->count; e++) points += bars->ends[e].b >= bars->joints;
    flat f = {pool,
              bars,
              .basis = KK_NEW(pool, double, dim *(dim + 1)),
              .links = KK_NEW(pool, int, points),
              .incident = kk_incident_edges(
                  pool, (kk_bar_skeleton){points, bars->count, bars->ends, false}),
              .rows = {.columns = bars->joints * dim}};
    for (int v = 0; v < bars->joints; v++) {
        if (held[v]) add_anchor(&f, v, true);
    }
    if (points > bars->joints) return f.rows; /* with ties no motion is trivial */
    if (!f.origin) add_anchor(&f, 0, true);
    for (int v; f.rank < dim - 1 && (v = next_anchor(&f)) >= 0;) add_anchor(&f, v, false);
    return f.rows;
}

void kk_anchor_motion(kk_context *ctx, const kk_rows *anchor, const kk_rows *trivial,
                      double *motion) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_matrix motions = kk_rows_dense(scratch, trivial);
    kk_matrix seen = kk_matrix_new(scratch, motions.rows, kk_rows_count(anchor));
    double *slip = KK_NEW(scratch, double, seen.columns);
    kk_rows_times(ctx, anchor, motion, slip);
    for (int k = 0; k < motions.rows; k++)
        kk_rows_times(ctx, anchor, kk_row(motions, k), kk_row(seen, k));
    kk_svd svd = kk_svd_of(scratch, seen, KK_SVD_THIN);
    for (int j = 0; j < kk_svd_rank(&svd, KK_USUAL_TOLERANCE); j++) {
        double amount = kk_dot(kk_row(svd.right, j), slip, seen.columns) / svd.values[j];
        for (int k = 0; k < motions.rows; k++)
            kk_add_scaled(motion, -amount * kk_row(svd.left, j)[k], kk_row(motions, k),
                          motions.columns);
    }
    kk_pool_free(scratch);
}
