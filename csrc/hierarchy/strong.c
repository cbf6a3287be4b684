/* Tarjan's algorithm with its own stack. */
#include "hierarchy/strong.h"

#include <limits.h>

enum { UNSEEN = 0, CLOSED = INT_MAX };

kk_strong kk_strong_new(kk_pool *pool, int node_count) {
    kk_strong strong = {.pool = pool};
    int **arrays[] = {&strong.number, &strong.low, &strong.next_slot, &strong.path, &strong.open};
    for (int i = 0; i < KK_COUNT(arrays); i++) *arrays[i] = KK_NEW(pool, int, node_count);
    KK_RESERVE(pool, strong.components.items, node_count + 1);
    KK_RESERVE(pool, strong.components.ends, node_count);
    return strong;
}

/* Moves the open nodes from place `first` on into a component. */
static void close_component(kk_strong *strong, int first, int open_count) {
    for (int i = first; i < open_count; i++) {
        strong->number[strong->open[i]] = CLOSED;
        strong->components.items.at[strong->components.items.count++] = strong->open[i];
    }
    kk_group_close(strong->pool, &strong->components);
}

/* A node's number is its place among the open nodes, from 1. */
static void explore(kk_strong *strong, const kk_orientation *board, int root) {
    int *number = strong->number, *low = strong->low, depth = 0, open_count = 0;
    strong->path[depth++] = root;
    while (depth > 0) {
        int node = strong->path[depth - 1];
        if (number[node] == UNSEEN) {
            strong->open[open_count++] = node;
            number[node] = low[node] = open_count;
            strong->next_slot[node] = 0;
        }
        if (strong->next_slot[node] < board->width) {
            int head = kk_slots(board, node)[strong->next_slot[node]++].head;
            if (head < 0 || kk_is_walled(board, head)) continue;
            if (number[head] == UNSEEN) {
                strong->path[depth++] = head;
            } else if (number[head] < low[node]) {
                low[node] = number[head];
            }
            continue;
        }
        depth--;
        if (low[node] == number[node]) {
            close_component(strong, low[node] - 1, open_count);
            open_count = low[node] - 1;
        } else if (low[node] < low[strong->path[depth - 1]]) {
            low[strong->path[depth - 1]] = low[node];
        }
    }
}

void kk_strong_find(kk_strong *strong, const kk_orientation *board, const int *roots, int count) {
    kk_int_list *found = &strong->components.items;
    found->count = strong->components.ends.count = 0;
    for (int i = 0; i < count; i++) {
        if (strong->number[roots[i]] == UNSEEN && !kk_is_walled(board, roots[i]))
            explore(strong, board, roots[i]);
    }
    for (int i = 0; i < found->count; i++) strong->number[found->at[i]] = UNSEEN;
    kk_work(strong->pool->ctx, 10 * (int64_t)found->count);
}
