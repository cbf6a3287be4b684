/* Multilevel bisection (Hendrickson and Leland; Karypis and Kumar): contract a matching again and
 * again, halve the small graph that is left, and on the way back improve the cut by the moves of
 * Fiduccia and Mattheyses. */
#include "rigidity/bisection.h"

#include "base/random.h"

#include <stdlib.h>

enum {
    COARSEST = 24,    /* vertices; so few are halved well from a handful of starts */
    FEW_STARTS = 2,   /* for a small graph, whose cut costs little */
    MANY_STARTS = 12, /* from LARGE vertices on */
    LARGE = 1000,
    MOST_PASSES = 4,     /* later passes of moves gain next to nothing */
    MOST_PATIENCE = 200, /* moves in a row that may fail to improve the cut */
};
/* The sides may differ by this share of the whole, which leaves room for a shorter cut. */
static const double SLACK = 0.2;

typedef struct {
    int count, total; /* its vertices, and those of the given graph */
    kk_groups neighbours;
    int *weight; /* the given edges behind each item of `neighbours` */
    int *size;   /* the given vertices behind each vertex */
} level;

/* Coarsening */

/* The free neighbour with most edges to v for its size; v itself if there is none. */
static int best_partner(const level *g, const int *mate, int v) {
    int best = v;
    int64_t weight = 0, size = 1;
    for (int i = kk_group_start(&g->neighbours, v); i < g->neighbours.ends.at[v]; i++) {
        int w = g->neighbours.items.at[i];
        if (mate[w] < 0 && g->weight[i] * size > weight * g->size[w])
            best = w, weight = g->weight[i], size = g->size[w];
    }
    return best;
}

/* Vertices that are left over pair up about a common neighbour, or a star would hardly shrink. */
static int *match(kk_pool *pool, const level *g, kk_random *random) {
    int *mate = kk_ints(pool, g->count, -1), *order = KK_NEW(pool, int, g->count);
    int *waiting = kk_ints(pool, g->count + 1, -1);
    for (int i = 1; i < g->count; i++) {
        int j = kk_random_below(random, i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    for (int i = 0; i < g->count; i++) {
        int v = order[i];
        if (mate[v] >= 0) continue;
        int w = best_partner(g, mate, v);
        if (w == v) {
            int hub = kk_group_size(&g->neighbours, v) ? *kk_group(&g->neighbours, v) : g->count;
            if (waiting[hub] >= 0) w = waiting[hub];
            waiting[hub] = w == v ? v : -1;
        }
        mate[v] = w, mate[w] = v;
    }
    return mate;
}

/* `place` holds, for each coarse vertex, where it was last listed as a neighbour. */
static void absorb(level *coarse, const level *g, const int *image, int v, int *place) {
    kk_int_list *items = &coarse->neighbours.items;
    int start = kk_group_start(&coarse->neighbours, image[v]);
    coarse->size[image[v]] += g->size[v];
    for (int i = kk_group_start(&g->neighbours, v); i < g->neighbours.ends.at[v]; i++) {
        int w = image[g->neighbours.items.at[i]];
        if (w == image[v]) continue;
        if (place[w] < start) items->at[place[w] = items->count++] = w;
        coarse->weight[place[w]] += g->weight[i];
    }
}

static level contract(kk_pool *pool, const level *g, const int *mate, int *image) {
    int count = 0, room = g->neighbours.items.count + 1;
    for (int v = 0; v < g->count; v++) image[v] = mate[v] < v ? image[mate[v]] : count++;
    level coarse = {count,
                    g->total,
                    {kk_int_list_new(pool, room), kk_int_list_new(pool, count)},
                    KK_NEW(pool, int, room),
                    KK_NEW(pool, int, count)};
    int *place = kk_ints(pool, count, -1);
    for (int v = 0; v < g->count; v++) {
        if (mate[v] < v) continue;
        absorb(&coarse, g, image, v, place);
        if (mate[v] != v) absorb(&coarse, g, image, mate[v], place);
        kk_group_close(pool, &coarse.neighbours);
    }
    kk_work(pool->ctx, 10 * (int64_t)room);
    return coarse;
}

/* Refinement */

typedef struct {
    int gain, vertex;
} offer;
typedef KK_LIST(offer) heap;

typedef struct {
    kk_pool *pool;
    const level *g;
    int *side;
    int *gain; /* by which the cut shrinks if the vertex changes sides */
    bool *moved;
    int cut, excess;  /* the second is the size of side 0 less that of side 1 */
    heap offers[2];   /* an offer is stale once the vertex's gain differs */
    kk_int_list path; /* the moves of this pass */
} halving;

static void make_offer(halving *h, int v) {
    heap *offers = h->offers + h->side[v];
    KK_RESERVE(h->pool, *offers, 1);
    int at = offers->count++;
    for (; at > 0 && offers->at[(at - 1) / 2].gain <= h->gain[v]; at = (at - 1) / 2)
        offers->at[at] = offers->at[(at - 1) / 2];
    offers->at[at] = (offer){h->gain[v], v};
}

static offer take_best(heap *offers) {
    offer best = offers->at[0], last = offers->at[--offers->count];
    int at = 0;
    for (int child; (child = 2 * at + 1) < offers->count; at = child) {
        child += child + 1 < offers->count && offers->at[child + 1].gain > offers->at[child].gain;
        if (offers->at[child].gain <= last.gain) break;
        offers->at[at] = offers->at[child];
    }
    offers->at[at] = last;
    return best;
}

static int imbalance(const halving *h) {
    int over = abs(h->excess) - (int)(SLACK * h->g->total);
    return over > 0 ? over : 0;
}

/* Lower is better: first the balance, then the cut. */
static int64_t score(const halving *h) { return (int64_t)imbalance(h) * INT32_MAX + h->cut; }

/* The best vertex of the larger side, or -1. `spare` runs over those away from the cut, which are
 * needed where the graph is in pieces. */
static int next_move(halving *h, int *spare) {
    int from = h->excess < 0;
    while (h->offers[from].count > 0) {
        offer best = take_best(h->offers + from);
        if (!h->moved[best.vertex] && best.gain == h->gain[best.vertex]) return best.vertex;
    }
    for (; imbalance(h) && *spare < h->g->count; ++*spare) {
        if (h->side[*spare] == from && !h->moved[*spare]) return *spare;
    }
    return -1;
}

static void flip(halving *h, int v, bool offering) {
    const level *g = h->g;
    h->excess += h->side[v] ? 2 * g->size[v] : -2 * g->size[v];
    h->cut -= h->gain[v];
    h->gain[v] = -h->gain[v];
    h->side[v] ^= 1;
    for (int i = kk_group_start(&g->neighbours, v); i < g->neighbours.ends.at[v]; i++) {
        int w = g->neighbours.items.at[i];
        h->gain[w] += h->side[w] == h->side[v] ? -2 * g->weight[i] : 2 * g->weight[i];
        if (offering && !h->moved[w]) make_offer(h, w);
    }
    kk_work(h->pool->ctx, 20 * (int64_t)kk_group_size(&g->neighbours, v));
}

static void measure(halving *h) {
    const level *g = h->g;
    h->cut = h->excess = h->offers[0].count = h->offers[1].count = h->path.count = 0;
    for (int v = 0, i = 0; v < g->count; v++) {
        int all = 0, across = 0;
        for (; i < g->neighbours.ends.at[v]; i++) {
            all += g->weight[i];
            across += g->weight[i] * (h->side[g->neighbours.items.at[i]] ^ h->side[v]);
        }
        h->gain[v] = 2 * across - all;
        h->moved[v] = false;
        h->cut += h->side[v] * across;
        h->excess += h->side[v] ? -g->size[v] : g->size[v];
        if (across) make_offer(h, v);
    }
    kk_work(h->pool->ctx, g->neighbours.items.count + g->count);
}

/* Moves each vertex once at most, even uphill, and goes back to the best state. */
static bool improve(halving *h) {
    measure(h);
    int64_t best = score(h);
    int kept = 0, spare = 0, patience = 3 + h->g->count / 16;
    if (patience > MOST_PATIENCE) patience = MOST_PATIENCE;
    for (int v; h->path.count - kept < patience && (v = next_move(h, &spare)) >= 0;) {
        h->moved[v] = true;
        flip(h, v, true);
        h->path.at[h->path.count++] = v;
        if (score(h) < best) best = score(h), kept = h->path.count;
    }
    while (h->path.count > kept) flip(h, h->path.at[--h->path.count], false);
    return kept > 0;
}

static void refine(halving *h) {
    for (int pass = 0; pass < MOST_PASSES && improve(h); pass++) continue;
}

/* From one vertex against all the rest, the moves grow a side greedily. */
static void halve_coarsest(halving *h, kk_random *random) {
    int count = h->g->count, *best = h->side, *trial = KK_NEW(h->pool, int, count);
    int64_t least = INT64_MAX;
    h->side = trial;
    for (int start = h->g->total < LARGE ? FEW_STARTS : MANY_STARTS; start > 0; start--) {
        int seed = kk_random_below(random, count);
        for (int v = 0; v < count; v++) trial[v] = v == seed;
        refine(h);
        if (score(h) >= least) continue;
        least = score(h);
        for (int v = 0; v < count; v++) best[v] = trial[v];
    }
    h->side = best;
}

/* All levels share the arrays of `h`: no vertex has a higher number in a coarser graph. */
static void halve(halving *h, const level *g, kk_random *random) {
    if (g->count <= COARSEST) {
        h->g = g;
        halve_coarsest(h, random);
        return;
    }
    int *image = KK_NEW(h->pool, int, g->count);
    level coarse = contract(h->pool, g, match(h->pool, g, random), image);
    halve(h, &coarse, random);
    for (int v = g->count - 1; v >= 0; v--) h->side[v] = h->side[image[v]];
    h->g = g;
    refine(h);
}

int *kk_bisect(kk_pool *pool, const kk_groups *neighbours) {
    int count = kk_group_count(neighbours);
    kk_pool *scratch = kk_scratch(pool->ctx);
    level given = {count, count, *neighbours, kk_ints(scratch, neighbours->items.count, 1),
                   kk_ints(scratch, count, 1)};
    halving h = {.pool = scratch,
                 .side = KK_NEW(pool, int, count),
                 .gain = KK_NEW(scratch, int, count),
                 .moved = KK_NEW(scratch, bool, count),
                 .path = kk_int_list_new(scratch, count)};
    halve(&h, &given, &(kk_random){1});
    kk_pool_free(scratch);
    return h.side;
}
