#include "rigidity/pebble.h"

#include "base/sort.h"

/* A smaller tight set is searched as fast as its condensed form. */
enum { WORTH_CONDENSING = 16 };

kk_game kk_game_new(kk_pool *pool, int vertex_count, int k, int l) {
    return (kk_game){pool->ctx, k, l, .board = kk_orientation_new(pool, vertex_count, k)};
}

kk_game kk_game_copy(kk_pool *pool, const kk_game *game) {
    kk_game copy = *game;
    copy.board = kk_orientation_copy(pool, &game->board);
    return copy;
}

bool kk_game_fetch(kk_game *game, const int *sources, int count) {
    bool found = kk_orientation_fetch(&game->board, sources, count);
    kk_work(game->ctx, 4 * (int64_t)game->board.reached_count * game->k);
    return found;
}

bool kk_game_admits(kk_game *game, int a, int b) {
    int held = kk_pebbles_at(&game->board, a) + kk_pebbles_at(&game->board, b);
    kk_work(game->ctx, 4 * game->k);
    for (; held <= game->l; held++) {
        if (!kk_game_fetch(game, (int[]){a, b}, 2)) return false;
    }
    return true;
}

bool kk_game_add(kk_game *game, int a, int b, int edge) {
    if (!kk_game_admits(game, a, b)) return false;
    if (!kk_orientation_link(&game->board, a, b, edge))
        kk_orientation_link(&game->board, b, a, edge);
    game->rank++;
    return true;
}

void kk_game_remove(kk_game *game, int a, int b, int edge) {
    for (int i = 0; i < 2 * game->k; i++) {
        kk_slot *slot = kk_slots(&game->board, i % 2 ? a : b) + i / 2;
        if (slot->edge == edge) *slot = (kk_slot){KK_PEBBLE, -1};
    }
    game->rank--;
}

kk_int_list kk_game_reached_edges(kk_pool *pool, const kk_game *game) {
    kk_int_list edges = kk_int_list_new(pool, game->board.reached_count * game->k);
    for (int i = 0; i < game->board.reached_count; i++) {
        const kk_slot *slots = kk_slots(&game->board, game->board.reached[i]);
        for (int j = 0; j < game->k; j++) {
            if (slots[j].head >= 0) edges.at[edges.count++] = slots[j].edge;
        }
    }
    kk_sort_ints(edges.at, edges.count);
    return edges;
}

/* After Jacobs and Hendrickson: every vertex hangs from the first, or in the plane from the first
 * two. Other counts have no such tight graph, and are left alone. */
void kk_game_condense(kk_game *game) {
    kk_orientation *board = &game->board;
    bool plane = game->k == 2 && game->l == 3;
    if (board->reached_count < WORTH_CONDENSING || (!plane && game->k != game->l)) return;
    for (int i = 0; i < board->reached_count; i++) {
        for (int j = 0; j < game->k; j++) {
            int base = plane ? j : 0;
            kk_slots(board, board->reached[i])[j] =
                (kk_slot){base < i ? board->reached[base] : KK_PEBBLE, -1};
        }
    }
    game->condensed = true;
}

static void mark_circuit(const kk_game *game, int refused, bool *stressed) {
    stressed[refused] = true;
    for (int i = 0; i < game->board.reached_count; i++) {
        const kk_slot *slots = kk_slots(&game->board, game->board.reached[i]);
        for (int j = 0; j < game->k; j++) {
            if (slots[j].edge >= 0) stressed[slots[j].edge] = true;
        }
    }
}

/* A flag for each edge; any may be NULL. */
typedef struct {
    const bool *offered;
    bool *accepted, *stressed;
} edge_flags;

/* The edges of a vertex of degree k or less lie in no circuit, so they need no search; nor does
 * any search for the other edges pass that way. */
static kk_game play(kk_pool *pool, kk_bar_skeleton graph, int k, int l, edge_flags flags) {
    kk_game game = kk_game_new(pool, graph.vertex_count, k, l);
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_peeling peeling = kk_peel(scratch, graph);
    for (int e = 0; e < graph.edge_count; e++) {
        if (flags.offered && !flags.offered[e]) continue;
        kk_progress(pool->ctx, "playing the pebble game", (double)e / graph.edge_count);
        int a = graph.edges[e].a, b = graph.edges[e].b;
        int first = peeling.position[a] < peeling.position[b] ? a : b;
        bool added = true;
        if (peeling.core[first] <= k && (graph.simple || l <= k)) {
            kk_orientation_link(&game.board, first, kk_other_end(graph.edges[e], first), e);
            game.rank++;
        } else {
            added = kk_game_add(&game, a, b, e);
        }
        if (!added && flags.stressed) mark_circuit(&game, e, flags.stressed);
        if (!added) kk_game_condense(&game);
        if (flags.accepted) flags.accepted[e] = added;
    }
    kk_pool_free(scratch);
    return game;
}

kk_game kk_game_play(kk_pool *pool, kk_bar_skeleton graph, int k, int l, bool *independent) {
    return play(pool, graph, k, l, (edge_flags){.accepted = independent});
}

kk_game kk_game_of_basis(kk_pool *pool, kk_bar_skeleton graph, int k, int l,
                         const bool *independent) {
    return play(pool, graph, k, l, (edge_flags){.offered = independent});
}

bool *kk_game_stressed(kk_pool *pool, kk_bar_skeleton graph, int k, int l) {
    bool *stressed = KK_NEW(pool, bool, graph.edge_count);
    play(pool, graph, k, l, (edge_flags){.stressed = stressed});
    return stressed;
}

static void wall_reached(kk_pool *pool, kk_orientation *board, kk_int_list *members) {
    for (int i = 0; i < board->reached_count; i++) {
        KK_PUSH(pool, *members, board->reached[i]);
        kk_orientation_wall(board, board->reached[i], true);
    }
}

/* Grows the tight set just reached by each neighbour that can find no pebble outside it. Where
 * l > k a tight set has no cut vertex, so the edges of its first vertex need no look. */
static void grow_component(kk_pool *pool, kk_game *game, kk_bar_skeleton graph,
                           const kk_groups *incident, kk_groups *found, int *component_of) {
    kk_orientation *board = &game->board;
    int start = found->items.count, number = kk_group_count(found);
    wall_reached(pool, board, &found->items);
    for (int i = start + (game->l > game->k); i < found->items.count; i++) {
        int v = found->items.at[i];
        for (int j = 0; j < kk_group_size(incident, v); j++) {
            int e = kk_group(incident, v)[j], w = kk_other_end(graph.edges[e], v);
            if (component_of[e] >= 0) continue;
            if (!kk_is_walled(board, w)) {
                if (kk_pebbles_at(board, w) > 0 || kk_game_fetch(game, &w, 1)) continue;
                wall_reached(pool, board, &found->items);
            }
            component_of[e] = number;
        }
        kk_work(game->ctx, kk_group_size(incident, v));
    }
    for (int i = start; i < found->items.count; i++)
        kk_orientation_wall(board, found->items.at[i], false);
    kk_sort_ints(found->items.at + start, found->items.count - start);
    kk_group_close(pool, found);
}

kk_groups kk_game_components(kk_pool *pool, kk_game *game, kk_bar_skeleton graph,
                             int *component_of) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_groups incident = kk_incident_edges(scratch, graph), found = {0};
    for (int e = 0; e < graph.edge_count; e++) component_of[e] = -1;
    for (int e = 0; e < graph.edge_count; e++) {
        int a = graph.edges[e].a, b = graph.edges[e].b;
        int busier = kk_group_size(&incident, a) >= kk_group_size(&incident, b) ? a : b;
        if (component_of[e] < 0 &&
            !kk_game_admits(game, busier, kk_other_end(graph.edges[e], busier)))
            grow_component(pool, game, graph, &incident, &found, component_of);
    }
    kk_pool_free(scratch);
    return found;
}
