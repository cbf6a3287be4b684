#include "rigidity/framework.h"

#include "base/sort.h"

#include <math.h>

/* The entries of `from - to` in the columns of one vertex. */
static void put_difference(kk_sparse *matrix, kk_points points, int from, int to) {
    for (int i = 0; i < points.dim; i++)
        kk_mpq_sub(matrix->pool->ctx, kk_sparse_entry(matrix, from * points.dim + i),
                   kk_point(points, from) + i, kk_point(points, to) + i);
}

static kk_sparse joint_matrix(kk_pool *pool, const kk_framework *framework, kk_points points) {
    const kk_graph *graph = framework->graph;
    kk_sparse matrix = kk_sparse_new(pool, graph->vertices.count * points.dim);
    for (int e = 0; e < graph->edges.count; e++) {
        put_difference(&matrix, points, graph->edges.at[e].a, graph->edges.at[e].b);
        put_difference(&matrix, points, graph->edges.at[e].b, graph->edges.at[e].a);
        kk_sparse_end_row(&matrix);
    }
    for (int t = 0; t < framework->tie_count; t++) {
        put_difference(&matrix, points, framework->tied[t], graph->vertices.count + t);
        kk_sparse_end_row(&matrix);
    }
    return matrix;
}

/* The place of the coordinate ij, for i < j <= dim, counting from 0. */
static int plucker_place(int i, int j, int dim) { return i * (2 * dim - i - 1) / 2 + j - 1; }

void kk_plucker(kk_context *ctx, mpq_srcptr ends, int dim, mpq_ptr minor, mpq_ptr spare) {
    mpq_srcptr a = ends, b = ends + dim;
    for (int i = 0; i < dim; i++) {
        for (int j = i + 1; j < dim; j++, minor++) {
            kk_mpq_set_si(ctx, minor, 0, 1);
            kk_add_product(ctx, minor, 1, a + i, b + j, spare);
            kk_add_product(ctx, minor, -1, a + j, b + i, spare);
        }
        kk_mpq_sub(ctx, minor++, a + i, b + i);
    }
}

static kk_sparse body_matrix(kk_pool *pool, const kk_graph *graph, kk_points ends) {
    int dim = ends.dim, width = kk_body_freedoms(dim);
    kk_points_check(pool->ctx, graph->vertices.count, width);
    kk_sparse matrix = kk_sparse_new(pool, graph->vertices.count * width);
    mpq_ptr bar = kk_rationals(pool, (size_t)width), spare = kk_rationals(pool, 1);
    for (int e = 0; e < graph->edges.count; e++) {
        kk_plucker(pool->ctx, kk_point(ends, 2 * e), dim, bar, spare);
        for (int i = 0; i < width; i++) {
            kk_mpq_set(pool->ctx, kk_sparse_entry(&matrix, graph->edges.at[e].a * width + i),
                       bar + i);
            kk_mpq_neg(pool->ctx, kk_sparse_entry(&matrix, graph->edges.at[e].b * width + i),
                       bar + i);
        }
        kk_sparse_end_row(&matrix);
    }
    return matrix;
}

static kk_sparse matrix_at(kk_pool *pool, const kk_framework *framework, kk_points points) {
    return framework->graph->parallel ? body_matrix(pool, framework->graph, points)
                                      : joint_matrix(pool, framework, points);
}

kk_sparse kk_framework_matrix(kk_pool *pool, const kk_framework *framework) {
    return matrix_at(pool, framework, framework->points);
}

/* A rotation in each plane of two axes, and a translation along each axis. */
static void put_trivial_motions(kk_sparse *gauge, kk_points points) {
    for (int i = 0, dim = points.dim; i < dim; i++) {
        for (int j = i + 1; j <= dim; j++) {
            for (int v = 0; v < points.count; v++) {
                mpq_ptr along_i = kk_sparse_entry(gauge, v * dim + i);
                kk_mpq_set_si(gauge->pool->ctx, along_i, 1, 1);
                if (j == dim) continue;
                kk_mpq_neg(gauge->pool->ctx, along_i, kk_point(points, v) + j);
                kk_mpq_set(gauge->pool->ctx, kk_sparse_entry(gauge, v * dim + j),
                           kk_point(points, v) + i);
            }
            kk_sparse_end_row(gauge);
        }
    }
}

static kk_system system_in(kk_pool *pool, const kk_framework *framework, kk_affine_frame frame) {
    kk_sparse matrix = matrix_at(pool, framework, frame.points);
    kk_sparse gauge = kk_sparse_new(pool, matrix.columns);
    if (framework->graph->parallel) {
        for (int i = 0; i < kk_framework_width(framework) && i < matrix.columns; i++) {
            kk_mpq_set_si(pool->ctx, kk_sparse_entry(&gauge, i), 1, 1);
            kk_sparse_end_row(&gauge);
        }
    } else if (framework->tie_count == 0) {
        put_trivial_motions(&gauge, frame.points);
    }
    return (kk_system){matrix,
                       gauge,
                       kk_framework_width(framework),
                       frame.points.exact,
                       framework->tolerance,
                       frame.noise,
                       framework->numeric};
}

static kk_system system_of(kk_pool *pool, const kk_framework *framework) {
    return system_in(pool, framework, kk_frame_of(pool, framework->points));
}

int kk_framework_generic_rank(kk_context *ctx, kk_framework *framework) {
    kk_generic_space space = {framework->points.dim, 1};
    if (framework->tie_count == 0) return kk_generic_rank(ctx, framework->graph, space);
    return kk_tied_generic_rank(ctx, kk_graph_skeleton(framework->graph), space, framework->tied,
                                framework->tie_count);
}

void kk_framework_heed_tolerance(kk_context *ctx, kk_framework *framework) {
    if (!framework->points.exact || framework->tolerance == 0) return;
    kk_system system = system_of(ctx->scratch, framework);
    if (kk_system_is_near_special(ctx, &system)) framework->points.exact = false;
}

static kk_numeric *keep_numeric(kk_context *ctx, kk_framework *framework, kk_system *system) {
    framework->numeric = kk_system_numeric(ctx, system);
    kk_pool_move(framework->numeric->pool, framework->graph->pool);
    return framework->numeric;
}

kk_numeric *kk_framework_numeric(kk_context *ctx, kk_framework *framework) {
    if (framework->numeric) return framework->numeric;
    kk_system system = system_of(ctx->scratch, framework);
    return keep_numeric(ctx, framework, &system);
}

kk_system_count kk_framework_count(kk_context *ctx, kk_framework *framework) {
    if (framework->counted) return framework->count;
    kk_pool *scratch = kk_scratch(ctx);
    kk_system system = system_of(scratch, framework);
    int k = 0, l = 0, most = system.matrix.columns;
    /* Only a rank that is not randomised can serve as a bound. */
    if (!framework->tie_count && kk_deciding_count(framework->graph, framework->points.dim, &k, &l))
        most = kk_framework_generic_rank(ctx, framework);
    if (!system.exact) keep_numeric(ctx, framework, &system);
    framework->count = kk_system_counts(ctx, &system, most);
    framework->counted = true;
    kk_pool_free(scratch);
    return framework->count;
}

/* A velocity field t + Z (p - origin) / scale is (t - Z' origin) + Z' p, where Z' = Z / scale. */
static void leave_frame(kk_context *ctx, mpq_ptr z, kk_affine_frame frame, mpq_ptr spare) {
    for (int i = 0, dim = frame.points.dim; i < dim; i++) {
        for (int j = i + 1; j < dim; j++) {
            mpq_ptr turn = z + plucker_place(i, j, dim);
            kk_mpq_div(ctx, turn, turn, frame.scale);
            kk_add_product(ctx, z + plucker_place(i, dim, dim), -1, turn, frame.origin + j, spare);
            kk_add_product(ctx, z + plucker_place(j, dim, dim), 1, turn, frame.origin + i, spare);
        }
    }
}

static kk_points finish_motions(kk_pool *pool, const kk_framework *framework, kk_points motions) {
    mpq_ptr spare = kk_rationals(pool, 1);
    kk_affine_frame frame = kk_frame_of(pool, framework->points);
    bool framed = framework->graph->parallel && frame.points.count > 0;
    for (int m = 0; m < motions.count; m++) {
        for (int i = 0; framed && i < motions.dim; i += kk_framework_width(framework))
            leave_frame(pool->ctx, kk_point(motions, m) + i, frame, spare);
        kk_normalise(pool->ctx, kk_point(motions, m), motions.dim, motions.exact);
    }
    return motions;
}

const kk_null_space *kk_framework_motion_space(kk_context *ctx, kk_framework *framework) {
    kk_system_count count = kk_framework_count(ctx, framework);
    return kk_numeric_solutions(kk_framework_numeric(ctx, framework), count.rank, count.freedoms);
}

const kk_null_space *kk_framework_stress_space(kk_context *ctx, kk_framework *framework) {
    int rank = kk_framework_count(ctx, framework).rank;
    return kk_numeric_dependencies(kk_framework_numeric(ctx, framework), rank);
}

static kk_points slice(kk_points basis, int first, int count) {
    return (kk_points){count, basis.dim, basis.exact, kk_point(basis, first)};
}

kk_points kk_framework_motions(kk_pool *pool, kk_framework *framework, int first, int count) {
    if (!framework->points.exact) {
        const kk_null_space *space = kk_framework_motion_space(pool->ctx, framework);
        kk_matrix motions = kk_null_vectors(pool, space, first, count);
        return finish_motions(pool, framework, kk_points_of_reals(pool, motions));
    }
    kk_system system = system_of(pool, framework);
    kk_points all = kk_system_solutions(pool, &system, kk_framework_count(pool->ctx, framework));
    return finish_motions(pool, framework, slice(all, first, count));
}

kk_points kk_framework_stresses(kk_pool *pool, kk_framework *framework, int first, int count) {
    kk_system system = system_of(pool, framework);
    int rows = kk_sparse_rows(&system.matrix);
    kk_points_check(pool->ctx, rows - kk_framework_count(pool->ctx, framework).rank, rows);
    kk_sparse transpose = kk_sparse_transpose(pool, &system.matrix);
    kk_points stresses = slice(kk_sparse_kernel(pool, &transpose), first, count);
    for (int s = 0; s < count; s++) kk_normalise(pool->ctx, kk_point(stresses, s), rows, true);
    return stresses;
}

double kk_framework_margin(kk_pool *pool, kk_framework *framework, kk_points *weakest) {
    int rank = kk_framework_generic_rank(pool->ctx, framework);
    *weakest = (kk_points){0};
    if (rank == 0) return 1;
    if (kk_framework_count(pool->ctx, framework).rank < rank) return 0;
    const kk_numeric *numeric = kk_framework_numeric(pool->ctx, framework);
    kk_matrix motion = {1, numeric->gauge.columns, NULL};
    double margin = kk_numeric_margin(pool, numeric, rank, &motion.at);
    *weakest = finish_motions(pool, framework, kk_points_of_reals(pool, motion));
    return margin;
}

void kk_framework_determinant(kk_context *ctx, const kk_framework *framework, mpq_ptr result) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_sparse matrix = kk_framework_matrix(scratch, framework);
    if (kk_sparse_rows(&matrix) != matrix.columns)
        kk_fail(ctx, "not_square",
                "the matrix has %d rows and %d columns: a determinant needs an isostatic count of "
                "bars and a tie-down",
                kk_sparse_rows(&matrix), matrix.columns);
    if (framework->points.exact) {
        kk_sparse_determinant(ctx, &matrix, result);
    } else {
        double logarithm = 0;
        kk_rows reals = kk_sparse_to_reals(scratch, &matrix);
        int sign = kk_log_determinant(ctx, kk_rows_dense(scratch, &reals), &logarithm);
        if (sign && !isnormal(exp(logarithm)))
            kk_fail(ctx, "numeric", "the determinant is past the range of floating point");
        kk_mpq_set_d(ctx, result, sign * exp(logarithm));
    }
    kk_pool_free(scratch);
}

kk_framework kk_framework_tied(kk_pool *pool, const kk_framework *framework, const int *vertices,
                               kk_points ground) {
    int joints = framework->graph->vertices.count * ground.dim;
    kk_points points = kk_points_new(pool, framework->graph->vertices.count + ground.count,
                                     ground.dim, framework->points.exact && ground.exact);
    for (int i = 0; i < points.count * points.dim; i++)
        kk_mpq_set(pool->ctx, points.at + i,
                   i < joints ? framework->points.at + i : ground.at + (i - joints));
    return (kk_framework){kk_graph_copy(pool, framework->graph), points, ground.count,
                          KK_COPY(pool, int, vertices, ground.count),
                          .tolerance = framework->tolerance};
}

int kk_framework_idle_tie(kk_context *ctx, const kk_framework *framework) {
    kk_affine_frame frame = kk_frame_of(ctx->scratch, framework->points);
    kk_system settings = {.tolerance = framework->tolerance, .noise = frame.noise};
    double least = frame.points.exact ? 0 : kk_system_tolerance(&settings);
    mpq_ptr gap = kk_rationals(ctx->scratch, 1);
    for (int t = 0; t < framework->tie_count; t++) {
        bool idle = true;
        for (int i = 0; idle && i < frame.points.dim; i++) {
            kk_mpq_sub(ctx, gap, kk_point(frame.points, framework->tied[t]) + i,
                       kk_point(frame.points, framework->graph->vertices.count + t) + i);
            idle = mpq_sgn(gap) == 0 || fabs(kk_mpq_get_d(ctx, gap)) < least;
        }
        if (idle) return t;
    }
    return -1;
}

kk_framework kk_framework_tied_down(kk_pool *pool, const kk_framework *framework) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_framework loose = *framework;
    loose.tie_count = 0;
    loose.numeric = NULL;
    loose.points.count = framework->graph->vertices.count;
    kk_affine_frame frame = kk_frame_of(scratch, loose.points);
    kk_system system = system_in(scratch, &loose, frame);
    const bool *pinned = kk_system_pins(scratch, &system);
    int dim = loose.points.dim, *vertices = KK_NEW(scratch, int, kk_body_freedoms(dim));
    kk_points ground = kk_points_new(scratch, kk_body_freedoms(dim), dim, true);
    mpq_ptr length = kk_rationals(scratch, 1);
    kk_mpq_set_si(pool->ctx, length, 1, 1);
    if (!loose.points.exact) kk_mpq_div_2exp(pool->ctx, length, frame.scale, 3);
    ground.count = 0;
    for (int column = 0; column < system.matrix.columns; column++) {
        if (!pinned[column]) continue;
        mpq_ptr anchor = kk_point(ground, ground.count);
        for (int i = 0; i < dim; i++)
            kk_mpq_set(pool->ctx, anchor + i, kk_point(loose.points, column / dim) + i);
        kk_mpq_sub(pool->ctx, anchor + column % dim, anchor + column % dim, length);
        vertices[ground.count++] = column / dim;
    }
    kk_framework tied = kk_framework_tied(pool, &loose, vertices, ground);
    kk_pool_free(scratch);
    return tied;
}

/* The k busiest vertices may have no more ties than k rigidly joined points have freedoms. */
bool kk_is_tie_down(kk_context *ctx, const int *vertices, int count, int vertex_count, int dim) {
    int *ties = KK_NEW(ctx->scratch, int, vertex_count), total = 0;
    for (int i = 0; i < count; i++) ties[vertices[i]]++;
    kk_sort_ints(ties, vertex_count);
    for (int k = 1; k < dim && k <= vertex_count; k++) {
        total += ties[vertex_count - k];
        if (total > dim * k - k * (k - 1) / 2) return false;
    }
    return count == (int64_t)dim * vertex_count - kk_rigid_rank(vertex_count, dim);
}

/* The pivot is spin x velocity / spin^2, and the pitch is spin . velocity / spin^2. */
static void find_axis(kk_pool *pool, kk_body_screw *screw) {
    mpq_ptr square = kk_rationals(pool, 6), spare = square + 1, found = square + 2;
    mpq_srcptr spin = screw->spin, velocity = screw->velocity;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        kk_add_product(pool->ctx, square, 1, spin + i, spin + i, spare);
        kk_add_product(pool->ctx, found + i, 1, spin + j, velocity + k, spare);
        kk_add_product(pool->ctx, found + i, -1, spin + k, velocity + j, spare);
        kk_add_product(pool->ctx, found + 3, 1, spin + i, velocity + i, spare);
    }
    if (mpq_sgn(square) == 0) return;
    for (int i = 0; i < 4; i++) kk_mpq_div(pool->ctx, found + i, found + i, square);
    screw->pivot = found;
    screw->pitch = found + 3;
}

kk_body_screw kk_screw_of(kk_pool *pool, mpq_srcptr z, int dim) {
    kk_body_screw screw = {.velocity = kk_rationals(pool, (size_t)dim + 1)};
    for (int i = 0; i < dim; i++)
        kk_mpq_set(pool->ctx, screw.velocity + i, z + plucker_place(i, dim, dim));
    if (dim != 2 && dim != 3) return screw;
    screw.spin = kk_rationals(pool, 3);
    kk_mpq_neg(pool->ctx, screw.spin + 2, z + plucker_place(0, 1, dim));
    if (dim == 3) {
        kk_mpq_set(pool->ctx, screw.spin + 1, z + plucker_place(0, 2, dim));
        kk_mpq_neg(pool->ctx, screw.spin, z + plucker_place(1, 2, dim));
    }
    find_axis(pool, &screw);
    return screw;
}
