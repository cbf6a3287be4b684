/* Literals that equal a function of others. Constants fold, and equal gates are made once. */
#ifndef KIKU_LOGIC_GATES_H
#define KIKU_LOGIC_GATES_H

#include "base/map.h"
#include "logic/sat.h"

typedef struct {
    kk_pool *pool;
    kk_sat *sat;
    kk_map made;
    kk_int_list inputs;
} kk_gates;

int kk_any(kk_gates *gates, const int *literals, int count);
int kk_differ(kk_gates *gates, int a, int b);

static inline int kk_either(kk_gates *gates, int a, int b) {
    if (a == KK_FALSE || b == KK_FALSE) return a == KK_FALSE ? b : a;
    return kk_any(gates, (const int[]){a, b}, 2);
}

static inline int kk_both(kk_gates *gates, int a, int b) {
    return kk_not(kk_either(gates, kk_not(a), kk_not(b)));
}

/* `least` is 1 or more. */
int kk_at_least(kk_gates *gates, int least, const int *literals, int count);

#endif
