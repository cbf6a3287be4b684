/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef KIKU_BASE_RANDOM_H
#define KIKU_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state; /* start it at the seed */
} kk_random;

/* Spreads the bits of a key; also serves as a hash. */
static inline uint64_t kk_mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

static inline uint64_t kk_random_bits(kk_random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    return kk_mix(random->state);
}

/* In 0 .. bound - 1. */
static inline int kk_random_below(kk_random *random, int bound) {
    return (int)(((kk_random_bits(random) >> 32) * (uint64_t)bound) >> 32);
}

/* In [0, 1). */
static inline double kk_random_real(kk_random *random) {
    return (double)(kk_random_bits(random) >> 11) * 0x1p-53;
}

#endif
