/* A sheet as it was drawn: strokes on layers, and the annotation that helps to read them. */
#ifndef KIKU_DRAWING_DRAWING_H
#define KIKU_DRAWING_DRAWING_H

#include "base/labels.h"
#include "drawing/stroke.h"

/* Squares of coordinates, and products of those, must stay finite. */
#define KK_FARTHEST 1e30

typedef struct {
    kk_stroke stroke;
    int layer;
    bool continues; /* the polyline of the entry before it */
} kk_entry;

typedef enum {
    KK_NOTE,     /* text at `from`, whose letters are as high as the way to `to` */
    KK_HATCHING, /* between two corners */
    KK_FILLING,  /* the same, of solid ink */
    KK_ARROWHEAD /* from its tip to the middle of its base */
} kk_mark_kind;

typedef struct {
    kk_mark_kind kind;
    kk_vec2 from, to;
    const char *text; /* of a note, in UTF-8 */
} kk_mark;

typedef KK_LIST(kk_mark) kk_marks;

typedef struct {
    kk_pool *pool;
    KK_LIST(kk_entry) entries;
    kk_marks marks;
    kk_labels layers; /* their names, in UTF-8 */
} kk_drawing;

kk_drawing *kk_drawing_new(kk_pool *pool);
kk_drawing *kk_drawing_copy(kk_pool *pool, const kk_drawing *drawing);
/* Adds copies of all the entries or, on failure, of none. Obeys the strokes limit. */
void kk_drawing_add(kk_drawing *drawing, const kk_entry *entries, int count);
/* `doomed` has a flag for each entry. Cannot fail. */
void kk_drawing_remove(kk_drawing *drawing, const bool *doomed);

/* False where a coordinate is past KK_FARTHEST, or is no number. */
bool kk_stroke_in_range(const kk_stroke *stroke);

#endif
