/* What the stages of kk_find_dimensions share. */
#ifndef KIKU_SHEET_EXPLODED_FINDER_H
#define KIKU_SHEET_EXPLODED_FINDER_H

#include "sheet/exploded.h"
#include "stroke/index.h"

/* One end of a dimension line or a leader. A dot or a tick gives one for each way out of it. */
typedef struct {
    kk_vec2 tip, back; /* `back` is the unit vector from the tip to the base */
    double length;
    int shaft; /* the stroke that it sits on, or -1 */
    int mark;  /* -1 for one drawn in strokes */
    bool is_dot, used;
    bool names_view; /* it has a letter, as the arrow of a cutting plane does */
} kk_arrow;

typedef struct {
    int mark;
    kk_vec2 start, along; /* `along` is of unit length */
    double width, height;
    kk_size size;
    bool has_size, used;
    bool is_ordinate;    /* it stands in a row with a zero and others */
    bool is_beside_line; /* it is well placed for some dimension line or ordinate */
} kk_note;

/* A way to read a note: as the size from `record.from` to `record.to`. */
typedef struct {
    kk_dimension record;
    int arrows[2], note; /* -1 where there is none */
    int lines[3];        /* that lead to the note; -1 ends them */
    double cost;         /* how ill the note is placed for it; about 1 for a doubt */
    bool is_callout;     /* it has one arrow, and is a leader if the size is not that of its arc */
} kk_exploded_reading;

typedef struct {
    kk_pool *pool;
    kk_drawing *drawing;
    double touch;
    kk_strokes strokes; /* by entry */
    kk_index index, note_index;
    kk_int_list found, near_notes;
    KK_LIST(kk_arrow) arrows;
    KK_LIST(kk_note) notes;
    KK_LIST(kk_exploded_reading) readings;
    double steps;
} kk_finder;

static inline kk_vec2 kk_heading(const kk_stroke *line) {
    return kk_unit2(kk_sub2(line->to, line->from));
}

static inline kk_vec2 kk_end_of(const kk_stroke *stroke, kk_vec2 point, bool nearer) {
    bool from_is_nearer = kk_distance2(stroke->from, point) <= kk_distance2(stroke->to, point);
    return from_is_nearer == nearer ? stroke->from : stroke->to;
}

static inline bool kk_is_plain_line(const kk_stroke *stroke) {
    return stroke->shape == KK_LINE && stroke->linetype == KK_VISIBLE;
}

static inline bool kk_same_pen(const kk_finder *f, int a, int b) {
    const kk_entry *entries = f->drawing->entries.at;
    return entries[a].weight == entries[b].weight && entries[a].layer == entries[b].layer;
}

/* Counts work that grows faster than the sheet against the steps limit. */
static inline void kk_finder_spend(kk_finder *f, int steps) {
    kk_work(f->pool->ctx, steps);
    f->steps += steps;
    kk_check_limit(f->pool->ctx, KK_LIMIT_STEPS, f->steps, "steps among dimensions");
}

/* True if nothing but lines in its own direction touches that end of the line. */
bool kk_end_is_free(kk_finder *f, int line, kk_vec2 end);
void kk_gather_arrows(kk_finder *f, const double *widths);
void kk_propose_readings(kk_finder *f);

#endif
