/* Multifrontal QR by Householder reflections, with Heath's rule for dependent columns. Within a
 * front the longest column goes first (Businger and Golub). Q is kept as its reflections. */
#include "rigidity/qr.h"

#include <math.h>
#include <string.h>

/* Once a squared length has fallen to this share, subtraction has spoilt half of its digits. */
static const double STALE = 1e-8;

/* I - v v^T, on the rows of a front from `first` on. */
typedef struct {
    int first, length;
    const double *v;
} reflection;

typedef struct kk_qr_front {
    int height, width, rank, count;
    const int *rows, *columns;
    reflection *reflections;
    double *r; /* `rank` rows; the pivot of row k is in column k */
} factored;

static void reflect(reflection h, kk_octet *restrict x) {
    double even[KK_OCTET] = {0}, odd[KK_OCTET] = {0};
    const double *restrict v = h.v;
    x += h.first;
    int i = 0;
    for (; i + 1 < h.length; i += 2) {
        KK_EACH_LANE(l) even[l] += v[i] * x[i].at[l].real;
        KK_EACH_LANE(l) odd[l] += v[i + 1] * x[i + 1].at[l].real;
    }
    if (i < h.length) KK_EACH_LANE(l) even[l] += v[i] * x[i].at[l].real;
    KK_EACH_LANE(l) even[l] += odd[l];
    for (i = 0; i < h.length; i++) KK_EACH_LANE(l) x[i].at[l].real -= v[i] * even[l];
}

static void reflect_all(kk_context *ctx, const factored *f, int first, int end, kk_octet *x) {
    for (int k = first; k < end; k++) {
        reflect(f->reflections[k], x);
        kk_work(ctx, 2 * f->reflections[k].length);
    }
}

typedef struct {
    kk_pool *pool;
    kk_front *front;
    factored *f;
    double *room; /* for the next reflection */
} factoring;

static double squared_length(const kk_front *front, int column, int first, int end) {
    double sum = 0;
    for (int i = first; i < end; i++) {
        double x = kk_front_entry(front, i, column)->real;
        sum += x * x;
    }
    return sum;
}

/* Makes the next reflection, which clears a column from there down to `end`, and applies it to
 * that column's panel. */
static void clear_below(factoring *work, int column, int end, double square) {
    const kk_front *front = work->front;
    int first = work->f->count;
    double *v = work->room, head = kk_front_entry(front, first, column)->real;
    double length = copysign(sqrt(square), head), scale = 1 / sqrt(square + length * head);
    for (int i = first; i < end; i++) v[i - first] = scale * kk_front_entry(front, i, column)->real;
    v[0] = scale * (head + length);
    reflection h = work->f->reflections[work->f->count++] = (reflection){first, end - first, v};
    work->room += h.length;
    reflect(h, kk_panel(front, column / KK_OCTET));
    for (int i = first; i < end; i++)
        kk_front_entry(front, i, column)->real = i == first ? -length : 0;
}

static void swap_columns(kk_front *front, int a, int b, int height) {
    for (int i = 0; i < height; i++) {
        kk_scalar held = *kk_front_entry(front, i, a);
        *kk_front_entry(front, i, a) = *kk_front_entry(front, i, b);
        *kk_front_entry(front, i, b) = held;
    }
    int held = front->columns[a];
    front->columns[a] = front->columns[b];
    front->columns[b] = held;
}

typedef struct {
    double now, measured; /* a column's squared length, and what it was when last summed */
} length_left;

/* Reaches only the panels that hold pivots. */
static void eliminate_pivots(factoring *work, length_left *left, double negligible) {
    kk_front *front = work->front;
    int height = front->stair[front->pivots - 1];
    for (int c = 0; c < front->pivots; c++) left[c] = (length_left){-1, 1};
    for (int k = 0; k < front->pivots && k < height; k++) {
        int best = k;
        for (int c = k; c < front->pivots; c++) {
            double used = k ? kk_front_entry(front, k - 1, c)->real : 0;
            left[c].now -= used * used;
            if (left[c].now < STALE * left[c].measured)
                left[c].now = left[c].measured = squared_length(front, c, k, height);
            if (left[c].now > left[best].now) best = c;
        }
        double square = squared_length(front, best, k, height);
        if (sqrt(square) <= negligible) break;
        swap_columns(front, k, best, height);
        left[best] = left[k];
        clear_below(work, k, height, square);
        for (int p = k / KK_OCTET + 1; p < kk_panel_count(front->pivots); p++)
            reflect_all(work->pool->ctx, work->f, k, k + 1, kk_panel(front, p));
    }
    work->f->rank = work->f->count;
}

/* Squares below this come near the end of the range of floats, and their columns count as zero. */
static const double LEAST_SQUARE = 1e-200;

/* Brings the other panels up to date. A tall front is made triangular, so that fewer rows go on. */
static void finish_panels(factoring *work, bool tall) {
    const kk_front *front = work->front;
    factored *f = work->f;
    for (int c = front->pivots; c < front->width; c++) {
        if (c % KK_OCTET == 0)
            reflect_all(work->pool->ctx, f, 0, f->count, kk_panel(front, c / KK_OCTET));
        double square = tall ? squared_length(front, c, f->count, front->stair[c]) : 0;
        if (square > LEAST_SQUARE) clear_below(work, c, front->stair[c], square);
    }
}

static factored factor(kk_pool *pool, kk_front *front, double negligible, bool tall) {
    int steps = tall ? front->width : front->pivots;
    if (steps > front->height) steps = front->height;
    factored f = {front->height, front->width, .reflections = KK_NEW(pool, reflection, steps)};
    kk_pool *scratch = kk_scratch(pool->ctx);
    double *room = KK_NEW(scratch, double, (int64_t)steps *(2 * front->height - steps + 1) / 2);
    factoring work = {pool, front, &f, room};
    eliminate_pivots(&work, KK_NEW(scratch, length_left, front->pivots), negligible);
    finish_panels(&work, tall);
    const double *kept = KK_COPY(pool, double, room, work.room - room);
    for (int k = 0; k < f.count; k++) f.reflections[k].v = kept + (f.reflections[k].v - room);
    kk_pool_free(scratch);
    f.rows = KK_COPY(pool, int, front->rows, f.height);
    f.columns = KK_COPY(pool, int, front->columns, f.width);
    f.r = KK_NEW(pool, double, (int64_t)f.rank *f.width);
    for (int k = 0; k < f.rank; k++) {
        for (int c = k; c < f.width; c++)
            f.r[(size_t)k * (size_t)f.width + (size_t)c] = kk_front_entry(front, k, c)->real;
    }
    return f;
}

kk_qr kk_qr_of(kk_pool *pool, const kk_rows *matrix, kk_stages stages, double negligible) {
    int height = kk_rows_count(matrix);
    kk_qr qr = {pool->ctx, height, matrix->columns, .holds_r = KK_NEW(pool, bool, height)};
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_fronts *fronts = kk_fronts_new(scratch, matrix, stages);
    double entries = 0;
    int tallest = 0;
    for (kk_front *front; (front = kk_fronts_next(fronts));) {
        bool tall = front->height > front->width;
        factored f = factor(pool, front, fmax(negligible, sqrt(LEAST_SQUARE)), tall);
        for (int k = 0; k < f.count; k++) entries += f.reflections[k].length;
        entries += (double)f.rank * f.width;
        kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, entries, "matrix entries");
        for (int k = 0; k < f.rank; k++) qr.holds_r[f.rows[k]] = true;
        qr.rank += f.rank;
        if (f.height > tallest) tallest = f.height;
        KK_PUSH(pool, qr.fronts, f);
        kk_fronts_pass(fronts, f.rank, tall ? f.count : f.height);
    }
    kk_pool_free(scratch);
    qr.work = KK_NEW(pool, kk_octet, tallest);
    return qr;
}

kk_rows kk_qr_triangle(kk_pool *pool, const kk_qr *qr, kk_int_list *places) {
    kk_rows r = {.columns = qr->width};
    for (int i = 0; i < qr->fronts.count; i++) {
        const factored *f = qr->fronts.at + i;
        for (int k = 0; k < f->rank; k++) {
            for (int c = k; c < f->width; c++)
                kk_rows_put_real(pool, &r, f->columns[c], f->r[(size_t)k * (size_t)f->width + c]);
            kk_rows_end(pool, &r);
            KK_PUSH(pool, *places, f->rows[k]);
        }
        kk_work(qr->ctx, 2 * (int64_t)f->rank * f->width);
    }
    return r;
}

/* A vector of the null space starts in one front and reaches only those below it, so fronts of
 * zeros are common. No work is reported while `work` is in use, as a watcher might use it too. */
static void apply_front(const kk_qr *qr, const factored *f, kk_octet *by_row, bool transposed) {
    kk_residue bits = 0;
    for (int i = 0; i < f->height; i++) {
        qr->work[i] = by_row[f->rows[i]];
        KK_EACH_LANE(l) bits |= qr->work[i].at[l].residue;
    }
    for (int k = 0; bits && k < f->count; k++)
        reflect(f->reflections[transposed ? k : f->count - 1 - k], qr->work);
    for (int i = 0; bits && i < f->height; i++) by_row[f->rows[i]] = qr->work[i];
    kk_work(qr->ctx, (int64_t)f->height * (bits ? 2 * f->count : 2));
}

void kk_qr_apply(const kk_qr *qr, kk_octet *by_row) {
    for (int i = qr->fronts.count - 1; i >= 0; i--)
        apply_front(qr, qr->fronts.at + i, by_row, false);
}

void kk_qr_apply_transposed(const kk_qr *qr, kk_octet *by_row) {
    for (int i = 0; i < qr->fronts.count; i++) apply_front(qr, qr->fronts.at + i, by_row, true);
}

void kk_qr_solve(const kk_qr *qr, const kk_octet *by_row, kk_octet *by_column) {
    memset(by_column, 0, (size_t)qr->width * sizeof *by_column);
    for (int i = qr->fronts.count - 1; i >= 0; i--) {
        const factored *f = qr->fronts.at + i;
        for (int k = f->rank - 1; k >= 0; k--) {
            const double *r = f->r + (size_t)k * (size_t)f->width;
            kk_octet x = by_row[f->rows[k]];
            for (int c = k + 1; c < f->width; c++)
                kk_octet_add(&x, -r[c], by_column + f->columns[c]);
            KK_EACH_LANE(l) by_column[f->columns[k]].at[l].real = x.at[l].real / r[k];
        }
        kk_work(qr->ctx, 2 * (int64_t)f->rank * f->width);
    }
}

void kk_qr_solve_transposed(const kk_qr *qr, kk_octet *by_column, kk_octet *by_row) {
    memset(by_row, 0, (size_t)qr->height * sizeof *by_row);
    for (int i = 0; i < qr->fronts.count; i++) {
        const factored *f = qr->fronts.at + i;
        for (int k = 0; k < f->rank; k++) {
            const double *r = f->r + (size_t)k * (size_t)f->width;
            kk_octet y = by_column[f->columns[k]];
            KK_EACH_LANE(l) y.at[l].real /= r[k];
            for (int c = k + 1; c < f->width; c++)
                kk_octet_add(by_column + f->columns[c], -r[c], &y);
            by_row[f->rows[k]] = y;
        }
        kk_work(qr->ctx, 2 * (int64_t)f->rank * f->width);
    }
}
