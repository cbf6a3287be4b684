#include "base/pool.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    _Alignas(max_align_t) kk_link link;
    size_t size;
    void (*release)(void *);
} header;

static header *header_of(void *block) { return (header *)block - 1; }

static void attach(kk_pool *pool, kk_link *link) {
    link->previous = &pool->blocks;
    link->next = pool->blocks.next;
    link->next->previous = link;
    pool->blocks.next = link;
}

static void detach(kk_link *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
    link->previous = link->next = link;
}

static _Noreturn void out_of_memory(kk_context *ctx) { kk_fail(ctx, "memory", "out of memory"); }

enum {
    /* Where malloc cannot extend its heap, even the least block takes a page. */
    PAGE = 4096,
    /* Asked for beyond the need, so that one trial serves many small blocks. */
    HEADROOM = 256 * 1024,
    /* And beyond that: malloc extends its heap by 128 kB more than it was asked for. */
    HEAP_PADDING = 256 * 1024
};

void kk_check_memory(kk_context *ctx, double bytes) {
    double total = (double)ctx->bytes + bytes;
    if (total > ctx->limits[KK_LIMIT_MEMORY])
        kk_check_limit(ctx, KK_LIMIT_MEMORY, ceil(total), "bytes of memory");
}

static void before_allocating(kk_context *ctx, double bytes) {
    if (bytes > (double)(SIZE_MAX / 4)) out_of_memory(ctx);
    if (ctx->fail_after > 0 && --ctx->fail_after == 0) out_of_memory(ctx);
}

/* By a trial: memory that is taken and given back untouched costs no pages. */
void kk_check_system_room(kk_context *ctx, size_t count, size_t size) {
    double bytes = (double)count * (double)size;
    if (bytes <= PAGE && ctx->headroom >= PAGE) return;
    before_allocating(ctx, bytes);
    void *volatile trial = malloc(count * size + HEADROOM + HEAP_PADDING);
    if (!trial) out_of_memory(ctx);
    free(trial);
    ctx->headroom = HEADROOM;
}

void kk_count_memory(kk_context *ctx, size_t before, size_t after) {
    ctx->bytes += after - before;
    if (after > before)
        ctx->headroom -= after + PAGE < ctx->headroom ? after + PAGE : ctx->headroom;
}

static size_t admit(kk_context *ctx, size_t count, size_t size, size_t replaced) {
    double bytes = (double)count * (double)size;
    kk_check_memory(ctx, bytes - (double)replaced);
    before_allocating(ctx, bytes);
    return sizeof(header) + count * size;
}

static void *enrol(kk_pool *pool, header *head, size_t bytes) {
    if (!head) out_of_memory(pool->ctx);
    head->size = bytes;
    head->release = NULL;
    attach(pool, &head->link);
    kk_count_memory(pool->ctx, 0, bytes);
    return head + 1;
}

static void destroy(kk_context *ctx, header *head) {
    if (head->release) head->release(head + 1);
    kk_count_memory(ctx, head->size, 0);
    free(head);
}

void kk_pool_init(kk_pool *pool, kk_context *ctx) {
    pool->ctx = ctx;
    pool->blocks.previous = pool->blocks.next = &pool->blocks;
}

void kk_pool_clear(kk_pool *pool) {
    for (kk_link *link = pool->blocks.next, *next; link != &pool->blocks; link = next) {
        next = link->next;
        destroy(pool->ctx, (header *)link);
    }
    kk_pool_init(pool, pool->ctx);
}

static void release_pool(void *block) { kk_pool_clear(block); }

kk_pool *kk_pool_new(kk_pool *parent) {
    kk_pool *pool = kk_alloc_resource(parent, sizeof *pool, release_pool);
    kk_pool_init(pool, parent->ctx);
    return pool;
}

void kk_pool_free(kk_pool *pool) {
    if (pool) kk_free(pool, pool);
}

void kk_pool_move(kk_pool *pool, kk_pool *parent) {
    detach(&header_of(pool)->link);
    if (parent) attach(parent, &header_of(pool)->link);
}

void *kk_alloc(kk_pool *pool, size_t count, size_t size) {
    size_t bytes = admit(pool->ctx, count, size, 0);
    return enrol(pool, calloc(1, bytes), bytes);
}

void *kk_alloc_resource(kk_pool *pool, size_t size, void (*release)(void *block)) {
    void *block = kk_alloc(pool, 1, size);
    header_of(block)->release = release;
    return block;
}

void *kk_resize(kk_pool *pool, void *block, size_t count, size_t size) {
    size_t before = block ? header_of(block)->size : 0;
    size_t bytes = admit(pool->ctx, count, size, before);
    if (!block) return enrol(pool, malloc(bytes), bytes);
    header *head = realloc(header_of(block), bytes);
    if (!head) out_of_memory(pool->ctx);
    head->link.previous->next = head->link.next->previous = &head->link;
    head->size = bytes;
    kk_count_memory(pool->ctx, before, bytes);
    return head + 1;
}

void *kk_copy(kk_pool *pool, const void *source, size_t count, size_t size) {
    void *block = kk_resize(pool, NULL, count, size);
    if (count > 0) memcpy(block, source, count * size);
    return block;
}

char *kk_copy_text(kk_pool *pool, const char *text, size_t length) {
    char *copy = kk_alloc(pool, length + 1, 1);
    if (length > 0) memcpy(copy, text, length);
    return copy;
}

void kk_free(kk_pool *pool, void *block) {
    if (!block) return;
    detach(&header_of(block)->link);
    destroy(pool->ctx, header_of(block));
}

int *kk_ints(kk_pool *pool, int count, int value) {
    int *ints = kk_resize(pool, NULL, (size_t)count, sizeof *ints);
    for (int i = 0; i < count; i++) ints[i] = value;
    return ints;
}

void *kk_list_grow(kk_pool *pool, void *items, int *capacity, int64_t needed, size_t size) {
    if (needed > INT_MAX) out_of_memory(pool->ctx);
    int64_t grown = *capacity < 4 ? 8 : 2 * (int64_t)*capacity;
    if (grown < needed || grown > INT_MAX) grown = needed;
    items = kk_resize(pool, items, (size_t)grown, size);
    *capacity = (int)grown;
    return items;
}
