#include "realization/tally.h"

#include "base/random.h"

#include <string.h>

bool kk_tally_find(kk_tally *tally, const kk_set *key, int length, int *place) {
    size_t bytes = (size_t)length * sizeof *key;
    uint64_t hash = 0;
    for (int i = 0; i < length; i++) hash = kk_mix(hash + key[i]);
    for (; (*place = kk_map_get(&tally->places, hash)) >= 0; hash++) {
        const kk_set *known = tally->words.at + *place;
        if (known[1] == (kk_set)length && memcmp(known + 2, key, bytes) == 0) return true;
    }
    kk_spend(&tally->budget, length + 2); /* so that the limit on steps bounds the memory too */
    KK_RESERVE(tally->pool, tally->words, length + 2);
    *place = tally->words.count;
    kk_map_put(tally->pool, &tally->places, hash, *place);
    tally->words.at[*place + 1] = (kk_set)length;
    memcpy(tally->words.at + *place + 2, key, bytes);
    tally->words.count += length + 2;
    return false;
}
