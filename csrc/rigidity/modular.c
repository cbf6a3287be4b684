/* Two ways to the rank, of which the cheaper is taken. Both end in the same dense elimination.
 *
 * Peeling (LaMacchia and Odlyzko's structured elimination) takes away a joint of fewest bars again
 * and again. A joint's first bars are pivots at no cost, and the rest are its surplus. The rank of
 * the surplus is then found from its strain under random motions of the pivot bars. This is quick
 * where there is little surplus or little motion.
 *
 * Fronts, in the order of nested dissection, are quick where the graph has short cuts. */
#include "rigidity/modular.h"

#include "base/vec.h"
#include "rigidity/fronts.h"

/* Dense elimination */

__extension__ typedef unsigned __int128 wide;

enum { MOST_PRODUCTS = 63 }; /* so many, and one residue, fit in a `wide` */

static kk_residue reduced(wide x) {
    kk_residue sum =
        ((uint64_t)x & KK_PRIME) + ((uint64_t)(x >> 61) & KK_PRIME) + (uint64_t)(x >> 122);
    return kk_mod_add(sum & KK_PRIME, sum >> 61);
}

/* x += the sum of factors[k] y[k], for four lanes: that many sums stay in registers. */
static void add_products(kk_scalar *x, const kk_residue *factors, const kk_octet *y, int lane,
                         int count) {
    for (int k = 0; k < count;) {
        wide a = x[0].residue, b = x[1].residue, c = x[2].residue, d = x[3].residue;
        for (int end = count - k < MOST_PRODUCTS ? count : k + MOST_PRODUCTS; k < end; k++) {
            const kk_scalar *four = y[k].at + lane;
            a += (wide)factors[k] * four[0].residue;
            b += (wide)factors[k] * four[1].residue;
            c += (wide)factors[k] * four[2].residue;
            d += (wide)factors[k] * four[3].residue;
        }
        x[0].residue = reduced(a), x[1].residue = reduced(b);
        x[2].residue = reduced(c), x[3].residue = reduced(d);
    }
}

static void add_combination(kk_octet *x, const kk_residue *factors, const kk_octet *y, int count) {
    for (int lane = 0; lane < KK_OCTET; lane += 4)
        add_products(x->at + lane, factors, y, lane, count);
}

/* The multiples of the pivot rows that have been added to one row. */
typedef struct {
    kk_residue *factors;
    int first; /* that is not zero */
} history;

/* Gaussian elimination of a front, panel by panel. The pivot rows are moved to the top. */
typedef struct {
    kk_context *ctx;
    kk_front *front;
    history *rows;
    int rank;
} elimination;

static elimination elimination_of(kk_pool *pool, kk_front *front, int most) {
    elimination e = {pool->ctx, front, KK_NEW(pool, history, front->height), 0};
    kk_residue *factors = KK_NEW(pool, kk_residue, (int64_t)front->height * most);
    for (int i = 0; i < front->height; i++)
        e.rows[i] = (history){factors + (int64_t)i * most, most};
    return e;
}

static void catch_up(const elimination *e, kk_octet *panel) {
    for (int i = 0; i < e->front->height; i++) {
        history row = e->rows[i];
        int count = (i < e->rank ? i : e->rank) - row.first;
        if (count <= 0) continue;
        add_combination(panel + i, row.factors + row.first, panel + row.first, count);
        kk_work(e->ctx, 2 * count);
    }
}

static void swap_rows(elimination *e, int a, int b) {
    kk_front *front = e->front;
    for (int p = 0; p < kk_panel_count(front->width); p++) {
        kk_octet *panel = kk_panel(front, p), held = panel[a];
        panel[a] = panel[b], panel[b] = held;
    }
    history row = e->rows[a];
    int name = front->rows[a];
    e->rows[a] = e->rows[b], e->rows[b] = row;
    front->rows[a] = front->rows[b], front->rows[b] = name;
}

/* False if the column, whose panel has caught up, has no pivot. */
static bool eliminate(elimination *e, kk_octet *panel, int lane) {
    int k = e->rank, height = e->front->height, found = k;
    while (found < height && !panel[found].at[lane].residue) found++;
    if (found == height) return false;
    swap_rows(e, k, found);
    kk_residue scale = kk_mod_sub(0, kk_mod_inverse(panel[k].at[lane].residue));
    for (int i = found + 1; i < height; i++) {
        kk_scalar *row = panel[i].at;
        if (!row[lane].residue) continue;
        kk_residue factor = e->rows[i].factors[k] = kk_mod_mul(scale, row[lane].residue);
        if (e->rows[i].first > k) e->rows[i].first = k;
        for (int l = lane; l < KK_OCTET; l++)
            row[l].residue = kk_mod_add(row[l].residue, kk_mod_mul(factor, panel[k].at[l].residue));
    }
    kk_work(e->ctx, 10 * (int64_t)(height - k));
    e->rank++;
    return true;
}

/* Fronts */

static int rank_by_fronts(kk_pool *pool, const kk_rows *matrix, kk_stages stages) {
    kk_fronts *fronts = kk_fronts_new(pool, matrix, stages);
    int rank = 0;
    for (kk_front *front; (front = kk_fronts_next(fronts));) {
        kk_pool *scratch = kk_scratch(pool->ctx);
        bool tall = front->height > front->width;
        int steps = tall ? front->width : front->pivots, pivots = 0;
        elimination e =
            elimination_of(scratch, front, steps < front->height ? steps : front->height);
        for (int c = 0; c < front->width; c++) {
            kk_octet *panel = kk_panel(front, c / KK_OCTET);
            if (c % KK_OCTET == 0) catch_up(&e, panel);
            if (c < steps && eliminate(&e, panel, c % KK_OCTET)) pivots += c < front->pivots;
        }
        rank += pivots;
        kk_fronts_pass(fronts, pivots, tall ? e.rank : front->height);
        kk_pool_free(scratch);
    }
    return rank;
}

/* Peeling */

typedef struct {
    const kk_rows *matrix;
    int width;
    int *turn;                   /* of each joint */
    kk_int_list pivots, surplus; /* rows */
} peeling;

static kk_groups joints_of_rows(kk_pool *pool, const kk_rows *matrix, int width) {
    kk_groups joints = {0};
    int *last_row = kk_ints(pool, matrix->columns / width, -1);
    for (int r = 0, i = 0; r < kk_rows_count(matrix); r++) {
        for (; i < matrix->pattern.ends.at[r]; i++) {
            int joint = matrix->pattern.items.at[i] / width;
            if (last_row[joint] < r) KK_PUSH(pool, joints.items, joint);
            last_row[joint] = r;
        }
        kk_group_close(pool, &joints);
    }
    return joints;
}

/* Joints by the number of their rows, with all that have no surplus in the first stack. A joint is
 * pushed again whenever it loses a row. */
typedef struct {
    kk_pool *pool;
    kk_int_list *stacks;
    int lowest, width;
} queue;

static void enqueue(queue *q, int joint, int rows) {
    int surplus = rows > q->width ? rows - q->width : 0;
    KK_PUSH(q->pool, q->stacks[surplus], joint);
    if (surplus < q->lowest) q->lowest = surplus;
}

static int dequeue(queue *q) {
    while (q->stacks[q->lowest].count == 0) q->lowest++;
    return q->stacks[q->lowest].at[--q->stacks[q->lowest].count];
}

static peeling peel(kk_pool *pool, const kk_rows *matrix, int width) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int count = matrix->columns / width, rows = kk_rows_count(matrix);
    kk_groups joints = joints_of_rows(scratch, matrix, width);
    kk_groups incident = kk_groups_transpose(scratch, &joints, count);
    int *left = KK_NEW(scratch, int, count);
    bool *gone = KK_NEW(scratch, bool, rows);
    queue q = {scratch, KK_NEW(scratch, kk_int_list, rows + 1), 0, width};
    for (int v = 0; v < count; v++) enqueue(&q, v, left[v] = kk_group_size(&incident, v));
    peeling p = {matrix, width, .turn = kk_ints(pool, count, -1)};
    for (int turn = 0; turn < count;) {
        int v = dequeue(&q), taken = 0;
        if (p.turn[v] >= 0) continue;
        p.turn[v] = turn++;
        for (int i = 0; i < kk_group_size(&incident, v); i++) {
            int r = kk_group(&incident, v)[i];
            if (gone[r]) continue;
            gone[r] = true;
            kk_int_list *list = taken++ < width ? &p.pivots : &p.surplus;
            KK_PUSH(pool, *list, r);
            for (int k = 0; k < kk_group_size(&joints, r); k++) {
                int w = kk_group(&joints, r)[k];
                if (w != v) enqueue(&q, w, --left[w]);
            }
        }
        kk_work(pool->ctx, 30 * (int64_t)kk_group_size(&incident, v));
    }
    kk_pool_free(scratch);
    return p;
}

/* A row, with its columns in the order of peeling. */
static void find_terms(kk_pool *pool, const peeling *p, int row, kk_term_list *terms) {
    const kk_groups *pattern = &p->matrix->pattern;
    terms->count = 0;
    for (int i = kk_group_start(pattern, row); i < pattern->ends.at[row]; i++) {
        int c = pattern->items.at[i];
        KK_PUSH(
            pool, *terms,
            (kk_term){p->turn[c / p->width] * p->width + c % p->width, p->matrix->values.at[i]});
    }
}

static kk_octet evaluate(kk_term_list terms, const kk_octet *motions) {
    wide sums[KK_OCTET] = {0};
    for (int i = 0; i < terms.count; i++) {
        const kk_scalar *x = motions[terms.at[i].column].at;
        KK_EACH_LANE(l) sums[l] += (wide)terms.at[i].value.residue * x[l].residue;
        if (i % MOST_PRODUCTS == MOST_PRODUCTS - 1) KK_EACH_LANE(l) sums[l] = reduced(sums[l]);
    }
    kk_octet values;
    KK_EACH_LANE(l) values.at[l].residue = reduced(sums[l]);
    return values;
}

static void draw_motions(kk_context *ctx, const kk_reducer *pivots, int columns, kk_random *random,
                         kk_octet *motions) {
    for (int c = columns - 1; c >= 0; c--) {
        if (kk_reducer_is_free(pivots, c)) {
            KK_EACH_LANE(l) motions[c].at[l].residue = kk_mod_random(random);
            continue;
        }
        kk_scalar inverse;
        kk_term_list rest = kk_reducer_pivot_row(pivots, c, &inverse);
        kk_octet sum = evaluate(rest, motions);
        kk_residue scale = kk_mod_sub(0, inverse.residue);
        KK_EACH_LANE(l) motions[c].at[l].residue = kk_mod_mul(scale, sum.at[l].residue);
        kk_work(ctx, 4 * (int64_t)rest.count);
    }
}

/* Once one random motion adds nothing to the rank, no other would. */
static int rank_by_peeling(kk_pool *pool, const peeling *p, int most_in_all) {
    int columns = p->matrix->columns;
    kk_reducer *pivots = kk_reducer_ordered(pool, columns);
    kk_term_list terms = {0};
    for (int i = 0; i < p->pivots.count; i++) {
        find_terms(pool, p, p->pivots.at[i], &terms);
        kk_reducer_add(pivots, terms.at, terms.count, i);
    }
    kk_front strains = {p->surplus.count, KK_OCTET, .rows = p->surplus.at,
                        .panels = KK_NEW(pool, kk_octet, p->surplus.count)};
    int most = (int)kk_min(strains.height, most_in_all - kk_reducer_rank(pivots));
    elimination e = elimination_of(pool, &strains, most);
    kk_octet *motions = KK_NEW(pool, kk_octet, most ? columns : 0);
    kk_random random = {1};
    for (int drawn = 0; e.rank == drawn && e.rank < most; drawn += KK_OCTET) {
        kk_progress(pool->ctx, "finding the rank", (double)e.rank / most);
        draw_motions(pool->ctx, pivots, columns, &random, motions);
        for (int i = 0; i < strains.height; i++) {
            find_terms(pool, p, strains.rows[i], &terms);
            strains.panels[i] = evaluate(terms, motions);
        }
        catch_up(&e, strains.panels);
        for (int lane = 0; lane < KK_OCTET; lane++) eliminate(&e, strains.panels, lane);
    }
    return kk_reducer_rank(pivots) + e.rank;
}

/* The choice. Costs are in products of the dense elimination. */

enum {
    COST_OF_MOTION = 3,       /* for each entry of the matrix */
    COST_OF_DISSECTION = 2000 /* likewise */
};

static int rank_of(kk_pool *pool, const kk_rows *matrix, int width, int most) {
    kk_context *ctx = pool->ctx;
    peeling p = peel(pool, matrix, width);
    double surplus = p.surplus.count, rank = kk_min(surplus, kk_max(most - p.pivots.count, 0));
    double size = matrix->values.count;
    double entries = 2 * surplus * rank; /* the matrix, and its factors */
    double cost = rank * (COST_OF_MOTION * size + rank * (surplus / 2 - rank / 6));
    if (entries > ctx->limits[KK_LIMIT_MATRIX_ENTRIES]) cost = INFINITY;
    if (cost > COST_OF_DISSECTION * size) {
        /* One cut of twice that rank would make a front that costs more than all the peeling. */
        kk_dissection order = kk_dissect(pool, &matrix->pattern, matrix->columns, (int)(2 * rank));
        if (order.rows.count > 0) {
            kk_rows transpose = kk_rows_transpose(pool, matrix);
            double direct = kk_fronts_forecast(ctx, matrix, order.columns);
            double transposed = kk_fronts_forecast(ctx, &transpose, order.rows);
            if (direct < kk_min(cost, transposed))
                return rank_by_fronts(pool, matrix, order.columns);
            if (transposed < cost) return rank_by_fronts(pool, &transpose, order.rows);
        }
    }
    kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, entries, "matrix entries");
    return rank_by_peeling(pool, &p, most);
}

int kk_modular_rank(kk_context *ctx, const kk_rows *matrix, int width, int most) {
    kk_pool *scratch = kk_scratch(ctx);
    int rank = rank_of(scratch, matrix, width, most);
    kk_pool_free(scratch);
    return rank;
}
