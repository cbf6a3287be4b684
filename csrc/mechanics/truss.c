/* Let B take displacements to the bars' extensions, each scaled by the root of its stiffness. The
 * scaled forces g are the shortest that balance the loads, B^T g = f (Menabrea's least work), and
 * the displacements solve B u = g. Both come from B's QR factors, since the stiffness matrix B^T B
 * would lose twice as many digits in a slender truss. A support takes its direction out of the
 * bars' rows, and gets a row of its own. */
#include "mechanics/truss.h"

#include "base/vector.h"

/* Forces below this share of the greatest are rounding; so is the sine of a smaller angle. */
static const double ROUNDING = 1e-13;
/* With mechanisms B is damped, by this share of the least singular value that is not one. */
static const double DAMPING = 0.1;

typedef struct {
    kk_pool *pool;
    kk_bars bars;
    int columns;
    kk_groups supports; /* for each joint, the numbers of its directions */
    double *held;       /* those directions in that order, orthonormal or zero */
    double *lengths;
} structure;

static double *held_at(const structure *s, int joint) {
    return s->held + kk_group_start(&s->supports, joint) * s->bars.dim;
}

static void find_supports(structure *s, const kk_loading *loading) {
    int dim = s->bars.dim;
    s->supports =
        kk_groups_by_key(s->pool, loading->supported.at, loading->supported.count, s->bars.joints);
    s->held = KK_NEW(s->pool, double, loading->directions.count);
    for (int v = 0; v < s->bars.joints; v++) {
        for (int k = 0; k < kk_group_size(&s->supports, v); k++) {
            const double *given = loading->directions.at + kk_group(&s->supports, v)[k] * dim;
            double *direction = held_at(s, v) + k * dim;
            for (int i = 0; i < dim; i++) direction[i] = given[i] / kk_greatest(given, dim);
            kk_reject(direction, held_at(s, v), k, dim);
            if (kk_make_unit(direction, dim) < ROUNDING) kk_scale(direction, 0, dim);
        }
    }
}

/* Leaves the part of a vector along which the joint is free. */
static void keep_free_part(const structure *s, int joint, double *vector) {
    kk_reject(vector, held_at(s, joint), kk_group_size(&s->supports, joint), s->bars.dim);
}

static void put_vector(kk_pool *pool, kk_rows *matrix, int joint, const double *vector, int dim) {
    for (int i = 0; i < dim; i++) kk_rows_put_real(pool, matrix, joint * dim + i, vector[i]);
}

/* B before its scaling. Sets the lengths. */
static kk_rows compatibility(kk_pool *pool, structure *s) {
    const kk_bars *bars = &s->bars;
    int dim = bars->dim;
    kk_rows matrix = {.columns = s->columns};
    double *along = KK_NEW(pool, double, dim);
    for (int e = 0; e < bars->count; e++) {
        for (int side = 1; side >= -1; side -= 2) {
            int joint = side > 0 ? bars->ends[e].a : bars->ends[e].b;
            if (joint >= bars->joints) continue;
            kk_bar_span(bars, bars->points, e, along);
            s->lengths[e] = kk_make_unit(along, dim);
            if (s->lengths[e] < ROUNDING)
                kk_misuse(pool->ctx, "bar %d has no length, so its force has no direction", e + 1);
            kk_scale(along, side, dim);
            keep_free_part(s, joint, along);
            put_vector(pool, &matrix, joint, along, dim);
        }
        kk_rows_end(pool, &matrix);
        kk_work(pool->ctx, 20 * dim);
    }
    for (int v = 0; v < bars->joints; v++) {
        for (int k = 0; k < kk_group_size(&s->supports, v); k++) {
            if (kk_greatest(held_at(s, v) + k * dim, dim) == 0) continue;
            put_vector(pool, &matrix, v, held_at(s, v) + k * dim, dim);
            kk_rows_end(pool, &matrix);
        }
    }
    return matrix;
}

typedef struct {
    kk_rows matrix; /* B */
    kk_qr qr;
    const kk_null_space *mechanisms; /* or NULL */
    double *roots, unit;             /* a bar's stiffness is unit x root^2, and no root is over 1 */
} elastic;

static elastic elastic_of(const structure *s, const kk_numeric *numeric,
                          const kk_null_space *mechanisms, const double *stiffness) {
    int count = s->bars.count;
    elastic b = {numeric->rows.matrix, .mechanisms = mechanisms,
                 .roots = KK_NEW(s->pool, double, count)};
    for (int e = 0; e < count; e++) b.roots[e] = sqrt(stiffness[e]) / sqrt(s->lengths[e]);
    double greatest = count ? kk_greatest(b.roots, count) : 1, least = 1;
    b.unit = greatest * greatest / kk_rational_to_real(s->pool->ctx, s->bars.scale);
    b.matrix.values.at = KK_COPY(s->pool, kk_scalar, b.matrix.values.at, b.matrix.values.count);
    for (int e = 0, i = 0; e < count; e++) {
        least = fmin(least, b.roots[e] /= greatest);
        for (; i < b.matrix.pattern.ends.at[e]; i++) b.matrix.values.at[i].real *= b.roots[e];
    }
    double damping = DAMPING * least * numeric->rows.tolerance * numeric->rows.norm;
    kk_rows tall = mechanisms ? kk_rows_damped(s->pool, &b.matrix, damping) : b.matrix;
    b.qr = kk_qr_of(s->pool, &tall, numeric->rows.stages, 0);
    return b;
}

static void drop_mechanisms(kk_pool *pool, const elastic *b, double *vector) {
    if (b->mechanisms)
        kk_add_scaled(vector, -1, kk_null_part(pool, b->mechanisms, vector), b->matrix.columns);
}

/* Solves again for what is still out of balance, while that keeps falling, and returns its size. */
static double balance(kk_pool *pool, const elastic *b, const double *loads, double *g, double *u) {
    int columns = b->matrix.columns, rows = kk_rows_count(&b->matrix);
    kk_octet *by_row = KK_NEW(pool, kk_octet, b->qr.height);
    kk_octet *by_column = KK_NEW(pool, kk_octet, columns);
    double *rest = KK_NEW(pool, double, columns);
    for (double before = INFINITY;;) {
        for (int i = 0; i < columns; i++) rest[i] = -loads[i];
        kk_times_rows(pool->ctx, g, &b->matrix, rest);
        drop_mechanisms(pool, b, rest);
        double size = kk_length(rest, columns);
        if (!(size < before / 2)) return size;
        before = size;
        kk_set_lane(by_column, 0, rest, columns);
        kk_qr_solve_transposed(&b->qr, by_column, by_row);
        kk_qr_solve(&b->qr, by_row, by_column);
        kk_qr_apply(&b->qr, by_row);
        for (int i = 0; i < columns; i++) u[i] -= by_column[i].at[0].real;
        for (int i = 0; i < rows; i++) g[i] -= by_row[i].at[0].real;
    }
}

/* What the supports add to the loads and the bars' pull. */
static double *find_reactions(const structure *s, const double *loads, const double *forces) {
    int dim = s->bars.dim;
    double *needed = KK_NEW(s->pool, double, s->columns), *span = KK_NEW(s->pool, double, dim);
    kk_add_scaled(needed, -1, loads, s->columns);
    for (int e = 0; e < s->bars.count; e++) {
        kk_skeleton_edge ends = s->bars.ends[e];
        kk_bar_span(&s->bars, s->bars.points, e, span);
        kk_add_scaled(needed + ends.a * dim, forces[e] / s->lengths[e], span, dim);
        if (ends.b < s->bars.joints)
            kk_add_scaled(needed + ends.b * dim, -forces[e] / s->lengths[e], span, dim);
    }
    for (int v = 0; v < s->bars.joints; v++) {
        for (int i = 0; i < dim; i++) span[i] = needed[v * dim + i];
        keep_free_part(s, v, span);
        kk_add_scaled(needed + v * dim, -1, span, dim);
    }
    return needed;
}

/* Clears what is rounding beside `size`, and brings the rest to its true scale. */
static void finish(kk_context *ctx, double *values, int count, double size, double factor) {
    for (int i = 0; i < count; i++) {
        values[i] = fabs(values[i]) <= ROUNDING * size ? 0 : values[i] * factor;
        if (!isfinite(values[i]))
            kk_fail(ctx, "numeric",
                    "a force or a displacement is past the range of floating point");
    }
}

kk_truss kk_truss_of(kk_pool *pool, const kk_framework *framework, const kk_loading *loading) {
    kk_context *ctx = pool->ctx;
    structure s = {pool, .bars = kk_bars_of(pool, framework)};
    int dim = s.bars.dim, columns = s.columns = s.bars.joints * dim, count = s.bars.count;
    s.lengths = KK_NEW(pool, double, count);
    find_supports(&s, loading);
    kk_pool *own = kk_scratch(ctx);
    kk_numeric *numeric = kk_numeric_new(own, compatibility(own, &s), (kk_rows){.columns = columns},
                                         s.bars.tolerance);
    int rank = kk_numeric_rank(numeric), rows = kk_rows_count(&numeric->rows.matrix);
    kk_truss truss = {columns - rank, .redundancy = rows - rank};
    const kk_null_space *mechanisms =
        rank < columns ? kk_numeric_solutions(numeric, rank, truss.mechanisms) : NULL;

    double heaviest = kk_greatest(loading->loads, columns), *loads = KK_NEW(pool, double, columns);
    for (int i = 0; heaviest > 0 && i < columns; i++) loads[i] = loading->loads[i] / heaviest;
    double *carried = KK_COPY(pool, double, loads, columns);
    for (int v = 0; v < s.bars.joints; v++) keep_free_part(&s, v, carried + v * dim);
    double *driven = mechanisms ? kk_null_part(pool, mechanisms, carried) : NULL;
    if (driven &&
        kk_make_unit(driven, columns) > s.bars.slack * kk_length(carried, columns) + ROUNDING) {
        finish(ctx, truss.motion = driven, columns, 1, 1);
        return truss;
    }

    elastic b = elastic_of(&s, numeric, mechanisms, loading->stiffness);
    truss.forces = KK_NEW(pool, double, rows);
    truss.displacements = KK_NEW(pool, double, columns);
    double rest = balance(pool, &b, carried, truss.forces, truss.displacements);
    drop_mechanisms(pool, &b, truss.displacements);
    for (int e = 0; e < count; e++) truss.forces[e] *= b.roots[e];
    double size = fmax(kk_greatest(truss.forces, count), 1);
    if (!(rest <= s.bars.slack * size))
        kk_fail(ctx, "numeric", "the stiffnesses of the bars differ too much for floating point");
    truss.reactions = find_reactions(&s, loads, truss.forces);
    finish(ctx, truss.forces, count, size, heaviest);
    finish(ctx, truss.reactions, columns, size, heaviest);
    finish(ctx, truss.displacements, columns, kk_greatest(truss.displacements, columns),
           heaviest / b.unit);
    return truss;
}
