#include "base/map.h"

#include "base/random.h"

static size_t slot_of(const kk_map *map, uint64_t key) {
    size_t mask = map->capacity - 1, at = kk_mix(key) & mask;
    while (map->slots[at].value_plus_one && map->slots[at].key != key) at = (at + 1) & mask;
    return at;
}

int kk_map_get(const kk_map *map, uint64_t key) {
    return map->count ? map->slots[slot_of(map, key)].value_plus_one - 1 : -1;
}

void kk_map_reserve(kk_pool *pool, kk_map *map, size_t extra) {
    if (2 * (map->count + extra) <= map->capacity) return;
    kk_map grown = {.count = map->count, .capacity = 16};
    while (grown.capacity < 2 * (map->count + extra)) grown.capacity *= 2;
    grown.slots = KK_NEW(pool, kk_map_slot, grown.capacity);
    for (size_t i = 0; i < map->capacity; i++) {
        if (map->slots[i].value_plus_one)
            grown.slots[slot_of(&grown, map->slots[i].key)] = map->slots[i];
    }
    kk_free(pool, map->slots);
    *map = grown;
}

void kk_map_put(kk_pool *pool, kk_map *map, uint64_t key, int value) {
    kk_map_reserve(pool, map, 1);
    kk_map_slot *slot = &map->slots[slot_of(map, key)];
    map->count += !slot->value_plus_one;
    *slot = (kk_map_slot){key, value + 1};
}

void kk_map_remove(kk_map *map, uint64_t key) {
    if (kk_map_get(map, key) < 0) return;
    size_t mask = map->capacity - 1, hole = slot_of(map, key);
    map->slots[hole].value_plus_one = 0;
    map->count--;
    /* Later keys of the run may have probed past the hole. */
    for (size_t at = (hole + 1) & mask; map->slots[at].value_plus_one; at = (at + 1) & mask) {
        kk_map_slot moved = map->slots[at];
        map->slots[at].value_plus_one = 0;
        map->slots[slot_of(map, moved.key)] = moved;
    }
}
