#include "bracket/sum.h"

#include "base/random.h"
#include "base/sort.h"

#include <string.h>

kk_sum *kk_sum_new(kk_context *ctx, int rank) {
    kk_pool *pool = kk_scratch(ctx);
    kk_sum *sum = KK_NEW(pool, kk_sum, 1);
    *sum = (kk_sum){
        .pool = pool, .rank = rank, .slots = KK_NEW(pool, kk_sum_slot, 16), .slot_count = 16};
    KK_PUSH(pool, sum->first, 0);
    KK_RESERVE(pool, sum->points, 32);
    return sum;
}

static uint32_t hash_of(kk_monomial monomial) {
    uint64_t hash = 0;
    for (int i = 0; i < monomial.size; i++)
        hash = (hash + (uint64_t)monomial.points[i] + 1) * 0x9e3779b97f4a7c15U;
    return (uint32_t)kk_mix(hash);
}

static kk_sum_slot *slot_of(const kk_sum *sum, kk_monomial monomial, uint32_t hash) {
    for (size_t at = hash;; at++) {
        kk_sum_slot *slot = sum->slots + (at & (sum->slot_count - 1));
        if (slot->number == 0) return slot;
        if (slot->hash == hash &&
            kk_monomial_compare(kk_sum_term(sum, slot->number - 1), monomial) == 0)
            return slot;
    }
}

static void grow_table(kk_sum *sum) {
    size_t count = 2 * sum->slot_count;
    kk_sum_slot *slots = KK_NEW(sum->pool, kk_sum_slot, count);
    for (size_t i = 0; i < sum->slot_count; i++) {
        if (sum->slots[i].number == 0) continue;
        size_t at = sum->slots[i].hash;
        while (slots[at & (count - 1)].number != 0) at++;
        slots[at & (count - 1)] = sum->slots[i];
    }
    kk_free(sum->pool, sum->slots);
    sum->slots = slots;
    sum->slot_count = count;
}

static void grow_coefficients(kk_sum *sum) {
    int extra = 4 + sum->count / 2;
    mpz_ptr numbers = kk_integers(sum->pool, (size_t)extra);
    KK_RESERVE(sum->pool, sum->coefficients, extra);
    for (int i = 0; i < extra; i++) KK_PUSH(sum->pool, sum->coefficients, numbers + i);
}

int kk_sum_find(kk_sum *sum, kk_monomial monomial) {
    kk_work(sum->pool->ctx, 30 + 4 * (int64_t)monomial.size);
    uint32_t hash = hash_of(monomial);
    kk_sum_slot *slot = slot_of(sum, monomial, hash);
    if (slot->number != 0) return slot->number - 1;
    kk_check_terms(sum->pool->ctx, sum->count + 1, (double)sum->points.count + monomial.size);
    KK_RESERVE(sum->pool, sum->points, monomial.size);
    for (int i = 0; i < monomial.size; i++)
        sum->points.at[sum->points.count++] = monomial.points[i];
    KK_PUSH(sum->pool, sum->first, sum->points.count);
    if (sum->count == sum->coefficients.count) grow_coefficients(sum);
    *slot = (kk_sum_slot){hash, ++sum->count};
    if (2 * (size_t)sum->count > sum->slot_count) grow_table(sum);
    return sum->count - 1;
}

int *kk_sum_draft(kk_sum *sum, int size) {
    sum->draft.count = 0;
    KK_RESERVE(sum->pool, sum->draft, size + 1);
    sum->draft.count = size;
    return sum->draft.at;
}

/* The draft's coefficient, or NULL if the draft is zero. `sign` takes up the cost of sorting. */
static mpz_ptr settle_draft(kk_sum *sum, int *sign) {
    kk_work(sum->pool->ctx, sum->draft.count);
    *sign *= kk_monomial_sort(sum->draft.at, sum->draft.count, sum->rank);
    if (*sign == 0) return NULL;
    int term = kk_sum_find(sum, (kk_monomial){sum->draft.at, sum->draft.count});
    return sum->coefficients.at[term];
}

void kk_sum_add_draft(kk_sum *sum, mpz_srcptr coefficient, int sign) {
    mpz_ptr total = settle_draft(sum, &sign);
    if (!total) return;
    if (coefficient) {
        (sign > 0 ? kk_mpz_add : kk_mpz_sub)(sum->pool->ctx, total, total, coefficient);
    } else {
        (sign > 0 ? kk_mpz_add_ui : kk_mpz_sub_ui)(sum->pool->ctx, total, total, 1);
    }
}

void kk_sum_add(kk_sum *sum, const kk_polynomial *p, int sign) {
    sum->rank = kk_polynomial_rank(sum->pool->ctx, sum->rank, p->rank);
    for (int i = 0; i < p->count; i++) {
        int term = kk_sum_find(sum, kk_polynomial_term(p, i));
        mpz_ptr total = sum->coefficients.at[term];
        (sign > 0 ? kk_mpz_add : kk_mpz_sub)(sum->pool->ctx, total, total, p->coefficients + i);
    }
}

void kk_sum_add_multiple(kk_sum *sum, mpz_srcptr coefficient, kk_monomial monomial,
                         const kk_polynomial *p) {
    for (int i = 0; i < p->count; i++) {
        kk_monomial term = kk_polynomial_term(p, i);
        int *draft = kk_sum_draft(sum, monomial.size + term.size), sign = 1;
        for (int k = 0; k < monomial.size; k++) draft[k] = monomial.points[k];
        for (int k = 0; k < term.size; k++) draft[monomial.size + k] = term.points[k];
        mpz_ptr total = settle_draft(sum, &sign);
        kk_work(sum->pool->ctx, 20 * (int64_t)mpz_size(coefficient));
        if (total)
            (sign > 0 ? kk_mpz_addmul : kk_mpz_submul)(sum->pool->ctx, total, coefficient,
                                                       p->coefficients + i);
    }
}

typedef struct {
    kk_monomial monomial;
    mpz_ptr coefficient;
} term;

static int compare_terms(const void *a, const void *b) {
    return kk_monomial_compare(((const term *)a)->monomial, ((const term *)b)->monomial);
}

kk_polynomial kk_sum_finish(kk_pool *pool, kk_sum *sum) {
    term *terms = KK_NEW(sum->pool, term, sum->count);
    int count = 0, size = 0;
    for (int i = 0; i < sum->count; i++) {
        if (mpz_sgn(sum->coefficients.at[i]) == 0) continue;
        terms[count] = (term){kk_sum_term(sum, i), sum->coefficients.at[i]};
        size += terms[count++].monomial.size;
    }
    kk_sort(terms, count, sizeof *terms, compare_terms);
    kk_polynomial p = {size > 0 ? sum->rank : 0, count, KK_NEW(pool, int, count + 1),
                       KK_NEW(pool, int, size), kk_integers(pool, (size_t)count)};
    for (int i = 0; i < count; i++) {
        kk_monomial monomial = terms[i].monomial;
        memcpy(p.points + p.first[i], monomial.points, (size_t)monomial.size * sizeof(int));
        p.first[i + 1] = p.first[i] + monomial.size;
        mpz_swap(p.coefficients + i, terms[i].coefficient);
    }
    kk_sum_free(sum);
    return p;
}
