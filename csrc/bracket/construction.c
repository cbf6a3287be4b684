/* A flat is held as a sum of terms, each a product of brackets and a join of points. Joins multiply
 * out, and a meet is expanded by the shuffle formula: A meet B is the signed sum, over all ways to
 * part A into A' and A'' so that A' and B fill a bracket, of [A' B] A''. */
#include "bracket/construction.h"

#include "bracket/straighten.h"
#include "bracket/sum.h"

#include <string.h>

/* Each term is a row of `width` ints: its sign, the points of its brackets, then `step` points. */
typedef struct {
    int count, width, step;
    int *rows;
} flat;

int kk_construction_add(kk_pool *pool, kk_construction *construction, bool is_meet,
                        const int *operands, int count) {
    kk_group_add(pool, &construction->operands, operands, count);
    KK_PUSH(pool, construction->is_meet, is_meet);
    return construction->point_count + construction->is_meet.count - 1;
}

static int *append(int *to, const int *from, int count) {
    memcpy(to, from, (size_t)count * sizeof *to);
    return to + count;
}

/* Writes the points of `span` at the chosen places, then `other`, then the rest of `span`. Returns
 * the sign of the shuffle. */
static int shuffle(int *to, kk_monomial span, const int *chosen, int count, kk_monomial other) {
    int *rest = append(to + count, other.points, other.size), shifts = 0;
    for (int i = 0, taken = 0; i < span.size; i++) {
        if (taken < count && chosen[taken] == i) {
            shifts += i - taken;
            to[taken++] = span.points[i];
        } else {
            *rest++ = span.points[i];
        }
    }
    return shifts % 2 ? -1 : 1;
}

/* A join is the one shuffle that takes all of A. */
static flat combine(kk_pool *pool, flat a, flat b, bool is_meet, int rank) {
    int taken = is_meet ? rank - b.step : a.step;
    double count = (double)a.count * b.count;
    for (int i = 0; i < taken; i++) count = count * (a.step - i) / (i + 1);
    flat result = {0, a.width + b.width - 1, a.step + b.step - (is_meet ? rank : 0), NULL};
    kk_check_terms(pool->ctx, count, count * (result.width - 1));
    int *next = result.rows = KK_NEW(pool, int, count *result.width),
        *chosen = KK_NEW(pool, int, taken);
    for (int i = 0; i < a.count * b.count; i++) {
        const int *left = a.rows + i / b.count * a.width, *right = b.rows + i % b.count * b.width;
        kk_monomial span = {left + a.width - a.step, a.step},
                    other = {right + b.width - b.step, b.step};
        for (int k = 0; k < taken; k++) chosen[k] = k;
        do {
            int *tail = append(append(next + 1, left + 1, a.width - a.step - 1), right + 1,
                               b.width - b.step - 1);
            *next = *left * *right * shuffle(tail, span, chosen, taken, other);
            next += result.width;
            result.count++;
            kk_work(pool->ctx, result.width);
        } while (kk_next_choice(chosen, taken, a.step));
    }
    kk_free(pool, chosen);
    return result;
}

kk_polynomial kk_construction_expand(kk_pool *pool, const kk_construction *construction, int rank) {
    kk_sum *sum = kk_sum_new(pool->ctx, rank);
    int points = construction->point_count, count = points + construction->is_meet.count;
    flat *flats = KK_NEW(sum->pool, flat, count);
    for (int i = 0; i < points; i++)
        flats[i] = (flat){1, 2, 1, KK_COPY(sum->pool, int, ((int[]){1, i}), 2)};
    for (int i = points; i < count; i++) {
        const int *operands = kk_group(&construction->operands, i - points);
        flats[i] = flats[operands[0]];
        for (int k = 1; k < kk_group_size(&construction->operands, i - points); k++)
            flats[i] = combine(sum->pool, flats[i], flats[operands[k]],
                               construction->is_meet.at[i - points], rank);
    }
    flat last = flats[count - 1];
    for (const int *row = last.rows; row < last.rows + last.count * last.width; row += last.width) {
        append(kk_sum_draft(sum, last.width - 1), row + 1, last.width - 1);
        kk_sum_add_draft(sum, NULL, *row);
    }
    return kk_sum_finish(pool, sum);
}
