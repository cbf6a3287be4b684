/* A bounding volume hierarchy, split at the middle of the longest side. */
#include "solid/box.h"

/* A split that leaves less than this share on one side is made by count, to bound the depth. */
enum { LOPSIDED = 32 };

static double middle_of(const kk_box *box, int axis) {
    return box->low.at[axis] / 2 + box->high.at[axis] / 2;
}

/* Moves the items of the low half to the front, and returns their number. */
static int split(const kk_box *boxes, int *items, int count) {
    kk_box centres = kk_box_empty();
    for (int i = 0; i < count; i++) kk_box_add(&centres, kk_box_centre(boxes[items[i]]));
    kk_vec3 size = kk_sub3(centres.high, centres.low);
    int axis = size.x >= kk_max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2, low = 0;
    for (int i = 0; i < count; i++) {
        int item = items[i];
        if (middle_of(&boxes[item], axis) >= middle_of(&centres, axis)) continue;
        items[i] = items[low];
        items[low++] = item;
    }
    return low <= count / LOPSIDED || count - low <= count / LOPSIDED ? count / 2 : low;
}

static kk_box grow(kk_box_tree *tree, const kk_box *boxes, int *items, int count) {
    kk_box_node *node = &tree->at[tree->count++];
    *node = (kk_box_node){boxes[items[0]], count == 1 ? items[0] : -1, 0};
    if (count > 1) {
        int low = split(boxes, items, count);
        node->box = grow(tree, boxes, items, low);
        node->box = kk_box_union(node->box, grow(tree, boxes, items + low, count - low));
    }
    node->after = tree->count;
    return node->box;
}

kk_box_tree kk_box_tree_new(kk_pool *pool, const kk_box *boxes, int count) {
    kk_box_tree tree = {0};
    int *items = KK_NEW(pool, int, count), used = 0;
    for (int i = 0; i < count; i++)
        if (!kk_box_is_empty(boxes[i])) items[used++] = i;
    KK_RESERVE(pool, tree, 2 * (int64_t)used);
    if (used > 0) grow(&tree, boxes, items, used);
    kk_free(pool, items);
    kk_work(pool->ctx, 50 * (int64_t)count);
    return tree;
}

void kk_box_tree_search(kk_pool *pool, const kk_box_tree *tree, kk_box box, kk_int_list *found) {
    int steps = 0;
    found->count = 0;
    for (int i = 0; i < tree->count; steps++) {
        const kk_box_node *node = &tree->at[i];
        bool meets = kk_boxes_meet(&node->box, &box);
        if (meets && node->item >= 0) KK_PUSH(pool, *found, node->item);
        i = meets ? i + 1 : node->after;
    }
    kk_work(pool->ctx, 2 * (int64_t)steps);
}
