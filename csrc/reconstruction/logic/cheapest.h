/* Weighted maximum satisfiability: the model whose penalties cost least. */
#ifndef KIKU_LOGIC_CHEAPEST_H
#define KIKU_LOGIC_CHEAPEST_H

#include "logic/gates.h"

typedef struct {
    int literal; /* the cost is due where it holds */
    double cost;
} kk_penalty;

typedef KK_LIST(kk_penalty) kk_penalties;

typedef struct {
    bool found;  /* a model that costs no more than the bound */
    bool proved; /* nothing is cheaper; or, where none was found, nothing is within the bound */
    double cost;
    kk_int_list assumptions; /* models under these cost no more than `cost` */
} kk_cheapest;

kk_cheapest kk_find_cheapest(kk_gates *gates, const kk_penalties *penalties, double bound,
                             kk_effort *effort);

#endif
