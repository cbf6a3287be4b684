/* The strokes of a drawing that may be edges of the part, on their way to becoming views. */
#ifndef KIKU_SHEET_SHEET_H
#define KIKU_SHEET_SHEET_H

#include "sheet/drawing.h"
#include "stroke/rect.h"

/* The first three overrule the line types on a layer. */
typedef enum {
    KK_USE_VISIBLE = KK_VISIBLE,
    KK_USE_HIDDEN = KK_HIDDEN,
    KK_USE_CENTRE = KK_CENTRE,
    KK_USE_IGNORE,
    KK_USE_KEEP, /* as drawn, whatever the layer's name */
    KK_USE_GUESS
} kk_layer_use;

/* Where the cutting plane of the section "A-A" crosses another view. */
typedef struct {
    char letter;
    kk_vec2 ends[2];
    kk_vec2 sight; /* the unit vector along which the section is seen */
    double reach; /* how far off the ends may be, if a line of an arrow was taken for the plane's */
} kk_trace;

static inline bool kk_trace_crosses(const kk_trace *trace, kk_rect view) {
    return kk_rect_has(view, kk_lerp2(trace->ends[0], trace->ends[1], 0.5));
}

/* Where a length was left out of a view. */
typedef struct {
    int coordinate;
    double at;
    kk_rect box; /* of the two break lines */
} kk_break;

typedef KK_LIST(kk_trace) kk_traces;
typedef KK_LIST(kk_break) kk_breaks;
typedef KK_LIST(kk_rect) kk_rects;

typedef struct {
    kk_pool *pool;
    kk_strokes strokes;
    kk_strokes by_role[KK_ROLE_COUNT]; /* those that were found to be no edges */
    kk_marks marks;
    kk_dimensions dimensions;
    kk_traces traces;
    kk_breaks breaks;
    kk_rects frames, details;
    double size;     /* of a long stroke */
    double grain;    /* the step that coordinates were rounded to, or 0 */
    double rounding; /* of a print, which is known where the grain is a guess */
    double touch;    /* strokes this close are in contact */
    int guessed;     /* strokes left out for their layer's name */
} kk_sheet;

/* How much to believe of what is only a hint. */
typedef struct {
    const kk_layer_use *uses; /* by layer */
    bool by_name;             /* layers' names may leave strokes out */
    bool by_weight;           /* thin lines are no edges */
} kk_sheet_options;

kk_sheet kk_sheet_of(kk_pool *pool, const kk_drawing *drawing, kk_sheet_options options);

/* Gives a role to the strokes that have their flag set, which takes them out of `strokes`. */
void kk_sheet_set_aside(kk_sheet *sheet, const bool *flags, kk_role role);

/* The distance under which two coordinates of a figure are one, given its size. */
static inline double kk_fine_tolerance(double size, double grain) {
    return kk_max(4e-5 * size, kk_min(2.5 * grain, 5e-4 * size));
}

/* Turns sampled and splined curves into what they stand for. `polylines` numbers the polyline that
 * each stroke was part of, or is -1. */
void kk_sheet_restore_curves(kk_sheet *sheet, const int *polylines);

/* The steps that give strokes their roles, in order. */
void kk_sheet_follow_letters(kk_sheet *sheet);
void kk_sheet_drop_dimensions(kk_sheet *sheet);
void kk_sheet_find_centre_marks(kk_sheet *sheet);
/* Finds hatch lines, and unbroken axes and construction lines. */
void kk_sheet_drop_guides(kk_sheet *sheet);
void kk_sheet_close_breaks(kk_sheet *sheet);
void kk_sheet_find_frames(kk_sheet *sheet);
void kk_sheet_find_thin_lines(kk_sheet *sheet);

int kk_sheet_notes_within(const kk_sheet *sheet, kk_rect box);

/* Appends the lines across the hatched areas of a view. */
void kk_sheet_hatching(const kk_sheet *sheet, kk_rect view, kk_pool *pool, kk_strokes *lines);
/* The letter of the caption "A-A" nearest to a view, and how far it is; or 0. */
char kk_sheet_caption(const kk_sheet *sheet, kk_rect view, double *distance);

/* True if one of the ascending values is within the tolerance of `value`. */
bool kk_has_near(const kk_real_list *values, double value, double tolerance);

#endif
