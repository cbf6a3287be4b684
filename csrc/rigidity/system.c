#include "rigidity/system.h"

#include "base/vec.h"
#include "base/vector.h"

double kk_system_tolerance(const kk_system *system) {
    if (system->tolerance > 0) return system->tolerance;
    return kk_clamp(16 * system->noise, KK_USUAL_TOLERANCE, 0.01);
}

double kk_system_slack(const kk_system *system) {
    return kk_clamp(10 * kk_system_tolerance(system), 1e-8, 0.01);
}

/* All that is lost when exact coordinates become floats, with room for the elimination's own. */
static const double EXACT_TOLERANCE = 1e-13;

kk_numeric *kk_system_numeric(kk_context *ctx, kk_system *system) {
    if (system->numeric) return system->numeric;
    kk_pool *pool = kk_scratch(ctx);
    kk_rows matrix = kk_sparse_to_reals(pool, &system->matrix);
    kk_rows gauge = kk_sparse_to_reals(pool, &system->gauge);
    return system->numeric = kk_numeric_new(
               pool, matrix, gauge, system->exact ? EXACT_TOLERANCE : kk_system_tolerance(system));
}

static kk_matrix to_dense(kk_pool *pool, const kk_sparse *matrix) {
    kk_rows reals = kk_sparse_to_reals(pool, matrix);
    return kk_rows_dense(pool, &reals);
}

/* Its transpose has few columns, which makes the elimination short. */
static int gauge_rank(kk_context *ctx, const kk_system *system) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_sparse tall = kk_sparse_transpose(scratch, &system->gauge);
    int rank = 0;
    if (system->exact) {
        rank = kk_sparse_rank(ctx, &tall, 1, tall.columns);
    } else {
        kk_svd svd = kk_svd_of(scratch, to_dense(scratch, &tall), KK_SVD_VALUES);
        if (svd.count) rank = kk_svd_rank(&svd, kk_system_tolerance(system) * svd.values[0]);
    }
    kk_pool_free(scratch);
    return rank;
}

kk_system_count kk_system_counts(kk_context *ctx, kk_system *system, int most) {
    int full = system->matrix.columns - gauge_rank(ctx, system);
    if (most > full) most = full;
    int rank = system->exact ? kk_sparse_rank(ctx, &system->matrix, system->width, most)
                             : kk_numeric_rank(kk_system_numeric(ctx, system));
    if (rank > most) rank = most;
    return (kk_system_count){rank, full - rank};
}

bool kk_system_is_near_special(kk_context *ctx, kk_system *system) {
    if (!system->exact || system->tolerance == 0) return false;
    kk_system rough = *system;
    rough.exact = false;
    int most = system->matrix.columns;
    kk_system_count count = kk_system_counts(ctx, &rough, most);
    return count.freedoms > 0 && count.rank < kk_system_counts(ctx, system, most).rank;
}

kk_points kk_system_solutions(kk_pool *pool, kk_system *system, kk_system_count count) {
    if (count.freedoms == 0) return kk_points_new(pool, 0, system->matrix.columns, system->exact);
    kk_points_check(pool->ctx, count.freedoms, system->matrix.columns);
    if (system->exact) {
        kk_sparse all = kk_sparse_stack(pool, &system->matrix, &system->gauge);
        return kk_sparse_kernel(pool, &all);
    }
    const kk_null_space *space =
        kk_numeric_solutions(kk_system_numeric(pool->ctx, system), count.rank, count.freedoms);
    return kk_points_of_reals(pool, kk_null_vectors(pool, space, 0, space->count));
}

/* Gram and Schmidt, taking the longest row each time, so that the choice is well conditioned. */
static bool *choose_rows(kk_pool *pool, kk_matrix rows, int count) {
    bool *chosen = KK_NEW(pool, bool, rows.rows);
    for (int width = rows.columns; count > 0; count--) {
        int best = 0;
        double longest = 0;
        for (int r = 0; r < rows.rows; r++) {
            double length = chosen[r] ? 0 : kk_dot(kk_row(rows, r), kk_row(rows, r), width);
            if (length > longest) best = r, longest = length;
        }
        chosen[best] = true;
        for (int r = 0; r < rows.rows; r++) {
            double along =
                chosen[r] ? 0 : kk_dot(kk_row(rows, r), kk_row(rows, best), width) / longest;
            kk_add_scaled(kk_row(rows, r), -along, kk_row(rows, best), width);
        }
        kk_work(pool->ctx, 3 * (int64_t)rows.rows * width);
    }
    return chosen;
}

bool *kk_system_pins(kk_pool *pool, const kk_system *system) {
    kk_sparse tall = kk_sparse_transpose(pool, &system->gauge);
    if (system->exact) return kk_sparse_basis(pool, &tall);
    return choose_rows(pool, to_dense(pool, &tall), gauge_rank(pool->ctx, system));
}
