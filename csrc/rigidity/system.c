#include "rigidity/system.h"

#include "base/vec.h"

double kk_system_tolerance(const kk_system *system) {
    if (system->tolerance > 0) return system->tolerance;
    return kk_clamp(16 * system->noise, KK_USUAL_TOLERANCE, 0.01);
}

static int numeric_rank(const kk_system *system, const kk_svd *svd) {
    return svd->count ? kk_svd_rank(svd, kk_system_tolerance(system) * svd->values[0]) : 0;
}

static int rank_of(kk_context *ctx, const kk_system *system, const kk_sparse *matrix, int most) {
    if (system->exact) return kk_sparse_rank(ctx, matrix, most);
    kk_pool *scratch = kk_scratch(ctx);
    kk_svd svd = kk_svd_of(scratch, kk_sparse_to_reals(scratch, matrix), KK_SVD_VALUES);
    int rank = numeric_rank(system, &svd);
    kk_pool_free(scratch);
    return rank < most ? rank : most;
}

/* Its transpose has few columns, which makes the elimination short. */
static int gauge_rank(kk_context *ctx, const kk_system *system) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_sparse tall = kk_sparse_transpose(scratch, &system->gauge);
    int rank = rank_of(ctx, system, &tall, tall.columns);
    kk_pool_free(scratch);
    return rank;
}

kk_system_count kk_system_counts(kk_context *ctx, const kk_system *system, int most) {
    int full = system->matrix.columns - gauge_rank(ctx, system);
    int rank = rank_of(ctx, system, &system->matrix, most < full ? most : full);
    return (kk_system_count){rank, full - rank};
}

static kk_matrix last_rows(kk_matrix matrix, int count) {
    return (kk_matrix){count, matrix.columns, kk_row(matrix, matrix.rows - count)};
}

static kk_points to_points(kk_pool *pool, kk_matrix rows) {
    kk_points points = kk_points_new(pool, rows.rows, rows.columns, false);
    for (int i = 0; i < rows.rows * rows.columns; i++)
        kk_mpq_set_d(pool->ctx, points.at + i, fabs(rows.at[i]) < 1e-14 ? 0 : rows.at[i]);
    return points;
}

static kk_svd decompose(kk_pool *pool, const kk_sparse *matrix, kk_svd_extent extent) {
    return kk_svd_of(pool, kk_sparse_to_reals(pool, matrix), extent);
}

/* The `count` combinations of the orthonormal rows of `null` that the gauge takes to zero. */
static kk_matrix apply_gauge(kk_pool *pool, const kk_system *system, kk_matrix null, int count) {
    kk_matrix gauge = kk_sparse_to_reals(pool, &system->gauge);
    kk_matrix seen = kk_matrix_new(pool, gauge.rows, null.rows);
    for (int i = 0; i < gauge.rows * null.rows; i++) {
        for (int c = 0; c < null.columns; c++)
            seen.at[i] += kk_row(gauge, i / null.rows)[c] * kk_row(null, i % null.rows)[c];
        kk_work(pool->ctx, null.columns);
    }
    kk_matrix weights = last_rows(kk_svd_of(pool, seen, KK_SVD_FULL).right, count);
    kk_matrix result = kk_matrix_new(pool, count, null.columns);
    for (int i = 0; i < count * null.rows; i++) {
        for (int c = 0; c < null.columns; c++)
            kk_row(result, i / null.rows)[c] += weights.at[i] * kk_row(null, i % null.rows)[c];
        kk_work(pool->ctx, null.columns);
    }
    return result;
}

static kk_points numeric_solutions(kk_pool *pool, const kk_system *system, kk_system_count count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_svd svd = decompose(scratch, &system->matrix, KK_SVD_FULL);
    kk_matrix null = last_rows(svd.right, svd.right.rows - count.rank);
    kk_points solutions = to_points(pool, apply_gauge(scratch, system, null, count.freedoms));
    kk_pool_free(scratch);
    return solutions;
}

kk_points kk_system_solutions(kk_pool *pool, const kk_system *system, kk_system_count count) {
    if (count.freedoms == 0) return kk_points_new(pool, 0, system->matrix.columns, system->exact);
    kk_points_check(pool->ctx, count.freedoms, system->matrix.columns);
    if (!system->exact) return numeric_solutions(pool, system, count);
    kk_sparse all = kk_sparse_stack(pool, &system->matrix, &system->gauge);
    return kk_sparse_kernel(pool, &all);
}

kk_points kk_system_dependencies(kk_pool *pool, const kk_system *system, kk_system_count count) {
    int rows = kk_sparse_rows(&system->matrix);
    if (count.rank == rows) return kk_points_new(pool, 0, rows, system->exact);
    kk_points_check(pool->ctx, rows - count.rank, rows);
    if (!system->exact) {
        kk_svd svd = decompose(pool, &system->matrix, KK_SVD_FULL);
        return to_points(pool, last_rows(svd.left, rows - count.rank));
    }
    kk_sparse transpose = kk_sparse_transpose(pool, &system->matrix);
    return kk_sparse_kernel(pool, &transpose);
}

double kk_system_margin(kk_pool *pool, const kk_system *system, int rank, kk_points *weakest) {
    kk_svd svd = decompose(pool, &system->matrix, KK_SVD_THIN);
    *weakest = to_points(pool, (kk_matrix){1, svd.right.columns, kk_row(svd.right, rank - 1)});
    return svd.values[0] > 0 ? svd.values[rank - 1] / svd.values[0] : 0;
}

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

/* Gram and Schmidt, taking the longest row each time, so that the choice is well conditioned. */
static bool *choose_rows(kk_pool *pool, kk_matrix rows, int count) {
    bool *chosen = KK_NEW(pool, bool, rows.rows);
    for (int width = rows.columns; count > 0; count--) {
        int best = 0;
        double longest = 0;
        for (int r = 0; r < rows.rows; r++) {
            double length = chosen[r] ? 0 : dot(kk_row(rows, r), kk_row(rows, r), width);
            if (length > longest) best = r, longest = length;
        }
        chosen[best] = true;
        for (int r = 0; r < rows.rows; r++) {
            double along =
                chosen[r] ? 0 : dot(kk_row(rows, r), kk_row(rows, best), width) / longest;
            for (int c = 0; c < width; c++) kk_row(rows, r)[c] -= along * kk_row(rows, best)[c];
        }
        kk_work(pool->ctx, 3 * (int64_t)rows.rows * width);
    }
    return chosen;
}

bool *kk_system_pins(kk_pool *pool, const kk_system *system) {
    kk_sparse tall = kk_sparse_transpose(pool, &system->gauge);
    if (system->exact) return kk_sparse_basis(pool, &tall);
    return choose_rows(pool, kk_sparse_to_reals(pool, &tall), gauge_rank(pool->ctx, system));
}
