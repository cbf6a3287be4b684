#include "bracket/laplace.h"

#include "base/random.h"
#include "base/vec.h"
#include "bracket/sum.h"

kk_block_matrix kk_block_matrix_new(kk_pool *pool, int rank, int blocks,
                                    const kk_block_entry *entries, int count) {
    int rows = rank * blocks;
    kk_block_matrix matrix = {rank, blocks, rows, KK_NEW(pool, int, rows + 2),
                              KK_NEW(pool, kk_block_entry, count)};
    for (int i = 0; i < count; i++) matrix.first[entries[i].row + 2]++;
    for (int row = 0; row < rows; row++) matrix.first[row + 2] += matrix.first[row + 1];
    for (int i = 0; i < count; i++) matrix.entries[matrix.first[entries[i].row + 1]++] = entries[i];
    return matrix;
}

kk_block_matrix kk_block_matrix_of(kk_pool *pool, int rank, const int *points) {
    kk_block_matrix matrix = {rank, 1, rank, KK_NEW(pool, int, rank + 1),
                              KK_NEW(pool, kk_block_entry, rank)};
    for (int row = 0; row < rank; row++) {
        matrix.entries[row] = (kk_block_entry){row, 0, points[row], 1};
        matrix.first[row + 1] = row + 1;
    }
    return matrix;
}

int kk_permutation_sign(int *places, int count) {
    int sign = 1;
    for (int i = 0; i < count; i++) {
        for (int other; (other = places[i]) != i; sign = -sign) {
            places[i] = places[other];
            places[other] = other;
        }
    }
    return sign;
}

/* Holds one complete deal, and moves to others by reversing cycles, so no search is in vain. */
typedef struct {
    kk_pool *pool;
    const kk_block_matrix *matrix;
    int *chosen;
    int *hands, *held; /* the rows of each block, and how many it has */
    int *reached_by;   /* in a search, the entry that leads to each block, or -1 */
    int *queue;
    int *places; /* for signs */
} dealer;

static void give(dealer *deal, int entry) {
    kk_block_entry given = deal->matrix->entries[entry];
    deal->chosen[given.row] = entry;
    deal->hands[given.block * deal->matrix->rank + deal->held[given.block]++] = given.row;
}

static void take_back(dealer *deal, int row) {
    int block = deal->matrix->entries[deal->chosen[row]].block;
    int *hand = deal->hands + block * deal->matrix->rank;
    int *place = hand;
    while (*place != row) place++;
    *place = hand[--deal->held[block]];
}

/* Searches from a full block for one with room, passing on only rows from `loose` up. */
static int find_room(dealer *deal, int loose, int *reached) {
    const kk_block_matrix *matrix = deal->matrix;
    for (int next = 0; next < *reached; next++) {
        const int *hand = deal->hands + deal->queue[next] * matrix->rank;
        for (int i = 0; i < matrix->rank; i++) {
            if (hand[i] < loose) continue;
            for (int entry = matrix->first[hand[i]]; entry < matrix->first[hand[i] + 1]; entry++) {
                int block = matrix->entries[entry].block;
                if (deal->reached_by[block] >= 0) continue;
                deal->reached_by[block] = entry;
                deal->queue[(*reached)++] = block;
                if (deal->held[block] < matrix->rank) return block;
            }
        }
    }
    return -1;
}

/* Gives a row that no block holds to the block of `entry`, if others can make way. */
static bool place(dealer *deal, int entry, int loose) {
    const kk_block_matrix *matrix = deal->matrix;
    int start = matrix->entries[entry].block, reached = 1;
    deal->reached_by[start] = entry;
    deal->queue[0] = start;
    int block = deal->held[start] < matrix->rank ? start : find_room(deal, loose, &reached);
    while (block >= 0 && block != start) {
        int step = deal->reached_by[block], row = matrix->entries[step].row;
        block = matrix->entries[deal->chosen[row]].block;
        take_back(deal, row);
        give(deal, step);
    }
    if (block >= 0) give(deal, entry);
    for (int i = 0; i < reached; i++) deal->reached_by[deal->queue[i]] = -1;
    kk_work(deal->pool->ctx, 10 * (int64_t)reached * matrix->rank);
    return block >= 0;
}

/* Changes the deal so that it uses `entry`, leaving all earlier rows where they are. */
static bool switch_to(dealer *deal, int entry) {
    int row = deal->matrix->entries[entry].row, before = deal->chosen[row];
    take_back(deal, row);
    if (place(deal, entry, row + 1)) return true;
    give(deal, before);
    return false;
}

/* False if there is no deal at all. */
static bool first_deal(kk_context *ctx, const kk_block_matrix *matrix, dealer *deal) {
    kk_pool *pool = kk_scratch(ctx);
    int rows = matrix->rows, blocks = matrix->blocks;
    *deal = (dealer){.pool = pool,
                     .matrix = matrix,
                     .chosen = KK_NEW(pool, int, rows),
                     .hands = KK_NEW(pool, int, rows),
                     .held = KK_NEW(pool, int, blocks),
                     .reached_by = kk_ints(pool, blocks, -1),
                     .queue = KK_NEW(pool, int, blocks),
                     .places = KK_NEW(pool, int, rows)};
    for (int row = 0; row < rows; row++) {
        int entry = matrix->first[row];
        while (entry < matrix->first[row + 1] && !place(deal, entry, 0)) entry++;
        if (entry == matrix->first[row + 1]) return false;
    }
    return true;
}

/* The sign of the term in which each block lists its rows in ascending order. */
static int sign_of_deal(dealer *deal) {
    const kk_block_matrix *matrix = deal->matrix;
    int sign = 1, *filled = deal->queue, *places = deal->places;
    for (int block = 0; block < matrix->blocks; block++) filled[block] = block * matrix->rank;
    for (int row = 0; row < matrix->rows; row++) {
        kk_block_entry entry = matrix->entries[deal->chosen[row]];
        places[row] = filled[entry.block]++;
        sign *= entry.sign;
    }
    return sign * kk_permutation_sign(places, matrix->rows);
}

/* Steps like an odometer whose last wheel is the last row. `began` holds the entry that each row
 * had when the rows before it last moved, and `tried` the one that it tried last. */
static bool next_deal(dealer *deal, int *began, int *tried) {
    const kk_block_matrix *matrix = deal->matrix;
    for (int row = matrix->rows - 2; row >= 0; row--) {
        for (;;) {
            if (++tried[row] == matrix->first[row + 1]) tried[row] = matrix->first[row];
            if (tried[row] == began[row]) break;
            if (!switch_to(deal, tried[row])) continue;
            for (row++; row < matrix->rows; row++) began[row] = tried[row] = deal->chosen[row];
            return true;
        }
    }
    return false;
}

/* Returns how many deals it met, which is at most `most`. The visitor may be NULL. */
static double walk_deals(dealer *deal, double most, kk_deal_visitor *visit, void *data) {
    int *began = KK_COPY(deal->pool, int, deal->chosen, deal->matrix->rows);
    int *tried = KK_COPY(deal->pool, int, deal->chosen, deal->matrix->rows);
    double count = 0;
    do {
        count++;
        kk_work(deal->pool->ctx, deal->matrix->rows);
        if (visit && !visit(data, deal->chosen, sign_of_deal(deal))) break;
    } while (count < most && next_deal(deal, began, tried));
    return count;
}

void kk_laplace_visit(kk_context *ctx, const kk_block_matrix *matrix, kk_deal_visitor *visit,
                      void *data) {
    dealer deal;
    if (first_deal(ctx, matrix, &deal)) walk_deals(&deal, INFINITY, visit, data);
    kk_pool_free(deal.pool);
}

/* Knuth's estimate: settle the rows one by one at random, and multiply the numbers of choices. Its
 * mean is the number of deals. Stops on passing `enough`. */
static double estimate_deals(dealer *deal, kk_random *random, double enough) {
    const kk_block_matrix *matrix = deal->matrix;
    double estimate = 1;
    for (int row = 0; row < matrix->rows && estimate <= enough; row++) {
        int choices = 0, picked = deal->chosen[row];
        for (int entry = matrix->first[row]; entry < matrix->first[row + 1]; entry++) {
            if (switch_to(deal, entry) && kk_random_below(random, ++choices) == 0) picked = entry;
        }
        switch_to(deal, picked);
        estimate *= choices;
    }
    return estimate;
}

/* By Markov's inequality, a matrix with at most `most` deals passes with a chance below 1e-12. */
static bool has_far_more_deals(dealer *deal, double most) {
    kk_random random = {0};
    for (int probe = 0; probe < 12; probe++) {
        if (estimate_deals(deal, &random, 10 * most) <= 10 * most) return false;
    }
    return true;
}

double kk_laplace_count(kk_context *ctx, const kk_block_matrix *matrix, double most) {
    dealer deal;
    double count = 0;
    if (first_deal(ctx, matrix, &deal))
        count =
            has_far_more_deals(&deal, most) ? most + 1 : walk_deals(&deal, most + 1, NULL, NULL);
    kk_pool_free(deal.pool);
    return count;
}

void kk_laplace_check(kk_context *ctx, const kk_block_matrix *matrix) {
    double terms = ctx->limits[KK_LIMIT_TERMS], count = 0;
    double room = floor(ctx->limits[KK_LIMIT_TERM_POINTS] / kk_max(matrix->rows, 1));
    dealer deal;
    if (first_deal(ctx, matrix, &deal))
        count = has_far_more_deals(&deal, terms)
                    ? terms + 1
                    : walk_deals(&deal, kk_min(terms, room) + 1, NULL, NULL);
    kk_pool_free(deal.pool);
    kk_check_limit(ctx, KK_LIMIT_TERMS, count, "terms, at the least");
    kk_check_limit(ctx, KK_LIMIT_TERM_POINTS, count * matrix->rows,
                   "points in terms, at the least");
}

typedef struct {
    const kk_block_matrix *matrix;
    kk_sum *sum;
    int *filled;
} expansion;

static bool add_deal(void *data, const int *chosen, int sign) {
    expansion *to = data;
    const kk_block_matrix *matrix = to->matrix;
    int *draft = kk_sum_draft(to->sum, matrix->rows);
    for (int block = 0; block < matrix->blocks; block++) to->filled[block] = block * matrix->rank;
    for (int row = 0; row < matrix->rows; row++) {
        kk_block_entry entry = matrix->entries[chosen[row]];
        draft[to->filled[entry.block]++] = entry.point;
    }
    kk_sum_add_draft(to->sum, NULL, sign);
    return true;
}

kk_polynomial kk_laplace_expand(kk_pool *pool, const kk_block_matrix *matrix) {
    kk_sum *sum = kk_sum_new(pool->ctx, matrix->rank);
    expansion to = {matrix, sum, KK_NEW(sum->pool, int, matrix->blocks)};
    kk_laplace_visit(pool->ctx, matrix, add_deal, &to);
    return kk_sum_finish(pool, sum);
}
