/* The partial order that closures define: x is below y where K(x) lies within K(y). */
#ifndef KIKU_HIERARCHY_CLASSES_H
#define KIKU_HIERARCHY_CLASSES_H

#include "rigidity/skeleton.h"

/* Classes are numbered by the size of their K, then by their first member: lower ones come first.
 */
typedef struct {
    kk_groups classes; /* the items that share one K, ascending */
    kk_groups covers;  /* for each class, those directly below it, ascending */
} kk_order;

/* K(item), which holds the item, in any order. The caller may reorder it until the next call. */
typedef kk_int_list kk_closure_finder(void *data, int item);

/* Asks for each closure once, and for those of the classes once more, so none need be stored. */
kk_order kk_order_by_closures(kk_pool *pool, int count, kk_closure_finder *find, void *data);

#endif
