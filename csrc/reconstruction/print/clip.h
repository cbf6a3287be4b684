/* Clipping regions: the part of the paper on which ink shows. */
#ifndef KIKU_PRINT_CLIP_H
#define KIKU_PRINT_CLIP_H

#include "print/page.h"

struct kk_clip {
    kk_rect box;
    kk_path sides;         /* in pairs; none where the box says all */
    const kk_clip *shaped; /* the next region outwards that has sides */
};

/* The part of `outer`, which may be NULL, that is within the outline by the even-odd rule. */
const kk_clip *kk_clip_new(kk_pool *pool, const kk_clip *outer, const kk_outline *outline);

/* Appends what shows of one unbroken line. Curves that are cut become chords. */
void kk_clip_line(kk_pool *pool, const kk_clip *clip, const kk_node *nodes, int count,
                  kk_outline *shown);

#endif
