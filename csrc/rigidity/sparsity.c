/* Below l = 2k the pebble game decides. From there on the two ends of an edge cannot hold l + 1
 * pebbles, so other vertices lend their slots, and each choice of those is tried. Under Maxwell's
 * count a least dense set has more than k edges at every vertex, so the lenders can be neighbours.
 * Edges come against the peeling order, which keeps those few. */
#include "rigidity/sparsity.h"

#include "base/sort.h"
#include "rigidity/budget.h"
#include "rigidity/graph.h"
#include "rigidity/pebble.h"

int kk_greatest_deficit(int k) {
    return kk_body_freedoms(k) > 3 * k - 1 ? kk_body_freedoms(k) : 3 * k - 1;
}

typedef struct {
    kk_game *game;
    kk_budget budget;
    kk_int_list lenders; /* to choose from */
    int *chosen, size;   /* the ends of the edge, then lenders: `size` in all */
} lending;

/* Whether every way to fill up the first `count` chosen, from the lender `first` on, can gather
 * l + 1 pebbles. */
static bool always_gathers(lending *self, int count, int first) {
    if (count < self->size) {
        for (int i = first; i + self->size - count <= self->lenders.count; i++) {
            self->chosen[count] = self->lenders.at[i];
            if (self->chosen[count] == self->chosen[0] || self->chosen[count] == self->chosen[1])
                continue;
            if (!always_gathers(self, count + 1, i + 1)) return false;
        }
        return true;
    }
    int held = 0;
    for (int i = 0; i < count; i++) held += kk_pebbles_at(&self->game->board, self->chosen[i]);
    for (; held <= self->game->l; held++) {
        if (!kk_game_fetch(self->game, self->chosen, count)) return false;
    }
    kk_spend(&self->budget, count > 3 ? count * self->game->k : 0); /* one lender is no search */
    kk_work(self->game->ctx, count * self->game->k);
    return true;
}

/* Under Maxwell's count, the edge after `earlier` others of its vertex can complete a dense set
 * only with k of those. The lenders are then to be found among the first few. */
static void offer_neighbours(lending *self, kk_bar_skeleton graph, const int *edges, int earlier) {
    int k = self->game->k;
    self->lenders.count = earlier < k ? 0 : earlier - k + self->size - 2;
    for (int i = 0; i < self->lenders.count; i++)
        self->lenders.at[i] = kk_other_end(graph.edges[edges[i]], self->chosen[0]);
}

static bool refuses_with_lenders(kk_pool *pool, kk_game *game, kk_bar_skeleton graph) {
    int k = game->k, count = graph.vertex_count;
    bool maxwell = game->l <= kk_body_freedoms(k);
    lending self = {game,
                    {pool->ctx, "steps in testing sparsity", 0},
                    {kk_range(pool, count), count, count},
                    KK_NEW(pool, int, k + 2),
                    3};
    while (maxwell && k * self.size - game->l < self.size * (self.size - 1) / 2) self.size++;
    kk_peeling peeling = kk_peel(pool, graph);
    kk_groups onward = kk_onward_edges(pool, graph, peeling);
    for (int place = count - 1; place >= 0; place--) {
        const int *edges = kk_group(&onward, place);
        for (int i = 0; i < kk_group_size(&onward, place); i++) {
            int a = self.chosen[0] = peeling.order[place];
            int b = self.chosen[1] = kk_other_end(graph.edges[edges[i]], a);
            if (maxwell) offer_neighbours(&self, graph, edges, i);
            if (!always_gathers(&self, 2, 0)) return true;
            while (!kk_orientation_link(&game->board, a, b, -1) &&
                   !kk_orientation_link(&game->board, b, a, -1))
                kk_game_fetch(game, self.chosen, 2);
        }
    }
    return false;
}

/* Plays up to the first edge that is refused; false if there is none. */
static bool play_to_refusal(kk_pool *pool, kk_game *game, kk_bar_skeleton graph, int k, int l) {
    if (l >= 2 * k) {
        *game = kk_game_new(pool, graph.vertex_count, k, l);
        return refuses_with_lenders(pool, game, graph);
    }
    bool *independent = KK_NEW(pool, bool, graph.edge_count);
    if (kk_game_play(pool, graph, k, l, independent).rank == graph.edge_count) return false;
    int first = 0;
    while (independent[first]) first++;
    *game = kk_game_of_basis(pool, graph, k, l, independent);
    return !kk_game_admits(game, graph.edges[first].a, graph.edges[first].b);
}

kk_int_list kk_dense_set(kk_pool *pool, kk_bar_skeleton graph, int k, int l) {
    kk_game game;
    if (!play_to_refusal(pool, &game, graph, k, l)) return (kk_int_list){0};
    kk_sort_ints(game.board.reached, game.board.reached_count);
    return (kk_int_list){game.board.reached, game.board.reached_count, game.board.capacity};
}
