#include "bracket/bodies.h"

#include "hierarchy/strong.h"
#include "rigidity/pebble.h"

kk_block_matrix kk_fan_matrix(kk_pool *pool, kk_bar_skeleton graph, int freedoms, int ground) {
    kk_block_entries entries = {0};
    for (int bar = 0; bar < graph.edge_count; bar++) {
        for (int sign = 1; sign >= -1; sign -= 2) {
            int body = sign > 0 ? graph.edges[bar].a : graph.edges[bar].b;
            if (body != ground)
                KK_PUSH(pool, entries, (kk_block_entry){bar, body - (body > ground), bar, sign});
        }
    }
    int blocks = graph.vertex_count > 0 ? graph.vertex_count - 1 : 0;
    return kk_block_matrix_new(pool, freedoms, blocks, entries.at, entries.count);
}

/* Each cycle is found from its least vertex. */
kk_groups kk_directed_cycles(kk_pool *pool, kk_bar_skeleton graph) {
    int *tails = KK_NEW(pool, int, graph.edge_count), *path = KK_NEW(pool, int, graph.vertex_count);
    for (int edge = 0; edge < graph.edge_count; edge++) tails[edge] = graph.edges[edge].a;
    kk_groups leaving = kk_groups_by_key(pool, tails, graph.edge_count, graph.vertex_count);
    kk_groups cycles = {0};
    int *tried = KK_NEW(pool, int, graph.vertex_count); /* above 0 along the path */
    double steps = 0;
    for (int start = 0; start < graph.vertex_count; start++) {
        for (int at = start, length = 0; length >= 0;) {
            kk_work(pool->ctx, 5);
            kk_check_limit(pool->ctx, KK_LIMIT_STEPS, steps += 2, "steps in search of cycles");
            if (tried[at] == kk_group_size(&leaving, at)) {
                tried[at] = 0;
                if (--length >= 0) at = tails[path[length]];
                continue;
            }
            path[length] = kk_group(&leaving, at)[tried[at]++];
            int head = graph.edges[path[length]].b;
            if (head == start) {
                kk_check_terms(pool->ctx, kk_group_count(&cycles) + 1, cycles.items.count);
                kk_group_add(pool, &cycles, path, length + 1);
            } else if (head > start && tried[head] == 0) {
                at = head;
                length++;
            }
        }
    }
    return cycles;
}

/* An isostatic subgraph in which smaller ones have been drawn together into single bodies. */
typedef struct {
    kk_pool *pool;
    int freedoms;
    KK_LIST(kk_skeleton_edge) edges;
    kk_int_list bars; /* the framework's numbers for the edges */
    int body_count;
    bool *cleared; /* the bodies known to lie in no isostatic subgraph but the whole piece */
} piece;

typedef KK_LIST(piece) piece_stack;

static kk_bar_skeleton skeleton_of(const piece *part) {
    return (kk_bar_skeleton){part->body_count, part->edges.count, part->edges.at, false};
}

static piece new_piece(kk_pool *parent, int freedoms, int body_count) {
    kk_pool *pool = kk_pool_new(parent);
    return (piece){.pool = pool,
                   .freedoms = freedoms,
                   .body_count = body_count,
                   .cleared = KK_NEW(pool, bool, body_count)};
}

static kk_block_matrix make_form(kk_pool *pool, const void *data, int ground) {
    const piece *part = data;
    kk_block_matrix matrix = kk_fan_matrix(pool, skeleton_of(part), part->freedoms, ground);
    for (int i = 0; i < matrix.first[matrix.rows]; i++)
        matrix.entries[i].point = part->bars.at[matrix.entries[i].point];
    return matrix;
}

/* With no isostatic subgraph, the condition is irreducible (White and Whiteley, 1987). */
static void add_factor(kk_condition *condition, const piece *part) {
    kk_groups bars_at = kk_incident_edges(part->pool, skeleton_of(part));
    for (int i = 0; i < bars_at.items.count; i++)
        bars_at.items.at[i] = part->bars.at[bars_at.items.at[i]];
    kk_lazy_part factor =
        kk_determinant_part(kk_shortest_form(part->pool, make_form, part, part->body_count), 1);
    kk_condition_add(condition, &factor, 1, &bars_at, KK_IRREDUCIBLE);
}

/* The matrix is block triangular by the strong components of a fan. Each becomes a piece, whose
 * body 0 stands for all that the component leans on. */
static void split(kk_pool *pool, const piece *whole, const kk_orientation *fan,
                  const kk_groups *components, piece_stack *stack) {
    int *number = KK_NEW(whole->pool, int, whole->body_count);
    for (int c = kk_group_count(components) - 1; c >= 0; c--) {
        const int *bodies = kk_group(components, c);
        int count = kk_group_size(components, c);
        piece part = new_piece(pool, whole->freedoms, count + 1);
        part.cleared[0] = true;
        for (int i = 0; i < count; i++) number[bodies[i]] = i + 1;
        for (int i = 0; i < count; i++) {
            part.cleared[i + 1] = whole->cleared[bodies[i]];
            for (int k = 0; k < whole->freedoms; k++) {
                kk_slot slot = kk_slots(fan, bodies[i])[k];
                KK_PUSH(part.pool, part.edges, (kk_skeleton_edge){i + 1, number[slot.head]});
                KK_PUSH(part.pool, part.bars, whole->bars.at[slot.edge]);
            }
        }
        KK_PUSH(pool, *stack, part);
    }
}

/* Grounds each body in turn. False if none lies in a smaller isostatic subgraph. */
static bool try_to_split(kk_pool *pool, piece *part, piece_stack *stack) {
    if (part->body_count == 2) return false;
    kk_game game = kk_game_new(part->pool, part->body_count, part->freedoms, part->freedoms);
    for (int i = 0; i < part->edges.count; i++)
        kk_game_add(&game, part->edges.at[i].a, part->edges.at[i].b, i);
    kk_strong strong = kk_strong_new(part->pool, part->body_count);
    int *others = KK_NEW(part->pool, int, part->body_count);
    for (int ground = 0; ground < part->body_count; ground++) {
        if (part->cleared[ground]) continue;
        while (kk_pebbles_at(&game.board, ground) < part->freedoms)
            kk_game_fetch(&game, &ground, 1);
        for (int i = 0; i < part->body_count - 1; i++) others[i] = i + (i >= ground);
        kk_orientation_wall(&game.board, ground, true);
        kk_strong_find(&strong, &game.board, others, part->body_count - 1);
        kk_orientation_wall(&game.board, ground, false);
        kk_work(pool->ctx, 10 * (int64_t)part->edges.count);
        if (kk_group_count(&strong.components) == 1) {
            part->cleared[ground] = true;
            continue;
        }
        split(pool, part, &game.board, &strong.components, stack);
        return true;
    }
    return false;
}

kk_condition *kk_body_bar_condition(kk_pool *pool, const kk_body_bar *framework) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_bar_skeleton graph = kk_graph_skeleton(framework->graph);
    kk_labels *numbers = KK_NEW(pool, kk_labels, 1);
    piece whole = new_piece(scratch, kk_body_freedoms(framework->dim), graph.vertex_count);
    for (int bar = 0; bar < graph.edge_count; bar++) {
        kk_labels_intern(pool, numbers, kk_label_integer(bar + 1));
        KK_PUSH(whole.pool, whole.edges, graph.edges[bar]);
        KK_PUSH(whole.pool, whole.bars, bar);
    }
    kk_condition *condition = kk_condition_new(pool, numbers);
    piece_stack stack = {0};
    if (graph.edge_count > 0) KK_PUSH(scratch, stack, whole);
    kk_progress(pool->ctx, "factoring", -1);
    while (stack.count > 0) {
        piece part = stack.at[--stack.count];
        if (!try_to_split(scratch, &part, &stack)) add_factor(condition, &part);
        kk_pool_free(part.pool);
    }
    kk_pool_free(scratch);
    return condition;
}
