/* Boxes square to the axes, and a tree that finds those near a place. */
#ifndef KIKU_SOLID_BOX_H
#define KIKU_SOLID_BOX_H

#include "stroke/rect.h"

typedef struct {
    kk_vec3 low, high;
} kk_box;

static inline kk_box kk_box_empty(void) {
    return (kk_box){kk_v3(INFINITY, INFINITY, INFINITY), kk_v3(-INFINITY, -INFINITY, -INFINITY)};
}

static inline bool kk_boxes_meet(const kk_box *a, const kk_box *b) {
    return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y &&
           b->low.y <= a->high.y && a->low.z <= b->high.z && b->low.z <= a->high.z;
}

static inline bool kk_box_is_empty(kk_box box) { return !kk_boxes_meet(&box, &box); }

static inline kk_box kk_box_union(kk_box a, kk_box b) {
    for (int i = 0; i < 3; i++) {
        a.low.at[i] = kk_min(a.low.at[i], b.low.at[i]);
        a.high.at[i] = kk_max(a.high.at[i], b.high.at[i]);
    }
    return a;
}

static inline void kk_box_add(kk_box *box, kk_vec3 point) {
    *box = kk_box_union(*box, (kk_box){point, point});
}

static inline kk_box kk_box_common(kk_box a, kk_box b) {
    for (int i = 0; i < 3; i++) {
        a.low.at[i] = kk_max(a.low.at[i], b.low.at[i]);
        a.high.at[i] = kk_min(a.high.at[i], b.high.at[i]);
    }
    return a;
}

static inline kk_box kk_box_grown(kk_box box, double margin) {
    kk_vec3 step = kk_v3(margin, margin, margin);
    return (kk_box){kk_sub3(box.low, step), kk_add3(box.high, step)};
}

static inline kk_box kk_box_around(kk_vec3 point, double margin) {
    return kk_box_grown((kk_box){point, point}, margin);
}

/* In the plane z = 0. */
static inline kk_box kk_box_of_rect(kk_rect rect) {
    return (kk_box){kk_v3(rect.low.x, rect.low.y, 0), kk_v3(rect.high.x, rect.high.y, 0)};
}

static inline kk_vec3 kk_box_centre(kk_box box) { return kk_lerp3(box.low, box.high, 0.5); }
static inline double kk_box_diagonal(kk_box box) { return kk_distance3(box.low, box.high); }

static inline bool kk_box_holds(const kk_box *box, kk_vec3 point) {
    return kk_boxes_meet(box, &(kk_box){point, point});
}

/* In preorder, so that a search needs no stack. */
typedef struct {
    kk_box box;
    int item;  /* -1 unless it is a leaf */
    int after; /* the first node that is not below it */
} kk_box_node;

typedef KK_LIST(kk_box_node) kk_box_tree;

/* Empty boxes are left out. */
kk_box_tree kk_box_tree_new(kk_pool *pool, const kk_box *boxes, int count);
/* Replaces `found` with the numbers of the boxes that meet `box`. */
void kk_box_tree_search(kk_pool *pool, const kk_box_tree *tree, kk_box box, kk_int_list *found);

#endif
