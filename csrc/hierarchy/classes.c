#include "hierarchy/classes.h"

#include "base/sort.h"

typedef struct {
    kk_pool *pool;
    kk_order order;
    int *size_of;  /* each item's closure */
    int *class_of; /* each item, or -1 */
    int *indirect; /* for each class, the last one found to lie above a class that covers it */
} ordering;

/* The items of K whose own closure is as large form the new class. Of the classes below it, it
 * covers those that none of the others covers. */
static void add_class(ordering *self, kk_int_list closure) {
    kk_order *order = &self->order;
    int number = kk_group_count(&order->classes), first_cover = order->covers.items.count;
    kk_int_list below = {0};
    kk_sort_ints(closure.at, closure.count);
    for (int i = 0; i < closure.count; i++) {
        int item = closure.at[i], lower = self->class_of[item];
        if (lower < 0 && self->size_of[item] == closure.count) {
            self->class_of[item] = number;
            KK_PUSH(self->pool, order->classes.items, item);
        } else if (lower >= 0 && kk_group(&order->classes, lower)[0] == item) {
            KK_PUSH(self->pool, below, lower);
            for (int j = 0; j < kk_group_size(&order->covers, lower); j++)
                self->indirect[kk_group(&order->covers, lower)[j]] = number;
        }
    }
    kk_int_list *covers = &order->covers.items;
    for (int i = 0; i < below.count; i++) {
        if (self->indirect[below.at[i]] != number) KK_PUSH(self->pool, *covers, below.at[i]);
    }
    kk_group_close(self->pool, &order->classes);
    kk_group_close(self->pool, &order->covers);
    kk_sort_ints(covers->at + first_cover, covers->count - first_cover);
    kk_free(self->pool, below.at);
    kk_work(self->pool->ctx, 10 * (int64_t)closure.count);
}

/* An item y of K(x) has K(y) within K(x), so taking small closures first builds from below. */
kk_order kk_order_by_closures(kk_pool *pool, int count, kk_closure_finder *find, void *data) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    ordering self = {pool,
                     {{kk_int_list_new(pool, count), kk_int_list_new(pool, count)},
                      {kk_int_list_new(pool, count), kk_int_list_new(pool, count)}},
                     .size_of = KK_NEW(scratch, int, count),
                     .class_of = kk_ints(scratch, count, -1),
                     .indirect = kk_ints(scratch, count, -1)};
    kk_keyed *sorted = KK_NEW(scratch, kk_keyed, count);
    for (int item = 0; item < count; item++) {
        kk_progress(pool->ctx, "ordering the hierarchy", 0.5 * item / count);
        self.size_of[item] = find(data, item).count;
        sorted[item] = (kk_keyed){self.size_of[item], item};
    }
    kk_sort_keyed(sorted, count);
    for (int i = 0; i < count; i++) {
        kk_progress(pool->ctx, "ordering the hierarchy", 0.5 + 0.5 * i / count);
        if (self.class_of[sorted[i].item] < 0) add_class(&self, find(data, sorted[i].item));
    }
    kk_pool_free(scratch);
    return self.order;
}
