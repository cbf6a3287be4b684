#include "sketch/cholesky.h"

#include "base/sort.h"

/* L D Lᵀ, with L by columns in the order of elimination. */
struct kk_cholesky {
    kk_context *ctx;
    int size;
    double cost;
    int *place; /* of each of the caller's columns */
    int *first;
    kk_int_list rows; /* ascending in each column */
    double *below, *diagonal, *work;
    int *targets; /* in `below`, for each product of two entries of a row, in turn */
    int *cursor, *waiting, *next_waiting; /* the columns whose next entry lies in a given row */
};

/* The graph of the columns still to be eliminated, in doubly linked buckets by degree. Lists may
 * hold eliminated columns, which are swept out when next read. */
typedef struct {
    kk_pool *pool;
    kk_int_list *neighbours;
    int *degree, *bucket, *next, *previous, *seen;
    int lowest, stamp;
} elimination;

static void enter_bucket(elimination *g, int v) {
    int *head = g->bucket + g->degree[v];
    g->previous[v] = -1;
    g->next[v] = *head;
    if (*head >= 0) g->previous[*head] = v;
    *head = v;
    if (g->degree[v] < g->lowest) g->lowest = g->degree[v];
}

static void leave_bucket(elimination *g, int v) {
    *(g->previous[v] < 0 ? g->bucket + g->degree[v] : g->next + g->previous[v]) = g->next[v];
    if (g->next[v] >= 0) g->previous[g->next[v]] = g->previous[v];
}

/* Leaves v's neighbours marked with a new stamp. */
static void sweep(elimination *g, const int *place, int v) {
    kk_int_list *list = g->neighbours + v;
    int kept = 0;
    g->seen[v] = ++g->stamp;
    for (int i = 0; i < list->count; i++) {
        int w = list->at[i];
        if (place[w] >= 0 || g->seen[w] == g->stamp) continue;
        g->seen[w] = g->stamp;
        list->at[kept++] = w;
    }
    kk_work(g->pool->ctx, list->count);
    list->count = kept;
}

/* A column far busier than the clique, such as a direction shared by every segment, would cost its
 * whole list at each visit. It takes the newcomers unread, and keeps its old degree. */
static void join_clique(elimination *g, const int *place, int v, const kk_int_list *clique,
                        int remaining) {
    kk_int_list *list = g->neighbours + v;
    KK_RESERVE(g->pool, *list, clique->count);
    for (int i = 0; i < clique->count; i++) list->at[list->count++] = clique->at[i];
    if (g->degree[v] > 64 + 16 * clique->count && list->count < 4 * g->degree[v] &&
        g->degree[v] < 2 * remaining)
        return;
    sweep(g, place, v);
    leave_bucket(g, v);
    g->degree[v] = list->count;
    enter_bucket(g, v);
}

static elimination graph_of(kk_pool *pool, const kk_cholesky *f, const kk_gradient *rows,
                            int count) {
    int n = f->size;
    elimination g = {.pool = pool,
                     .neighbours = KK_NEW(pool, kk_int_list, n),
                     .degree = KK_NEW(pool, int, n),
                     .bucket = kk_ints(pool, n + 1, -1),
                     .next = KK_NEW(pool, int, n),
                     .previous = KK_NEW(pool, int, n),
                     .seen = KK_NEW(pool, int, n)};
    for (const kk_gradient *row = rows; row < rows + count; row++) {
        for (int i = 0; i < row->count; i++) g.degree[row->columns[i]] += row->count;
    }
    for (int v = 0; v < n; v++)
        KK_RESERVE(pool, g.neighbours[v], g.degree[v] + 2 * KK_GRADIENT_WIDTH);
    for (const kk_gradient *row = rows; row < rows + count; row++) {
        for (int i = 0; i < row->count; i++) {
            kk_int_list *list = g.neighbours + row->columns[i];
            for (int j = 0; j < row->count; j++) list->at[list->count++] = row->columns[j];
        }
    }
    for (int v = 0; v < n; v++) {
        sweep(&g, f->place, v);
        g.degree[v] = g.neighbours[v].count;
        enter_bucket(&g, v);
    }
    return g;
}

static void find_pattern(kk_pool *pool, kk_cholesky *f, const kk_gradient *rows, int count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    elimination g = graph_of(scratch, f, rows, count);
    bool dense = false; /* what remains is one clique */
    for (int k = 0; k < f->size; k++) {
        while (g.bucket[g.lowest] < 0) g.lowest++;
        int v = g.bucket[g.lowest];
        const kk_int_list *clique = g.neighbours + v;
        leave_bucket(&g, v);
        f->place[v] = k;
        sweep(&g, f->place, v);
        kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES,
                       f->rows.count + 0.5 * clique->count * clique->count, "matrix entries");
        for (int i = 0; i < clique->count; i++) {
            KK_PUSH(pool, f->rows, clique->at[i]);
            if (!dense) join_clique(&g, f->place, clique->at[i], clique, f->size - k);
        }
        f->cost += 0.5 * clique->count * clique->count;
        dense = clique->count == f->size - k - 1;
        f->first[k + 1] = f->rows.count;
    }
    for (int i = 0; i < f->rows.count; i++) f->rows.at[i] = f->place[f->rows.at[i]];
    for (int k = 0; k < f->size; k++)
        kk_sort_ints(f->rows.at + f->first[k], f->first[k + 1] - f->first[k]);
    kk_pool_free(scratch);
}

/* The diagonal is stored after the entries below it. */
static int entry_of(const kk_cholesky *f, int a, int b) {
    if (a == b) return f->rows.count + a;
    int row = a > b ? a : b, column = a > b ? b : a;
    int low = f->first[column], high = f->first[column + 1] - 1;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (f->rows.at[middle] < row) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static int *find_targets(kk_pool *pool, const kk_cholesky *f, const kk_gradient *rows, int count) {
    size_t total = 0;
    for (int r = 0; r < count; r++) total += (size_t)(rows[r].count * (rows[r].count - 1) / 2);
    int *targets = KK_NEW(pool, int, total), *next = targets;
    for (const kk_gradient *row = rows; row < rows + count; row++) {
        for (int i = 0; i < row->count; i++) {
            for (int j = 0; j < i; j++)
                *next++ = entry_of(f, f->place[row->columns[i]], f->place[row->columns[j]]);
        }
    }
    return targets;
}

kk_cholesky *kk_cholesky_new(kk_pool *pool, int columns, const kk_gradient *rows, int count) {
    kk_cholesky *f = KK_NEW(pool, kk_cholesky, 1);
    *f = (kk_cholesky){.ctx = pool->ctx,
                       .size = columns,
                       .place = kk_ints(pool, columns, -1),
                       .first = KK_NEW(pool, int, columns + 1),
                       .work = KK_NEW(pool, double, columns),
                       .cursor = KK_NEW(pool, int, columns),
                       .waiting = KK_NEW(pool, int, columns),
                       .next_waiting = KK_NEW(pool, int, columns)};
    KK_RESERVE(pool, f->rows, 1);
    find_pattern(pool, f, rows, count);
    f->below = KK_NEW(pool, double, (size_t)f->rows.count + (size_t)columns);
    f->diagonal = f->below + f->rows.count;
    f->targets = find_targets(pool, f, rows, count);
    return f;
}

double kk_cholesky_cost(const kk_cholesky *f) { return f->cost; }

static const int *add_square(kk_cholesky *f, const kk_gradient *row, const int *target) {
    for (int i = 0; i < row->count; i++) {
        f->diagonal[f->place[row->columns[i]]] += row->values[i] * row->values[i];
        for (int j = 0; j < i; j++) {
            double product = row->values[i] * row->values[j];
            f->below[*target++] += row->columns[i] == row->columns[j] ? 2 * product : product;
        }
    }
    return target;
}

static void await_row(kk_cholesky *f, int column, int at) {
    f->cursor[column] = at;
    if (at == f->first[column + 1]) return;
    f->next_waiting[column] = f->waiting[f->rows.at[at]];
    f->waiting[f->rows.at[at]] = column;
}

static void factor_column(kk_cholesky *f, int k) {
    const int *rows = f->rows.at;
    double *work = f->work, *below = f->below, pivot = f->diagonal[k];
    for (int i = f->first[k]; i < f->first[k + 1]; i++) work[rows[i]] = below[i];
    for (int j = f->waiting[k], next; j >= 0; j = next) {
        int at = f->cursor[j], end = f->first[j + 1];
        double scale = below[at] * f->diagonal[j];
        pivot -= scale * below[at];
        for (int i = at + 1; i < end; i++) work[rows[i]] -= scale * below[i];
        next = f->next_waiting[j];
        await_row(f, j, at + 1);
        kk_work(f->ctx, end - at);
    }
    /* A pivot lost in rounding belongs to a free motion, along which no step is taken. */
    f->diagonal[k] = pivot > 1e-15 * f->diagonal[k] ? pivot : 1e100;
    for (int i = f->first[k]; i < f->first[k + 1]; i++) below[i] = work[rows[i]] / f->diagonal[k];
    await_row(f, k, f->first[k]);
}

void kk_cholesky_factor(kk_cholesky *f, const kk_gradient *rows, int count, double damping,
                        const double *weights) {
    for (int i = 0; i < f->rows.count; i++) f->below[i] = 0;
    for (int v = 0; v < f->size; v++) {
        f->diagonal[f->place[v]] = damping * weights[v];
        f->waiting[v] = -1;
    }
    const int *target = f->targets;
    for (int i = 0; i < count; i++) target = add_square(f, rows + i, target);
    kk_work(f->ctx, 50 * (int64_t)count);
    for (int k = 0; k < f->size; k++) factor_column(f, k);
}

void kk_cholesky_solve(const kk_cholesky *f, double *vector) {
    double *x = f->work;
    for (int v = 0; v < f->size; v++) x[f->place[v]] = vector[v];
    for (int k = 0; k < f->size; k++) {
        for (int i = f->first[k]; i < f->first[k + 1]; i++) x[f->rows.at[i]] -= f->below[i] * x[k];
    }
    for (int k = f->size - 1; k >= 0; k--) {
        double sum = x[k] / f->diagonal[k];
        for (int i = f->first[k]; i < f->first[k + 1]; i++) sum -= f->below[i] * x[f->rows.at[i]];
        x[k] = sum;
    }
    for (int v = 0; v < f->size; v++) vector[v] = x[f->place[v]];
    kk_work(f->ctx, 2 * (int64_t)f->rows.count);
}
