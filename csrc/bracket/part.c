#include "bracket/part.h"

#include "bracket/sum.h"
#include "rigidity/skeleton.h"

#include <math.h>

/* The matrix whose determinant is a product of brackets. */
static kk_block_matrix diagonal(kk_pool *pool, int rank, kk_monomial product) {
    kk_block_entry *entries = KK_NEW(pool, kk_block_entry, product.size);
    for (int row = 0; row < product.size; row++)
        entries[row] = (kk_block_entry){row, row / rank, product.points[row], 1};
    return (kk_block_matrix){rank, product.size / rank, product.size,
                             kk_range(pool, product.size + 1), entries};
}

kk_lazy_part kk_sum_part(kk_pool *pool, const kk_polynomial *p, int exponent) {
    int *coefficients = KK_NEW(pool, int, p->count);
    for (int i = 0; i < p->count; i++) coefficients[i] = (int)mpz_get_si(p->coefficients + i);
    return (kk_lazy_part){diagonal(pool, p->rank, (kk_monomial){p->points, p->first[p->count]}),
                          exponent, p->count, coefficients};
}

/* Of a sum: each term as a matrix of its own. */
static kk_block_matrix *terms_of(kk_pool *pool, const kk_lazy_part *part) {
    const kk_block_matrix *all = &part->matrix;
    int *points = KK_NEW(pool, int, all->rows), *filled = KK_NEW(pool, int, all->blocks);
    for (int row = 0; row < all->rows; row++) {
        kk_block_entry entry = all->entries[row];
        points[entry.block * all->rank + filled[entry.block]++] = entry.point;
    }
    kk_block_matrix *terms = KK_NEW(pool, kk_block_matrix, part->terms);
    for (int i = 0, size = all->rows / part->terms; i < part->terms; i++)
        terms[i] = diagonal(pool, all->rank, (kk_monomial){points + i * size, size});
    return terms;
}

typedef struct {
    const kk_block_matrix *matrix;
    int exponent, *weights;
} weighing;

/* Every term holds each point equally often, so one deal tells. */
static bool weigh_deal(void *data, const int *chosen, int sign) {
    (void)sign;
    const weighing *job = data;
    for (int row = 0; row < job->matrix->rows; row++)
        job->weights[job->matrix->entries[chosen[row]].point] += job->exponent;
    return false;
}

void kk_part_weigh(kk_context *ctx, const kk_lazy_part *part, int *weights) {
    kk_pool *scratch = kk_scratch(ctx);
    weighing job = {part->terms ? terms_of(scratch, part) : &part->matrix, part->exponent, weights};
    kk_laplace_visit(ctx, job.matrix, weigh_deal, &job);
    kk_pool_free(scratch);
}

kk_polynomial kk_part_expand(kk_pool *pool, const kk_lazy_part *part) {
    if (!part->terms) return kk_laplace_expand(pool, &part->matrix);
    kk_sum *sum = kk_sum_new(pool->ctx, part->matrix.rank);
    const kk_block_matrix *terms = terms_of(sum->pool, part);
    mpz_ptr coefficient = kk_integers(sum->pool, 1);
    for (int i = 0; i < part->terms; i++) {
        int *draft = kk_sum_draft(sum, terms[i].rows);
        for (int row = 0; row < terms[i].rows; row++) draft[row] = terms[i].entries[row].point;
        kk_mpz_set_si(pool->ctx, coefficient, part->coefficients[i]);
        kk_sum_add_draft(sum, coefficient, 1);
    }
    return kk_sum_finish(pool, sum);
}

uint64_t kk_part_residue(kk_context *ctx, const kk_lazy_part *part, const uint64_t *vectors,
                         uint64_t prime) {
    if (!part->terms) return kk_block_residue(ctx, &part->matrix, vectors, prime);
    kk_pool *scratch = kk_scratch(ctx);
    const kk_block_matrix *terms = terms_of(scratch, part);
    uint64_t total = 0;
    for (int i = 0; i < part->terms; i++) {
        uint64_t coefficient = (uint64_t)((int64_t)prime + part->coefficients[i]);
        total = (total + kk_times_mod(coefficient, kk_block_residue(ctx, terms + i, vectors, prime),
                                      prime)) %
                prime;
    }
    kk_pool_free(scratch);
    return total;
}

kk_real_determinant kk_part_real(kk_context *ctx, const kk_lazy_part *part, const double *vectors,
                                 double weight, double *gradient) {
    if (!part->terms) return kk_block_real(ctx, &part->matrix, vectors, weight, gradient);
    kk_pool *scratch = kk_scratch(ctx);
    const kk_block_matrix *terms = terms_of(scratch, part);
    double *values = KK_NEW(scratch, double, part->terms), total = 0;
    for (int i = 0; i < part->terms; i++) {
        kk_real_determinant term = kk_block_real(ctx, terms + i, vectors, 0, NULL);
        total += values[i] = part->coefficients[i] * term.sign * exp(term.logarithm);
    }
    for (int i = 0; gradient && total != 0 && i < part->terms; i++)
        kk_block_real(ctx, terms + i, vectors, weight * values[i] / total, gradient);
    kk_pool_free(scratch);
    return (kk_real_determinant){(total > 0) - (total < 0), total != 0 ? log(fabs(total)) : 0, 0};
}
