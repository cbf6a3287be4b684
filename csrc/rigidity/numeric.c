#include "rigidity/numeric.h"

#include "base/vector.h"

#include <limits.h>

/* Steps of Lanczos's method: the norm to a hundredth for a tolerance, and to four digits or more
 * for a margin. */
enum { ROUGH_STEPS = 16, FINE_STEPS = 200 };

/* Below so many entries either side is quick. */
enum { SMALL_MATRIX = 2000 };

kk_numeric *kk_numeric_new(kk_pool *pool, kk_rows matrix, kk_rows gauge, double tolerance) {
    kk_dissection order = kk_dissect(pool, &matrix.pattern, matrix.columns, INT_MAX);
    double norm = kk_rows_norm(pool->ctx, &matrix, ROUGH_STEPS);
    kk_numeric numeric = {pool,
                          {matrix, order.columns, norm, tolerance},
                          {kk_rows_transpose(pool, &matrix), order.rows, norm, tolerance},
                          .gauge = gauge};
    return KK_COPY(pool, kk_numeric, &numeric, 1);
}

static const kk_null_space *find(kk_numeric *numeric, const kk_null_space **kept,
                                 const kk_null_problem *problem, int count) {
    if (*kept && (count == KK_BY_TOLERANCE || (*kept)->count == count)) return *kept;
    kk_pool *pool = kk_scratch(numeric->pool->ctx);
    *kept = kk_null_space_of(pool, problem, count);
    kk_pool_move(pool, numeric->pool);
    return *kept;
}

static double cost_of(kk_context *ctx, const kk_null_problem *problem) {
    return kk_fronts_forecast(ctx, &problem->matrix, problem->stages);
}

/* The transpose has the narrower fronts in a mesh, and the matrix about a joint of many bars. */
int kk_numeric_rank(kk_numeric *numeric) {
    kk_context *ctx = numeric->pool->ctx;
    const kk_null_problem *rows = &numeric->rows, *columns = &numeric->columns;
    const kk_null_space *found =
        rows->matrix.values.count < SMALL_MATRIX || cost_of(ctx, rows) < cost_of(ctx, columns)
            ? find(numeric, &numeric->dependencies, rows, KK_BY_TOLERANCE)
            : find(numeric, &numeric->kernel, columns, KK_BY_TOLERANCE);
    return found->length - found->count;
}

const kk_null_space *kk_numeric_dependencies(kk_numeric *numeric, int rank) {
    int count = kk_rows_count(&numeric->rows.matrix) - rank;
    return find(numeric, &numeric->dependencies, &numeric->rows, count);
}

const kk_null_space *kk_numeric_solutions(kk_numeric *numeric, int rank, int count) {
    if (numeric->solutions) return numeric->solutions;
    const kk_null_space *kernel =
        find(numeric, &numeric->kernel, &numeric->columns, numeric->gauge.columns - rank);
    if (kernel->count == count) return kernel;
    kk_pool *pool = kk_scratch(numeric->pool->ctx);
    numeric->solutions = kk_null_space_within(pool, kernel, &numeric->gauge, count);
    kk_pool_move(pool, numeric->pool);
    return numeric->solutions;
}

double kk_numeric_margin(kk_pool *pool, const kk_numeric *numeric, int rank, double **weakest) {
    const kk_rows *matrix = &numeric->rows.matrix;
    int stresses = kk_rows_count(matrix) - rank;
    const kk_null_space *least = kk_null_space_of(pool, &numeric->rows, stresses + 1);
    *weakest = KK_NEW(pool, double, matrix->columns);
    kk_times_rows(pool->ctx, kk_null_vectors(pool, least, stresses, 1).at, matrix, *weakest);
    double value = kk_make_unit(*weakest, matrix->columns);
    return value > 0 ? fmin(value / kk_rows_norm(pool->ctx, matrix, FINE_STEPS), 1) : 0;
}
