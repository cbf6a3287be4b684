#include "linkage/closure.h"

#include "base/sort.h"
#include "base/vec.h"

#include <string.h>

#define SETTLED 2e-16 /* the rounding of a coordinate */
#define CLOSED 1e-11  /* a shaky part settles only slowly, to about this */
#define ROUNDS 80     /* its gap falls by four in each round at best */
#define STALLS 6      /* rounds in a row that gain little, after which the gap is taken to stay */
#define LEAST_DAMPING 1e-15
/* A pivot below this is zero: at the given pose, and at one where a shaky part has only settled to
 * the square root of its gap. */
#define GIVEN_PIVOT 1e-9
#define SETTLED_PIVOT 1e-5
#define SCALES 3   /* of a displacement, each a quarter of the last, for motions of short range */
#define STRAY 16   /* times its reach: a coordinate that goes further has found another assembly */
#define BRANCHES 3 /* that are tried, as those that meet in one pose can differ in dimension */

typedef struct {
    kk_context *ctx;
    const kk_loop_closure *closure;
    kk_elimination jacobian;
    kk_matrix normal; /* the normal equations, with their right-hand side */
    kk_keyed *order;  /* of their elimination */
    bool *held;
    int *entries; /* the columns that are not zero in one row */
    double *step, *trial;
    kk_random random;
} explorer;

static explorer new_explorer(kk_pool *pool, const kk_loop_closure *closure) {
    int n = closure->unknowns;
    return (explorer){.ctx = pool->ctx,
                      .closure = closure,
                      .jacobian = kk_elimination_new(pool, closure->equations, n),
                      .normal = kk_matrix_new(pool, n, n + 1),
                      .order = KK_NEW(pool, kk_keyed, n),
                      .held = KK_NEW(pool, bool, n),
                      .entries = KK_NEW(pool, int, n + 1),
                      .step = KK_NEW(pool, double, n),
                      .trial = KK_NEW(pool, double, n)};
}

static void copy_pose(const explorer *e, double *to, const double *from) {
    memcpy(to, from, (size_t)e->closure->unknowns * sizeof *to);
}

/* Writes the Jacobian without the held columns, and returns the size of the errors. */
static double linearise(explorer *e, const double *x) {
    kk_matrix system = e->jacobian.system;
    int n = e->closure->unknowns;
    kk_elimination_clear(&e->jacobian);
    e->closure->write(e->closure->model, x, system);
    double sum = 0;
    for (int i = 0; i < system.rows; i++) sum += kk_row(system, i)[n] * kk_row(system, i)[n];
    for (int j = 0; j < n; j++) {
        for (int i = 0; e->held[j] && i < system.rows; i++) kk_row(system, i)[j] = 0;
    }
    kk_work(e->ctx, (int64_t)system.rows * (n + 8));
    return isnan(sum) ? INFINITY : sqrt(sum / kk_max(system.rows, 1));
}

/* Lists the columns in which a row is not zero, and after them the right-hand side. */
static int list_entries(explorer *e, const double *row) {
    int n = e->closure->unknowns, count = 0;
    for (int j = 0; j < n; j++) {
        if (row[j] != 0) e->entries[count++] = j;
    }
    e->entries[count] = n;
    kk_work(e->ctx, n + (int64_t)count * count);
    return count;
}

/* Adds weight * row^T row to the normal equations. */
static void add_square(explorer *e, const double *row, double weight) {
    for (int a = 0, count = list_entries(e, row); a < count; a++) {
        double *sums = kk_row(e->normal, e->entries[a]), factor = weight * row[e->entries[a]];
        for (int b = 0; b <= count; b++) sums[e->entries[b]] += factor * row[e->entries[b]];
    }
}

/* Symmetric elimination. The unknowns in the fewest equations go first, which keeps it sparse.
 * An eliminated row keeps only the later unknowns, and its pivot becomes its key. */
static void find_damped_step(explorer *e, double damping) {
    int n = e->closure->unknowns;
    memset(e->normal.at, 0, (size_t)n * (size_t)(n + 1) * sizeof *e->normal.at);
    for (int i = 0; i < e->jacobian.system.rows; i++)
        add_square(e, kk_row(e->jacobian.system, i), 1);
    for (int j = 0; j < n; j++) e->order[j] = (kk_keyed){list_entries(e, kk_row(e->normal, j)), j};
    kk_sort_keyed(e->order, n);
    for (int k = 0; k < n; k++) {
        int pivot = e->order[k].item;
        double *row = kk_row(e->normal, pivot);
        e->order[k].key = kk_max(row[pivot], 0) + damping;
        row[pivot] = 0;
        add_square(e, row, -1 / e->order[k].key);
        for (const int *j = e->entries; *j < n; j++) kk_row(e->normal, *j)[pivot] = 0;
    }
    for (int k = n - 1; k >= 0; k--) {
        const double *row = kk_row(e->normal, e->order[k].item);
        double rest = row[n];
        for (int i = 0, count = list_entries(e, row); i < count; i++)
            rest -= row[e->entries[i]] * e->step[e->entries[i]];
        e->step[e->order[k].item] = rest / e->order[k].key;
    }
}

/* Returns the gap that is left. The damping falls with the square of the gap, which keeps
 * Newton's pace although some equations repeat others. */
static double settle(explorer *e, double *x) {
    double gap = linearise(e, x), caution = 1;
    for (int round = 0, stalls = 0; round < ROUNDS && stalls < STALLS && gap > SETTLED; round++) {
        find_damped_step(e, caution * kk_max(gap * gap, LEAST_DAMPING));
        for (int j = 0; j < e->closure->unknowns; j++) e->trial[j] = x[j] + e->step[j];
        double next = linearise(e, e->trial);
        stalls = next < 0.9 * gap ? 0 : stalls + 1;
        if (next < gap) {
            copy_pose(e, x, e->trial);
            gap = next;
            caution = kk_max(caution / 10, 1);
        } else if (gap < CLOSED) {
            break;
        } else {
            linearise(e, x);
            caution *= 30;
        }
    }
    return gap;
}

/* Reduces the Jacobian at x for its null space, and returns its rank. */
static int rank_at(explorer *e, const double *x, double pivot) {
    linearise(e, x);
    for (int i = 0; i < e->jacobian.system.rows; i++)
        kk_row(e->jacobian.system, i)[e->closure->unknowns] = 0;
    return kk_elimination_reduce(e->ctx, &e->jacobian, kk_max(pivot, 4 * e->closure->noise));
}

/* A motion of first order in which the free coordinate `lead` goes furthest of the free ones. */
static void displace(explorer *e, int lead, double scale, double *x) {
    const double *reach = e->closure->reach;
    int n = e->closure->unknowns;
    for (int j = 0; j < n; j++)
        e->step[j] =
            e->held[j] ? 0 : reach[j] * (j == lead ? 1 : 2 * kk_random_real(&e->random) - 1);
    kk_elimination_solve(&e->jacobian, e->step);
    double excess = 1;
    for (int j = 0; j < n; j++) excess = kk_max(excess, fabs(e->step[j]) / reach[j]);
    for (int j = 0; j < n; j++) x[j] += scale / excess * e->step[j];
}

/* A shorter displacement must close better, or a part that is shaky to a high order would pass. */
static bool settles_near(explorer *e, const double *start, int lead, double scale, double *x) {
    double allowed = kk_max(CLOSED * scale * scale, 16 * SETTLED) +
                     4 * e->closure->noise * fabs(x[lead] - start[lead]);
    bool near = settle(e, x) <= kk_max(allowed, 2 * linearise(e, start));
    for (int j = 0; j < e->closure->unknowns; j++)
        near &= fabs(x[j] - start[j]) <= STRAY * e->closure->reach[j];
    return near;
}

/* Displaces and holds one more coordinate. Every motion shows in some coordinate that the Jacobian
 * leaves free, so each of those is tried, both ways. */
static bool move_and_hold(explorer *e, double pivot, double scale, double *x) {
    int n = e->closure->unknowns;
    kk_pool *pool = kk_scratch(e->ctx);
    const double *start = KK_COPY(pool, double, x, n);
    bool *bound = KK_COPY(pool, bool, e->held, n), moved = false;
    rank_at(e, x, pivot);
    for (int i = 0; i < e->jacobian.system.rows; i++) {
        if (e->jacobian.pivot[i] >= 0) bound[e->jacobian.pivot[i]] = true;
    }
    kk_int_list leads = {0};
    for (int j = 0; j < n; j++) {
        if (!bound[j]) KK_PUSH(pool, leads, j);
    }
    int first = kk_random_below(&e->random, leads.count);
    for (int trial = 0; trial < 2 * SCALES && !moved; trial++) {
        for (int k = 0; k < leads.count && !moved; k++) {
            int lead = leads.at[(first + k) % leads.count];
            rank_at(e, x, pivot);
            displace(e, lead, scale, x);
            e->held[lead] = true;
            moved = e->held[lead] = settles_near(e, start, lead, scale, x);
            if (!moved) copy_pose(e, x, start);
        }
        scale *= trial % 2 ? -0.25 : -1;
    }
    kk_pool_free(pool);
    return moved;
}

bool kk_closure_settle(kk_context *ctx, const kk_loop_closure *closure, double *x) {
    kk_pool *pool = kk_scratch(ctx);
    explorer e = new_explorer(pool, closure);
    double gap = settle(&e, x);
    kk_pool_free(pool);
    return gap <= CLOSED + closure->noise;
}

bool kk_closure_nudge(kk_context *ctx, const kk_loop_closure *closure, int attempt, double *x) {
    kk_pool *pool = kk_scratch(ctx);
    explorer e = new_explorer(pool, closure);
    e.random.state = (uint64_t)attempt;
    bool moved = move_and_hold(&e, GIVEN_PIVOT, ldexp(attempt % 2 ? -1 : 1, -(attempt / 2)), x);
    kk_pool_free(pool);
    return moved;
}

/* Follows one branch. It moves at least once, to leave a pose that is special for a driver. */
static int branch_dimension(explorer *e, double *x) {
    int n = e->closure->unknowns;
    memset(e->held, 0, (size_t)n * sizeof *e->held);
    for (int held = 0;; held++) {
        double pivot = held == 0 ? GIVEN_PIVOT : SETTLED_PIVOT;
        int rank = rank_at(e, x, pivot), nullity = n - held - rank;
        bool independent = rank == e->closure->equations;
        if (independent && held == 0) move_and_hold(e, pivot, 1, x);
        if (independent) return held + nullity;
        if (!move_and_hold(e, pivot, 1, x)) return held;
    }
}

int kk_closure_dimension(kk_context *ctx, const kk_loop_closure *closure, int attempt, double *x) {
    kk_pool *pool = kk_scratch(ctx);
    explorer e = new_explorer(pool, closure);
    e.random.state = (uint64_t)attempt;
    const double *start = KK_COPY(pool, double, x, closure->unknowns);
    double *pose = KK_NEW(pool, double, closure->unknowns);
    int most = closure->unknowns - rank_at(&e, x, GIVEN_PIVOT), found = 0;
    for (int branch = 0; branch < BRANCHES && found < most; branch++) {
        copy_pose(&e, pose, start);
        int dimension = branch_dimension(&e, pose);
        if (dimension > found) copy_pose(&e, x, pose);
        if (dimension > found) found = dimension;
    }
    kk_pool_free(pool);
    return found;
}
