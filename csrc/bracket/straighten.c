#include "bracket/straighten.h"

#include "bracket/sum.h"

#include <string.h>

typedef bool precedes(kk_monomial a, kk_monomial b, int rank);

/* The terms of a growing sum, handed out in an order. Both users add only terms that come later
 * than the one in hand, so each term is met once, with its final coefficient. */
typedef struct {
    kk_sum *sum;
    precedes *order;
    kk_int_list heap;
    int seen; /* terms of the sum that have been considered */
} term_queue;

static bool comes_first(const term_queue *queue, int a, int b) {
    return queue->order(kk_sum_term(queue->sum, a), kk_sum_term(queue->sum, b), queue->sum->rank);
}

static void push_term(term_queue *queue, int term) {
    KK_PUSH(queue->sum->pool, queue->heap, term);
    int *heap = queue->heap.at, at = queue->heap.count - 1;
    for (; at > 0 && comes_first(queue, term, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = term;
}

static int pop_term(term_queue *queue) {
    int *heap = queue->heap.at, count = --queue->heap.count;
    int top = heap[0], last = heap[count], at = 0;
    for (int child = 1; child < count; at = child, child = 2 * at + 1) {
        if (child + 1 < count && comes_first(queue, heap[child + 1], heap[child])) child++;
        if (!comes_first(queue, heap[child], last)) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

/* The next term whose coefficient is not zero, or -1. */
static int next_term(term_queue *queue) {
    for (; queue->seen < queue->sum->count; queue->seen++) push_term(queue, queue->seen);
    while (queue->heap.count > 0) {
        int term = pop_term(queue);
        kk_work(queue->sum->pool->ctx, 100);
        if (mpz_sgn(queue->sum->coefficients.at[term]) != 0) return term;
    }
    return -1;
}

static bool later_by_rows(kk_monomial a, kk_monomial b, int rank) {
    (void)rank;
    return kk_monomial_compare(a, b) > 0;
}

static bool earlier_by_rows(kk_monomial a, kk_monomial b, int rank) {
    return later_by_rows(b, a, rank);
}

static bool earlier_by_columns(kk_monomial a, kk_monomial b, int rank) {
    if (a.size != b.size) return a.size > b.size;
    for (int column = 0; column < rank; column++) {
        for (int i = column; i < a.size; i += rank) {
            if (a.points[i] != b.points[i]) return a.points[i] < b.points[i];
        }
    }
    return false;
}

/* The first point that is greater than the one below it, or -1 in a standard monomial. */
static int find_descent(kk_monomial monomial, int rank) {
    for (int i = 0; i + rank < monomial.size; i++) {
        if (monomial.points[i] > monomial.points[i + rank]) return i;
    }
    return -1;
}

bool kk_next_choice(int *chosen, int count, int total) {
    int i = count - 1;
    while (i >= 0 && chosen[i] == total - count + i) i--;
    if (i < 0) return false;
    for (chosen[i]++; i + 1 < count; i++) chosen[i + 1] = chosen[i] + 1;
    return true;
}

/* Van der Waerden's relation. Take the lower bracket's points up to the descent and the upper
 * one's from it on: rank + 1 vectors, so the alternating sum over all ways to deal them back is
 * zero. Every way but the present one makes the upper bracket smaller, which ends the process. */
static void exchange(kk_sum *sum, kk_monomial monomial, int descent, mpz_srcptr coefficient,
                     int *chosen) {
    int rank = sum->rank, below = descent % rank + 1, lower = descent - descent % rank + rank;
    for (int i = 0; i < below; i++) chosen[i] = i;
    while (kk_next_choice(chosen, below, rank + 1)) {
        int *draft = kk_sum_draft(sum, monomial.size), taken = 0, shifts = 0;
        memcpy(draft, monomial.points, (size_t)monomial.size * sizeof *draft);
        for (int i = 0; i <= rank; i++) {
            int point = monomial.points[i < below ? lower + i : descent + i - below];
            if (taken < below && chosen[taken] == i) {
                shifts += i - taken;
                draft[lower + taken++] = point;
            } else {
                draft[descent + i - taken] = point;
            }
        }
        kk_sum_add_draft(sum, coefficient, shifts % 2 ? 1 : -1);
    }
}

static void straighten_sum(kk_sum *sum) {
    term_queue queue = {.sum = sum, .order = later_by_rows};
    int *chosen = KK_NEW(sum->pool, int, sum->rank);
    int longest = 0;
    for (int term = 0; term < sum->count; term++) {
        if (kk_sum_term(sum, term).size > longest) longest = kk_sum_term(sum, term).size;
    }
    int *held = KK_NEW(sum->pool, int, longest); /* the sum's own copy moves as it grows */
    for (int term; sum->rank > 0 && (term = next_term(&queue)) >= 0;) {
        kk_monomial monomial = kk_sum_term(sum, term);
        int descent = find_descent(monomial, sum->rank);
        if (descent < 0) continue;
        monomial.points = memcpy(held, monomial.points, (size_t)monomial.size * sizeof(int));
        exchange(sum, monomial, descent, sum->coefficients.at[term], chosen);
        kk_mpz_set_ui(sum->pool->ctx, sum->coefficients.at[term], 0);
    }
}

kk_polynomial kk_polynomial_straighten(kk_pool *pool, const kk_polynomial *p) {
    kk_progress(pool->ctx, "straightening", -1);
    kk_sum *sum = kk_sum_new(pool->ctx, p->rank);
    kk_sum_add(sum, p, 1);
    straighten_sum(sum);
    return kk_sum_finish(pool, sum);
}

/* Takes the divisor's items out of the dividend's. An item is `width` points, and one starts every
 * `rank` points from `start` on. */
static bool remove_items(kk_monomial dividend, kk_monomial divisor, int rank, int start, int width,
                         int *rest) {
    int next = start, kept = start;
    for (int at = start; at < dividend.size; at += rank) {
        size_t bytes = (size_t)width * sizeof *rest;
        if (next < divisor.size &&
            memcmp(dividend.points + at, divisor.points + next, bytes) == 0) {
            next += rank;
        } else {
            memcpy(rest + kept, dividend.points + at, bytes);
            kept += rank;
        }
    }
    return next >= divisor.size;
}

/* As written, monomials multiply by pooling their brackets. In normal form the leading monomial of
 * a product pools the two leading monomials column by column. */
static bool divide_monomials(kk_monomial dividend, kk_monomial divisor, int rank, bool normal,
                             int *rest) {
    if (!normal || rank == 0) return remove_items(dividend, divisor, rank, 0, rank, rest);
    for (int column = 0; column < rank; column++) {
        if (!remove_items(dividend, divisor, rank, column, 1, rest)) return false;
    }
    for (int i = 0; i < dividend.size - divisor.size; i++) {
        if (i % rank > 0 && rest[i - 1] >= rest[i]) return false;
    }
    return true;
}

static int leading_term(const kk_polynomial *p, precedes *order) {
    int lead = 0;
    for (int i = 1; i < p->count; i++) {
        if (order(kk_polynomial_term(p, i), kk_polynomial_term(p, lead), p->rank)) lead = i;
    }
    return lead;
}

static void subtract_multiple(kk_sum *remainder, mpz_srcptr coefficient, kk_monomial monomial,
                              const kk_polynomial *p, bool normal) {
    kk_pool *scratch = kk_scratch(remainder->pool->ctx);
    kk_sum *product = kk_sum_new(scratch->ctx, remainder->rank);
    kk_sum_add_multiple(product, coefficient, monomial, p);
    if (normal) straighten_sum(product);
    kk_polynomial finished = kk_sum_finish(scratch, product);
    kk_sum_add(remainder, &finished, -1);
    kk_pool_free(scratch);
}

/* Long division, either of two normal forms or with each bracket as an unknown of its own. */
static bool long_division(kk_pool *pool, const kk_polynomial *a, const kk_polynomial *b,
                          bool normal, kk_polynomial *quotient) {
    if (b->count == 0) return false;
    int rank = kk_polynomial_rank(pool->ctx, a->rank, b->rank);
    kk_sum *remainder = kk_sum_new(pool->ctx, rank), *result = kk_sum_new(pool->ctx, rank);
    term_queue queue = {.sum = remainder, .order = normal ? earlier_by_columns : earlier_by_rows};
    int lead = leading_term(b, queue.order), term = 0;
    kk_monomial divisor = kk_polynomial_term(b, lead);
    mpz_ptr ratio = kk_integers(remainder->pool, 1);
    kk_sum_add(remainder, a, 1);
    while ((term = next_term(&queue)) >= 0) {
        kk_monomial dividend = kk_sum_term(remainder, term);
        int *rest = kk_sum_draft(result, dividend.size), size = dividend.size - divisor.size;
        if (!divide_monomials(dividend, divisor, rank, normal, rest)) break;
        if (!kk_mpz_divisible_p(pool->ctx, remainder->coefficients.at[term],
                                b->coefficients + lead))
            break;
        kk_mpz_divexact(pool->ctx, ratio, remainder->coefficients.at[term], b->coefficients + lead);
        kk_check_terms(pool->ctx, result->count, (double)result->count * (double)mpz_size(ratio));
        result->draft.count = size;
        subtract_multiple(remainder, ratio, (kk_monomial){rest, size}, b, normal);
        kk_sum_add_draft(result, ratio, 1);
    }
    kk_sum_free(remainder);
    if (term < 0) {
        *quotient = kk_sum_finish(pool, result);
    } else {
        kk_sum_free(result);
    }
    return term < 0;
}

bool kk_polynomial_divide(kk_pool *pool, const kk_polynomial *a, const kk_polynomial *b,
                          kk_polynomial *quotient) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_polynomial divisor = kk_polynomial_straighten(scratch, b);
    /* Where the division works as written, the quotient keeps its short form. */
    bool divisible = divisor.count > 0 && long_division(pool, a, b, false, quotient);
    if (!divisible && divisor.count > 0) {
        kk_polynomial dividend = kk_polynomial_straighten(scratch, a);
        divisible = long_division(pool, &dividend, &divisor, true, quotient);
    }
    kk_pool_free(scratch);
    return divisible;
}
