/* Disjoint sets over 0 .. count - 1. The root of a set is its least member. */
#ifndef KIKU_BASE_SETS_H
#define KIKU_BASE_SETS_H

#include "base/pool.h"

static inline int *kk_sets_new(kk_pool *pool, int count) {
    int *parent = KK_NEW(pool, int, count);
    for (int i = 0; i < count; i++) parent[i] = i;
    return parent;
}

static inline int kk_sets_find(int *parent, int member) {
    while (parent[member] != member) {
        parent[member] = parent[parent[member]];
        member = parent[member];
    }
    return member;
}

/* False if the two were in one set already. */
static inline bool kk_sets_join(int *parent, int a, int b) {
    a = kk_sets_find(parent, a);
    b = kk_sets_find(parent, b);
    if (a == b) return false;
    parent[a > b ? a : b] = a > b ? b : a;
    return true;
}

#endif
