/* Sorting with total orders, so that results do not depend on the C library's qsort. */
#ifndef KIKU_BASE_SORT_H
#define KIKU_BASE_SORT_H

#include <stddef.h>

typedef struct {
    double key;
    int item;
} kk_keyed;

/* qsort that accepts an empty list with no storage. */
void kk_sort(void *items, int count, size_t size, int (*compare)(const void *, const void *));
void kk_sort_ints(int *items, int count);
void kk_sort_reals(double *items, int count);
/* By key, then by item. */
void kk_sort_keyed(kk_keyed *items, int count);

/* The place of the first of the ascending values that is not below `least`; `count` if none. */
int kk_first_at_least(const double *values, int count, double least);

#endif
