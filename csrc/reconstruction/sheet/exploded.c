/* Readings compete for notes and arrows. The sizes of a view share one scale, so a reading is
 * favoured by each other note that can be read at the same ratio of size to length. Then the
 * cheapest are taken, greedily. */
#include "base/sort.h"
#include "base/text.h"
#include "sheet/exploded_finder.h"

#include <string.h>

#define LETTER_WIDTH 0.8 /* of its height, where a note's length is not known */
#define NOTE_REACH 3.0   /* heights from a note within which lines are tried for it */
#define AGREEMENT 1.2    /* the cost that each agreeing note takes off... */
#define MOST_ALLIES 3    /* ...up to so many */
#define DOUBTFUL 1.9     /* a dearer reading needs an ally; half as dear, once others agree */
#define OVERSHOOT 2.0    /* arrowheads' lengths by which an extension line passes the arrow */

static void gather_notes(kk_finder *f, const double *widths) {
    kk_strokes *reaches = KK_NEW(f->pool, kk_strokes, 1);
    for (int i = 0; i < f->drawing->marks.count; i++) {
        const kk_mark *mark = &f->drawing->marks.at[i];
        kk_note note = {i, mark->from, kk_unit2(kk_perp2(kk_sub2(mark->from, mark->to))),
                        .height = kk_distance2(mark->from, mark->to)};
        if (mark->kind != KK_NOTE || note.height == 0) continue;
        note.width = widths ? widths[i] : LETTER_WIDTH * note.height * (double)strlen(mark->text);
        note.has_size = kk_read_size(mark->text, &note.size);
        kk_rect reach = kk_rect_between(note.start, kk_step2(mark->to, note.along, note.width));
        reach = kk_rect_grown(reach, NOTE_REACH * note.height);
        KK_PUSH(f->pool, f->notes, note);
        KK_PUSH(f->pool, *reaches, kk_stroke_line(reach.low, reach.high, KK_VISIBLE));
    }
    f->note_index = kk_index_new(f->pool, reaches);
}

/* The least and the greatest scale that the reading allows; an empty range if it measures nothing.
 */
static kk_vec2 scales_of(const kk_finder *f, const kk_exploded_reading *reading) {
    const kk_note *note = reading->note < 0 ? NULL : &f->notes.at[reading->note];
    double length = kk_dimension_length(&reading->record);
    if (!note || !note->has_size || reading->record.kind == KK_ANGULAR || note->size.value == 0 ||
        length == 0 || (reading->is_callout && note->size.sign != 'R' && note->size.sign != 'D'))
        return kk_v2(INFINITY, 0);
    if (reading->is_callout && note->size.sign == 'D') length *= 2;
    double slack = kk_min(note->size.precision / note->size.value + 2 * f->touch / length, 0.04);
    return kk_scale2(kk_v2(1 - slack, 1 + slack), length / note->size.value);
}

static int *count_allies(kk_finder *f) {
    int count = f->readings.count;
    int *allies = KK_NEW(f->pool, int, count);
    int *counted = kk_ints(f->pool, f->notes.count, -1);
    kk_vec2 *scales = KK_NEW(f->pool, kk_vec2, count);
    for (int i = 0; i < count; i++) scales[i] = scales_of(f, &f->readings.at[i]);
    for (int i = 0; i < count; i++) {
        const kk_exploded_reading *own = &f->readings.at[i];
        int k = 0;
        for (; k < count && allies[i] < MOST_ALLIES && scales[i].y > 0; k++) {
            const kk_exploded_reading *other = &f->readings.at[k];
            if (scales[k].x > scales[i].y || scales[i].x > scales[k].y ||
                other->note == own->note || counted[other->note] == i ||
                (own->arrows[0] >= 0 && other->arrows[0] == own->arrows[0]))
                continue;
            counted[other->note] = i;
            allies[i]++;
        }
        kk_finder_spend(f, k);
    }
    return allies;
}

static void claim(kk_finder *f, int stroke) {
    kk_entry *entry = &f->drawing->entries.at[stroke];
    if (entry->stroke.linetype == KK_VISIBLE) entry->role = KK_ROLE_DIMENSION;
}

/* Claims the lines of the shaft's pen that lie along the way through the point. */
static void claim_along(kk_finder *f, int shaft, kk_vec2 point, kk_vec2 way) {
    kk_index_near(&f->index, point, 3 * f->touch, &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *line = &f->strokes.at[f->found.at[i]];
        if (line->shape == KK_LINE && kk_same_pen(f, shaft, f->found.at[i]) &&
            fabs(kk_cross2(kk_heading(line), way)) < 0.01 + 2 * f->touch / kk_stroke_length(line))
            claim(f, f->found.at[i]);
    }
}

/* Claims the extension line at the arrow, and returns its end at the part; or else the tip. */
static kk_vec2 claim_extension(kk_finder *f, const kk_arrow *head, int shaft) {
    kk_vec2 foot = head->tip;
    kk_index_near(&f->index, head->tip, 2 * f->touch + 0.03 * head->length, &f->found);
    for (int i = 0; i < f->found.count; i++) {
        int own = f->found.at[i];
        const kk_stroke *line = &f->strokes.at[own];
        if (line->shape != KK_LINE || fabs(kk_dot2(kk_heading(line), head->back)) > 0.3) continue;
        kk_vec2 near = kk_end_of(line, head->tip, true);
        kk_vec2 far = kk_end_of(line, head->tip, false);
        bool stops_soon = kk_distance2(near, head->tip) <= OVERSHOOT * head->length;
        bool has_pen = kk_same_pen(f, shaft, own) && f->drawing->entries.at[own].weight > 0;
        bool is_heavier =
            f->drawing->entries.at[own].weight > 1.3 * f->drawing->entries.at[shaft].weight;
        if (!(stops_soon || has_pen) || is_heavier || !kk_end_is_free(f, own, near)) continue;
        claim(f, own);
        /* The line is more exact than an arrowhead, whose tip may be drawn back by its pen. */
        if (stops_soon || kk_distance2(foot, head->tip) == 0) foot = far;
    }
    return foot;
}

static void claim_lines(kk_finder *f, const kk_exploded_reading *reading, kk_dimension *record) {
    for (int k = 0; k < KK_COUNT(reading->lines) && reading->lines[k] >= 0; k++)
        claim(f, reading->lines[k]);
    for (int k = 0; k < 2 && reading->arrows[k] >= 0; k++) {
        kk_arrow *head = &f->arrows.at[reading->arrows[k]];
        head->used = true;
        if (head->shaft >= 0) claim(f, head->shaft);
        if (head->shaft >= 0 && record->kind != KK_ANGULAR)
            claim_along(f, head->shaft, kk_lerp2(reading->record.from, reading->record.to, 0.5),
                        head->back);
        if (reading->is_callout || record->kind == KK_DIAMETER) continue;
        int shaft = head->shaft >= 0 || reading->arrows[1 - k] < 0
                        ? head->shaft
                        : f->arrows.at[reading->arrows[1 - k]].shaft;
        kk_vec2 foot = shaft >= 0 ? claim_extension(f, head, shaft) : head->tip;
        bool is_square = fabs(kk_dot2(kk_sub2(foot, head->tip), record->direction)) <=
                         4 * f->touch + 0.03 * head->length;
        bool is_leg = record->kind == KK_ANGULAR && reading->arrows[1] >= 0;
        if (is_leg || (record->kind == KK_LINEAR && is_square))
            *(k ? &record->to : &record->from) = foot;
    }
    if (record->kind == KK_ANGULAR) record->direction = kk_unit2(kk_sub2(record->to, record->from));
}

/* The note that stands on the next line above or below, in the same paragraph; -1 if none. */
static int next_in_paragraph(kk_finder *f, int own, double side) {
    const kk_note *note = &f->notes.at[own];
    kk_index_search(&f->note_index,
                    kk_rect_between(note->start, kk_step2(note->start, note->along, note->width)),
                    &f->near_notes);
    for (int i = 0; i < f->near_notes.count; i++) {
        const kk_note *other = &f->notes.at[f->near_notes.at[i]];
        kk_vec2 offset = kk_sub2(other->start, note->start);
        double rise = side * kk_cross2(note->along, offset) / note->height;
        double along = kk_dot2(note->along, offset);
        const char *text = f->drawing->marks.at[other->mark].text;
        bool is_tolerance = (*text == '+' || *text == '-') && text[1] == '0';
        if (!other->used && !is_tolerance && kk_dot2(other->along, note->along) > 0.99 &&
            rise > 0.9 && rise < 2.4 && along < note->width && along + other->width > 0)
            return f->near_notes.at[i];
    }
    return -1;
}

/* Makes one note of a callout's lines, since its depth may stand on another than its diameter. */
static void join_paragraph(kk_finder *f, int own, bool *spent) {
    int top = own;
    for (int above; (above = next_in_paragraph(f, top, 1)) >= 0;) top = above;
    kk_text text = kk_text_new(f->drawing->pool);
    f->notes.at[own].used = false;
    for (int line = top; line >= 0; line = next_in_paragraph(f, line, -1)) {
        if (line != top) kk_text_add(&text, " ");
        kk_text_add(&text, f->drawing->marks.at[f->notes.at[line].mark].text);
        f->notes.at[line].used = true;
        spent[f->notes.at[line].mark] = line != own;
    }
    if (f->notes.at[own].used) f->drawing->marks.at[f->notes.at[own].mark].text = text.at;
    f->notes.at[own].used = true;
}

/* A size may be given as two limits, one above the other. */
static const char *with_other_limit(kk_finder *f, int own, bool *spent) {
    const kk_note *note = &f->notes.at[own];
    const char *text = f->drawing->marks.at[note->mark].text;
    for (int side = -1; side <= 1 && note->size.is_bare && note->size.precision < 0.5; side += 2) {
        int next = next_in_paragraph(f, own, side);
        kk_note *other = next < 0 ? NULL : &f->notes.at[next];
        if (!other || !other->has_size || !other->size.is_bare || other->size.sign ||
            other->size.precision != note->size.precision ||
            other->size.value == note->size.value ||
            fabs(other->size.value / note->size.value - 1) > KK_WIDEST_LIMITS ||
            other->is_beside_line)
            continue;
        kk_text both = kk_text_new(f->drawing->pool);
        kk_text_add(&both, text);
        kk_text_add(&both, "/");
        kk_text_add(&both, f->drawing->marks.at[other->mark].text);
        other->used = spent[other->mark] = true;
        return both.at;
    }
    return text;
}

/* A letter alone at an arrow names a section or a view, which later stages look for. */
static bool is_view_letter(const char *text) {
    return text[0] >= 'A' && text[0] <= 'Z' && (text[1] == 0 || text[1] == '\'');
}

static bool is_free(const kk_finder *f, const kk_exploded_reading *reading) {
    for (int k = 0; k < 2; k++)
        if (reading->arrows[k] >= 0 &&
            (f->arrows.at[reading->arrows[k]].used || f->arrows.at[reading->arrows[k]].names_view))
            return false;
    return reading->note < 0 || !f->notes.at[reading->note].used;
}

static void take(kk_finder *f, kk_exploded_reading *reading, int allies, bool *spent) {
    kk_note *note = reading->note < 0 ? NULL : &f->notes.at[reading->note];
    const char *text = note ? f->drawing->marks.at[note->mark].text : "";
    if (is_view_letter(text)) {
        f->arrows.at[reading->arrows[0]].names_view = true;
        return;
    }
    /* A number with no sign is the second line of some size's limits, or the zero of a chain. */
    if (reading->is_callout && note && note->has_size && note->size.is_bare && !note->size.sign)
        return;
    kk_dimension record = reading->record;
    claim_lines(f, reading, &record);
    if (!note) return;
    note->used = true;
    record.text = reading->is_callout ? text : with_other_limit(f, reading->note, spent);
    record.label = kk_step2(note->start, note->along, note->width / 2);
    if (reading->is_callout) {
        bool measures = scales_of(f, reading).y > 0 && (allies > 1 || note->size.is_bare);
        if (!measures) return;
        reading->is_callout = !note->size.is_bare || next_in_paragraph(f, reading->note, -1) >= 0;
        if (note->size.sign == 'D') {
            record.kind = KK_DIAMETER;
            record.from = kk_lerp2(record.to, record.from, 2);
        }
    }
    spent[note->mark] = !reading->is_callout;
    KK_PUSH(f->drawing->pool, f->drawing->dimensions, record);
}

/* Returns the readings that were taken as callouts. */
static kk_int_list choose(kk_finder *f, bool *spent) {
    kk_int_list callouts = {0};
    int *allies = count_allies(f);
    kk_keyed *order = KK_NEW(f->pool, kk_keyed, f->readings.count);
    for (int i = 0; i < f->readings.count; i++)
        order[i] = (kk_keyed){f->readings.at[i].cost - AGREEMENT * allies[i], i};
    kk_sort_keyed(order, f->readings.count);
    for (int i = 0; i < f->readings.count; i++) {
        const kk_exploded_reading *own = &f->readings.at[i];
        if (own->note >= 0 && (own->cost < DOUBTFUL / 2 || own->arrows[0] < 0) && !own->is_callout)
            f->notes.at[own->note].is_beside_line = true;
    }
    bool has_scale = f->readings.count > 0 && allies[order[0].item] == MOST_ALLIES;
    for (int k = 0; k < f->readings.count; k++) {
        int i = order[k].item;
        kk_exploded_reading *reading = &f->readings.at[i];
        bool needs_ally = reading->cost > (has_scale ? DOUBTFUL / 2 : DOUBTFUL) &&
                          reading->record.kind != KK_ANGULAR && !reading->is_callout;
        if (!is_free(f, reading) || (needs_ally && reading->note >= 0 && allies[i] == 0)) continue;
        take(f, reading, allies[i], spent);
        if (reading->is_callout && f->notes.at[reading->note].used) KK_PUSH(f->pool, callouts, i);
    }
    return callouts;
}

static bool points_at_claimed(kk_finder *f, const kk_arrow *head) {
    kk_index_near(&f->index, head->tip, 2 * f->touch, &f->found);
    for (int i = 0; i < f->found.count && !head->is_dot; i++)
        if (f->drawing->entries.at[f->found.at[i]].role == KK_ROLE_DIMENSION) return true;
    return false;
}

void kk_find_dimensions(kk_drawing *drawing, const double *widths, double touch) {
    kk_finder f = {.pool = kk_scratch(drawing->pool->ctx), .drawing = drawing, .touch = touch};
    for (int i = 0; i < drawing->entries.count; i++)
        KK_PUSH(f.pool, f.strokes, drawing->entries.at[i].stroke);
    f.index = kk_index_new(f.pool, &f.strokes);
    for (int i = 0; i < drawing->entries.count; i++)
        f.index.dropped[i] = drawing->entries.at[i].role == KK_ROLE_DIMENSION;
    gather_notes(&f, widths);
    kk_gather_arrows(&f, widths);
    kk_propose_readings(&f);
    int count = drawing->marks.count;
    bool *spent = KK_NEW(f.pool, bool, count);
    kk_int_list callouts = choose(&f, spent);
    for (int i = 0; i < callouts.count; i++) {
        const kk_exploded_reading *reading = &f.readings.at[callouts.at[i]];
        join_paragraph(&f, reading->note, spent);
        KK_PUSH(drawing->pool, drawing->marks,
                (kk_mark){KK_LEADER, f.arrows.at[reading->arrows[0]].tip,
                          f.notes.at[reading->note].start, NULL});
    }
    for (int i = 0; i < f.arrows.count; i++) {
        kk_arrow *head = &f.arrows.at[i];
        /* The arrows of a row of ordinates touch lines that their numbers have claimed. */
        head->used |= !head->names_view && points_at_claimed(&f, head);
        if (head->used && head->shaft >= 0) claim(&f, head->shaft);
        if (head->mark >= 0) spent[head->mark] |= head->used || head->is_dot;
        if (head->mark < 0 && !head->used && !head->is_dot)
            KK_PUSH(drawing->pool, drawing->marks,
                    (kk_mark){KK_ARROWHEAD, head->tip,
                              kk_step2(head->tip, head->back, head->length), NULL});
    }
    int kept = 0;
    for (int i = 0; i < drawing->marks.count; i++)
        if (i >= count || !spent[i]) drawing->marks.at[kept++] = drawing->marks.at[i];
    drawing->marks.count = kept;
    kk_pool_free(f.pool);
}
