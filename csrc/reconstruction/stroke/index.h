/* Finds the strokes near a place, by a packed tree of their boxes. */
#ifndef KIKU_STROKE_INDEX_H
#define KIKU_STROKE_INDEX_H

#include "stroke/rect.h"

enum { KK_INDEX_LEVELS = 12 };

typedef struct {
    kk_pool *pool;
    const kk_stroke *strokes;
    int count;
    kk_rect *boxes; /* by stroke */
    bool *dropped;  /* by stroke: set it, and no search finds that stroke again */
    int *order;
    kk_rect *nodes[KK_INDEX_LEVELS];
    int widths[KK_INDEX_LEVELS], levels;
    double found; /* by all searches, for the steps limit */
    kk_int_list spare;
} kk_index;

/* The strokes must stay in place while the index is used. */
kk_index kk_index_new(kk_pool *pool, const kk_strokes *strokes);
/* The strokes with neighbours together. Searches in this order stay in the processor's cache. */
const int *kk_index_order(kk_index *index);
/* Replaces `found` with the strokes whose boxes meet the rectangle. */
void kk_index_search(kk_index *index, kk_rect rect, kk_int_list *found);
/* Replaces `found` with the strokes that pass within `reach` of the point. */
void kk_index_near(kk_index *index, kk_vec2 point, double reach, kk_int_list *found);
/* How many strokes pass within `reach` of the point: 1 at a free end. */
int kk_index_count_near(kk_index *index, kk_vec2 point, double reach);
/* Takes the dropped strokes out of the list that was indexed, which ends the index's use. */
void kk_index_sweep(const kk_index *index, kk_strokes *strokes);

#endif
