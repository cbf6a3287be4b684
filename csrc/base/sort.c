#include "base/sort.h"

#include <stdlib.h>

static int compare_ints(const void *left, const void *right) {
    int a = *(const int *)left, b = *(const int *)right;
    return (a > b) - (a < b);
}

static int compare_reals(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static int compare_keyed(const void *left, const void *right) {
    const kk_keyed *a = left, *b = right;
    int order = compare_reals(&a->key, &b->key);
    return order ? order : compare_ints(&a->item, &b->item);
}

void kk_sort(void *items, int count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1) qsort(items, (size_t)count, size, compare);
}

void kk_sort_ints(int *items, int count) { kk_sort(items, count, sizeof *items, compare_ints); }

void kk_sort_reals(double *items, int count) {
    kk_sort(items, count, sizeof *items, compare_reals);
}

void kk_sort_keyed(kk_keyed *items, int count) {
    kk_sort(items, count, sizeof *items, compare_keyed);
}

int kk_first_at_least(const double *values, int count, double least) {
    int first = 0;
    while (first < count) {
        int middle = first + (count - first) / 2;
        if (values[middle] < least) {
            first = middle + 1;
        } else {
            count = middle;
        }
    }
    return first;
}
