/* Memory ownership. Every block belongs to a pool, and a pool to its parent, so that a failure in
 * the middle of an algorithm leaks nothing. Allocation never returns NULL: it fails the call. */
#ifndef KIKU_BASE_POOL_H
#define KIKU_BASE_POOL_H

#include "base/context.h"

typedef struct kk_link {
    struct kk_link *previous, *next;
} kk_link;

struct kk_pool {
    kk_context *ctx;
    kk_link blocks;
};

/* For a root pool, whose struct the caller holds. */
void kk_pool_init(kk_pool *pool, kk_context *ctx);
/* Frees all that the pool holds, newest first, and leaves it usable. */
void kk_pool_clear(kk_pool *pool);

kk_pool *kk_pool_new(kk_pool *parent);
void kk_pool_free(kk_pool *pool);
/* Hands a pool made by kk_pool_new to another parent, or to the caller (NULL). Cannot fail. */
void kk_pool_move(kk_pool *pool, kk_pool *parent);

/* A pool for temporaries. It goes when the call ends; free it earlier inside loops. */
static inline kk_pool *kk_scratch(kk_context *ctx) { return kk_pool_new(ctx->scratch); }

/* Zeroed memory for `count` items. */
void *kk_alloc(kk_pool *pool, size_t count, size_t size);
/* As kk_alloc, with `release` run on the block just before it is freed. */
void *kk_alloc_resource(kk_pool *pool, size_t size, void (*release)(void *block));
/* The added part is not zeroed. On failure the block stays as it was. NULL is an empty block. */
void *kk_resize(kk_pool *pool, void *block, size_t count, size_t size);
void *kk_copy(kk_pool *pool, const void *source, size_t count, size_t size);
/* A copy with a terminating zero. */
char *kk_copy_text(kk_pool *pool, const char *text, size_t length);
void kk_free(kk_pool *pool, void *block);

/* The next three serve a library that allocates for itself and cannot survive a refusal. */

/* Fails with code "limit" unless the memory limit allows this many bytes more. */
void kk_check_memory(kk_context *ctx, double bytes);
/* Fails with code "memory" unless the system can give `count` items now. */
void kk_check_system_room(kk_context *ctx, size_t count, size_t size);
/* Records that a block of `before` bytes has become one of `after`. */
void kk_count_memory(kk_context *ctx, size_t before, size_t after);

#define KK_NEW(pool, type, count) ((type *)kk_alloc(pool, (size_t)(count), sizeof(type)))
#define KK_COPY(pool, type, source, count)                                                         \
    ((type *)kk_copy(pool, source, (size_t)(count), sizeof(type)))

/* `count` ints, each set to `value`. */
int *kk_ints(kk_pool *pool, int count, int value);

/* A growing array; all zeros is an empty one. The macros evaluate `list` more than once. */
#define KK_LIST(type)                                                                              \
    struct {                                                                                       \
        type *at;                                                                                  \
        int count, capacity;                                                                       \
    }
typedef KK_LIST(int) kk_int_list;
typedef KK_LIST(double) kk_real_list;

void *kk_list_grow(kk_pool *pool, void *items, int *capacity, int64_t needed, size_t size);

/* Makes room for `extra` more items, after which that many pushes cannot fail. */
#define KK_RESERVE(pool, list, extra)                                                              \
    ((int64_t)(list).count + (extra) > (list).capacity                                             \
         ? (void)((list).at = kk_list_grow(pool, (list).at, &(list).capacity,                      \
                                           (int64_t)(list).count + (extra), sizeof *(list).at))    \
         : (void)0)
#define KK_PUSH(pool, list, ...)                                                                   \
    (KK_RESERVE(pool, list, 1), (list).at[(list).count] = (__VA_ARGS__), (void)(list).count++)

#endif
