/* A sheet as it was drawn: strokes on layers, and the annotation that helps to read them. */
#ifndef KIKU_SHEET_DRAWING_H
#define KIKU_SHEET_DRAWING_H

#include "base/labels.h"
#include "stroke/rect.h"

/* Squares of coordinates, and products of those, must stay finite. */
#define KK_FARTHEST 1e30

/* What a stroke is there for. A reader gives a role only where its file leaves no doubt. */
typedef enum {
    KK_ROLE_UNKNOWN,
    KK_ROLE_EDGE,
    KK_ROLE_HIDDEN,
    KK_ROLE_TANGENT,
    KK_ROLE_CENTRE,
    KK_ROLE_THREAD,
    KK_ROLE_HATCH,
    KK_ROLE_BREAK,
    KK_ROLE_CUTTING_PLANE,
    KK_ROLE_DIMENSION, /* also leaders, and lettering that is drawn as strokes */
    KK_ROLE_FRAME,
    KK_ROLE_OTHER, /* of a figure that is no view of the part */
    KK_ROLE_COUNT
} kk_role;

typedef struct {
    kk_stroke stroke;
    int layer;
    bool continues; /* the polyline of the entry before it */
    kk_role role;
    double weight; /* the pen's width in millimetres of paper; 0 where unknown */
} kk_entry;

typedef enum {
    KK_NOTE,      /* text that starts at `from`, whose letters reach up to `to` */
    KK_HATCHING,  /* a line across a hatched area */
    KK_FILLING,   /* the same, of solid ink */
    KK_ARROWHEAD, /* from its tip to the middle of its base */
    KK_LEADER     /* from the point that it shows to its end at a note */
} kk_mark_kind;

typedef struct {
    kk_mark_kind kind;
    kk_vec2 from, to;
    const char *text; /* of a note, in UTF-8 */
} kk_mark;

typedef KK_LIST(kk_mark) kk_marks;

typedef enum { KK_LINEAR, KK_DIAMETER, KK_RADIUS, KK_ANGULAR } kk_dimension_kind;

/* A linear dimension measures from `from` to `to` along `direction`. A diameter has them at its two
 * ends; a radius has `from` at the centre and `to` on the arc. */
typedef struct {
    kk_dimension_kind kind;
    kk_vec2 from, to;
    kk_vec2 direction; /* of unit length */
    kk_vec2 label;     /* where the text stands */
    const char *text;  /* as printed, in UTF-8, such as "4x Ø6 THRU" */
} kk_dimension;

typedef KK_LIST(kk_dimension) kk_dimensions;

/* As drawn. */
static inline double kk_dimension_length(const kk_dimension *dimension) {
    return fabs(kk_dot2(kk_sub2(dimension->to, dimension->from), dimension->direction));
}

typedef struct {
    kk_pool *pool;
    KK_LIST(kk_entry) entries;
    kk_marks marks;
    kk_dimensions dimensions;
    double printed_unit; /* the unit of the numbers in its texts, in its own; 0 where unknown */
    double rounding;     /* how far printing may have left two equal coordinates apart; or 0 */
    kk_labels layers;    /* their names, in UTF-8 */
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
