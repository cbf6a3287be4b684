#include "base/sort.h"

#include <stdbool.h>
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

void kk_sort_ints(int *items, int count) {
    enum { FEW = 24 }; /* as most gates of a formula have; insertion is far quicker for them */
    if (count > FEW) kk_sort(items, count, sizeof *items, compare_ints);
    for (int i = 1; i < count && count <= FEW; i++) {
        int next = items[i], k = i;
        for (; k > 0 && next < items[k - 1]; k--) items[k] = items[k - 1];
        items[k] = next;
    }
}

void kk_sort_reals(double *items, int count) {
    kk_sort(items, count, sizeof *items, compare_reals);
}

static bool precedes(kk_keyed a, kk_keyed b) {
    return a.key < b.key || (!(a.key > b.key) && a.item < b.item);
}

/* Quicksort, with the comparison inlined, since every index and tree sorts its keys. A range that
 * has been split badly too often is left to qsort. */
static void sort_range(kk_keyed *items, int count, int splits) {
    enum { SHORT = 12 };
    for (; count > SHORT && splits > 0; splits--) {
        kk_keyed pivot = items[count / 2];
        int low = 0, high = count - 1;
        while (low <= high) {
            while (low < count - 1 && precedes(items[low], pivot)) low++;
            while (high > 0 && precedes(pivot, items[high])) high--;
            if (low > high) break;
            kk_keyed first = items[low];
            items[low++] = items[high];
            items[high--] = first;
        }
        sort_range(items, high + 1, splits - 1);
        items += low;
        count -= low;
    }
    if (count > SHORT) kk_sort(items, count, sizeof *items, compare_keyed);
    for (int i = 1; i < count && count <= SHORT; i++) {
        kk_keyed next = items[i];
        int k = i;
        for (; k > 0 && precedes(next, items[k - 1]); k--) items[k] = items[k - 1];
        items[k] = next;
    }
}

void kk_sort_keyed(kk_keyed *items, int count) {
    enum { MOST_SPLITS = 48 }; /* twice what even splits of ten million items take */
    sort_range(items, count, MOST_SPLITS);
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
