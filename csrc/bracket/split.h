/* Splits a lazy polynomial into factors, and proves them irreducible where it can. */
#ifndef KIKU_BRACKET_SPLIT_H
#define KIKU_BRACKET_SPLIT_H

#include "bracket/lazy.h"

typedef struct {
    kk_lazy lazy;     /* on the points of the whole */
    bool irreducible; /* false is "not known" */
} kk_lazy_factor;
typedef KK_LIST(kk_lazy_factor) kk_lazy_factors;

/* Appends factors whose product is the whole, up to sign. Every bracket that divides it is one. */
void kk_split(kk_pool *pool, kk_lazy whole, kk_lazy_factors *pieces);

#endif
