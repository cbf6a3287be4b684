#include "rigidity/orientation.h"

kk_orientation kk_orientation_new(kk_pool *pool, int node_count, int width) {
    kk_orientation board = {.width = width};
    kk_orientation_grow(pool, &board, node_count);
    return board;
}

kk_orientation kk_orientation_copy(kk_pool *pool, const kk_orientation *board) {
    int count = board->node_count;
    kk_work(pool->ctx, (int64_t)count * board->width);
    return (kk_orientation){.node_count = count,
                            .capacity = count,
                            .width = board->width,
                            .slots = KK_COPY(pool, kk_slot, board->slots, count * board->width),
                            .visits = KK_NEW(pool, kk_visit, count),
                            .reached = KK_NEW(pool, int, count)};
}

void kk_orientation_grow(kk_pool *pool, kk_orientation *board, int node_count) {
    if (node_count > board->capacity) {
        kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)node_count * board->width,
                       "pebbles");
        int capacity = node_count + board->capacity / 2;
        size_t room = (size_t)capacity;
        board->slots = kk_resize(pool, board->slots, room * (size_t)board->width, sizeof(kk_slot));
        board->visits = kk_resize(pool, board->visits, room, sizeof(kk_visit));
        board->reached = kk_resize(pool, board->reached, room, sizeof(int));
        board->capacity = capacity;
    }
    for (; board->node_count < node_count; board->node_count++) {
        board->visits[board->node_count] = (kk_visit){0};
        for (int i = 0; i < board->width; i++)
            kk_slots(board, board->node_count)[i] = (kk_slot){KK_PEBBLE, -1};
    }
}

int kk_pebbles_at(const kk_orientation *board, int node) {
    int count = 0;
    for (int i = 0; i < board->width; i++) count += kk_slots(board, node)[i].head == KK_PEBBLE;
    return count;
}

static kk_slot *find_slot(const kk_orientation *board, int node, int head) {
    kk_slot *slots = kk_slots(board, node);
    for (int i = 0; i < board->width; i++) {
        if (slots[i].head == head) return slots + i;
    }
    return NULL;
}

bool kk_orientation_link(kk_orientation *board, int tail, int head, int edge) {
    kk_slot *slot = find_slot(board, tail, KK_PEBBLE);
    if (slot) *slot = (kk_slot){head, edge};
    return slot != NULL;
}

static uint32_t start_search(kk_orientation *board) {
    if (board->search == UINT32_MAX - 1) {
        for (int node = 0; node < board->node_count; node++)
            kk_orientation_wall(board, node, kk_is_walled(board, node));
        board->search = 0;
    }
    return ++board->search;
}

/* Carries the pebble in `vacant`, a slot of `node`, back along the path of the search. */
static void turn_path(kk_orientation *board, int node, kk_slot *vacant) {
    for (int from; (from = board->visits[node].from) >= 0; node = from) {
        kk_slot *used = find_slot(board, from, node);
        *vacant = (kk_slot){from, used->edge};
        vacant = used;
    }
    *vacant = (kk_slot){KK_PEBBLE, -1};
}

bool kk_orientation_fetch(kk_orientation *board, const int *sources, int count) {
    uint32_t search = start_search(board);
    kk_visit *visits = board->visits;
    int *queue = board->reached, end = 0, width = board->width;
    for (int i = 0; i < count; i++) {
        if (visits[sources[i]].search >= search) continue;
        visits[sources[i]] = (kk_visit){search, -1};
        queue[end++] = sources[i];
    }
    for (int next = 0, source_count = end; next < end; next++) {
        int node = queue[next];
        kk_slot *slots = kk_slots(board, node);
        for (int i = 0; i < width; i++) {
            int head = slots[i].head;
            if (head >= 0) {
                if (visits[head].search >= search) continue;
                visits[head] = (kk_visit){search, node};
                queue[end++] = head;
            } else if (head == KK_PEBBLE && next >= source_count) {
                turn_path(board, node, slots + i);
                board->reached_count = end;
                return true;
            }
        }
    }
    board->reached_count = end;
    return false;
}
