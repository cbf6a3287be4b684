/* The recursion of Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho, on pairs of matroids.
 *
 * In the coordinates x + iy and x - iy a bar says that a product of two differences is constant. So
 * the count belongs to two matroids M and N on the edges, at first both the graph's. As the length
 * of one edge e goes to zero, each realisation parts the others into sets A and B, where A + e is
 * closed in M and B + e in N, and
 *
 *     count(M, N) = sum of count(M | A, N / (B + e)) * count(M / (A + e), N | B).
 *
 * A pair counts nothing unless its two ranks add up to one more than its edges. The closures force
 * most of each partition, so the search for them has few dead ends. */
#include "realization/plane.h"

#include <string.h>

/* A graphic matroid, as a basis of its cuts over the field of two elements. */
typedef struct {
    int rank;
    kk_set cuts[KK_MOST_JOINTS];
} matroid;

/* Of an edge that is no loop. Returns the edges that are none afterwards. */
static kk_set contract(matroid *to, const matroid *from, int edge) {
    int pivot = 0;
    for (int i = 0; i < from->rank; i++) pivot = from->cuts[i] >> edge & 1 ? i : pivot;
    kk_set left = 0, cut = from->cuts[pivot];
    for (int i = 0; i < from->rank; i++)
        left |= to->cuts[i] = from->cuts[i] ^ (from->cuts[i] >> edge & 1) * cut;
    to->rank = from->rank - 1;
    to->cuts[pivot] = to->cuts[to->rank];
    return left;
}

/* The result is in reduced echelon form, which is the same for equal matroids. Returns its bridges.
 */
static kk_set restrict_to(matroid *to, const matroid *from, kk_set edges) {
    kk_set rows[KK_SET_SIZE], pivots = 0, bridges = 0;
    for (int i = 0; i < from->rank; i++) {
        kk_set cut = from->cuts[i] & edges;
        for (kk_set hit = cut & pivots; hit; hit &= hit - 1) cut ^= rows[kk_set_first(hit)];
        if (!cut) continue;
        kk_set pivot = kk_set_least(cut);
        for (kk_set rest = pivots & (pivot - 1); rest; rest &= rest - 1) {
            kk_set *row = rows + kk_set_first(rest);
            *row ^= *row & pivot ? cut : 0;
        }
        rows[kk_set_first(cut)] = cut;
        pivots |= pivot;
    }
    for (to->rank = 0; pivots; pivots &= pivots - 1) {
        kk_set cut = to->cuts[to->rank++] = rows[kk_set_first(pivots)];
        bridges |= cut & (cut - 1) ? 0 : cut;
    }
    return bridges;
}

typedef struct {
    kk_tally *tally;
    matroid whole[2];
    kk_set edges; /* all but e */
} pair;

static uint64_t count_pair(kk_tally *tally, const matroid *m, const matroid *n, kk_set edges);

/* `rest[s]` is matroid s with e and side s contracted, and `open[s]` its edges that are no loops.
 */
static uint64_t count_sides(const pair *self, const matroid *const rest[2], const kk_set open[2]) {
    int size = kk_set_size(open[1]);
    if (self->whole[0].rank - rest[0]->rank + rest[1]->rank != size + 1) return 0;
    int s = 2 * size > kk_set_size(self->edges); /* the smaller side is the quicker to give zero */
    uint64_t count = open[!s] ? count_pair(self->tally, self->whole + s, rest[!s], open[!s]) : 1;
    return count ? count * count_pair(self->tally, self->whole + !s, rest[s], open[s]) : 0;
}

/* Sums over the ways to give each edge that is open in both matroids to one side. */
static uint64_t count_partitions(const pair *self, const matroid *const rest[2],
                                 const kk_set open[2]) {
    kk_set undecided = open[0] & open[1];
    if (!undecided) return count_sides(self, rest, open);
    kk_spend(&self->tally->budget, 1);
    uint64_t count = 0;
    for (int s = 0; s < 2; s++) {
        matroid smaller;
        const matroid *next[2] = {rest[0], rest[1]};
        kk_set next_open[2] = {open[0], open[1]};
        next[s] = &smaller;
        next_open[s] = contract(&smaller, rest[s], kk_set_first(undecided));
        if ((next_open[s] | open[!s]) == self->edges)
            count += count_partitions(self, next, next_open);
    }
    return count;
}

static bool recall(const pair *self, int *place) {
    const matroid *m = self->whole, *n = self->whole + 1;
    int order = m->rank - n->rank;
    if (order == 0) order = memcmp(m->cuts, n->cuts, (size_t)m->rank * sizeof(kk_set));
    if (order > 0) m++, n--;
    kk_set key[KK_SET_SIZE];
    memcpy(key, m->cuts, (size_t)m->rank * sizeof(kk_set));
    key[m->rank] = 0;
    memcpy(key + m->rank + 1, n->cuts, (size_t)n->rank * sizeof(kk_set));
    return kk_tally_find(self->tally, key, m->rank + n->rank + 1, place);
}

/* A bridge of either matroid can meet any length in just one way, so it is dropped from both. */
static uint64_t count_pair(kk_tally *tally, const matroid *m, const matroid *n, kk_set edges) {
    pair self;
    self.tally = tally;
    for (;;) {
        kk_set bridges = restrict_to(self.whole, m, edges) | restrict_to(self.whole + 1, n, edges);
        m = self.whole, n = self.whole + 1;
        if (m->rank + n->rank != kk_set_size(edges) + 1) return 0;
        if (m->rank <= 1 || n->rank <= 1) return 1;
        if (!bridges) break;
        edges &= ~bridges;
    }
    int place = 0;
    if (recall(&self, &place)) return tally->words.at[place];
    int edge = kk_set_first(edges);
    matroid rest[2];
    kk_set open[2] = {contract(rest, m, edge), contract(rest + 1, n, edge)};
    self.edges = edges ^ kk_set_of(edge);
    bool doubled = (open[0] | open[1]) != self.edges; /* an edge is parallel to e in both */
    uint64_t count =
        doubled ? 0 : count_partitions(&self, (const matroid *[]){rest, rest + 1}, open);
    return tally->words.at[place] = count;
}

uint64_t kk_count_in_plane(kk_tally *tally, kk_bar_skeleton graph) {
    matroid stars = {graph.vertex_count, {0}};
    for (int e = 0; e < graph.edge_count; e++) {
        stars.cuts[graph.edges[e].a] |= kk_set_of(e);
        stars.cuts[graph.edges[e].b] |= kk_set_of(e);
    }
    return count_pair(tally, &stars, &stars, kk_set_of(graph.edge_count) - 1);
}
