/* A kept row is its pivot row plus multiples of earlier pivot rows. Each pivot has a turn, and its
 * row is zero in the pivot columns of all earlier turns, so a new row is reduced by taking them in
 * turn. The turn is the pivot's number, or in an ordered reducer its column. */
#include "rigidity/reducer.h"

#include "base/vec.h"

typedef struct {
    int column, name;
    int first_term, first_factor; /* its lists end where those of the next pivot start */
    kk_scalar inverse;            /* of the pivot, which is not among the terms */
    double size;                  /* of the row as it came */
} pivot;

struct kk_reducer {
    kk_pool *pool;
    bool exact, ordered;
    double tolerance, size;
    int columns, rank, *pivot_of, *load;
    pivot *pivots;
    kk_term_list terms, factors; /* a factor's "column" is the number of a pivot */
    kk_term_list rest, used;     /* of the row last tested */
    kk_scalar *dense;            /* zeros between calls */
    bool *pending;
    int *heap, heap_count;
};

/* Against the size of its row, a float below this is rounding error. */
static const double NOISE = 1e-14;
/* A float pivot is at least this share of the row's greatest term, which bounds growth. */
static const double LEAST_PIVOT = 0.9;

kk_reducer *kk_reducer_new(kk_pool *pool, int columns, double tolerance) {
    kk_reducer *r = KK_NEW(pool, kk_reducer, 1);
    *r = (kk_reducer){.pool = pool,
                      .exact = tolerance == 0,
                      .tolerance = tolerance,
                      .columns = columns,
                      .pivot_of = kk_ints(pool, columns, -1),
                      .load = KK_NEW(pool, int, columns),
                      .pivots = KK_NEW(pool, pivot, columns + 1),
                      .dense = KK_NEW(pool, kk_scalar, columns),
                      .pending = KK_NEW(pool, bool, columns),
                      .heap = KK_NEW(pool, int, columns)};
    KK_RESERVE(pool, r->rest, columns);
    KK_RESERVE(pool, r->used, columns);
    return r;
}

kk_reducer *kk_reducer_ordered(kk_pool *pool, int columns) {
    kk_reducer *r = kk_reducer_new(pool, columns, 0);
    r->ordered = true;
    return r;
}

int kk_reducer_rank(const kk_reducer *r) { return r->rank; }

bool kk_reducer_is_free(const kk_reducer *r, int column) { return r->pivot_of[column] < 0; }

kk_term_list kk_reducer_pivot_row(const kk_reducer *r, int column, kk_scalar *inverse) {
    const pivot *p = r->pivots + r->pivot_of[column];
    int count = p[1].first_term - p->first_term;
    *inverse = p->inverse;
    return (kk_term_list){count ? r->terms.at + p->first_term : NULL, count, count};
}

void kk_reducer_expect(kk_reducer *r, const kk_term *row, int count, int change) {
    for (int i = 0; i < count; i++) r->load[row[i].column] += change;
}

static void heap_push(kk_reducer *r, int key) {
    int at = r->heap_count++;
    for (; at > 0 && r->heap[(at - 1) / 2] > key; at = (at - 1) / 2)
        r->heap[at] = r->heap[(at - 1) / 2];
    r->heap[at] = key;
}

static int heap_pop(kk_reducer *r) {
    int least = r->heap[0], key = r->heap[--r->heap_count], at = 0;
    for (int child; (child = 2 * at + 1) < r->heap_count; at = child) {
        if (child + 1 < r->heap_count && r->heap[child + 1] < r->heap[child]) child++;
        if (r->heap[child] >= key) break;
        r->heap[at] = r->heap[child];
    }
    r->heap[at] = key;
    return least;
}

static bool is_zero(const kk_reducer *r, kk_scalar x, double noise) {
    return r->exact ? x.residue == 0 : fabs(x.real) <= noise;
}

static kk_scalar take(kk_reducer *r, int index) {
    kk_scalar value = r->dense[index];
    r->dense[index] = (kk_scalar){0};
    r->pending[index] = false;
    return value;
}

static void touch(kk_reducer *r, int column) {
    r->pending[column] = true;
    if (r->ordered || r->pivot_of[column] >= 0) {
        heap_push(r, r->ordered ? column : r->pivot_of[column]);
    } else {
        r->rest.at[r->rest.count++].column = column;
    }
}

static void subtract_pivot_row(kk_reducer *r, const pivot *p, kk_scalar factor) {
    const bool exact = r->exact;
    kk_scalar *dense = r->dense;
    for (int i = p->first_term, end = p[1].first_term; i < end; i++) {
        kk_term t = r->terms.at[i];
        if (!r->pending[t.column]) touch(r, t.column);
        dense[t.column] =
            kk_scalar_sub(exact, dense[t.column], kk_scalar_mul(exact, factor, t.value));
    }
    kk_work(r->pool->ctx, 10 + p[1].first_term - p->first_term);
}

static double size_of(const kk_term *terms, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) sum += terms[i].value.real * terms[i].value.real;
    return sqrt(sum);
}

/* The pivot whose turn it is; -1 for a free column of an ordered reducer. */
static int pivot_at(const kk_reducer *r, int turn) { return r->ordered ? r->pivot_of[turn] : turn; }

/* An ordered reducer stops at the first column that can be a new pivot: to go on would add fill. */
static void cancel_pivots(kk_reducer *r) {
    while (r->heap_count > 0) {
        int turn = heap_pop(r), k = pivot_at(r, turn);
        if (k < 0 && r->dense[turn].residue) {
            r->rest.at[r->rest.count++].column = turn;
            while (r->heap_count > 0) r->rest.at[r->rest.count++].column = r->heap[--r->heap_count];
            return;
        }
        kk_scalar value = take(r, k < 0 ? turn : r->pivots[k].column);
        if (is_zero(r, value, NOISE * r->size)) continue;
        kk_scalar factor = kk_scalar_mul(r->exact, value, r->pivots[k].inverse);
        r->used.at[r->used.count++] = (kk_term){k, factor};
        subtract_pivot_row(r, r->pivots + k, factor);
    }
}

bool kk_reducer_test(kk_reducer *r, const kk_term *row, int count) {
    r->rest.count = r->used.count = 0;
    r->size = r->exact ? 0 : size_of(row, count);
    for (const kk_term *t = row; t < row + count; t++) {
        if (!r->pending[t->column]) touch(r, t->column);
        r->dense[t->column] = kk_scalar_add(r->exact, r->dense[t->column], t->value);
    }
    cancel_pivots(r);
    int kept = 0;
    for (int i = 0; i < r->rest.count; i++) {
        kk_term t = {r->rest.at[i].column, take(r, r->rest.at[i].column)};
        if (!is_zero(r, t.value, NOISE * r->size)) r->rest.at[kept++] = t;
    }
    r->rest.count = kept;
    kk_work(r->pool->ctx, 100);
    return r->exact ? kept > 0 : size_of(r->rest.at, kept) > r->tolerance * r->size;
}

static int choose_pivot(const kk_reducer *r, int point) {
    if (r->ordered) return 0;
    double least = 0;
    for (int i = 0; !r->exact && i < r->rest.count; i++)
        least = kk_max(least, LEAST_PIVOT * fabs(r->rest.at[i].value.real));
    int best = 0, best_load = INT32_MAX;
    for (int i = 0; i < r->rest.count; i++) {
        kk_term t = r->rest.at[i];
        int load = t.column / 2 == point ? INT32_MIN : r->load[t.column];
        if (load < best_load && (r->exact || fabs(t.value.real) >= least)) {
            best = i;
            best_load = load;
        }
    }
    return best;
}

void kk_reducer_keep(kk_reducer *r, int name, int point) {
    kk_check_limit(r->pool->ctx, KK_LIMIT_MATRIX_ENTRIES,
                   (double)r->terms.count + r->factors.count + r->rest.count, "matrix entries");
    int chosen = choose_pivot(r, point);
    for (int i = 0; i < r->rest.count; i++) {
        if (i != chosen) KK_PUSH(r->pool, r->terms, r->rest.at[i]);
    }
    for (int i = 0; i < r->used.count; i++) KK_PUSH(r->pool, r->factors, r->used.at[i]);
    kk_term t = r->rest.at[chosen];
    pivot *p = r->pivots + r->rank;
    p->column = t.column;
    p->name = name;
    p->size = r->size;
    p->inverse = r->exact ? (kk_scalar){kk_mod_inverse(t.value.residue)}
                          : (kk_scalar){.real = 1 / t.value.real};
    p[1].first_term = r->terms.count;
    p[1].first_factor = r->factors.count;
    r->pivot_of[t.column] = r->rank++;
}

bool kk_reducer_add(kk_reducer *r, const kk_term *row, int count, int name) {
    bool independent = kk_reducer_test(r, row, count);
    if (independent) kk_reducer_keep(r, name, -1);
    return independent;
}

/* Here `dense` is indexed by pivots, and the heap holds their negatives: the latest comes first. */
static void add_share(kk_reducer *r, int k, kk_scalar share) {
    if (!r->pending[k]) heap_push(r, -k);
    r->pending[k] = true;
    r->dense[k] = kk_scalar_add(r->exact, r->dense[k], share);
}

kk_term_list kk_reducer_shares(kk_reducer *r) {
    r->rest.count = 0;
    for (int i = 0; i < r->used.count; i++) add_share(r, r->used.at[i].column, r->used.at[i].value);
    while (r->heap_count > 0) {
        int k = -heap_pop(r);
        const pivot *p = r->pivots + k;
        kk_scalar share = take(r, k);
        double unit = r->exact ? 0 : r->size / p->size;
        if (is_zero(r, share, NOISE * unit)) continue;
        if (!is_zero(r, share, r->tolerance * unit))
            r->rest.at[r->rest.count++] = (kk_term){p->name, share};
        share = kk_scalar_sub(r->exact, (kk_scalar){0}, share);
        for (int i = p->first_factor; i < p[1].first_factor; i++) {
            kk_term factor = r->factors.at[i];
            add_share(r, factor.column, kk_scalar_mul(r->exact, share, factor.value));
        }
        kk_work(r->pool->ctx, 10 + p[1].first_factor - p->first_factor);
    }
    return r->rest;
}

void kk_reducer_circuit(kk_reducer *r, kk_pool *pool, kk_int_list *names) {
    kk_term_list shares = kk_reducer_shares(r);
    for (int i = 0; i < shares.count; i++) KK_PUSH(pool, *names, shares.at[i].column);
}

kk_residue kk_reducer_sample(const kk_reducer *r, uint64_t seed) {
    kk_residue sum = 0;
    for (int i = 0; i < r->rest.count; i++) {
        kk_random random = {kk_mix(seed) + kk_mix((uint64_t)r->rest.at[i].column + 1) * 3};
        sum = kk_mod_add(sum, kk_mod_mul(r->rest.at[i].value.residue, kk_mod_random(&random)));
    }
    return sum;
}

static kk_scalar less_product(bool exact, kk_scalar sum, const kk_term_list *list, int first,
                              int end, const kk_scalar *vector) {
    for (int i = first; i < end; i++) {
        kk_term t = list->at[i];
        sum = kk_scalar_sub(exact, sum, kk_scalar_mul(exact, t.value, vector[t.column]));
    }
    return sum;
}

void kk_reducer_complete(kk_reducer *r, int name, kk_scalar *vector) {
    for (int k = 0; name >= 0 && k < r->rank; k++) {
        const pivot *p = r->pivots + k;
        kk_scalar wanted = p->name == name ? kk_scalar_one(r->exact) : (kk_scalar){0};
        r->dense[k] = less_product(r->exact, wanted, &r->factors, p->first_factor,
                                   p[1].first_factor, r->dense);
    }
    for (int turn = (r->ordered ? r->columns : r->rank) - 1; turn >= 0; turn--) {
        int k = pivot_at(r, turn);
        if (k < 0) continue;
        const pivot *p = r->pivots + k;
        kk_scalar sum =
            less_product(r->exact, take(r, k), &r->terms, p->first_term, p[1].first_term, vector);
        vector[p->column] = kk_scalar_mul(r->exact, sum, p->inverse);
    }
    kk_work(r->pool->ctx, (int64_t)r->terms.count + r->factors.count);
}

kk_scalar *kk_reducer_solution(kk_pool *pool, kk_reducer *r, kk_random *random) {
    kk_scalar *vector = KK_NEW(pool, kk_scalar, r->columns);
    for (int c = 0; c < r->columns; c++) vector[c].residue = kk_mod_random(random);
    kk_reducer_complete(r, -1, vector);
    return vector;
}
