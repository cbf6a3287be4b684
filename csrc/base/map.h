/* A hash map from 64-bit keys to ints of zero or more. All zeros is an empty map. */
#ifndef KIKU_BASE_MAP_H
#define KIKU_BASE_MAP_H

#include "base/pool.h"

typedef struct {
    uint64_t key;
    int value_plus_one; /* 0 marks a free slot */
} kk_map_slot;

typedef struct {
    kk_map_slot *slots;
    size_t count, capacity;
} kk_map;

static inline uint64_t kk_pair_key(int first, int second) {
    return (uint64_t)(uint32_t)first << 32 | (uint32_t)second;
}

/* The same key for either order. */
static inline uint64_t kk_unordered_key(int a, int b) {
    return a < b ? kk_pair_key(a, b) : kk_pair_key(b, a);
}

/* -1 where the key is absent. */
int kk_map_get(const kk_map *map, uint64_t key);
/* After this, `extra` puts cannot fail. */
void kk_map_reserve(kk_pool *pool, kk_map *map, size_t extra);
void kk_map_put(kk_pool *pool, kk_map *map, uint64_t key, int value);
void kk_map_remove(kk_map *map, uint64_t key);

#endif
