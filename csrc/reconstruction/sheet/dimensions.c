/* Sets aside dimensions and leaders that were exploded into plain lines. Those that can be read
 * become records; of the rest, only an arrowhead or a number may be left to tell. */
#include "sheet/exploded.h"
#include "sheet/names.h"
#include "sheet/sheet.h"
#include "stroke/index.h"

typedef struct {
    kk_vec2 tip, back; /* `back` is the unit vector from the tip to the base */
    double length;
} arrow;

typedef struct {
    kk_pool *scratch;
    const kk_stroke *strokes;
    double touch;
    kk_index index;
    kk_int_list found, doomed;
    KK_LIST(arrow) arrows;
} finder;

static bool is_plain_line(const kk_stroke *stroke) {
    return stroke->shape == KK_LINE && stroke->linetype == KK_VISIBLE;
}

static kk_vec2 heading(const kk_stroke *line) { return kk_unit2(kk_sub2(line->to, line->from)); }

static kk_vec2 end_of(const kk_stroke *stroke, kk_vec2 point, bool nearer) {
    bool from_is_nearer = kk_distance2(stroke->from, point) <= kk_distance2(stroke->to, point);
    return from_is_nearer == nearer ? stroke->from : stroke->to;
}

static void drop_doomed(finder *f) {
    for (int i = 0; i < f->doomed.count; i++) f->index.dropped[f->doomed.at[i]] = true;
    f->doomed.count = 0;
}

static arrow arrow_from(kk_vec2 tip, kk_vec2 base) {
    return (arrow){tip, kk_unit2(kk_sub2(base, tip)), kk_distance2(tip, base)};
}

/* A line in the arrow's own direction, or the arc of an angle, that reaches its tip or base. */
static bool is_shaft(const finder *f, const kk_stroke *stroke, arrow head) {
    double reach = f->touch + 0.03 * head.length;
    kk_vec2 base = kk_step2(head.tip, head.back, head.length);
    if (stroke->linetype != KK_VISIBLE || kk_stroke_is_whole(stroke)) return false;
    bool is_long = kk_stroke_length(stroke) > head.length;
    if (kk_stroke_distance(stroke, base) > reach &&
        !(is_long && kk_stroke_distance(stroke, head.tip) <= reach))
        return false;
    if (stroke->shape == KK_LINE) return fabs(kk_cross2(heading(stroke), head.back)) < 0.02;
    return stroke->shape == KK_ARC &&
           fabs(kk_dot2(kk_unit2(kk_sub2(head.tip, stroke->centre)), head.back)) < 0.3;
}

static void search_around(finder *f, arrow head) {
    kk_index_search(&f->index, kk_rect_around(head.tip, 1.1 * head.length + f->touch), &f->found);
}

/* The one stroke besides `own` at a point: -1 if there is none, and -2 if there are several. */
static int only_neighbour(finder *f, int own, kk_vec2 point) {
    kk_index_near(&f->index, point, f->touch, &f->found);
    int other = -1;
    for (int i = 0; i < f->found.count; i++)
        if (f->found.at[i] != own) other = other == -1 ? f->found.at[i] : -2;
    return other;
}

/* With a leader's shaft goes the loose shoulder that its text stands on. */
static void doom_shafts(finder *f, arrow head) {
    int first = f->doomed.count;
    search_around(f, head);
    for (int i = 0; i < f->found.count; i++)
        if (is_shaft(f, &f->strokes[f->found.at[i]], head))
            KK_PUSH(f->scratch, f->doomed, f->found.at[i]);
    for (int i = first, end = f->doomed.count; i < end; i++) {
        kk_vec2 tail = end_of(&f->strokes[f->doomed.at[i]], head.tip, false);
        int shoulder = only_neighbour(f, f->doomed.at[i], tail);
        if (shoulder < 0 || !is_plain_line(&f->strokes[shoulder])) continue;
        if (kk_distance2(end_of(&f->strokes[shoulder], tail, true), tail) <= f->touch &&
            only_neighbour(f, shoulder, end_of(&f->strokes[shoulder], tail, false)) == -1)
            KK_PUSH(f->scratch, f->doomed, shoulder);
    }
}

/* A line square to `along` that passes the point and stops soon after, in the open; or -1. */
static int extension_line(finder *f, kk_vec2 point, kk_vec2 along, double reach, double overshoot) {
    kk_index_near(&f->index, point, reach, &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *line = &f->strokes[f->found.at[i]];
        if (!is_plain_line(line) || fabs(kk_dot2(heading(line), along)) > 0.3) continue;
        kk_vec2 end = end_of(line, point, true);
        if (kk_distance2(end, point) <= overshoot &&
            kk_index_count_near(&f->index, end, f->touch) == 1)
            return f->found.at[i];
    }
    return -1;
}

static void drop_by_arrows(finder *f) {
    for (int i = 0; i < f->arrows.count; i++) doom_shafts(f, f->arrows.at[i]);
    drop_doomed(f);
    for (int i = 0; i < f->arrows.count; i++) {
        arrow head = f->arrows.at[i];
        double reach = f->touch + 0.03 * head.length;
        int line = extension_line(f, head.tip, head.back, reach, 2 * head.length);
        if (line >= 0) KK_PUSH(f->scratch, f->doomed, line);
    }
    drop_doomed(f);
}

/* Dooms a line that runs between two extension lines, those, and the ticks or dots at its ends. */
static void try_dimension_line(finder *f, int i, double height) {
    const kk_stroke *line = &f->strokes[i];
    if (!is_plain_line(line)) return;
    kk_vec2 ends[2] = {line->from, line->to};
    int extensions[2];
    for (int k = 0; k < 2; k++) {
        extensions[k] = extension_line(f, ends[k], heading(line), height / 2, 2 * height);
        if (extensions[k] < 0) return;
    }
    if (extensions[0] == extensions[1]) return;
    KK_PUSH(f->scratch, f->doomed, i);
    for (int k = 0; k < 2; k++) {
        KK_PUSH(f->scratch, f->doomed, extensions[k]);
        kk_rect near_end = kk_rect_around(ends[k], 1.5 * height);
        kk_index_search(&f->index, kk_rect_around(ends[k], height / 2), &f->found);
        for (int j = 0; j < f->found.count; j++)
            if (kk_rect_holds(near_end, f->index.boxes[f->found.at[j]]))
                KK_PUSH(f->scratch, f->doomed, f->found.at[j]);
    }
}

static void drop_by_measures(finder *f, const kk_marks *marks) {
    kk_int_list near_note = {0};
    for (int i = 0; i < marks->count; i++) {
        const kk_mark *note = &marks->at[i];
        if (note->kind != KK_NOTE || !kk_note_is_measure(note->text)) continue;
        double height = kk_distance2(note->from, note->to);
        kk_index_near(&f->index, note->from, 2 * height, &near_note);
        for (int k = 0; k < near_note.count; k++) try_dimension_line(f, near_note.at[k], height);
    }
    drop_doomed(f);
}

/* Strokes on a layer of annotation are read too, unless the file has records of its own for them.
 */
static void read_exploded(kk_sheet *sheet) {
    kk_pool *pool = sheet->pool;
    const kk_strokes *named = &sheet->by_role[KK_ROLE_DIMENSION];
    int own = sheet->strokes.count;
    kk_drawing loose = {.pool = pool, .marks = sheet->marks, .dimensions = sheet->dimensions};
    for (int i = 0; i < own + (sheet->dimensions.count == 0 ? named->count : 0); i++) {
        kk_stroke stroke = i < own ? sheet->strokes.at[i] : named->at[i - own];
        KK_PUSH(pool, loose.entries,
                (kk_entry){stroke, .layer = i >= own, .weight = stroke.weight});
    }
    kk_find_dimensions(&loose, NULL, sheet->touch);
    sheet->marks = loose.marks;
    sheet->dimensions = loose.dimensions;
    bool *is_claimed = KK_NEW(pool, bool, own);
    for (int i = 0; i < own; i++) is_claimed[i] = loose.entries.at[i].role == KK_ROLE_DIMENSION;
    kk_sheet_set_aside(sheet, is_claimed, KK_ROLE_DIMENSION);
    kk_free(pool, loose.entries.at);
}

void kk_sheet_drop_dimensions(kk_sheet *sheet) {
    if (sheet->rounding == 0) read_exploded(sheet); /* a print's reader has done that */
    finder f = {.scratch = kk_scratch(sheet->pool->ctx), .touch = sheet->touch};
    f.strokes = sheet->strokes.at;
    f.index = kk_index_new(f.scratch, &sheet->strokes);
    for (int i = 0; i < sheet->marks.count; i++) {
        const kk_mark *mark = &sheet->marks.at[i];
        if (mark->kind == KK_ARROWHEAD && kk_distance2(mark->from, mark->to) > 0)
            KK_PUSH(f.scratch, f.arrows, arrow_from(mark->from, mark->to));
    }

    drop_by_arrows(&f);
    if (sheet->rounding == 0) drop_by_measures(&f, &sheet->marks);
    kk_sheet_set_aside(sheet, f.index.dropped, KK_ROLE_DIMENSION);
    kk_pool_free(f.scratch);
}
