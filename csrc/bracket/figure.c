#include "bracket/figure.h"

#include "base/random.h"
#include "base/vec.h"
#include "bracket/determinant.h"
#include "bracket/value.h"
#include "rigidity/framework.h"

/* Once the inverse has an entry this great, rounding alone could make the matrix singular. */
static const double HOPELESS_INVERSE = 1e13;
/* Near a divisor's zero, floats lose the quotient. */
static const double SAFE_DIVISOR_INVERSE = 1e4;

static int label_count(const kk_bracket_figure *figure) {
    return figure->points.count / (figure->bars ? 2 : 1);
}

mpq_ptr kk_figure_vectors(kk_pool *pool, const kk_bracket_figure *figure) {
    int dim = figure->points.dim, rank = kk_figure_rank(figure), count = label_count(figure);
    mpq_ptr vectors = kk_rationals(pool, (size_t)count * (size_t)rank),
            spare = kk_rationals(pool, 1);
    for (int i = 0; i < count; i++) {
        if (figure->bars) {
            kk_plucker(pool->ctx, kk_point(figure->points, 2 * i), dim, vectors + i * rank, spare);
        } else {
            for (int k = 0; k < dim; k++)
                kk_mpq_set(pool->ctx, vectors + i * rank + k, kk_point(figure->points, i) + k);
            kk_mpq_set_si(pool->ctx, vectors + i * rank + dim, 1, 1);
        }
        kk_work(pool->ctx, 100 * rank);
    }
    return vectors;
}

/* Moves the centroid to the origin, and scales the farthest point to a distance of 1/2. False
 * if all points coincide. */
static bool normalise(double *points, int count, int dim) {
    for (int k = 0; k < dim; k++) {
        double mean = 0;
        for (int i = 0; i < count; i++) mean += points[i * dim + k] / count;
        for (int i = 0; i < count; i++) points[i * dim + k] -= mean;
    }
    double farthest = 0;
    for (int i = 0; i < count; i++) {
        double square = 0;
        for (int k = 0; k < dim; k++) square += points[i * dim + k] * points[i * dim + k];
        farthest = kk_max(farthest, sqrt(square));
    }
    for (int i = 0; farthest > 0 && i < count * dim; i++) points[i] /= 2 * farthest;
    return farthest > 0;
}

static mpq_ptr exact_vectors(kk_pool *pool, kk_bracket_figure figure, const double *points) {
    figure.points = kk_points_new(pool, figure.points.count, figure.points.dim, false);
    for (int i = 0; i < figure.points.count * figure.points.dim; i++)
        kk_mpq_set_d(pool->ctx, figure.points.at + i, points[i]);
    return kk_figure_vectors(pool, &figure);
}

/* The length of a gradient by the vectors, once the chain rule has made it one by the points. */
static double gradient_length(const kk_bracket_figure *figure, const double *points,
                              const double *by) {
    int dim = figure->points.dim, rank = kk_figure_rank(figure);
    double square = 0;
    for (int label = 0; label < label_count(figure); label++, by += rank) {
        for (int k = 0; !figure->bars && k < dim; k++) square += by[k] * by[k];
        for (int i = 0; figure->bars && i < 2 * dim; i++) {
            const double *far_end = points + (2 * label + (i < dim)) * dim, *minor = by;
            double slope = 0;
            for (int row = 0, k = i % dim; row < dim; row++) {
                for (int column = row + 1; column <= dim; column++, minor++) {
                    if (row == k) slope += *minor * (column < dim ? far_end[column] : 1);
                    if (column == k) slope -= *minor * far_end[row];
                }
            }
            square += slope * slope;
        }
    }
    return sqrt(square);
}

typedef struct {
    bool singular, unsafe;
    double logarithm, slope; /* of |f|, and the length of the logarithm's gradient */
} reading;

/* The points are moved by up to `nudge`. Those that cancel out go anywhere. */
static reading read_at(kk_pool *pool, const kk_lazy *lazy, const kk_bracket_figure *figure,
                       const double *points, double nudge) {
    int size = lazy->point_count * lazy->rank, named = lazy->named * lazy->rank;
    mpq_srcptr exact = exact_vectors(pool, *figure, points);
    double *vectors = KK_NEW(pool, double, size), *gradient = KK_NEW(pool, double, size);
    kk_random random = {0};
    for (int i = 0; i < size; i++) {
        double noise = kk_random_real(&random) - 0.5;
        vectors[i] = i < named ? kk_mpq_get_d(pool->ctx, exact + i) + nudge * noise : noise;
    }
    reading found = {0};
    for (int i = 0; i < lazy->parts.count; i++) {
        kk_lazy_part part = lazy->parts.at[i];
        kk_real_determinant value =
            kk_part_real(pool->ctx, &part, vectors, part.exponent, gradient);
        found.logarithm += part.exponent * value.logarithm;
        found.singular |= value.sign == 0 || value.inverse > HOPELESS_INVERSE;
        found.unsafe |= part.terms > 0 || (part.exponent < 0 &&
                                           (!value.sign || value.inverse > SAFE_DIVISOR_INVERSE));
    }
    found.slope = gradient_length(figure, points, gradient);
    return found;
}

static double log_size(mpz_srcptr value) {
    long exponent = 0;
    double fraction = mpz_get_d_2exp(&exponent, value);
    return log(fabs(fraction)) + (double)exponent * log(2);
}

/* For where a divisor is all but zero, or a term may be: the value exactly, and the gradient from
 * close by. */
static double nearness_by_exact_value(kk_pool *pool, const kk_expression *factor,
                                      const kk_bracket_figure *figure, const double *points) {
    mpq_ptr value = kk_rationals(pool, 1);
    kk_expression_value(factor, exact_vectors(pool, *figure, points), value);
    if (mpq_sgn(value) == 0) return 0;
    reading near = read_at(pool, factor->lazy, figure, points, 1 / SAFE_DIVISOR_INVERSE);
    if (near.singular) return 0;
    double logarithm = log_size(mpq_numref(value)) - log_size(mpq_denref(value));
    return exp(logarithm - near.logarithm) / near.slope;
}

kk_nearness kk_factor_nearness(const kk_expression *factor, const kk_bracket_figure *figure) {
    kk_pool *scratch = kk_scratch(factor->pool->ctx);
    kk_affine_frame frame = kk_frame_of(scratch, figure->points);
    int count = frame.points.count, dim = frame.points.dim;
    double *points = KK_NEW(scratch, double, count *dim), nearness = 0;
    for (int i = 0; i < count * dim; i++)
        points[i] = kk_mpq_get_d(scratch->ctx, frame.points.at + i);
    if (normalise(points, count, dim)) {
        reading found = read_at(scratch, factor->lazy, figure, points, 0);
        if (found.unsafe) {
            nearness = nearness_by_exact_value(scratch, factor, figure, points);
        } else if (!found.singular) {
            nearness = 1 / found.slope;
        }
    }
    kk_pool_free(scratch);
    double tolerance = kk_system_tolerance(&(kk_system){.noise = frame.noise});
    return (kk_nearness){nearness < 1 ? nearness : 1, tolerance};
}
